// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_DEADLINE_FLOODS_H
#define QOS_DEADLINE_FLOODS_H

#include "ns3/qos-class-set.h"
#include "ns3/qos-service.h"

#include <algorithm>

namespace ns3::detail
{

/**
 * Tells a flood from a burst, in the classes that have a delay bound and so go first.
 *
 * A class has an *excess*: the queue that it would have if it were served at what the others' rate
 * bounds leave of the link. It floods once a buffer's worth has been dropped or late since that
 * queue was last empty, and until it is empty again. One great burst can lose half as much.
 */
class DeadlineFloods
{
  public:
    DeadlineFloods() = default;

    explicit DeadlineFloods(const QosService& service)
        : m_states(service.classes)
    {
        for (uint32_t i = 0; i < service.classes; i++)
        {
            if (const auto& bound = service.rateBounds[i])
            {
                m_states[i].reservedRate = bound->GetBitRate() / 8.0;
                m_reserving.Add(i);
            }
        }
    }

    /// \return the classes that flood
    ClassSet Classes() const
    {
        return m_flooding;
    }

    /// \return the bytes per second that the rate bounds of these classes reserve
    double Reserved(ClassSet classes) const
    {
        double rate = 0;
        for (const uint32_t i : classes& m_reserving)
        {
            rate += m_states[i].reservedRate;
        }
        return rate;
    }

    /**
     * Books an arrival of a class with a delay bound. All bytes are those on the wire.
     * \param leftRate what the others' rate bounds leave of the link, in bytes per second
     * \param bufferBytes a buffer's worth; no greater excess is remembered
     */
    void NotifyArrival(uint32_t trafficClass,
                       double bytes,
                       double leftRate,
                       double bufferBytes,
                       double now)
    {
        State& state = m_states[trafficClass];
        state.excess = std::max(0.0, state.excess - leftRate * (now - state.lastArrival));
        if (state.excess == 0)
        {
            state.missed = 0;
            m_flooding.Remove(trafficClass);
        }
        else if (state.missed > bufferBytes)
        {
            m_flooding.Add(trafficClass);
        }
        state.excess = std::min(state.excess + bytes, bufferBytes);
        state.lastArrival = now;
    }

    /// Books a packet that has been dropped, or sent late.
    void NotifyMissed(uint32_t trafficClass, double bytes)
    {
        m_states[trafficClass].missed += bytes;
    }

  private:
    struct State
    {
        double reservedRate = 0; //!< Its rate bound, in bytes per second
        double excess = 0;
        double missed = 0;
        double lastArrival = 0;
    };

    std::vector<State> m_states;
    ClassSet m_reserving; //!< Have a rate bound
    ClassSet m_flooding;
};

} // namespace ns3::detail

#endif // QOS_DEADLINE_FLOODS_H
