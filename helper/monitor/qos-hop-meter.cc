// SPDX-License-Identifier: GPL-2.0-only

#include "qos-hop-meter.h"

#include "ns3/qos-quantities.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::detail
{

HopMeter::HopMeter(const Ptr<QueueDisc>& disc,
                   const QosService& service,
                   const Windows& windows,
                   WindowSink sink)
    : m_disc(disc),
      m_dscpMap(service.dscpMap),
      m_windows(windows),
      m_sink(std::move(sink)),
      m_secondsPerTick(SecondsPerTick()),
      m_classes(service.classes)
{
    for (uint32_t i = 0; i < service.classes; i++)
    {
        m_classes[i].delayBoundTicks = service.delayBounds[i].value_or(Time::Max()).GetTimeStep();
        if (const auto& bound = service.rateBounds[i])
        {
            m_classes[i].lag.emplace(bound->GetBitRate() / 8.0);
        }
    }
    for (const Ptr<QueueDisc>& entrance : EntrancesOf(disc))
    {
        m_entrances.push_back({this, entrance, PeekPointer(DynamicCast<QosQueueDisc>(entrance))});
    }
    Listen(true);
}

HopMeter::~HopMeter()
{
    Listen(false);
}

void
HopMeter::Listen(bool listen)
{
    for (Entrance& entrance : m_entrances)
    {
        auto link = [&](const char* source, const CallbackBase& handler) {
            listen ? entrance.disc->TraceConnectWithoutContext(source, handler)
                   : entrance.disc->TraceDisconnectWithoutContext(source, handler);
        };
        link("Enqueue", MakeCallback(&Entrance::OnEnqueue, &entrance));
        link("Dequeue", MakeCallback(&HopMeter::OnDequeue, this));
        link("DropBeforeEnqueue", MakeCallback(&Entrance::OnDropBeforeEnqueue, &entrance));
        link("DropAfterDequeue", MakeCallback(&HopMeter::OnDropAfterDequeue, this));
        link("Mark", MakeCallback(&Entrance::OnMark, &entrance));
    }
}

void
HopMeter::Entrance::OnEnqueue(Ptr<const QueueDiscItem> item)
{
    meter->OnEnqueue(*item, Classify(*item));
}

void
HopMeter::Entrance::OnDropBeforeEnqueue(Ptr<const QueueDiscItem> item, const char* reason)
{
    meter->OnDropBeforeEnqueue(*item, Classify(*item), reason);
}

void
HopMeter::Entrance::OnMark(Ptr<const QueueDiscItem> item, const char* /* reason */)
{
    meter->OnMark(item, *this);
}

uint32_t
HopMeter::Entrance::Classify(const QueueDiscItem& item) const
{
    // A child of Mq may have more classes than the service that it is judged by.
    const uint32_t own = ours != nullptr ? ClassOfLastArrival(*ours) : UINT32_MAX;
    return own < meter->m_classes.size() ? own : meter->m_dscpMap.GetClass(item);
}

void
HopMeter::OnEnqueue(const QueueDiscItem& item, uint32_t trafficClass)
{
    Advance();
    ClassState& state = m_classes[trafficClass];
    const uint32_t bytes = item.GetSize();
    CountArrival(state, bytes);
    ChangeBacklog(state, bytes, m_now);
    m_waiting.Add({&item, m_now, bytes, trafficClass});
}

void
HopMeter::OnDequeue(Ptr<const QueueDiscItem> item)
{
    Advance();
    m_departure = m_waiting.Take(PeekPointer(item));
    const int64_t queuedBytes = m_departure.bytes;
    if (m_departure.item == nullptr)
    {
        m_departure = Reconstruct(*item);
    }
    ChangeBacklog(m_classes[m_departure.trafficClass], -queuedBytes, m_now);
    m_departed = item;
}

void
HopMeter::OnDropBeforeEnqueue(const QueueDiscItem& item, uint32_t trafficClass, const char* reason)
{
    Advance();
    const uint32_t bytes = item.GetSize();
    CountArrival(m_classes[trafficClass], bytes);
    CountDrop(m_classes[trafficClass], bytes, reason);
}

void
HopMeter::OnDropAfterDequeue(Ptr<const QueueDiscItem> item, const char* reason)
{
    const bool justLeft = m_departed == item;
    const WaitingPackets::Entry packet = justLeft ? m_departure : Reconstruct(*item);
    if (justLeft)
    {
        m_departed = nullptr;
    }
    Advance();
    ClassState& state = m_classes[packet.trafficClass];
    CountDrop(state, packet.bytes, reason);
    // A window that ends by arrivals shares its last tick with the next.
    state.window.oldDroppedBytes += packet.arrivalTicks <= m_windowStart ? packet.bytes : 0;
    if (packet.arrivalTicks < m_totalStart && m_now >= m_totalStart)
    {
        state.total.oldDroppedBytes += packet.bytes;
    }
}

void
HopMeter::OnMark(const Ptr<const QueueDiscItem>& item, const Entrance& entrance)
{
    // A disc may mark a packet as it arrives, while it waits, or as it leaves.
    const auto& known = m_departed == item ? m_departure : m_waiting.Find(PeekPointer(item));
    const uint32_t trafficClass =
        known.item != nullptr ? known.trafficClass : entrance.Classify(*item);
    Advance();
    m_classes[trafficClass].window.counts.markedPackets++;
}

WaitingPackets::Entry
HopMeter::Reconstruct(const QueueDiscItem& item) const
{
    return {&item, item.GetTimeStamp().GetTimeStep(), item.GetSize(), m_dscpMap.GetClass(item)};
}

void
HopMeter::Advance()
{
    if (m_departed)
    {
        SettleDeparture();
    }
    const int64_t now = Simulator::Now().GetTimeStep();
    if (m_now < 0)
    {
        Start(now);
    }
    m_now = now;
    while (now >= m_windowEnd)
    {
        const int64_t end = m_windowEnd;
        EndWindow(end);
        // Windows in which the hop is wholly idle are left out.
        BeginWindow(IsEmpty() ? std::max(end, now - now % m_windows.length.GetTimeStep()) : end);
    }
}

bool
HopMeter::IsEmpty() const
{
    return std::all_of(m_classes.begin(), m_classes.end(), [](const ClassState& state) {
        return state.backlogBytes == 0;
    });
}

void
HopMeter::Start(int64_t now)
{
    m_link = Link::Discover(*m_entrances.front().disc).value_or(Link());
    m_buffer = BufferOf(m_disc);
    m_totalStart = m_totalEnd = std::max(now, m_windows.warmUp.GetTimeStep());
    BeginWindow(now - now % m_windows.length.GetTimeStep());
}

void
HopMeter::SettleDeparture()
{
    m_departed = nullptr;
    ClassState& state = m_classes[m_departure.trafficClass];
    const int64_t delay = std::max<int64_t>(0, m_now - m_departure.arrivalTicks);
    const uint32_t wireBytes = m_link.WireBytes(m_departure.bytes);
    QosMeasurement& counts = state.window.counts;
    counts.sentPackets++;
    counts.sentBytes += m_departure.bytes;
    counts.sentWireBytes += wireBytes;
    counts.latePackets += delay > state.delayBoundTicks ? 1 : 0;
    state.window.delays.Add(delay);
    state.window.jitter.Add(delay, std::exchange(state.lastDelayTicks, delay));
    if (state.lag)
    {
        const double rate = m_link.BytesPerSecond();
        state.lag->Send(wireBytes, rate > 0 ? wireBytes / rate : 0, state.backlogBytes == 0);
    }
}

void
HopMeter::CountArrival(ClassState& state, uint32_t bytes)
{
    if (m_windows.arrivals != 0 && m_windowArrivals == m_windows.arrivals)
    {
        EndWindow(m_now);
        BeginWindow(m_now);
    }
    const uint32_t wireBytes = m_link.WireBytes(bytes);
    m_windowArrivals++;
    m_arrivals++;
    m_arrivedWireBytes += wireBytes;
    m_lastArrival = m_now;
    state.window.counts.arrivedPackets++;
    state.window.counts.arrivedBytes += bytes;
    state.window.counts.arrivedWireBytes += wireBytes;
}

void
HopMeter::CountDrop(ClassState& state, uint32_t bytes, const char* reason) const
{
    QosMeasurement& counts = state.window.counts;
    counts.droppedPackets++;
    counts.droppedBytes += bytes;
    auto drops = counts.drops.find(reason);
    if (drops == counts.drops.end())
    {
        drops = counts.drops.try_emplace(reason).first;
    }
    drops->second.packets++;
    drops->second.bytes += bytes;
    if (state.lag)
    {
        state.lag->AdvanceTo(m_now * m_secondsPerTick, state.backlogBytes != 0);
        state.lag->Drop(m_link.WireBytes(bytes), BufferBytes());
    }
}

void
HopMeter::ChangeBacklog(ClassState& state, int64_t bytes, int64_t now) const
{
    if (state.lag)
    {
        state.lag->AdvanceTo(now * m_secondsPerTick, state.backlogBytes != 0);
    }
    state.window.backlogByteTicks += double(state.backlogBytes) * (now - state.backlogSince);
    state.backlogBytes += bytes;
    state.backlogSince = now;
}

double
HopMeter::MeanPacketBytes() const
{
    return double(m_arrivedWireBytes) / std::max<uint64_t>(1, m_arrivals);
}

double
HopMeter::BufferBytes() const
{
    return m_buffer.bytes + m_buffer.packets * MeanPacketBytes();
}

void
HopMeter::BeginWindow(int64_t start)
{
    const int64_t length = m_windows.length.GetTimeStep();
    const int64_t warmUp = m_windows.warmUp.GetTimeStep();
    m_windowStart = start;
    m_windowEnd = m_windows.arrivals != 0 ? INT64_MAX : start - start % length + length;
    m_windowEnd = start < warmUp ? std::min(m_windowEnd, warmUp) : m_windowEnd;
    m_windowArrivals = 0;
    m_link.Refresh();
}

void
HopMeter::EndWindow(int64_t end)
{
    const bool warm = m_windowStart >= m_windows.warmUp.GetTimeStep();
    m_totalEnd = warm ? end : m_totalEnd;
    std::vector<QosMeasurement> measurements;
    for (ClassState& state : m_classes)
    {
        ChangeBacklog(state, 0, end);
        measurements.push_back(Measure(state.window, m_windowStart, end, end));
        if (warm)
        {
            AddToTotal(state.total, state.window);
        }
        else if (state.lag)
        {
            state.lag->Restart();
        }
        state.window.counts = {};
        state.window.delays.Clear();
        state.window.jitter = {};
        state.window.backlogByteTicks = 0;
        state.window.oldDroppedBytes = 0;
    }
    m_sink(measurements, warm);
}

void
HopMeter::AddToTotal(Tally& total, const Tally& window)
{
    const QosMeasurement& part = window.counts;
    QosMeasurement& sum = total.counts;
    sum.arrivedPackets += part.arrivedPackets;
    sum.arrivedBytes += part.arrivedBytes;
    sum.arrivedWireBytes += part.arrivedWireBytes;
    sum.sentPackets += part.sentPackets;
    sum.sentBytes += part.sentBytes;
    sum.sentWireBytes += part.sentWireBytes;
    sum.droppedPackets += part.droppedPackets;
    sum.droppedBytes += part.droppedBytes;
    sum.markedPackets += part.markedPackets;
    sum.latePackets += part.latePackets;
    for (const auto& [reason, drops] : part.drops)
    {
        sum.drops[reason].packets += drops.packets;
        sum.drops[reason].bytes += drops.bytes;
    }
    total.delays.Merge(window.delays);
    total.jitter.Merge(window.jitter);
    total.backlogByteTicks += window.backlogByteTicks;
}

QosMeasurement
HopMeter::Measure(const Tally& tally, int64_t start, int64_t arrivalsEnd, int64_t end) const
{
    const double tick = m_secondsPerTick;
    QosMeasurement m = tally.counts;
    m.startSeconds = start * tick;
    m.endSeconds = end * tick;
    if (arrivalsEnd > start)
    {
        m.offeredBps = 8.0 * m.arrivedBytes / ((arrivalsEnd - start) * tick);
    }
    if (end > start)
    {
        m.throughputBps = 8.0 * m.sentBytes / ((end - start) * tick);
        m.meanBacklogBytes = tally.backlogByteTicks / (end - start);
    }
    // As far as drops have shrunk an earlier backlog, they were not out of these arrivals.
    const uint64_t atRisk = std::clamp(m.sentBytes + m.droppedBytes,
                                       m.arrivedBytes,
                                       m.arrivedBytes + tally.oldDroppedBytes);
    if (atRisk != 0)
    {
        m.lossFraction = double(m.droppedBytes) / atRisk;
    }
    m.meanDelaySeconds = tally.delays.Mean() * tick;
    m.p99DelaySeconds = tally.delays.Quantile(0.99) * tick;
    m.maxDelaySeconds = tally.delays.Max() * tick;
    m.meanJitterSeconds = tally.jitter.Mean() * tick;
    m.maxJitterSeconds = tally.jitter.Max() * tick;
    return m;
}

void
HopMeter::Finish()
{
    // A link that has stalled gives no events, but its packets go on waiting.
    if (!IsEmpty() && Simulator::Now().GetTimeStep() - m_now > m_windows.length.GetTimeStep())
    {
        Advance();
    }
    if (m_departed)
    {
        SettleDeparture();
    }
    if (m_now >= 0)
    {
        EndWindow(m_now);
    }
    Listen(false);
    m_entrances.clear();
    m_link = Link();
    m_disc = nullptr;
}

std::vector<QosMeasurement>
HopMeter::Totals() const
{
    std::vector<QosMeasurement> totals;
    for (const ClassState& state : m_classes)
    {
        totals.push_back(Measure(state.total, m_totalStart, m_lastArrival, m_totalEnd));
    }
    return totals;
}

std::vector<ClassEvidence>
HopMeter::Evidence() const
{
    const double arrivalSeconds = (m_lastArrival - m_totalStart) * m_secondsPerTick;
    std::vector<ClassEvidence> evidence;
    for (const ClassState& state : m_classes)
    {
        const double offeredBits = 8.0 * state.total.counts.arrivedWireBytes;
        evidence.push_back({state.lag ? state.lag->GetRecord() : RateLag::Record(),
                            BufferBytes(),
                            MeanPacketBytes(),
                            arrivalSeconds > 0 ? offeredBits / arrivalSeconds : NAN});
    }
    m_waiting.ForEach([&](const WaitingPackets::Entry& packet) {
        if (m_now - packet.arrivalTicks > m_classes[packet.trafficClass].delayBoundTicks)
        {
            evidence[packet.trafficClass].overduePackets++;
        }
    });
    return evidence;
}

const DelayHistogram&
HopMeter::TotalDelays(uint32_t trafficClass) const
{
    return m_classes[trafficClass].total.delays;
}

} // namespace ns3::detail
