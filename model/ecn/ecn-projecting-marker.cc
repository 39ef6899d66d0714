// SPDX-License-Identifier: GPL-2.0-only

#include "ecn-projecting-marker.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/qos-attributes.h"
#include "ns3/qos-quantities.h"
#include "ns3/qos-refusal.h"
#include "ns3/simulator.h"

namespace ns3
{

using detail::EcnField;
using detail::Ends;
using detail::FixedAtStart;
using detail::TrackedFlow;

NS_OBJECT_ENSURE_REGISTERED(ProjectingMarker);

TypeId
ProjectingMarker::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::ProjectingMarker")
            .SetParent<EcnMarker>()
            .SetGroupName("PerHopQos")
            .AddAttribute("RobustEstimator",
                          "Take a flow's RTT from its handshake and the queue; if false, from the "
                          "pauses between its packets, as the paper does",
                          BooleanValue(true),
                          FixedAtStart(MakeBooleanAccessor(&ProjectingMarker::m_robust)),
                          MakeBooleanChecker())
            .AddAttribute("K",
                          "In the paper's estimator, a pause of RTT / K ends a round",
                          DoubleValue(10),
                          FixedAtStart(MakeDoubleAccessor(&ProjectingMarker::m_k)),
                          detail::MakeRealChecker(1, INFINITY, Ends::NEITHER))
            .AddAttribute("Alpha",
                          "In the paper's estimator, the weight of the old RTT against a sample",
                          DoubleValue(0.9),
                          FixedAtStart(MakeDoubleAccessor(&ProjectingMarker::m_alpha)),
                          detail::MakeRealChecker(0, 1))
            .AddAttribute("DefaultRtt",
                          "The RTT, without this hop's queue, of a flow whose handshake was missed",
                          TimeValue(MilliSeconds(100)),
                          FixedAtStart(MakeTimeAccessor(&ProjectingMarker::m_defaultRtt)),
                          detail::MakeDurationChecker())
            .AddAttribute("MinOccupancy",
                          "The share of the buffer, or of the backlog that a delay bound allows, "
                          "that marks are to leave filled; 0 sets no such limit, as in the paper",
                          DoubleValue(0.35),
                          MakeDoubleAccessor(&ProjectingMarker::m_minOccupancy),
                          detail::MakeRealChecker(0, 1, Ends::LOW_ONLY))
            .AddAttribute("MaxOccupancy",
                          "The share of the buffer above which any flow is marked, tracked or not "
                          "and whatever the projection says; 1 for never, as in the paper",
                          DoubleValue(0.8),
                          MakeDoubleAccessor(&ProjectingMarker::m_maxOccupancy),
                          detail::MakeRealChecker(0, 1, Ends::HIGH_ONLY))
            .AddTraceSource("FlowEstimate",
                            "A tracked flow's estimated window and RTT, after each of its rounds",
                            MakeTraceSourceAccessor(&ProjectingMarker::m_estimateTrace),
                            "ns3::ProjectingMarker::EstimateTracedCallback")
            .AddTraceSource("TrackedFlows",
                            "The number of flows for which state is kept",
                            MakeTraceSourceAccessor(&ProjectingMarker::m_trackedFlows),
                            "ns3::TracedValueCallback::Uint32");
    return tid;
}

void
ProjectingMarker::DoInitialize()
{
    const Host& host = GetHost();
    m_settings = {m_robust, m_k, m_alpha, m_defaultRtt.GetSeconds()};
    m_secondsPerTick = detail::SecondsPerTick();
    m_queues.resize(host.disc->GetNInternalQueues());
    for (std::size_t n = 0; n < m_queues.size(); n++)
    {
        m_queues[n].packets = PeekPointer(host.disc->GetInternalQueue(n));
    }
    m_tracker = detail::FlowTracker(m_queues.size());
    m_handshakes.emplace();
    bool anyDelayBound = false;
    for (std::size_t n = 0; n < host.delayBounds.size(); n++)
    {
        m_regulated.push_back({host.delayBounds[n], host.rateBounds[n]});
        m_sumOfRateBounds += host.rateBounds[n];
        anyDelayBound = anyDelayBound || std::isfinite(host.delayBounds[n]);
    }
    if (!anyDelayBound)
    {
        m_regulated.clear();
    }
    EcnMarker::DoInitialize();
}

void
ProjectingMarker::DoDispose()
{
    m_tracker = detail::FlowTracker();
    EcnMarker::DoDispose();
}

void
ProjectingMarker::Arrive(const Arrival& arrival)
{
    m_now = arrival.time;
    m_linkRate = arrival.linkRate;
    CatchUp();

    const uint32_t queue = m_queues.size() == 1 ? 0 : arrival.trafficClass;
    const uint32_t bytes = arrival.item->GetSize();
    m_meanPacketBytes += (bytes - m_meanPacketBytes) / (m_meanPacketBytes == 0 ? 1 : 64);
    m_queues[queue].arrivals.Add(bytes, m_now);

    const auto segment = detail::ReadTcpSegment(*arrival.item);
    TrackedFlow* flow = segment ? Inspect(arrival, queue, *segment) : nullptr;
    Project(queue, bytes, flow != nullptr);
    if (segment && segment->payloadBytes != 0 && !segment->syn && arrival.queued)
    {
        MarkIfNearlyFull(arrival, queue, flow);
    }
}

TrackedFlow*
ProjectingMarker::Inspect(const Arrival& arrival, uint32_t queue, const detail::EcnSegment& segment)
{
    if (segment.syn)
    {
        m_handshakes->Syn(segment.connection, m_now, ExpectedWait(queue));
        return nullptr;
    }
    const auto handshake = m_handshakes->Other(segment.connection, m_now);
    if (segment.payloadBytes == 0)
    {
        return nullptr;
    }
    CheckEcnIsOn(segment.ecn != EcnField::NOT_ECT);
    if (segment.ecn == EcnField::NOT_ECT)
    {
        return nullptr;
    }

    const uint64_t key = segment.connection + arrival.trafficClass;
    const std::optional<double> keepUntil = Select(key, arrival.item->GetSize());
    TrackedFlow* flow = m_tracker.Find(key);
    if (flow == nullptr && keepUntil)
    {
        flow = &m_tracker.Add(
            {{m_settings, handshake}, key, arrival.trafficClass, queue, segment.sequence});
        m_trackedFlows = m_tracker.Flows().size();
    }
    if (flow != nullptr)
    {
        flow->keepUntil = keepUntil.value_or(flow->keepUntil);
        Update(*flow, arrival, segment);
    }
    return flow;
}

void
ProjectingMarker::Update(TrackedFlow& flow,
                         const Arrival& arrival,
                         const detail::EcnSegment& segment)
{
    flow.packetBytes = std::max(flow.packetBytes, arrival.item->GetSize());
    const double windowBefore = flow.estimate.Window();
    const bool newRound = flow.estimate.Arrive(m_settings, m_now, ExpectedWait(flow.queue));
    if (newRound && windowBefore > 0 && !m_estimateTrace.IsEmpty())
    {
        const auto [source, destination] = detail::IpAddressesOf(*arrival.item);
        m_estimateTrace({source,
                         destination,
                         segment.sourcePort,
                         segment.destinationPort,
                         m_robust ? flow.estimate.Window() : windowBefore,
                         Seconds(flow.estimate.Rtt())});
    }

    // Sequence numbers wrap. A gap in them is a loss upstream.
    const auto gap = static_cast<int32_t>(segment.sequence - flow.nextSequence);
    if (gap >= 0)
    {
        flow.nextSequence = segment.sequence + segment.payloadBytes;
    }
    if (gap > 0 || segment.ecn == EcnField::CE || !arrival.queued)
    {
        flow.estimate.Signal(m_now);
    }
    if (arrival.queued)
    {
        m_tracker.Enqueue(flow, arrival.item, segment.ecn != EcnField::CE);
    }
}

void
ProjectingMarker::MarkIfNearlyFull(const Arrival& arrival, uint32_t queue, TrackedFlow* flow)
{
    // The paper has no such rule. It meets what no projection sees: slow starts, and the flows that
    // the filter lets by.
    if (BytesAbove(m_maxOccupancy) <= 0)
    {
        return;
    }
    // A round of two or three packets is easily misjudged, and each one missed lets the window
    // grow.
    const bool everyPacket = flow == nullptr || (flow->estimate.Window() <= 4 &&
                                                 BytesAbove((1 + m_maxOccupancy) / 2) > 0);
    if (everyPacket && !IsSpared(queue))
    {
        if (GetHost().mark(arrival.item, arrival.trafficClass, OCCUPANCY_MARK) && flow != nullptr)
        {
            flow->markable.pop_back();
            flow->estimate.Signal(m_now);
        }
    }
    else if (flow != nullptr && MayMark(*flow) && SpareBytes(std::nullopt) > 0)
    {
        Mark(*flow, OCCUPANCY_MARK);
    }
}

void
ProjectingMarker::Send(const QueueDiscItem& item, uint32_t queue)
{
    m_tracker.Leave(queue, &item);
    if (m_queues.size() > 1 || !m_regulated.empty())
    {
        const Time wait = Simulator::Now() - item.GetTimeStamp();
        m_queues[queue].delay =
            m_queues[queue].packets->IsEmpty() ? 0 : wait.GetTimeStep() * m_secondsPerTick;
    }
}

void
ProjectingMarker::Drop(const QueueDiscItem& item)
{
    for (uint32_t queue = 0; queue < m_queues.size(); queue++)
    {
        if (TrackedFlow* flow = m_tracker.Leave(queue, &item))
        {
            flow->estimate.Signal(Simulator::Now().GetTimeStep() * m_secondsPerTick);
        }
        if (m_queues[queue].packets->IsEmpty())
        {
            m_queues[queue].delay = 0;
        }
    }
}

double
ProjectingMarker::ExpectedWait(uint32_t queue) const
{
    // A class's service rate changes too fast to divide by.
    return m_queues.size() == 1 ? m_queues[0].packets->GetNBytes() / m_linkRate
                                : m_queues[queue].delay;
}

void
ProjectingMarker::CheckEcnIsOn(bool ecnCapable)
{
    if (ecnCapable)
    {
        m_packetsUntilWarning = 0;
    }
    else if (m_packetsUntilWarning != 0 && --m_packetsUntilWarning == 0)
    {
        detail::Warn(GetInstanceTypeId().GetName() +
                     ": none of the TCP data so far is ECN-capable, so nothing can be marked; set "
                     "ns3::TcpSocketBase::UseEcn to On, for senders and receivers");
    }
}

void
ProjectingMarker::Expire()
{
    m_tracker.Expire(m_now);
    m_trackedFlows = m_tracker.Flows().size();
}

double
ProjectingMarker::BytesAbove(double occupancy) const
{
    const QueueDisc& disc = *GetHost().disc;
    const QueueSize limit = disc.GetMaxSize();
    const double level = occupancy * limit.GetValue();
    return limit.GetUnit() == QueueSizeUnit::BYTES
               ? disc.GetNBytes() - level
               : (disc.GetNPackets() - level) * m_meanPacketBytes;
}

double
ProjectingMarker::RoomBytes() const
{
    return -BytesAbove(1);
}

double
ProjectingMarker::SpareBytes(std::optional<uint32_t> queue) const
{
    if (m_minOccupancy == 0)
    {
        return INFINITY;
    }
    // A backlog that takes half its bound to send has a floor of the whole link (eq. 11).
    const double aboveBytes =
        queue ? m_queues[*queue].packets->GetNBytes() -
                    m_minOccupancy * m_regulated[*queue].delayBound / 2 * m_linkRate
              : BytesAbove(m_minOccupancy);
    if (aboveBytes <= 0)
    {
        return 0;
    }
    // The backlog will shrink by half the window of each flow that is backing off, less the packet
    // by which that window grows again.
    double reliefBytes = 0;
    for (const TrackedFlow* flow : m_tracker.Flows())
    {
        if (queue.value_or(flow->queue) == flow->queue && flow->estimate.IsBackingOff(m_now))
        {
            reliefBytes += std::max(0.0, flow->WindowBytes() / 2 - flow->packetBytes);
        }
    }
    return aboveBytes - reliefBytes;
}

bool
ProjectingMarker::IsSpared(uint32_t queue) const
{
    return m_sumOfRateBounds > 0 &&
           m_queues[queue].arrivals.Get(m_now) <
               detail::SparedMultiple(m_sumOfRateBounds, m_linkRate) * GetHost().rateBounds[queue];
}

bool
ProjectingMarker::MayMark(const TrackedFlow& flow) const
{
    return !flow.markable.empty() && !flow.estimate.IsSignalled() && !IsSpared(flow.queue);
}

void
ProjectingMarker::DescribeClasses()
{
    for (std::size_t n = 0; n < m_regulated.size(); n++)
    {
        m_regulated[n].delay = m_queues[n].delay;
        m_regulated[n].projectedBytes = m_queues[n].packets->GetNBytes();
    }
}

void
ProjectingMarker::Mark(TrackedFlow& flow, const char* reason)
{
    const Ptr<QueueDiscItem> oldest(flow.markable.front());
    flow.markable.pop_front();
    flow.estimate.Signal(m_now);
    GetHost().mark(oldest, flow.trafficClass, reason);
}

} // namespace ns3
