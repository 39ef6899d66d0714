// SPDX-License-Identifier: GPL-2.0-only

#include "qos-flow-monitor.h"

#include "qos-csv-writer.h"
#include "qos-delay-histogram.h"
#include "qos-verdicts.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/qos-port-dscp.h"
#include "ns3/qos-quantities.h"
#include "ns3/qos-refusal.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"

#include <deque>
#include <set>
#include <unordered_map>

namespace ns3
{

using namespace detail;

namespace
{

constexpr const char* FLOW_COLUMNS =
    "flow,class,start_s,end_s,sent_packets,sent_bytes,received_packets,received_bytes,"
    "dropped_packets,dropped_bytes,throughput_bps,goodput_bps,loss_fraction,delay_mean_s,"
    "delay_p99_s,delay_max_s";

/// \return what tells a flow from all others, in any topology
uint64_t
KeyOf(uint32_t senderNode, uint16_t port)
{
    return uint64_t{senderNode} << 16 | port;
}

/// Rides on each packet of a watched flow.
class SentTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::detail::SentTag")
                                .SetParent<Tag>()
                                .SetGroupName("PerHopQos")
                                .AddConstructor<SentTag>()
                                .HideFromDocumentation();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof(flow) + sizeof(ticks) + sizeof(bytes);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU64(flow);
        buffer.WriteU64(ticks);
        buffer.WriteU32(bytes);
    }

    void Deserialize(TagBuffer buffer) override
    {
        flow = buffer.ReadU64();
        ticks = static_cast<int64_t>(buffer.ReadU64());
        bytes = buffer.ReadU32();
    }

    void Print(std::ostream& out) const override
    {
        out << "sent at " << TimeStep(ticks).As();
    }

    uint64_t flow = 0;  //!< From KeyOf
    int64_t ticks = 0;  //!< When it was sent
    uint32_t bytes = 0; //!< Its IP length
};

/// The sums behind a QosFlowMeasurement.
struct Tally
{
    QosFlowMeasurement Measure(Time start, Time end) const
    {
        QosFlowMeasurement m = counts;
        m.startSeconds = start.GetSeconds();
        m.endSeconds = end.GetSeconds();
        if (end > start)
        {
            m.throughputBps = 8.0 * m.receivedBytes / (m.endSeconds - m.startSeconds);
            m.goodputBps = 8.0 * payloadBytes / (m.endSeconds - m.startSeconds);
        }
        if (const uint64_t settled = m.droppedBytes + m.receivedBytes; settled != 0)
        {
            m.lossFraction = static_cast<double>(m.droppedBytes) / settled;
        }
        const double tick = SecondsPerTick();
        m.meanDelaySeconds = delays.Mean() * tick;
        m.p99DelaySeconds = delays.Quantile(0.99) * tick;
        m.maxDelaySeconds = delays.Max() * tick;
        return m;
    }

    QosFlowMeasurement counts;
    uint64_t payloadBytes = 0;
    DelayHistogram delays;
};

struct Meter
{
    std::string name;
    uint32_t trafficClass = 0;
    Ptr<QosSource> source;
    Tally window;
    Tally total;
    uint64_t transfers = 0; //!< Asked for since the warm-up, and complete
    double transferSeconds = 0;
};

/// The files of one run.
struct FlowFiles
{
    explicit FlowFiles(const std::string& folder)
        : windows(folder + "/flow-windows.csv", FLOW_COLUMNS),
          totals(folder + "/flow-totals.csv", FLOW_COLUMNS),
          delays(folder + "/flow-delays.csv", "flow,class,delay_up_to_s,received_packets"),
          transfers(folder + "/transfers.csv", "flow,class,start_s,duration_s,complete")
    {
    }

    QosCsvWriter windows;
    QosCsvWriter totals;
    QosCsvWriter delays;
    QosCsvWriter transfers;
};

void
WriteMeasurement(QosCsvWriter& file, const Meter& meter, const QosFlowMeasurement& m)
{
    file.Row(meter.name,
             meter.trafficClass + 1,
             m.startSeconds,
             m.endSeconds,
             m.sentPackets,
             m.sentBytes,
             m.receivedPackets,
             m.receivedBytes,
             m.droppedPackets,
             m.droppedBytes,
             m.throughputBps,
             m.goodputBps,
             m.lossFraction,
             m.meanDelaySeconds,
             m.p99DelaySeconds,
             m.maxDelaySeconds);
}

} // namespace

/// Listens to the hosts and queues. A window ends at the first event beyond it, as a hop's does.
class QosFlowMonitor::State
{
  public:
    explicit State(const QosMonitor& monitor)
        : m_window(monitor.GetWindow()),
          m_warmUp(monitor.GetWarmUp()),
          m_windowEnd(m_window)
    {
        RequireAbove("QosFlowMonitor", "window", m_window.GetSeconds());
        if (!monitor.GetFolder().empty())
        {
            m_files.emplace(monitor.GetFolder());
        }
    }

    ~State()
    {
        if (m_files && !m_end)
        {
            Warn("QosFlowMonitor: Finish was never called, so its files are left as .part files");
        }
    }

    State(const State&) = delete;
    State& operator=(const State&) = delete;

    void Watch(const QosFlow& flow, const std::string& name)
    {
        if (!flow.source || !flow.sender || flow.sender->IsInitialized())
        {
            Stop("QosFlowMonitor::Watch: give it a flow from AddFlow, before Simulator::Run");
        }
        Meter& meter = m_meters.emplace_back();
        if (!m_names.insert(name).second ||
            !m_byKey.emplace(KeyOf(flow.sender->GetId(), flow.port), &meter).second)
        {
            Refuse("QosFlowMonitor::Watch",
                   "name",
                   name,
                   "the flow or its name is watched already; watch each flow once, under a name of "
                   "its own");
        }
        meter.name = name;
        meter.trafficClass = flow.trafficClass;
        meter.source = flow.source;
        ListenToSource(meter);
        ListenToHost(*flow.sender);
        ListenToHost(*flow.receiver);
        for (const auto& device : flow.path)
        {
            ListenToQueues(device);
        }
    }

    void Finish(std::ostream& out)
    {
        if (m_end)
        {
            return;
        }
        const Time now = Simulator::Now();
        EndWindowsUpTo(now - TimeStep(1));
        EndWindow(now);
        m_end = now;
        if (m_files)
        {
            WriteTotals();
        }
        Print(out);
    }

    QosFlowMeasurement Totals(const QosFlow& flow) const
    {
        const auto found =
            flow.sender ? m_byKey.find(KeyOf(flow.sender->GetId(), flow.port)) : m_byKey.end();
        if (!m_end || found == m_byKey.end())
        {
            Stop("QosFlowMonitor::GetTotals: call Finish first, and give a watched flow");
        }
        return Totals(*found->second);
    }

  private:
    using IpSink = Callback<void, const Ipv4Header&, Ptr<const Packet>, uint32_t>;

    void ListenToSource(Meter& meter)
    {
        meter.source->TraceConnectWithoutContext(
            "Received",
            Callback<void, uint32_t>([this, &meter](uint32_t bytes) {
                Count(meter, [bytes](Tally& tally) { tally.payloadBytes += bytes; });
            }));
        meter.source->TraceConnectWithoutContext(
            "Transferred",
            Callback<void, Time, uint64_t>(
                [this, &meter](Time start, uint64_t) { OnTransfer(meter, start); }));
    }

    void ListenToHost(Node& host)
    {
        if (m_heard.insert(&host).second)
        {
            const auto ip = host.GetObject<Ipv4L3Protocol>();
            ip->TraceConnectWithoutContext(
                "SendOutgoing",
                IpSink([this, id = host.GetId()](const Ipv4Header& header,
                                                 Ptr<const Packet> packet,
                                                 uint32_t) { OnSent(id, header, *packet); }));
            ip->TraceConnectWithoutContext(
                "LocalDeliver",
                IpSink([this](const Ipv4Header&, Ptr<const Packet> packet, uint32_t) {
                    OnReceived(*packet);
                }));
        }
    }

    void ListenToQueues(const Ptr<NetDevice>& device)
    {
        if (!m_heard.insert(PeekPointer(device)).second)
        {
            return;
        }
        device->TraceConnectWithoutContext(
            "MacTxDrop",
            Callback<void, Ptr<const Packet>>(
                [this](Ptr<const Packet> packet) { OnDropped(*packet); }));
        if (const auto disc =
                device->GetNode()->GetObject<TrafficControlLayer>()->GetRootQueueDiscOnDevice(
                    device))
        {
            disc->TraceConnectWithoutContext(
                "Drop",
                Callback<void, Ptr<const QueueDiscItem>>(
                    [this](Ptr<const QueueDiscItem> item) { OnDropped(*item->GetPacket()); }));
        }
    }

    void OnSent(uint32_t node, const Ipv4Header& header, const Packet& packet)
    {
        const PortPair ports = PortsOf(packet);
        const auto found = m_byKey.find(KeyOf(node, std::min(ports.source, ports.destination)));
        if (found == m_byKey.end())
        {
            return;
        }
        SentTag tag;
        if (!packet.PeekPacketTag(tag)) // another monitor may watch the same flow
        {
            tag.flow = found->first;
            tag.ticks = Simulator::Now().GetTimeStep();
            tag.bytes = header.GetSerializedSize() + packet.GetSize();
            packet.AddPacketTag(tag);
        }
        Count(*found->second, [&tag](Tally& tally) {
            tally.counts.sentPackets++;
            tally.counts.sentBytes += tag.bytes;
        });
    }

    void OnReceived(const Packet& packet)
    {
        CountTagged(packet, [](Tally& tally, const SentTag& tag) {
            tally.counts.receivedPackets++;
            tally.counts.receivedBytes += tag.bytes;
            tally.delays.Add(Simulator::Now().GetTimeStep() - tag.ticks);
        });
    }

    void OnDropped(const Packet& packet)
    {
        CountTagged(packet, [](Tally& tally, const SentTag& tag) {
            tally.counts.droppedPackets++;
            tally.counts.droppedBytes += tag.bytes;
        });
    }

    void OnTransfer(Meter& meter, Time start)
    {
        if (m_end)
        {
            return;
        }
        if (start >= m_warmUp)
        {
            meter.transfers++;
            meter.transferSeconds += (Simulator::Now() - start).GetSeconds();
        }
        if (m_files)
        {
            WriteTransfer(meter, start, true);
        }
    }

    template <typename Change>
    void CountTagged(const Packet& packet, Change change)
    {
        SentTag tag;
        if (packet.PeekPacketTag(tag))
        {
            if (const auto found = m_byKey.find(tag.flow); found != m_byKey.end())
            {
                Count(*found->second, [&](Tally& tally) { change(tally, tag); });
            }
        }
    }

    /// Applies a change to a flow's window and, after the warm-up, to its total.
    template <typename Change>
    void Count(Meter& meter, Change change)
    {
        if (m_end)
        {
            return;
        }
        const Time now = Simulator::Now();
        EndWindowsUpTo(now);
        change(meter.window);
        if (now >= m_warmUp)
        {
            change(meter.total);
        }
    }

    void EndWindowsUpTo(Time time)
    {
        for (; m_files && m_windowEnd <= time; m_windowEnd += m_window)
        {
            EndWindow(m_windowEnd);
        }
    }

    void EndWindow(Time end)
    {
        for (Meter& meter : m_meters)
        {
            if (m_files)
            {
                WriteMeasurement(m_files->windows,
                                 meter,
                                 meter.window.Measure(m_windowEnd - m_window, end));
            }
            meter.window = {};
        }
    }

    QosFlowMeasurement Totals(const Meter& meter) const
    {
        return meter.total.Measure(std::min(m_warmUp, *m_end), *m_end);
    }

    void WriteTransfer(const Meter& meter, Time start, bool complete)
    {
        m_files->transfers.Row(meter.name,
                               meter.trafficClass + 1,
                               start.GetSeconds(),
                               (Simulator::Now() - start).GetSeconds(),
                               complete ? 1 : 0);
    }

    void WriteTotals()
    {
        const double tick = SecondsPerTick();
        for (const Meter& meter : m_meters)
        {
            WriteMeasurement(m_files->totals, meter, Totals(meter));
            meter.total.delays.ForEach([&](int64_t ticks, uint64_t packets) {
                m_files->delays.Row(meter.name, meter.trafficClass + 1, ticks * tick, packets);
            });
            for (const Time& start : meter.source->GetUnfinishedTransfers())
            {
                WriteTransfer(meter, start, false);
            }
        }
        for (QosCsvWriter* file :
             {&m_files->windows, &m_files->delays, &m_files->transfers, &m_files->totals})
        {
            file->Close();
        }
    }

    void Print(std::ostream& out) const
    {
        Table rows{{"flow",
                    "class",
                    "goodput Mbps",
                    "loss %",
                    "mean ms",
                    "p99 ms",
                    "max ms",
                    "transfers",
                    "mean s"}};
        for (const Meter& meter : m_meters)
        {
            const QosFlowMeasurement m = Totals(meter);
            rows.push_back(
                {meter.name,
                 Concat(meter.trafficClass + 1),
                 Fixed(m.goodputBps / 1e6, 3),
                 Fixed(100 * m.lossFraction, 3),
                 Fixed(1e3 * m.meanDelaySeconds, 3),
                 Fixed(1e3 * m.p99DelaySeconds, 3),
                 Fixed(1e3 * m.maxDelaySeconds, 3),
                 Concat(meter.transfers),
                 Fixed(meter.transfers != 0 ? meter.transferSeconds / meter.transfers : NAN, 3)});
        }
        out << "\nEnd to end\n\n";
        PrintAligned(out, rows);
    }

    Time m_window;
    Time m_warmUp;
    Time m_windowEnd;
    std::optional<Time> m_end; //!< Set by Finish
    std::optional<FlowFiles> m_files;
    std::deque<Meter> m_meters;
    std::unordered_map<uint64_t, Meter*> m_byKey;
    std::set<std::string> m_names;
    std::set<const Object*> m_heard; //!< The hosts and devices that it listens to
};

QosFlowMonitor::QosFlowMonitor(const QosMonitor& monitor)
    : m_state(std::make_unique<State>(monitor))
{
}

QosFlowMonitor::~QosFlowMonitor() = default;

void
QosFlowMonitor::Watch(const QosFlow& flow, const std::string& name)
{
    m_state->Watch(flow, name.empty() ? Concat(flow.index + 1) : name);
}

void
QosFlowMonitor::Finish(std::ostream& out)
{
    m_state->Finish(out);
}

QosFlowMeasurement
QosFlowMonitor::GetTotals(const QosFlow& flow) const
{
    return m_state->Totals(flow);
}

} // namespace ns3
