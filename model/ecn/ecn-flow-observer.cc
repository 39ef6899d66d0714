// SPDX-License-Identifier: GPL-2.0-only

#include "ecn-flow-observer.h"

#include "ns3/qos-quantities.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::detail
{

FlowObserver::FlowObserver(FlowTracker& tracker,
                           MarkerQueues& queues,
                           const EstimatorSettings& settings,
                           MarkerWarnings warnings)
    : m_tracker(tracker),
      m_queues(queues),
      m_settings(settings),
      m_warnings(std::move(warnings)),
      m_secondsPerTick(SecondsPerTick())
{
}

const EcnSegment*
FlowObserver::Screen(const EcnMarker::Arrival& arrival)
{
    const uint32_t queue = m_queues.QueueOf(arrival.trafficClass);
    m_queues.Arrived(queue, arrival.item->GetSize(), arrival.time);
    if (!arrival.queued)
    {
        CountLoss(*arrival.item);
    }
    const auto& segment = m_reading.segment;
    if (!segment)
    {
        return nullptr;
    }
    if (segment->syn)
    {
        const double wait = m_queues.ExpectedWait(queue, arrival.linkRate);
        m_handshakes.Syn(segment->connection, arrival.time, wait, segment->ack);
        return nullptr;
    }
    m_handshake = m_handshakes.Other(segment->connection, arrival.time);
    if (!segment->IsData())
    {
        return nullptr;
    }
    m_warnings.Arrived(arrival.trafficClass, segment->ecn != EcnField::NOT_ECT, arrival.time);
    return &*segment;
}

FlowObserver::Sighting
FlowObserver::Follow(const EcnMarker::Arrival& arrival,
                     std::optional<double> keepUntil,
                     bool projected)
{
    const EcnSegment* data = Data();
    TrackedFlow* flow = m_tracker.Find(m_key);
    if (data == nullptr || (flow == nullptr && !keepUntil))
    {
        return {};
    }
    if (flow == nullptr)
    {
        flow = &m_tracker.Add({{m_settings, m_handshake},
                               m_key,
                               arrival.trafficClass,
                               m_queues.QueueOf(arrival.trafficClass),
                               data->sequence,
                               data->sourcePort,
                               data->destinationPort});
        flow->projected = projected;
    }
    flow->keepUntil = keepUntil.value_or(flow->keepUntil);

    const double windowBefore = flow->estimate.Window();
    const double wait = m_queues.ExpectedWait(flow->queue, arrival.linkRate);
    const bool newRound =
        flow->Update(m_settings, {*data, m_reading.bytes, arrival.queued, arrival.time, wait});
    if (arrival.queued)
    {
        m_tracker.Enqueue(*flow, arrival.item, data->IsMarkable());
    }
    if (!newRound || windowBefore == 0)
    {
        return {flow};
    }
    return {flow, m_settings.robust ? flow->estimate.Window() : windowBefore};
}

void
FlowObserver::Sent(const QueueDiscItem& item, uint32_t queue)
{
    const double now = Now();
    m_queues.Sent(queue, now - item.GetTimeStamp().GetTimeStep() * m_secondsPerTick);
    TrackedFlow* flow = m_tracker.Leave(queue, &item);
    if (flow != nullptr && flow->estimate.IsRttInDoubt() && EcnFieldOf(item) == EcnField::CE)
    {
        flow->responses.MarkLeft(now, flow->estimate.Rtt());
    }
}

void
FlowObserver::Dropped(const QueueDiscItem& item)
{
    for (uint32_t queue = 0; queue < m_queues.Size(); queue++)
    {
        if (TrackedFlow* flow = m_tracker.Leave(queue, &item))
        {
            flow->estimate.Signal(Now());
        }
    }
    m_queues.Dropped();
    CountLoss(item);
}

void
FlowObserver::CountLoss(const QueueDiscItem& item)
{
    if (EcnFieldOf(item) == EcnField::NOT_ECT)
    {
        return;
    }
    const auto segment = ReadTcpSegment(item);
    const auto fragment = ReadTcpFragment(item);
    if (fragment ? std::exchange(m_lostDatagram, fragment->datagram) != fragment->datagram
                 : segment && segment->IsData())
    {
        m_warnings.Lost();
    }
}

double
FlowObserver::Now() const
{
    return Simulator::Now().GetTimeStep() * m_secondsPerTick;
}

} // namespace ns3::detail
