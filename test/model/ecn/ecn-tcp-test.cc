// SPDX-License-Identifier: GPL-2.0-only

// The markers in a closed loop with ns-3's TCP, on slow links so that the tests are short.

#include "qos-testing.h"

#include "ns3/bulk-send-helper.h"
#include "ns3/config.h"
#include "ns3/ecn-marker.h"
#include "ns3/ecn-paper-tcp.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/qos-monitor.h"
#include "ns3/qos-tcp-sources.h"
#include "ns3/qos-topology.h"
#include "ns3/string.h"

namespace ns3::test
{
namespace
{

const DataRate LINK_RATE("2Mbps");

/// What a disc did from 5 s to 15 s.
struct Outcome
{
    QosMeasurement totals;  //!< Of one class
    QueueDisc::Stats stats; //!< Of the whole run

    double Utilisation() const
    {
        return totals.throughputBps / LINK_RATE.GetBitRate();
    }
};

Outcome
Measure(const Ptr<QueueDisc>& disc, uint32_t trafficClass)
{
    QosMonitor monitor(Seconds(5));
    monitor.SetWarmUp(Seconds(5));
    monitor.Watch(disc);
    Wait(Seconds(15));
    std::ostringstream tables;
    monitor.Finish(tables);
    Outcome outcome{monitor.GetTotals()[trafficClass], disc->GetStats()};
    Simulator::Destroy();
    return outcome;
}

/// Runs greedy flows and flows of short bursts, all in class 1.
Outcome
RunFlows(const PerHopQosHelper& qos, int greedy, int bursty = 0)
{
    QosDumbbell dumbbell(qos, LINK_RATE);
    for (int n = 0; n < greedy + bursty; n++)
    {
        dumbbell.AddFlow(0,
                         n < greedy ? MakeGreedyTcp() : MakeOnOffTcp(5, Seconds(1)),
                         QosFlowOptions()
                             .Rtt(MilliSeconds(30 + 37 * n % 120))
                             .Start(MilliSeconds(53 * n % 2000)));
    }
    return Measure(dumbbell.GetQueueDisc(), 0);
}

class WithTcp : public SimulationTest
{
  protected:
    void SetUp() override
    {
        SimulationTest::SetUp();
        Config::SetDefault("ns3::TcpSocketBase::UseEcn", StringValue("On"));
    }

    static PerHopQosHelper Marking(const std::string& marker)
    {
        return MakeHelper("ns3::EcnMarkerQueueDisc", {{"Marker", marker}, {"MaxSize", "100p"}});
    }

    const PerHopQosHelper dropTail = MakeHelper("fifo", {{"MaxSize", "100p"}});
    const std::vector<std::string> markers{"ns3::ReferenceMarker", "ns3::HeavyHitterMarker"};
};

TEST_F(WithTcp, StockNewRenoLosesATenthOfDropTailsWithFewerMarksThanAThreshold)
{
    const double tailLoss = RunFlows(dropTail, 10).totals.lossFraction;
    const PerHopQosHelper threshold("ns3::RedQueueDisc[MaxSize=100p|MinTh=50|MaxTh=50|QW=1|Gentle="
                                    "false|UseEcn=true|UseHardDrop=false]");
    const uint64_t thresholdMarks = RunFlows(threshold, 10).totals.markedPackets;
    for (const std::string& marker : markers)
    {
        const Outcome marked = RunFlows(Marking(marker), 10);
        EXPECT_LT(marked.totals.lossFraction, tailLoss / 10) << marker;
        EXPECT_GE(marked.Utilisation(), 0.94) << marker;
        EXPECT_LT(marked.totals.markedPackets, thresholdMarks) << marker;
    }
}

TEST_F(WithTcp, StockCubicAmongShortFlowsLosesATenthOfDropTails)
{
    Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue("ns3::TcpCubic"));
    const double tailLoss = RunFlows(dropTail, 10, 30).totals.lossFraction;
    for (const std::string& marker : markers)
    {
        const Outcome marked = RunFlows(Marking(marker), 10, 30);
        EXPECT_LT(marked.totals.lossFraction, tailLoss / 10) << marker;
        EXPECT_GE(marked.Utilisation(), 0.94) << marker;
    }
}

TEST_F(WithTcp, MarksReachSendersOverIpv6)
{
    NodeContainer nodes(2);
    InternetStackHelper().Install(nodes);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", DataRateValue(LINK_RATE));
    link.SetChannelAttribute("Delay", StringValue("30ms"));
    const NetDeviceContainer devices = link.Install(nodes);
    const Inet6SocketAddress sink(Ipv6AddressHelper().Assign(devices).GetAddress(1, 1), 5000);
    PacketSinkHelper("ns3::TcpSocketFactory", Inet6SocketAddress(Ipv6Address::GetAny(), 5000))
        .Install(nodes.Get(1));
    for (int n = 0; n < 10; n++)
    {
        BulkSendHelper("ns3::TcpSocketFactory", sink)
            .Install(nodes.Get(0))
            .Start(Seconds(1 + 0.2 * n));
    }
    const Outcome marked = Measure(Marking(markers[1]).Install(devices.Get(0)), 3);
    EXPECT_GT(marked.totals.markedPackets, 0U);
    EXPECT_EQ(marked.totals.droppedPackets, 0U);
    EXPECT_GE(marked.Utilisation(), 0.94);
}

TEST_F(WithTcp, OnlySectionFoursRuleKeepsADelayBoundWithoutLossInALargeBuffer)
{
    UseEcnPaperTcp();
    auto jobs = MakeHelper("jobs-feedback", {{"DelayBounds", "100ms,-,-,-"}, {"MaxSize", "10MB"}});
    EXPECT_GT(RunFlows(jobs, 8).totals.lossFraction, 0.005);
    for (const std::string& marker : markers)
    {
        const Outcome regulated = RunFlows(jobs.Set("Regulator", marker), 8);
        EXPECT_EQ(regulated.totals.droppedPackets + regulated.totals.latePackets, 0U) << marker;
        EXPECT_GE(regulated.Utilisation(), 0.94) << marker;
        EXPECT_EQ(regulated.stats.GetNMarkedPackets(EcnMarker::REGULATION_MARK),
                  regulated.stats.nTotalMarkedPackets);
    }
}

TEST_F(WithTcp, ThePapersTcpShrinksToOneSegmentOf500Bytes)
{
    // At two packets each, these 70 flows would overflow the buffer and the path together.
    UseEcnPaperTcp();
    const Outcome marked = RunFlows(Marking(markers[0]).Set("MaxSize", "80p"), 70);
    EXPECT_EQ(marked.totals.droppedPackets, 0U);
    EXPECT_EQ(marked.totals.sentBytes, 500 * marked.totals.sentPackets);
}

} // namespace
} // namespace ns3::test
