// SPDX-License-Identifier: GPL-2.0-only

#include "jobs-queue-disc.h"

#include "jobs-drop-planning.h"
#include "jobs-relaxation.h"

#include "ns3/boolean.h"
#include "ns3/qos-attributes.h"
#include "ns3/qos-refusal.h"
#include "ns3/string.h"

#include <cmath>

namespace ns3
{

using namespace detail;

namespace
{

/// The share of its delay bound that a class with delay ratios keeps in hand.
constexpr double DEADLINE_MARGIN = 0.1;

/// Whole packets trail any rate by so many transmissions. Only more than that is repaid out of
/// turn.
constexpr double TRAIL_PACKETS = 2;

/// The share of a buffer's worth that deadlines may borrow from a rate bound. The mean packet, and
/// with it that worth, is known only for the past.
constexpr double MOST_LENT = 0.85;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(JobsQueueDisc);

TypeId
JobsQueueDisc::GetTypeId()
{
    static TypeId tid =
        WithDropper(WithGuarantees(MakeDiscType("ns3::JobsQueueDisc"),
                                   {"DelayRatios",
                                    "LossRatios",
                                    "ThroughputRatios",
                                    "DelayBounds",
                                    "LossBounds",
                                    "RateBounds"}),
                    "ns3::BusyPeriodHistory")
            .SetGroupName("PerHopQos")
            .AddConstructor<JobsQueueDisc>()
            .AddAttribute(
                "Allocator",
                "How the link's rate is shared: ns3::JobsHeuristic, ns3::JobsFeedback, "
                "ns3::JobsOptimizer or your own",
                StringValue("ns3::JobsHeuristic"),
                FixedAtStart(MakeObjectFactoryAccessor(&JobsQueueDisc::m_allocatorFactory)),
                MakePolicyChecker(JobsAllocator::GetTypeId()))
            .AddAttribute(
                "Regulator",
                "What marks TCP flows so that none need be dropped: none, "
                "ns3::HeavyHitterMarker, ns3::ReferenceMarker or your own",
                StringValue("none"),
                FixedAtStart(MakeObjectFactoryAccessor(&JobsQueueDisc::SetRegulatorFactory,
                                                       &JobsQueueDisc::GetRegulatorFactory)),
                MakePolicyChecker(EcnMarker::GetTypeId(), true))
            .AddAttribute("RelaxationOrder",
                          "The order in which bounds give way when not all can be kept, by kind or "
                          "for one class, as LossBounds:2; ratios give way before any",
                          StringValue("DelayBounds,RateBounds,LossBounds"),
                          FixedAtStart(MakeStringAccessor(&JobsQueueDisc::m_orderList)),
                          MakeStringChecker())
            .AddAttribute("AsPrinted",
                          "Whether to run the allocator's paper as printed, with none of this "
                          "module's own rules",
                          BooleanValue(false),
                          FixedAtStart(MakeBooleanAccessor(&JobsQueueDisc::m_asPrinted)),
                          MakeBooleanChecker())
            .AddAttribute("Calibrate",
                          "Whether the waits that the classes really have correct their delay "
                          "ratios. It is one of this module's rules; AsPrinted leaves out all",
                          BooleanValue(true),
                          FixedAtStart(MakeBooleanAccessor(&JobsQueueDisc::m_calibrate)),
                          MakeBooleanChecker())
            .AddTraceSource("ServiceRates",
                            "Each class's service rate on the wire after an arrival, in bit/s",
                            MakeTraceSourceAccessor(&JobsQueueDisc::m_ratesTrace),
                            "ns3::QosQueueDisc::PerClassTracedCallback");
    return tid;
}

void
JobsQueueDisc::DoDispose()
{
    if (m_allocator)
    {
        m_allocator->Dispose();
    }
    if (m_regulator)
    {
        m_regulator->Dispose();
    }
    PushOutQueueDisc::DoDispose();
}

void
JobsQueueDisc::Configure(const QosService& service)
{
    try
    {
        m_order = ParseRelaxationOrder(m_orderList, service);
    }
    catch (const InputError& error)
    {
        RefuseAttribute("RelaxationOrder", error.what());
    }
    RequireLink();
    m_bounds = JobsBounds(service);
    double reserved = 0;
    for (uint32_t i = 0; i < service.classes; i++)
    {
        reserved += m_bounds.RateBound(i);
    }
    if (reserved > GetLink().BytesPerSecond())
    {
        RefuseAttribute("RateBounds",
                        Concat("these add up to ",
                               reserved * 8 / 1e6,
                               " Mbps, but the link has ",
                               GetLink().BytesPerSecond() * 8 / 1e6,
                               " Mbps; lower them"));
    }
    PushOutQueueDisc::Configure(service);
    m_accounts = JobsRateAccounts(service, m_backlogs);
    m_rates = JobsRateTable(service, m_backlogs);
    m_scheduler = JobsPacketScheduler(service.classes);
    m_allocator = m_allocatorFactory.Create<JobsAllocator>();
    m_allocator->Initialize();
    m_planner = dynamic_cast<JobsDropPlanner*>(PeekPointer(m_allocator));
    if (m_asPrinted)
    {
        StartAsPrinted();
    }
    if (m_regulator)
    {
        StartRegulator();
    }
}

void
JobsQueueDisc::StartAsPrinted()
{
    auto* printable = dynamic_cast<JobsPrintable*>(PeekPointer(m_allocator));
    if (printable == nullptr)
    {
        RefuseAttribute("AsPrinted",
                        Concat("no paper prints the allocator ",
                               m_allocator->GetInstanceTypeId().GetName(),
                               "; unset AsPrinted, or use one of this module's three"));
    }
    m_printed = printable->MakePrinted(
        {m_backlogs,
         m_backlogged,
         *m_history,
         m_dropper,
         m_order,
         m_bounds,
         m_rates,
         [this] { return Overflows(); },
         [this](uint32_t trafficClass, const char* reason) { DropVictim(trafficClass, reason); }});
}

void
JobsQueueDisc::LinkRateChanged()
{
    m_rates.Disturb();
}

bool
JobsQueueDisc::DoEnqueue(Ptr<QueueDiscItem> item)
{
    const Arrival arrival = Receive(item);
    AdvanceAccounts(arrival.time);
    m_accounts.NotifyOffered(arrival.trafficClass, GetLink().WireBytes(arrival.bytes));
    EcnMarker::Arrival regulated{PeekPointer(item),
                                 arrival.trafficClass,
                                 false,
                                 arrival.time,
                                 GetLink().BytesPerSecond()};
    const bool refused = m_regulator && !m_regulator->Admit(regulated);
    const bool held = Hold(item, arrival);
    if (held && refused)
    {
        DropTail(arrival.trafficClass, EcnMarker::UNMARKABLE_DROP);
    }
    if (m_printed)
    {
        m_printed->Arrive(GetLink().BytesPerSecond(), arrival.time);
    }
    else
    {
        Arrive(arrival, held && !refused);
    }
    regulated.queued = Commit();
    if (!m_ratesTrace.IsEmpty() && !m_backlogged.IsEmpty())
    {
        TraceRates();
    }
    if (m_regulator)
    {
        m_regulator->Arrive(regulated);
    }
    return regulated.queued;
}

void
JobsQueueDisc::Arrive(const Arrival& arrival, bool held)
{
    if (held)
    {
        if (m_planner != nullptr)
        {
            MakePlannedDrops(arrival.time);
        }
        MakeRoom(arrival);
        DropForDelayBounds(arrival);
    }
    FollowBacklogs();
    if (m_backlogged.IsEmpty())
    {
        return;
    }
    for (const uint32_t i :
         m_rates.Update(*m_allocator, m_bounds, GetLink().BytesPerSecond(), arrival.time))
    {
        m_relaxations.Count(m_rates.RatioOf(i), i);
    }
}

void
JobsQueueDisc::AdvanceAccounts(double now)
{
    if (!m_accounts.Classes().IsEmpty())
    {
        m_accounts.Advance(now, GetBufferWorth() + TRAIL_PACKETS * GetLargestPacket());
    }
}

ClassSet
JobsQueueDisc::FindBehind(ClassSet classes, double bytes) const
{
    return (classes & m_accounts.Classes()).Where([&](uint32_t i) {
        return m_accounts.Debt(i) > bytes;
    });
}

ClassSet
JobsQueueDisc::FindFarBehind(ClassSet classes) const
{
    return classes.IsEmpty()
               ? classes
               : FindBehind(classes,
                            MOST_LENT * GetBufferWorth() - TRAIL_PACKETS * GetLargestPacket());
}

ClassSet
JobsQueueDisc::FindFloods() const
{
    // One great burst can take a class with a deadline far over its loss bound, and is no flood.
    return (m_backlogged & m_floods.Classes()) | (FindFlooding() - m_deadlines.Classes());
}

JobsVictimRule
JobsQueueDisc::GetVictimRule() const
{
    // A class that holds its bound's share of the backlog has packets to be repaid with, even
    // after a drop. Beside a flood it needs that share before it is behind, and lends none of it.
    const ClassSet floods = m_accounts.Classes().IsEmpty() ? ClassSet() : FindFloods();
    const ClassSet flooded =
        floods.IsEmpty() ? floods : (m_backlogged & m_accounts.Classes()) - floods;
    ClassSet spared = FindBehind(m_backlogged, TRAIL_PACKETS * GetLargestPacket()) | flooded;
    if (!spared.IsEmpty())
    {
        spared = m_accounts.WithSmallBacklog(spared, GetLink().BytesPerSecond());
    }
    return {m_dropper,
            m_order,
            GetBufferWorth(),
            spared,
            FindFarBehind(spared) | (spared & flooded),
            m_deadlines.Classes(),
            floods};
}

ClassSet
JobsQueueDisc::FindDelayVictims(double now) const
{
    if (m_bounds.WithImpliedDelayBound().IsEmpty())
    {
        return {};
    }
    const ClassSet excess =
        m_bounds.FindExcess(m_backlogged, m_backlogs, GetLink().BytesPerSecond(), now);
    if (excess.IsEmpty())
    {
        return excess;
    }
    auto rank = [this](uint32_t i) { return m_order.Rank(DELAY_BOUND, i); };
    const ClassSet stated = m_bounds.WithImpliedDelayBound() & m_deadlines.Classes();
    return GetVictimRule().MayLoseForDelay(excess, rank(stated.WithLeast(rank)));
}

void
JobsQueueDisc::MakePlannedDrops(double now)
{
    const bool overflows = Overflows();
    const ClassSet mayLose =
        overflows ? GetVictimRule().MayLoseForRoom(m_backlogged) : FindDelayVictims(now);
    if (mayLose.IsEmpty())
    {
        return;
    }
    FollowBacklogs();
    JobsDropPlanning{m_rates, m_bounds, m_dropper, *m_history}.Drop(
        *m_planner,
        m_program,
        {mayLose,
         GetVictimRule().Choose(mayLose),
         overflows,
         GetLink().BytesPerSecond(),
         GetLargestPacket(),
         now},
        [this](uint32_t i) { DropVictim(i, Overflows() ? nullptr : PLANNED_DROP); });
}

void
JobsQueueDisc::MakeRoom(const Arrival& arrival)
{
    if (const ClassSet needy = FindShortOfRoom(); !needy.IsEmpty() && !Overflows())
    {
        const JobsVictimRule rule = GetVictimRule();
        const ClassSet mayLose = rule.MayLoseFor(needy.Best(), m_backlogged);
        if (mayLose.Has(arrival.trafficClass))
        {
            DropVictim(rule.Choose(mayLose), ROOM_DROP);
        }
    }
    while (Overflows())
    {
        const JobsVictimRule rule = GetVictimRule();
        DropVictim(rule.Choose(rule.MayLoseForRoom(m_backlogged)));
    }
}

void
JobsQueueDisc::DropForDelayBounds(const Arrival& arrival)
{
    // The paper drops until the floors fit, and so a brief burst in one class can flush the queue
    // of another. We drop as much as has arrived: the backlog then shrinks at the link's rate.
    for (uint32_t dropped = 0; dropped < arrival.bytes;)
    {
        const ClassSet mayLose = FindDelayVictims(arrival.time);
        if (mayLose.IsEmpty())
        {
            return;
        }
        const uint32_t victim = GetVictimRule().Choose(mayLose);
        dropped += m_backlogs[victim].GetTail().bytes;
        DropVictim(victim, DELAY_DROP);
    }
}

void
JobsQueueDisc::BacklogDropped(uint32_t trafficClass, const QosBacklog::Packet& packet)
{
    if (m_accounts.Classes().Has(trafficClass) && m_accounts.Debt(trafficClass) > GetBufferWorth())
    {
        m_relaxations.Count(RATE_BOUND, trafficClass);
    }
    m_accounts.NotifyDropped(trafficClass, packet.wireBytes);
    m_rates.Disturb();
    PushOutQueueDisc::BacklogDropped(trafficClass, packet);
}

void
JobsQueueDisc::TraceRates()
{
    std::vector<double> bitRates(m_backlogs.size());
    for (const JobsClass& c : m_rates.Classes())
    {
        bitRates[c.trafficClass] = 8 * c.rate;
    }
    m_ratesTrace(bitRates);
}

void
JobsQueueDisc::FollowBacklogs()
{
    for (const uint32_t i : m_rates.Members() - m_backlogged)
    {
        m_rates.Remove(i);
        m_scheduler.NotifyEmpty(m_rates.Classes(), i);
    }
    for (const uint32_t i : m_backlogged - m_rates.Members())
    {
        m_rates.Add(i, GetLink().BytesPerSecond());
    }
}

Ptr<QueueDiscItem>
JobsQueueDisc::DoDequeue()
{
    const double now = NowSeconds();
    AdvanceAccounts(now);
    const auto choice = m_printed ? ChooseAsPrinted(now) : ChooseNext(now);
    if (!choice)
    {
        return nullptr;
    }
    const auto [next, why] = *choice;
    if (m_deadlines.Classes().Has(next) && m_deadlines.Slack(next, now) < 0)
    {
        m_relaxations.Count(DELAY_BOUND, next);
        m_floods.NotifyMissed(next, m_backlogs[next].GetHead().wireBytes);
    }
    m_accounts.NotifySent(next, m_backlogs[next].GetHead().wireBytes);
    Ptr<QueueDiscItem> item = Send(next, why);
    FollowBacklogs();
    if (m_regulator)
    {
        m_regulator->Send(*item, next);
    }
    return item;
}

std::optional<JobsQueueDisc::Choice>
JobsQueueDisc::ChooseAsPrinted(double now)
{
    if (m_backlogged.IsEmpty())
    {
        return std::nullopt;
    }
    return Choice(m_printed->Choose(GetLink().BytesPerSecond(), now),
                  "it lags most behind its rate");
}

std::optional<JobsQueueDisc::Choice>
JobsQueueDisc::ChooseNext(double now)
{
    DropLatePackets(now);
    if (m_backlogged.IsEmpty())
    {
        return std::nullopt;
    }
    const auto forBounds = ChooseForBounds(now);
    const uint32_t next = forBounds ? forBounds->first : m_scheduler.Choose(m_rates.Classes());
    if (!forBounds)
    {
        m_scheduler.NotifySent(m_rates.Classes(), next, m_backlogs[next].GetHead().wireBytes);
    }
    else if ((m_rates.GroupOf(next) & m_backlogged).HasSeveral())
    {
        m_relaxations.Count(m_rates.RatioOf(next), next);
    }
    if (m_calibrate)
    {
        m_rates.Calibrate(next, forBounds.has_value(), now);
    }
    return Choice(next, forBounds ? forBounds->second : "its rate has it due");
}

void
JobsQueueDisc::DropLatePackets(double now)
{
    for (const uint32_t i : m_deadlines.Classes())
    {
        while (m_backlogged.Has(i) && m_deadlines.Slack(i, now) < 0 &&
               (m_dropper.Allowance(i) >= m_backlogs[i].GetHead().bytes ||
                m_order.Rank(LOSS_BOUND, i) < m_order.Rank(DELAY_BOUND, i) ||
                FindFlooding().Has(i)))
        {
            DropHead(i, DEADLINE_DROP);
            FollowBacklogs();
        }
    }
}

std::optional<JobsQueueDisc::Choice>
JobsQueueDisc::ChooseForBounds(double now)
{
    std::optional<Choice> choice = ChooseOutOfTurn(DEADLINE_MARGIN, now);
    if ((m_backlogged & m_accounts.Classes()).IsEmpty())
    {
        return choice;
    }
    ClassSet owed = FindBehind(m_backlogged, TRAIL_PACKETS * GetLargestPacket());
    if (choice)
    {
        // Nothing is lent to a flood, which would hold the others at their limit while it lasts.
        const uint32_t borrower = choice->first;
        owed = FindFloods().Has(borrower) ? owed : FindFarBehind(owed);
        // Between a rate bound and a loss bound, the dropper keeps the order.
        owed = owed.Where([&](uint32_t i) {
            return !m_deadlines.Classes().Has(borrower) ||
                   m_order.Rank(RATE_BOUND, i) > m_order.Rank(DELAY_BOUND, borrower);
        });
    }
    if (!owed.IsEmpty())
    {
        choice = {owed.WithLeast([this](uint32_t i) { return -m_accounts.Debt(i); }),
                  "it is behind its rate bound"};
    }
    if (choice)
    {
        for (const uint32_t i :
             FindBehind(m_backlogged - ClassSet::Only(choice->first), GetBufferWorth()))
        {
            m_relaxations.Count(RATE_BOUND, i);
        }
    }
    return choice;
}

void
JobsQueueDisc::SetRegulatorFactory(ObjectFactory factory)
{
    m_regulatorFactory = std::move(factory);
    m_regulator =
        m_regulatorFactory.IsTypeIdSet() ? m_regulatorFactory.Create<EcnMarker>() : nullptr;
}

ObjectFactory
JobsQueueDisc::GetRegulatorFactory() const
{
    return m_regulatorFactory;
}

Ptr<EcnMarker>
JobsQueueDisc::GetRegulator() const
{
    return m_regulator;
}

void
JobsQueueDisc::StartRegulator()
{
    EcnMarker::Host host{this, [this](const auto&... mark) { return MarkPacket(mark...); }};
    host.serviceRate = [this](uint32_t trafficClass) {
        const auto& classes = m_rates.Classes();
        const auto found = std::find_if(classes.begin(), classes.end(), [=](const JobsClass& c) {
            return c.trafficClass == trafficClass;
        });
        return found == classes.end() ? 0 : found->rate;
    };
    // The paper's regulator knows the stated bounds alone, but we drop for the implied ones too.
    const JobsBounds bounds = m_asPrinted ? m_bounds.AsPrinted(false) : m_bounds;
    for (uint32_t i = 0; i < m_backlogs.size(); i++)
    {
        host.delayBounds.push_back(bounds.DelayBound(i));
        host.rateBounds.push_back(m_bounds.RateBound(i));
    }
    host.asPrinted = m_asPrinted;
    m_regulator->Start(std::move(host));
    TraceConnectWithoutContext("DropAfterDequeue",
                               Callback<void, Ptr<const QueueDiscItem>, const char*>(
                                   [this](const Ptr<const QueueDiscItem>& item, const char*) {
                                       m_regulator->Drop(*item);
                                   }));
}

} // namespace ns3
