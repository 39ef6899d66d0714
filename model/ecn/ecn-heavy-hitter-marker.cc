// SPDX-License-Identifier: GPL-2.0-only

#include "ecn-multistage-filter.h"
#include "ecn-projecting-marker.h"

#include "ns3/boolean.h"
#include "ns3/qos-attributes.h"
#include "ns3/uinteger.h"

namespace ns3
{
namespace
{

using detail::FixedAtStart;
using detail::TrackedFlow;

/**
 * The heuristic algorithm (section 3). It tracks only the flows that pass a multistage filter,
 * scales their windows up by a correction factor to stand for all traffic, and projects the
 * backlog for a single moment. From the excess follows how many of the largest flows to mark.
 *
 * The paper's two lists are one here: a flow stays to the end of the interval after the last in
 * which it passed the filter, so it is first in L1 and then in L2.
 */
class HeavyHitterMarker : public ProjectingMarker
{
  public:
    /// \return the object TypeId
    static TypeId GetTypeId();

  private:
    /// The bytes that have arrived in this interval.
    struct Tally
    {
        double all = 0;
        double tracked = 0;
        double correction = 1; //!< rho, from the interval before

        void EndInterval(bool idleSince);
    };

    /// Sums over the active flows of one class, or of all.
    struct Outlook
    {
        uint32_t flows = 0;
        double nextRoundBytes = 0;
        double tau = 0;

        void Add(const detail::TrackedFlow& flow, double now);

        /// \return by how many bytes a queue that is drained at this rate will grow
        double Growth(double correction, double drainRate) const;
    };

    void DoInitialize() override;
    void CatchUp() override;
    std::optional<double> Select(uint64_t flowKey, uint32_t bytes) override;
    void Project(uint32_t queue, uint32_t bytes, bool tracked) override;

    void AvoidOverflow();
    void Regulate();

    /// Marks flows of one queue or of all, the largest first, until the excess is gone.
    void MarkLargest(double excessBytes, std::optional<uint32_t> queue, const char* reason);

    uint32_t m_stages = 0;
    uint32_t m_buckets = 0;
    bool m_parallel = false;
    uint32_t m_thresholdBytes = 0;
    Time m_interval;

    detail::MultistageFilter m_filter;
    double m_intervalSeconds = 0;
    double m_intervalEnd = 0;
    Tally m_total;
    std::vector<Tally> m_tallies; //!< Per queue
    std::size_t m_arrivalsUnprojected = 0;

    std::vector<Outlook> m_outlooks;                //!< Scratch space of Regulate
    std::vector<double> m_excess;                   //!< Likewise
    std::vector<detail::TrackedFlow*> m_candidates; //!< Scratch space of MarkLargest

    TracedValue<double> m_correction{1};
};

NS_OBJECT_ENSURE_REGISTERED(HeavyHitterMarker);

TypeId
HeavyHitterMarker::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::HeavyHitterMarker")
            .SetParent<ProjectingMarker>()
            .SetGroupName("PerHopQos")
            .AddConstructor<HeavyHitterMarker>()
            .AddAttribute("Stages",
                          "The number of stages of the filter",
                          UintegerValue(3),
                          FixedAtStart(MakeUintegerAccessor(&HeavyHitterMarker::m_stages)),
                          detail::MakeCountChecker(1, 16))
            .AddAttribute("Buckets",
                          "The number of buckets in each stage",
                          UintegerValue(4096),
                          FixedAtStart(MakeUintegerAccessor(&HeavyHitterMarker::m_buckets)),
                          detail::MakeCountChecker(1, 1 << 20))
            .AddAttribute("ParallelFilter",
                          "Let every stage see every packet; if false, the filter is serial",
                          BooleanValue(false),
                          FixedAtStart(MakeBooleanAccessor(&HeavyHitterMarker::m_parallel)),
                          MakeBooleanChecker())
            .AddAttribute("ThresholdBytes",
                          "M: a flow that sends so much in one interval is tracked; 0 stands for "
                          "1/512 of what the link can send in an interval",
                          UintegerValue(0),
                          FixedAtStart(MakeUintegerAccessor(&HeavyHitterMarker::m_thresholdBytes)),
                          detail::MakeCountChecker(0, UINT32_MAX))
            .AddAttribute(
                "SamplingInterval",
                "Delta: how often the filter is emptied and the correction factor updated",
                TimeValue(Seconds(1)),
                FixedAtStart(MakeTimeAccessor(&HeavyHitterMarker::m_interval)),
                detail::MakeDurationChecker())
            .AddTraceSource("CorrectionFactor",
                            "Rho: all bytes of the last interval over those of tracked flows",
                            MakeTraceSourceAccessor(&HeavyHitterMarker::m_correction),
                            "ns3::TracedValueCallback::Double");
    return tid;
}

void
HeavyHitterMarker::Tally::EndInterval(bool idleSince)
{
    *this = {0, 0, tracked > 0 && !idleSince ? all / tracked : 1};
}

void
HeavyHitterMarker::Outlook::Add(const TrackedFlow& flow, double now)
{
    if (flow.estimate.IsActive(now))
    {
        flows++;
        nextRoundBytes += flow.NextRoundBytes();
        tau += flow.estimate.TimeToNextRound(now);
    }
}

double
HeavyHitterMarker::Outlook::Growth(double correction, double drainRate) const
{
    // The paper projects to the largest tau. By then the link has sent a long flow's whole round,
    // against one round of each short one, and hardly any overflow is foreseen. So take the mean.
    return flows == 0 ? 0 : correction * nextRoundBytes - drainRate * tau / flows;
}

void
HeavyHitterMarker::DoInitialize()
{
    ProjectingMarker::DoInitialize();
    m_filter = detail::MultistageFilter(m_stages, m_buckets, m_parallel);
    m_intervalSeconds = m_interval.GetSeconds();
    m_tallies.resize(m_queues.size());
}

void
HeavyHitterMarker::CatchUp()
{
    if (m_now < m_intervalEnd)
    {
        return;
    }
    const double idleIntervals = std::floor((m_now - m_intervalEnd) / m_intervalSeconds);
    m_intervalEnd += (idleIntervals + 1) * m_intervalSeconds;
    m_total.EndInterval(idleIntervals > 0);
    for (Tally& tally : m_tallies)
    {
        tally.EndInterval(idleIntervals > 0);
    }
    m_correction = m_total.correction;
    const double shareOfLink = 1.0 / 512;
    m_filter.Reset(m_thresholdBytes != 0 ? m_thresholdBytes
                                         : shareOfLink * m_linkRate * m_intervalSeconds);
    Expire();
}

std::optional<double>
HeavyHitterMarker::Select(uint64_t flowKey, uint32_t bytes)
{
    // The paper projects a flow only from the next interval on, by when it has caused losses.
    return m_filter.Add(flowKey, bytes) ? std::optional(m_intervalEnd + m_intervalSeconds)
                                        : std::nullopt;
}

void
HeavyHitterMarker::Project(uint32_t queue, uint32_t bytes, bool tracked)
{
    for (Tally* tally : {&m_total, &m_tallies[queue]})
    {
        tally->all += bytes;
        tally->tracked += tracked ? bytes : 0;
    }
    // A projection visits every tracked flow. Spacing them out keeps the cost per arrival constant.
    const std::size_t flowsPerArrival = 32;
    if (++m_arrivalsUnprojected * flowsPerArrival < m_tracker.Flows().size())
    {
        return;
    }
    m_arrivalsUnprojected = 0;
    AvoidOverflow();
    if (!m_regulated.empty())
    {
        Regulate();
    }
}

void
HeavyHitterMarker::AvoidOverflow()
{
    Outlook outlook;
    for (const TrackedFlow* flow : m_tracker.Flows())
    {
        outlook.Add(*flow, m_now);
    }
    const double excessBytes = outlook.Growth(m_total.correction, m_linkRate) - RoomBytes(); // l_1
    MarkLargest(excessBytes / m_total.correction, std::nullopt, OVERFLOW_MARK);
}

void
HeavyHitterMarker::Regulate()
{
    m_outlooks.assign(m_regulated.size(), {});
    for (const TrackedFlow* flow : m_tracker.Flows())
    {
        m_outlooks[flow->queue].Add(*flow, m_now);
    }
    DescribeClasses();
    for (std::size_t n = 0; n < m_regulated.size(); n++)
    {
        m_regulated[n].projectedBytes +=
            m_outlooks[n].Growth(m_tallies[n].correction, GetHost().serviceRate(n));
    }
    if (detail::RegulationExcess(m_regulated, m_linkRate, m_excess))
    {
        for (std::size_t n = 0; n < m_regulated.size(); n++)
        {
            MarkLargest(m_excess[n] / m_tallies[n].correction, n, REGULATION_MARK);
        }
    }
}

void
HeavyHitterMarker::MarkLargest(double excessBytes,
                               std::optional<uint32_t> queue,
                               const char* reason)
{
    excessBytes = excessBytes > 0 ? std::min(excessBytes, SpareBytes(queue)) : 0;
    if (excessBytes <= 0)
    {
        return;
    }
    m_candidates.clear();
    for (TrackedFlow* flow : m_tracker.Flows())
    {
        if (queue.value_or(flow->queue) == flow->queue && MayMark(*flow))
        {
            m_candidates.push_back(flow);
        }
    }
    // The paper divides the excess by the mean window, but the flows marked are the largest ones.
    const auto smaller = [](const TrackedFlow* a, const TrackedFlow* b) {
        return std::pair(a->WindowBytes(), a->key) < std::pair(b->WindowBytes(), b->key);
    };
    std::make_heap(m_candidates.begin(), m_candidates.end(), smaller);
    for (auto end = m_candidates.end(); excessBytes > 0 && end != m_candidates.begin(); --end)
    {
        TrackedFlow& largest = *m_candidates.front();
        std::pop_heap(m_candidates.begin(), end, smaller);
        excessBytes -= largest.NextRoundBytes();
        Mark(largest, reason);
        excessBytes += largest.NextRoundBytes();
    }
}

} // namespace
} // namespace ns3
