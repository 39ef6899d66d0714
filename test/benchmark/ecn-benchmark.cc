// SPDX-License-Identifier: GPL-2.0-only

// What the heavy-hitter marker costs, and what the dumbbell saves on the ECN paper's TCP flows.

#include "../support/tcp-packets.h"
#include "side-by-side.h"

#include "ns3/config.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/per-hop-qos-module.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"

#include <malloc.h>

namespace ns3::test
{
namespace
{

const std::string MARKER_DISC = "ns3::EcnMarkerQueueDisc";

struct Cost
{
    double secondsPerPacket = 0;
    double heapBytes = 0;
};

double
HeapBytes()
{
    const auto heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

/// Feeds a half-full disc at 1 Gbps: 20 flows send half the packets, and small flows the rest.
Cost
FeedByHand(uint32_t smallFlows)
{
    const uint32_t batch = 200;
    const uint32_t packets = 400000;
    const double heapBefore = HeapBytes();
    const auto disc = PerHopQosHelper(MARKER_DISC).Set("LinkRate", "1Gbps").Create();
    disc->Initialize();
    std::vector<TcpPackets> large;
    for (uint32_t id = 0; id < 20; id++)
    {
        large.push_back({id});
    }
    Cost cost;
    for (uint32_t sent = 0; sent < packets; sent += batch)
    {
        std::vector<Ptr<QueueDiscItem>> items;
        for (uint32_t n = sent / 2; items.size() < batch; n++)
        {
            items.push_back(large[n % 20].Next());
            items.push_back(TcpPackets{20 + n % smallFlows}.Next());
        }
        const auto feed = [&] {
            for (const auto& item : items)
            {
                disc->Enqueue(item);
                if (disc->GetNPackets() > 500)
                {
                    disc->Dequeue();
                }
            }
        };
        cost.secondsPerPacket += CpuSeconds(feed) / packets;
        Simulator::Stop(MicroSeconds(8 * batch));
        Simulator::Run();
    }
    while (disc->Dequeue())
    {
    }
    cost.heapBytes = HeapBytes() - heapBefore;
    disc->Dispose();
    Simulator::Destroy();
    return cost;
}

/// Runs a scenario that has been built. \return the CPU seconds per arrival at the disc
double
RunFor(Time duration, const Ptr<QueueDisc>& disc)
{
    Simulator::Stop(duration);
    const double seconds = CpuSeconds(Simulator::Run) / disc->GetStats().nTotalReceivedPackets;
    Simulator::Destroy();
    Config::Reset();
    return seconds;
}

/// The RTT of a flow, spread over a range of milliseconds.
Time
RttOf(uint32_t flow, uint32_t low, uint32_t high)
{
    return MilliSeconds(low + 37 * flow % (high - low));
}

/// The flows of ecn-aqm, all started within a second.
Ptr<QosSource>
AqmSource(uint32_t flow)
{
    return flow % 4 == 0 ? MakeGreedyTcp() : MakeOnOffTcp(300, Seconds(1));
}

constexpr uint32_t AQM_FLOWS = 240;

double
AqmOnDumbbell()
{
    UseEcnPaperTcp();
    QosDumbbell dumbbell(PerHopQosHelper("fifo").Set("MaxSize", "150000B"), DataRate("10Mbps"));
    for (uint32_t n = 0; n < AQM_FLOWS; n++)
    {
        dumbbell.AddFlow(0,
                         AqmSource(n),
                         QosFlowOptions().Rtt(RttOf(n, 24, 180)).Start(MilliSeconds(n)));
    }
    return RunFor(Seconds(2), dumbbell.GetQueueDisc());
}

/// The same with ns-3's helpers, two hosts a flow and global routing.
double
AqmOnPlainTopology()
{
    UseEcnPaperTcp();
    NodeContainer routers(2);
    NodeContainer hosts(2 * AQM_FLOWS);
    InternetStackHelper().InstallAll();
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.0");
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", DataRateValue(DataRate("10Mbps")));
    const NetDeviceContainer bottleneck = link.Install(routers);
    addresses.Assign(bottleneck);
    link.SetDeviceAttribute("DataRate", DataRateValue(DataRate("1Gbps")));
    for (uint32_t n = 0; n < AQM_FLOWS; n++)
    {
        link.SetChannelAttribute("Delay", TimeValue(RttOf(n, 24, 180) / 4));
        const auto attach = [&](uint32_t side) {
            addresses.NewNetwork();
            return addresses.Assign(link.Install(hosts.Get(2 * n + side), routers.Get(side)))
                .GetAddress(0);
        };
        const Ptr<QosSource> source = AqmSource(n);
        source->SetStartTime(MilliSeconds(n));
        source->Install({hosts.Get(2 * n), hosts.Get(2 * n + 1), attach(0), attach(1), 80});
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    const auto disc = PerHopQosHelper("fifo").Set("MaxSize", "150000B").Install(bottleneck.Get(0));
    return RunFor(Seconds(2), disc);
}

/// The flows of ecn-heavy-hitters, with the link, the buffer and the on-off flows scaled.
Trial
HeavyHitters(bool marking, uint32_t scale, double seconds)
{
    return [=] {
        UseEcnPaperTcp();
        PerHopQosHelper qos(marking ? MARKER_DISC : "fifo");
        qos.Set("MaxSize", std::to_string(150000 * scale) + "B");
        if (marking)
        {
            qos.Set("Marker",
                    "ns3::HeavyHitterMarker[Buckets=256|ThresholdBytes=" +
                        std::to_string(25000 * scale) + "]");
        }
        QosDumbbell dumbbell(qos, DataRate(uint64_t{10000000} * scale));
        for (uint32_t n = 0; n < 20 + 220 * scale; n++)
        {
            const bool greedy = n < 20;
            dumbbell.AddFlow(
                0,
                greedy ? MakeGreedyTcp() : MakeOnOffTcp(5, Seconds(1)),
                QosFlowOptions().Rtt(RttOf(n, 24, greedy ? 50 : 180)).Start(MilliSeconds(n % 500)));
        }
        return RunFor(Seconds(seconds), dumbbell.GetQueueDisc());
    };
}

const bool registered = [] {
    const auto byHand = [](uint32_t smallFlows, double Cost::*figure) {
        return [=] { return FeedByHand(smallFlows).*figure; };
    };
    SideBySide("ecn/arrival/200000-flows:2000",
               1.2,
               byHand(200000, &Cost::secondsPerPacket),
               byHand(2000, &Cost::secondsPerPacket));
    SideBySide("ecn/memory/200000-flows:2000",
               1.2,
               byHand(200000, &Cost::heapBytes),
               byHand(2000, &Cost::heapBytes));
    SideBySide("ecn/aqm/dumbbell:plain", 1.0 / 3, AqmOnDumbbell, AqmOnPlainTopology);
    SideBySide("ecn/heavy-hitters/marker:fifo",
               1.1,
               HeavyHitters(true, 1, 6),
               HeavyHitters(false, 1, 6));
    SideBySide("ecn/heavy-hitters-x10/marker:fifo",
               1.1,
               HeavyHitters(true, 10, 1),
               HeavyHitters(false, 10, 1));
    return true;
}();

} // namespace
} // namespace ns3::test
