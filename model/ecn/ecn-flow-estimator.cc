// SPDX-License-Identifier: GPL-2.0-only

#include "ecn-flow-estimator.h"

#include <cmath>

namespace ns3::detail
{

FlowEstimator::FlowEstimator(const EstimatorSettings& settings,
                             const std::optional<HandshakeTable::Timing>& handshake)
    : m_rtt(handshake ? handshake->rtt : settings.defaultRtt),
      m_baseRtt(handshake ? std::max(0.0, handshake->rtt - handshake->synWait) : m_rtt)
{
}

bool
FlowEstimator::Arrive(const EstimatorSettings& settings, double now, double wait)
{
    const bool newRound =
        settings.robust ? ArriveRobustly(now, wait) : ArriveAsInPaper(settings, now);
    if (newRound)
    {
        m_roundStart = now;
        m_packets = 0;
        m_signalled = false;
    }
    m_packets++;
    m_lastArrival = now;
    m_window = settings.robust ? std::max<double>(m_packets, m_lastWindow) : m_packets;
    return newRound;
}

bool
FlowEstimator::ArriveAsInPaper(const EstimatorSettings& settings, double now)
{
    if (m_packets == 0)
    {
        m_lastWindow = INFINITY; // no round is known yet that could bound this one
        return true;
    }
    const bool pause = now - m_lastArrival > m_rtt / settings.k; // eq. 4
    const bool tooMany = m_packets + 1 > m_lastWindow + 1;       // the safeguard, from eq. 3
    if (!pause && !tooMany)
    {
        return false;
    }
    m_rtt = settings.alpha * m_rtt + (1 - settings.alpha) * (now - m_roundStart);
    m_lastWindow = m_packets;
    return true;
}

bool
FlowEstimator::ArriveRobustly(double now, double wait)
{
    // With few flows, packets spread over the whole round and no pause shows where it ends. So the
    // RTT comes from the handshake and the queue, and rounds follow from the RTT.
    const double shortestRound = 0.8;
    m_rtt = m_baseRtt + wait;
    if (m_packets != 0 && now - m_roundStart <= shortestRound * m_rtt)
    {
        return false;
    }
    m_lastWindow = m_packets;
    return true;
}

} // namespace ns3::detail
