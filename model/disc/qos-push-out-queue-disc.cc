// SPDX-License-Identifier: GPL-2.0-only

#include "qos-push-out-queue-disc.h"

#include "ns3/qos-attributes.h"
#include "ns3/string.h"

namespace ns3::detail
{

TypeId
PushOutQueueDisc::WithDropper(TypeId type, const std::string& historyByDefault)
{
    return type
        .AddAttribute(
            "LossHistory",
            "Over what past the dropper takes loss rates: ns3::ActiveResetHistory, "
            "ns3::CumulativeHistory, ns3::WindowHistory, ns3::BusyPeriodHistory or your own",
            StringValue(historyByDefault),
            FixedAtStart(MakeObjectFactoryAccessor(&PushOutQueueDisc::m_historyFactory)),
            MakePolicyChecker(LossHistory::GetTypeId()))
        .AddTraceSource("Relaxed",
                        "A decision has gone against one of a class's guarantees",
                        MakeTraceSourceAccessor(&PushOutQueueDisc::m_relaxations),
                        type.GetName() + "::RelaxedTracedCallback");
}

uint64_t
PushOutQueueDisc::GetRelaxations(const std::string& guarantee, uint32_t trafficClass) const
{
    return m_relaxations.Get(guarantee, trafficClass, GetService().classes);
}

void
PushOutQueueDisc::DoDispose()
{
    if (m_history)
    {
        m_history->Dispose();
    }
    MultiQueueDisc::DoDispose();
}

void
PushOutQueueDisc::Configure(const QosService& service)
{
    MultiQueueDisc::Configure(service);
    m_deadlines = Deadlines(service, m_backlogs, m_order);
    m_floods = DeadlineFloods(service);
    m_history = m_historyFactory.Create<LossHistory>();
    m_history->Configure(service);
    m_history->Initialize();
    m_dropper = PlrDropper(service, m_history, m_backlogs, m_order);
    const RatioGroups ties = GroupsThatShareARate(service);
    for (uint32_t i = 0; i < service.classes; i++)
    {
        const ClassSet tied = ties.groupOf[i] | m_dropper.GroupOf(i);
        if (service.delayBounds[i] || tied.HasSeveral())
        {
            continue;
        }
        if (service.lossBounds[i])
        {
            m_withOnlyLossBound.Add(i);
        }
        else if (!service.rateBounds[i] && !m_deadlines.Classes().IsEmpty())
        {
            m_unpromised.Add(i);
        }
    }
}

void
PushOutQueueDisc::BacklogDropped(uint32_t trafficClass, const QosBacklog::Packet& packet)
{
    if (m_dropper.Allowance(trafficClass) < packet.bytes)
    {
        m_relaxations.Count(LOSS_BOUND, trafficClass);
    }
    m_history->NotifyDrop(trafficClass, packet.bytes);
    m_floods.NotifyMissed(trafficClass, packet.wireBytes);
}

void
PushOutQueueDisc::WatchForFlood(const Arrival& arrival)
{
    const double reserved = m_floods.Reserved(m_backlogged - ClassSet::Only(arrival.trafficClass));
    m_floods.NotifyArrival(arrival.trafficClass,
                           GetLink().WireBytes(arrival.bytes),
                           std::max(GetLink().BytesPerSecond() - reserved, 0.0),
                           GetBufferWorth(),
                           arrival.time);
}

void
PushOutQueueDisc::BacklogsEmptied()
{
    m_history->NotifyIdle();
}

void
PushOutQueueDisc::DropVictim(uint32_t trafficClass, const char* reason)
{
    if (m_dropper.MostDue(m_dropper.GroupOf(trafficClass) & m_backlogged) != trafficClass)
    {
        m_relaxations.Count(LOSS_RATIO, trafficClass);
    }
    DropTail(trafficClass, reason);
}

double
PushOutQueueDisc::GetShareOfBuffer(ClassSet classes) const
{
    const bool inPackets = GetMaxSize().GetUnit() == QueueSizeUnit::PACKETS;
    double size = 0;
    for (const uint32_t i : classes)
    {
        size += inPackets ? m_backlogs[i].GetPackets() : m_backlogs[i].GetWireBytes();
    }
    return size / GetMaxSize().GetValue();
}

ClassSet
PushOutQueueDisc::FindStarved(uint32_t urgent, ClassSet exposed) const
{
    ClassSet better = exposed.Where([&](uint32_t i) {
        return i < urgent && m_order.Rank(LOSS_BOUND, i) > m_order.Rank(DELAY_BOUND, urgent);
    });
    // A flood is urgent all the time. Any other class waits only to prevent a loss that is near.
    if (better.IsEmpty() || m_floods.Classes().Has(urgent))
    {
        return better;
    }
    better = better - FindFlooding();
    const bool near = GetShareOfBuffer(better) > 0.5 &&
                      !m_dropper.WithAllowanceUnder(better, GetBufferWorth() / 4).IsEmpty();
    return near ? better : ClassSet();
}

std::optional<PushOutQueueDisc::Choice>
PushOutQueueDisc::FindPressing(double margin, double now)
{
    // Without a rate, sending is taken to need no time.
    const double rate = GetLink().BytesPerSecond();
    const double secondsPerByte = rate > 0 ? 1 / rate : 0;
    const ClassSet urgent = m_deadlines.FindUrgent(m_backlogged, margin, secondsPerByte, now);
    const ClassSet exposed = m_dropper.WithAllowanceUnder(m_backlogged, GetBufferWorth());
    if (const ClassSet ahead =
            urgent.Where([&](uint32_t i) { return FindStarved(i, exposed).IsEmpty(); });
        !ahead.IsEmpty())
    {
        return Choice(m_deadlines.Choose(ahead, secondsPerByte, now),
                      "it is urgent for its delay bound");
    }
    if (!urgent.IsEmpty())
    {
        return ChooseForLoss(FindStarved(urgent.Best(), exposed));
    }
    // Once a quarter of the buffer is in use, pushing out others may not make room for the next
    // burst of the classes that can afford no loss. They then get the whole link, unless that would
    // starve a better class for one that is over its bound.
    const ClassSet untied = exposed & m_withOnlyLossBound;
    if (untied.IsEmpty() || GetOccupancy() <= 0.25)
    {
        return std::nullopt;
    }
    return ChooseForLoss(untied |
                         m_dropper.Outranking(exposed, m_dropper.WithAllowanceUnder(untied, 0)));
}

PushOutQueueDisc::Choice
PushOutQueueDisc::ChooseForLoss(ClassSet exposed) const
{
    // In order of arrival, but ahead of any worse class that is over its bound: its flood would
    // back them up.
    const ClassSet over = m_dropper.WithAllowanceUnder(exposed, 0);
    ClassSet first = exposed;
    for (const uint32_t i : over)
    {
        first = m_dropper.Outranking(first, ClassSet::Only(i)).OrElse(first);
    }
    return {FindOldest(first), "it is close to its loss bound"};
}

std::optional<PushOutQueueDisc::Choice>
PushOutQueueDisc::FindShortHead() const
{
    // A packet that takes longer to send than a delay bound would by itself make arrivals late.
    const double mostBytes = m_deadlines.Tightest() * GetLink().BytesPerSecond();
    const ClassSet harmless = m_backlogged.Where(
        [&](uint32_t i) { return m_backlogs[i].GetHead().wireBytes <= mostBytes; });
    if (harmless.IsEmpty() || (m_backlogged - harmless).IsEmpty())
    {
        return std::nullopt;
    }
    return Choice(FindOldest(harmless), "a longer packet would outlast a delay bound");
}

uint32_t
PushOutQueueDisc::FindOldest(ClassSet classes) const
{
    return classes.WithLeast([this](uint32_t i) { return m_backlogs[i].GetHead().arrival; });
}

} // namespace ns3::detail
