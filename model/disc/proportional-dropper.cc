// SPDX-License-Identifier: GPL-2.0-only

#include "proportional-dropper.h"

#include <limits>

namespace ns3::detail
{

PlrDropper::PlrDropper(const QosService& service,
                       Ptr<const LossHistory> history,
                       const std::vector<QosBacklog>& backlogs,
                       const RelaxationOrder& order)
    : m_history(history),
      m_backlogs(&backlogs),
      m_ratios(service, {RatioKind::LOSS}),
      m_sharing(RatioGroups(service, {RatioKind::LOSS, RatioKind::DELAY}).groupOf)
{
    for (uint32_t i = 0; i < service.classes; i++)
    {
        m_bounds.push_back(service.lossBounds[i].value_or(1));
        m_ranks.push_back(order.Rank(LOSS_BOUND, i));
        if (m_bounds[i] < 1)
        {
            m_bounded.Add(i);
        }
        if (service.delayBounds[i])
        {
            m_timed.Add(i);
        }
        if (!GroupOf(i).HasSeveral())
        {
            m_untied.Add(i);
        }
    }
}

double
PlrDropper::Allowance(uint32_t trafficClass) const
{
    return m_bounded.Has(trafficClass)
               ? m_bounds[trafficClass] * m_history->GetArrivedBytes(trafficClass) -
                     m_history->GetDroppedBytes(trafficClass)
               : std::numeric_limits<double>::infinity();
}

ClassSet
PlrDropper::WithinBounds(ClassSet classes) const
{
    return classes - (classes & m_bounded).Where([this](uint32_t i) {
        return Allowance(i) < (*m_backlogs)[i].GetTail().bytes;
    });
}

ClassSet
PlrDropper::WithAllowanceUnder(ClassSet classes, double bytes) const
{
    return (classes & m_bounded).Where([&](uint32_t i) { return Allowance(i) < bytes; });
}

ClassSet
PlrDropper::FindFlooding(ClassSet classes, double bufferBytes) const
{
    // Chance takes a class a few packets over its bound, but not this share of a buffer.
    const double share = 0.25;
    return WithAllowanceUnder(classes, -share * bufferBytes);
}

ClassSet
PlrDropper::Outranking(ClassSet classes, ClassSet others) const
{
    if (others.IsEmpty())
    {
        return {};
    }
    const int least = m_ranks[LowestRanked(others)];
    return (classes & (m_bounded | m_timed)).Where([&](uint32_t i) { return m_ranks[i] > least; });
}

uint32_t
PlrDropper::LowestRanked(ClassSet classes) const
{
    return classes.WithLeast([this](uint32_t i) { return m_ranks[i]; });
}

uint32_t
PlrDropper::MostDue(ClassSet classes) const
{
    return classes.WithLeast(
        [this](uint32_t i) { return m_history->GetLossRate(i) / m_ratios.factors[i]; });
}

ClassSet
PlrDropper::LargestGroup(ClassSet classes) const
{
    ClassSet largest;
    double largestBytes = 0;
    while (!classes.IsEmpty())
    {
        const ClassSet group = classes & m_sharing[classes.Best()];
        classes = classes - group;
        if (largest.IsEmpty() && classes.IsEmpty())
        {
            return group;
        }
        double bytes = 0;
        for (const uint32_t i : group)
        {
            bytes += (*m_backlogs)[i].GetWireBytes();
        }
        largest = bytes >= largestBytes ? group : largest;
        largestBytes = std::max(bytes, largestBytes);
    }
    return largest;
}

uint32_t
PlrDropper::Choose(ClassSet classes, double bufferBytes) const
{
    // No loss of others would save a flood's bound, so better classes with bounds pay nothing.
    classes = classes - Outranking(classes, FindFlooding(classes, bufferBytes));
    const ClassSet within = WithinBounds(classes);
    if (within.IsEmpty())
    {
        return LowestRanked(classes);
    }
    // A class keeps a buffer's worth of its allowance for the burst that leaves no other victim,
    // unless a ratio asks it to lose.
    const ClassSet saving = WithAllowanceUnder(within & m_untied, bufferBytes);
    return MostDue(LargestGroup((within - saving).OrElse(within)));
}

} // namespace ns3::detail
