// SPDX-License-Identifier: GPL-2.0-only

#include "qos-deadlines.h"

#include "ns3/qos-quantities.h"
#include "ns3/qos-ratio-groups.h"

#include <algorithm>

namespace ns3::detail
{

Deadlines::Deadlines(const QosService& service,
                     const std::vector<QosBacklog>& backlogs,
                     const RelaxationOrder& order)
    : m_backlogs(&backlogs),
      m_outranked(service.classes)
{
    const RatioGroups ties = GroupsThatShareARate(service);
    for (uint32_t i = 0; i < service.classes; i++)
    {
        // With half a tick more, rounding cannot make a wait of exactly the bound late.
        m_bounds.push_back((service.delayBounds[i].value_or(Time::Max()).GetDouble() + 0.5) *
                           SecondsPerTick());
        if (service.delayBounds[i])
        {
            m_classes.Add(i);
        }
        if (!ties.groupOf[i].HasSeveral())
        {
            m_untied.Add(i);
        }
    }
    for (const uint32_t i : m_classes)
    {
        for (const uint32_t j : m_classes)
        {
            if (order.Rank(DELAY_BOUND, j) < order.Rank(DELAY_BOUND, i))
            {
                m_outranked[i].Add(j);
            }
        }
    }
}

double
Deadlines::Laxity(uint32_t trafficClass, double secondsPerByte, double now) const
{
    // Packets that came evenly are in time if the oldest and the newest are. Any other class's
    // head may take the link first.
    const QosBacklog& backlog = (*m_backlogs)[trafficClass];
    double rivalBytes = 0;
    for (const QosBacklog& rival : *m_backlogs)
    {
        if (&rival != &backlog && rival.GetPackets() != 0)
        {
            rivalBytes = std::max<double>(rivalBytes, rival.GetHead().wireBytes);
        }
    }
    const QosBacklog::Packet& tail = backlog.GetTail();
    const double tailWait =
        now - tail.arrival + (backlog.GetWireBytes() - tail.wireBytes) * secondsPerByte;
    return m_bounds[trafficClass] - std::max(backlog.GetHeadWait(now), tailWait) -
           rivalBytes * secondsPerByte;
}

ClassSet
Deadlines::FindUrgent(ClassSet backlogged, double margin, double secondsPerByte, double now) const
{
    ClassSet urgent = backlogged & m_classes;
    for (const uint32_t i : urgent - m_untied)
    {
        if (Laxity(i, secondsPerByte, now) >= margin * m_bounds[i])
        {
            urgent.Remove(i);
        }
    }
    return urgent;
}

uint32_t
Deadlines::Choose(ClassSet urgent, double secondsPerByte, double now)
{
    // Under overload the earliest deadline makes every class late. So a class that is down to the
    // last share of its time stays ahead of those that it outranks, until none of them is urgent.
    const double lastShare = 0.25;
    ClassSet eligible = urgent;
    for (const uint32_t i : (urgent | m_pressed))
    {
        if ((urgent & m_outranked[i]).IsEmpty())
        {
            m_pressed.Remove(i);
        }
        else if (urgent.Has(i) &&
                 (m_pressed.Has(i) || Laxity(i, secondsPerByte, now) < lastShare * m_bounds[i]))
        {
            m_pressed.Add(i);
            eligible = eligible - m_outranked[i];
        }
    }
    return eligible.WithLeast([&](uint32_t i) { return Slack(i, now); });
}

} // namespace ns3::detail
