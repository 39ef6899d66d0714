// SPDX-License-Identifier: GPL-2.0-only

#include "jobs-bounds.h"

#include "ns3/qos-ratio-groups.h"

#include <limits>

namespace ns3::detail
{

JobsBounds::JobsBounds(const QosService& service, RelaxationOrder order)
    : m_order(order)
{
    const double none = std::numeric_limits<double>::infinity();
    const RatioGroups ratios(service.delayRatios);
    for (uint32_t i = 0; i < service.classes; i++)
    {
        const auto& delay = service.delayBounds[i];
        Bounds bounds{service.rateBounds[i].value_or(DataRate(0)).GetBitRate() / 8.0,
                      delay ? delay->GetSeconds() : none,
                      none};
        for (const uint32_t j : ratios.groupOf[i])
        {
            if (const auto& tied = service.delayBounds[j])
            {
                bounds.impliedDelay =
                    std::min(bounds.impliedDelay,
                             tied->GetSeconds() * ratios.factors[i] / ratios.factors[j]);
                m_withDelay.Add(i);
            }
        }
        if (bounds.rate > 0)
        {
            m_withRate.Add(i);
        }
        m_bounds.push_back(bounds);
    }
}

double
JobsBounds::DrainTime(uint32_t trafficClass, const QosBacklog& backlog, double now) const
{
    // The paper's d_i - D_i goes to zero as the head nears its bound, and would have the whole
    // queue dropped for the sake of a packet that no tail drop can help. A steady class waits
    // half its bound, so we never ask for less than the other half.
    const double bound = m_bounds[trafficClass].impliedDelay;
    return std::max(bound - backlog.GetHeadWait(now), bound / 2);
}

ClassSet
JobsBounds::FindExcess(ClassSet backlogged,
                       const std::vector<QosBacklog>& backlogs,
                       double capacity,
                       double now) const
{
    double demand = 0;
    ClassSet pressed;
    for (const uint32_t i : backlogged)
    {
        // A wait ends when the packet's transmission starts, so the tail's own bytes do not count.
        const QosBacklog& backlog = backlogs[i];
        const double forDelay = m_withDelay.Has(i)
                                    ? (backlog.GetWireBytes() - backlog.GetTail().wireBytes) /
                                          DrainTime(i, backlog, now)
                                    : 0;
        demand += std::max(forDelay, m_bounds[i].rate);
        if (forDelay > m_bounds[i].rate)
        {
            pressed.Add(i);
        }
    }
    return demand > capacity ? pressed : ClassSet();
}

ClassSet
JobsBounds::SetFloors(JobsGroup& all, ClassSet yielding) const
{
    const double least = LEAST_SHARE * all.capacity;
    double sum = 0;
    double firmSum = 0;
    // What the kind of bound that yields last asks for.
    std::array<double, QosService::MAX_CLASSES> firm;
    ClassSet belowRate;
    for (std::size_t k = 0; k < all.size; k++)
    {
        JobsClass& c = all.first[k];
        const Bounds& bounds = m_bounds[c.trafficClass];
        const double bytes = c.backlog->GetWireBytes();
        const double slack = bounds.delay - c.backlog->GetHeadWait(all.now);
        // A head that is late, or nearly, asks for the whole link.
        double forDelay = bytes < slack * all.capacity ? bytes / slack : all.capacity;
        double forRate = bounds.rate;
        if (yielding.Has(c.trafficClass))
        {
            forDelay = m_order.YieldsTo(DELAY_BOUND, LOSS_BOUND) ? 0 : forDelay;
            forRate = m_order.YieldsTo(RATE_BOUND, LOSS_BOUND) ? 0 : forRate;
        }
        if (forRate < bounds.rate)
        {
            belowRate.Add(c.trafficClass);
        }
        firm[k] = std::max(m_order.YieldsTo(DELAY_BOUND, RATE_BOUND) ? forRate : forDelay, least);
        c.floor = std::max({forRate, forDelay, least});
        sum += c.floor;
        firmSum += firm[k];
    }
    if (sum <= all.capacity)
    {
        return belowRate;
    }
    const double firmShare = std::min(1.0, all.capacity / firmSum);
    const double restShare =
        firmSum < all.capacity ? (all.capacity - firmSum) / (sum - firmSum) : 0;
    for (std::size_t k = 0; k < all.size; k++)
    {
        JobsClass& c = all.first[k];
        c.floor = firm[k] * firmShare + (c.floor - firm[k]) * restShare;
        if (c.floor < m_bounds[c.trafficClass].rate * (1 - 1e-6))
        {
            belowRate.Add(c.trafficClass);
        }
    }
    return belowRate;
}

} // namespace ns3::detail
