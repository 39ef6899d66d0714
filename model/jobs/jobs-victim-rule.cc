// SPDX-License-Identifier: GPL-2.0-only

#include "jobs-victim-rule.h"

#include <algorithm>

namespace ns3::detail
{

JobsVictimRule::JobsVictimRule(const std::vector<QosBacklog>& backlogs,
                               const PlrDropper& dropper,
                               const JobsBounds& bounds,
                               RelaxationOrder order)
    : m_backlogs(&backlogs),
      m_dropper(&dropper),
      m_bounds(&bounds),
      m_order(order),
      m_accounts(backlogs.size())
{
}

void
JobsVictimRule::CountAdmitted(uint32_t trafficClass,
                              double wireBytes,
                              double now,
                              double memoryBytes)
{
    // Memory is limited, so that a class neither pays for a good hour nor lives off a quiet one.
    Account& account = m_accounts[trafficClass];
    const double owed = m_bounds->RateBound(trafficClass) * (now - account.time);
    account = {std::clamp(account.shortfallBytes + owed - wireBytes, -memoryBytes, memoryBytes),
               now};
}

ClassSet
JobsVictimRule::FindSpared(ClassSet classes, double capacity) const
{
    ClassSet spared;
    if ((classes & m_bounds->WithRateBound()).IsEmpty())
    {
        return spared;
    }
    double bytes = 0;
    for (const QosBacklog& backlog : *m_backlogs)
    {
        bytes += backlog.GetWireBytes();
    }
    for (const uint32_t i : classes & m_bounds->WithRateBound())
    {
        // A class that holds its bound's share of the backlog is being served at its bound, and
        // will go on being so after a drop.
        const QosBacklog& backlog = (*m_backlogs)[i];
        if (m_accounts[i].shortfallBytes + backlog.GetTail().wireBytes > 0 &&
            backlog.GetWireBytes() * capacity < bytes * m_bounds->RateBound(i))
        {
            spared.Add(i);
        }
    }
    return spared;
}

ClassSet
JobsVictimRule::MayLoseForDelay(ClassSet classes, double capacity) const
{
    const ClassSet unspared = classes - FindSpared(classes, capacity);
    classes = m_order.YieldsTo(RATE_BOUND, DELAY_BOUND) ? unspared.OrElse(classes) : unspared;
    const ClassSet withinBounds = m_dropper->WithinBounds(classes, *m_backlogs);
    return m_order.YieldsTo(LOSS_BOUND, DELAY_BOUND) ? withinBounds.OrElse(classes) : withinBounds;
}

ClassSet
JobsVictimRule::MayLoseForRoom(ClassSet backlogged, double capacity) const
{
    const ClassSet unspared = backlogged - FindSpared(backlogged, capacity);
    const ClassSet withinBounds = m_dropper->WithinBounds(backlogged, *m_backlogs);
    const ClassSet second = m_order.YieldsTo(RATE_BOUND, LOSS_BOUND)
                                ? withinBounds.OrElse(unspared)
                                : unspared.OrElse(withinBounds);
    return (unspared & withinBounds).OrElse(second).OrElse(backlogged);
}

uint32_t
JobsVictimRule::Choose(ClassSet classes) const
{
    if (m_dropper->WithinBounds(classes, *m_backlogs).IsEmpty())
    {
        return m_dropper->LeastOverBound(classes);
    }
    ClassSet largest;
    double largestBytes = 0;
    while (!classes.IsEmpty())
    {
        const ClassSet group = classes & m_dropper->GroupOf(classes.Best());
        double bytes = 0;
        for (const uint32_t i : group)
        {
            bytes += (*m_backlogs)[i].GetWireBytes();
        }
        largest = bytes >= largestBytes ? group : largest;
        largestBytes = std::max(bytes, largestBytes);
        classes = classes - group;
    }
    return m_dropper->MostDue(largest);
}

} // namespace ns3::detail
