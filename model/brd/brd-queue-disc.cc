// SPDX-License-Identifier: GPL-2.0-only

#include "brd-queue-disc.h"

#include "brd-loss-targets.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/qos-attributes.h"
#include "ns3/qos-refusal.h"

#include <algorithm>
#include <limits>

namespace ns3
{

using detail::Ends;
using detail::FixedAtStart;

NS_OBJECT_ENSURE_REGISTERED(BrdQueueDisc);

TypeId
BrdQueueDisc::GetTypeId()
{
    static TypeId tid =
        WithGuarantees(MakeDiscType("ns3::BrdQueueDisc"), {"LossBounds", "RateLimits"})
            .SetGroupName("PerHopQos")
            .AddConstructor<BrdQueueDisc>()
            .AddAttribute("AsPrinted",
                          "Follow the paper, with none of the module's departures",
                          BooleanValue(false),
                          FixedAtStart(MakeBooleanAccessor(&BrdQueueDisc::m_asPrinted)),
                          MakeBooleanChecker())
            .AddAttribute("Alpha",
                          "The weight of the newest sample in the estimated arrival rates",
                          DoubleValue(0.125),
                          FixedAtStart(MakeDoubleAccessor(&BrdQueueDisc::m_alpha)),
                          detail::MakeRealChecker(0, 1, Ends::HIGH_ONLY))
            .AddAttribute(
                "SamplingInterval",
                "How often rates and targets are updated. 0 stands for 100 transmission times of "
                "the mean packet so far, or for 1 ms with AsPrinted; any other value implies "
                "AsPrinted",
                TimeValue(Seconds(0)),
                FixedAtStart(MakeTimeAccessor(&BrdQueueDisc::m_samplingInterval)),
                detail::MakeDurationChecker(true))
            .AddAttribute(
                "DropThreshold",
                "The share of the buffer above which arrivals are dropped at random",
                DoubleValue(0.5),
                MakeDoubleAccessor(&BrdQueueDisc::SetThreshold, &BrdQueueDisc::GetThreshold),
                detail::MakeRealChecker(0, 1, Ends::LOW_ONLY))
            .AddTraceSource("ArrivalRates",
                            "Each class's estimated arrival rate on the wire, in bit/s",
                            MakeTraceSourceAccessor(&BrdQueueDisc::m_ratesTrace),
                            "ns3::QosQueueDisc::PerClassTracedCallback")
            .AddTraceSource("LossTargets",
                            "Each class's target loss rate, from 0 to 1",
                            MakeTraceSourceAccessor(&BrdQueueDisc::m_targetsTrace),
                            "ns3::QosQueueDisc::PerClassTracedCallback")
            .AddTraceSource("Relaxed",
                            "A drop has gone against a class's loss bound",
                            MakeTraceSourceAccessor(&BrdQueueDisc::m_relaxations),
                            "ns3::BrdQueueDisc::RelaxedTracedCallback");
    return tid;
}

uint64_t
BrdQueueDisc::GetRelaxations(const std::string& guarantee, uint32_t trafficClass) const
{
    return m_relaxations.Get(guarantee, trafficClass, GetService().classes);
}

int64_t
BrdQueueDisc::AssignStreams(int64_t stream)
{
    return m_random.AssignStream(stream);
}

void
BrdQueueDisc::SetThreshold(double threshold)
{
    m_state.threshold = threshold;
    if (m_rule)
    {
        m_rule->Review(m_state);
    }
}

double
BrdQueueDisc::GetThreshold() const
{
    return m_state.threshold;
}

void
BrdQueueDisc::Configure(const QosService& service)
{
    for (const auto& bound : service.lossBounds)
    {
        if (!m_bounds.empty() && bound.value_or(1) < m_bounds.back())
        {
            RefuseAttribute("LossBounds",
                            detail::Concat("class ",
                                           m_bounds.size() + 1,
                                           " has a tighter bound than class ",
                                           m_bounds.size(),
                                           "; order the classes from the tightest bound to none"));
        }
        m_bounds.push_back(bound.value_or(1));
        m_state.accounts.emplace_back().SetAllowance(m_bounds.back());
    }
    if (service.rateLimits.back())
    {
        RefuseAttribute("RateLimits",
                        "the last class has no class to spill into; end the list with -");
    }
    if (detail::HasAny(service.rateLimits))
    {
        for (const auto& limit : service.rateLimits)
        {
            m_limits.push_back(limit ? limit->GetBitRate() / 8.0
                                     : std::numeric_limits<double>::infinity());
        }
    }
    RequireLink();
    m_state.targets.resize(service.classes);

    Time interval = m_samplingInterval;
    if (m_asPrinted && interval.IsZero())
    {
        interval = MilliSeconds(1); // section 4.1
    }
    m_estimator = detail::BrdRateEstimator(service.classes, m_alpha, interval.GetSeconds());
    if (interval.IsZero())
    {
        m_rule = std::make_unique<detail::BrdAccountingRule>();
        m_shadows = detail::BrdShadowQueues(std::find(m_bounds.begin(), m_bounds.end(), 1.0) -
                                            m_bounds.begin());
    }
    else
    {
        m_rule = std::make_unique<detail::BrdPrintedRule>();
    }
    m_rule->Review(m_state);
    m_random.Start();
    SingleQueueDisc::Configure(service);
}

bool
BrdQueueDisc::DoEnqueue(Ptr<QueueDiscItem> item)
{
    const Arrival arrival = Receive(item);
    const detail::Link& link = GetLink();
    const uint32_t wireBytes = link.WireBytes(arrival.bytes);
    if (m_estimator.Arrive(arrival.trafficClass, wireBytes, arrival.time, link.BytesPerSecond()))
    {
        UpdateTargets();
    }
    detail::BrdLossAccount& account = m_state.accounts[arrival.trafficClass];
    account.Earn(arrival.bytes, m_state.IsOverloaded());
    const double kept = 1 - account.Allowance();
    m_state.shadow =
        m_shadows.Arrive(arrival.trafficClass,
                         {kept * wireBytes, kept * arrival.bytes / GetBufferBytes(arrival.bytes)},
                         arrival.time,
                         link.BytesPerSecond());
    m_state.load = m_estimator.Rates()[arrival.trafficClass] / link.BytesPerSecond();

    const double probability = m_rule->Probability(m_state, arrival.trafficClass, GetOccupancy());
    if (probability > 0 && m_random.Draw() < probability)
    {
        DropArrival(item, arrival, RANDOM_DROP);
        Charge(arrival);
        return false;
    }
    if (!Admit(item, arrival))
    {
        Charge(arrival);
        m_rule->Review(m_state);
        return false;
    }
    return true;
}

void
BrdQueueDisc::LinkRateChanged()
{
    m_estimator.NoteLinkRate(GetLink().BytesPerSecond());
}

void
BrdQueueDisc::Charge(const Arrival& arrival)
{
    detail::BrdLossAccount& account = m_state.accounts[arrival.trafficClass];
    account.Spend(arrival.bytes);
    if (account.Balance() < 0 || account.Allowance() > m_bounds[arrival.trafficClass])
    {
        m_relaxations.Count(detail::LOSS_BOUND, arrival.trafficClass);
    }
}

void
BrdQueueDisc::UpdateTargets()
{
    const std::vector<double>& rates = m_estimator.Rates();
    m_state.targets = BrdLossTargets(rates, GetLink().BytesPerSecond(), m_bounds, m_limits);

    // Traffic over a rate limit has no claim to its class's bound, and crowds the classes below.
    bool spilled = false;
    for (std::size_t i = 0; i < rates.size(); i++)
    {
        const double target = m_state.targets[i];
        spilled = spilled || (!m_limits.empty() && rates[i] > m_limits[i]);
        m_state.accounts[i].SetAllowance(spilled ? std::max(m_bounds[i], target) : m_bounds[i]);
        m_state.accounts[i].NoteTarget(target);
    }
    m_rule->Review(m_state);

    if (!m_ratesTrace.IsEmpty())
    {
        std::vector<double> bitRates = rates;
        for (double& rate : bitRates)
        {
            rate *= 8;
        }
        m_ratesTrace(bitRates);
    }
    m_targetsTrace(m_state.targets);
}

} // namespace ns3
