// SPDX-License-Identifier: GPL-2.0-only

#include "qos-testing.h"

#include "ns3/core-module.h"
#include "ns3/qos-tcp-sources.h"
#include "ns3/qos-topology.h"
#include "ns3/qos-transfer-sources.h"
#include "ns3/qos-udp-sources.h"
#include "ns3/qos-video-sources.h"

#include <filesystem>
#include <fstream>
#include <set>

namespace ns3::test
{
namespace
{

/// Sends one flow of class 2 across a dumbbell, and records it at the bottleneck.
class Sources : public SimulationTest
{
  protected:
    struct Seen
    {
        double seconds;
        uint32_t bytes;
    };

    void Run(Ptr<QosSource> source, double seconds, const QosFlowOptions& options = {})
    {
        Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1000));
        QosDumbbell dumbbell(MakeHelper("brd", {{"MaxSize", buffer}}), DataRate("10Mbps"));
        dumbbell.AddFlow(1, source, options);
        const auto disc = DynamicCast<QosQueueDisc>(dumbbell.GetQueueDisc());
        disc->TraceConnectWithoutContext(
            "Enqueue",
            Callback<void, Ptr<const QueueDiscItem>>([this, &disc](Ptr<const QueueDiscItem> item) {
                packets.push_back({Simulator::Now().GetSeconds(), item->GetSize()});
                sizes.insert(item->GetSize());
                classes.insert(disc->GetService().dscpMap.GetClass(*item));
            }));
        source->TraceConnectWithoutContext(
            "Transferred",
            Callback<void, Time, uint64_t>([this](Time start, uint64_t bytes) {
                transfers.push_back({(Simulator::Now() - start).GetSeconds(), uint32_t(bytes)});
            }));
        Simulator::Stop(Seconds(seconds));
        Simulator::Run();
        drops = disc->GetStats().nTotalDroppedPackets;
        EXPECT_EQ(classes, std::set<uint32_t>{1});
    }

    double PacketsDuring(double from, double to) const
    {
        return std::count_if(packets.begin(), packets.end(), [=](const Seen& packet) {
            return packet.seconds >= from && packet.seconds < to;
        });
    }

    /// \return the gaps between packets that are longer than this
    std::vector<double> GapsOver(double seconds) const
    {
        std::vector<double> gaps;
        for (std::size_t i = 1; i < packets.size(); i++)
        {
            if (const double gap = packets[i].seconds - packets[i - 1].seconds; gap > seconds)
            {
                gaps.push_back(gap);
            }
        }
        return gaps;
    }

    /// \return the path of a new file, which lasts as long as the test
    std::string Write(const std::string& text)
    {
        std::ofstream(m_path) << text;
        return m_path;
    }

    void TearDown() override
    {
        std::filesystem::remove(m_path);
        SimulationTest::TearDown();
    }

    std::string buffer = "1000p";
    std::vector<Seen> packets;
    std::vector<Seen> transfers;
    std::set<uint32_t> sizes;
    std::set<uint32_t> classes;
    uint32_t drops = 0;

  private:
    std::string m_path = ::testing::TempDir() + "frames-" + std::to_string(getpid());
};

TEST_F(Sources, ConstantUdpSendsItsRateOnTheWireFromStartToStop)
{
    Run(MakeConstantUdp(DataRate("800kbps"), 98),
        4,
        QosFlowOptions().Start(Seconds(1)).Stop(Seconds(3)));
    EXPECT_EQ(sizes, std::set<uint32_t>{98});
    EXPECT_EQ(packets.size(), 2000); // of 100 bytes with the framing
    EXPECT_EQ(PacketsDuring(1, 3.002), 2000);
    EXPECT_TRUE(GapsOver(0.001001).empty());
}

TEST_F(Sources, ScheduledUdpFollowsItsSteps)
{
    Run(MakeScheduledUdp({{Seconds(1), DataRate("400kbps")},
                          {Seconds(2), DataRate(0)},
                          {Seconds(3), DataRate("2Mbps")}},
                         498),
        4);
    EXPECT_EQ(PacketsDuring(0, 1), 0);
    EXPECT_NEAR(PacketsDuring(1, 2), 100, 1);
    EXPECT_EQ(PacketsDuring(2.002, 3), 0);
    EXPECT_NEAR(PacketsDuring(3, 4), 500, 1);
}

TEST_F(Sources, ParetoUdpHasItsDutyCycleAndItsTail)
{
    // 1000 packets a second while on. The shortest pause is 30 ms * (3 - 1) / 3.
    Run(MakeParetoUdp(DataRate("4Mbps"), MilliSeconds(10), MilliSeconds(30), 3, 498), 60);
    EXPECT_NEAR(packets.size(), 15000, 900);
    EXPECT_EQ(GapsOver(0.0011).size(), GapsOver(0.0209).size());
    EXPECT_NEAR(1.0 * GapsOver(0.041).size() / GapsOver(0.0011).size(), 1.0 / 8, 0.03);
}

TEST_F(Sources, GreedyTcpFillsTheLinkWithFullSegments)
{
    const auto source = MakeGreedyTcp();
    Run(source, 2);
    EXPECT_NEAR(8.0 * source->GetReceivedBytes() / 2, 10e6 * 1000 / 1054, 0.15e6);
    EXPECT_EQ(sizes.upper_bound(60), sizes.find(1052));
}

TEST_F(Sources, OnOffTcpSendsBurstsAndPauses)
{
    // A burst takes milliseconds, so about 400 of them fit.
    const auto source = MakeOnOffTcp(10, Seconds(5));
    Run(source, 2000);
    const double bursts = GapsOver(0.05).size();
    EXPECT_NEAR(bursts, 400, 70);
    EXPECT_NEAR(source->GetReceivedBytes() / 1000.0 / bursts, 10, 1.7);
}

TEST_F(Sources, PacedTcpKeepsItsRateWhileOn)
{
    const auto source = MakePacedTcp(DataRate("80kbps"), Seconds(0.3), Seconds(0.1));
    Run(source, 400);
    EXPECT_NEAR(8.0 * source->GetReceivedBytes() / 400, 60e3, 3e3);
}

TEST_F(Sources, PacedTcpMakesUpForWhatTheLinkHeldBack)
{
    // Bursts at twenty times the link's rate, of more than the socket holds, a fortieth of the
    // time.
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(4000));
    const auto source = MakePacedTcp(DataRate("2Mbps"), Seconds(0.04), Seconds(1.56));
    Run(source, 1000, QosFlowOptions().AccessRate(DataRate("100kbps")));
    EXPECT_NEAR(8.0 * source->GetReceivedBytes() / 1000, 50e3, 8e3);
}

TEST_F(Sources, ScriptedTcpDoesAsItIsToldUntilItsStop)
{
    const auto source = MakeScriptedTcp([] { return QosTcpBurst{2500, Seconds(1)}; });
    Run(source, 10, QosFlowOptions().Stop(Seconds(3.5)));
    EXPECT_EQ(source->GetReceivedBytes(), 4 * 2500);
}

TEST_F(Sources, AFileTakesAHandshakeAndARoundTrip)
{
    Run(MakeFileTransfers(800, Seconds(1)),
        301,
        QosFlowOptions().Rtt(MilliSeconds(100)).Stop(Seconds(300)));
    EXPECT_NEAR(transfers.size(), 300, 60);
    for (const Seen& transfer : transfers)
    {
        EXPECT_EQ(transfer.bytes, 800);
        EXPECT_NEAR(transfer.seconds, 0.2015, 0.0015);
    }
}

TEST_F(Sources, APageFetchesItsDocumentAndThenItsImagesAFewAtATime)
{
    // The document, and three rounds of images: 2, 2 and 1.
    const auto source = MakeWebPages({900, 5, 500, 2}, Seconds(5));
    Run(source, 101, QosFlowOptions().Rtt(MilliSeconds(100)).Stop(Seconds(100)));
    ASSERT_GT(transfers.size(), 5);
    for (const Seen& transfer : transfers)
    {
        EXPECT_EQ(transfer.bytes, 3400);
        EXPECT_NEAR(transfer.seconds, 0.806, 0.006);
    }
    EXPECT_EQ(source->GetReceivedBytes(), 3400 * transfers.size());
}

TEST_F(Sources, TransfersCompleteUnderLoss)
{
    buffer = "3p";
    const auto source = MakeWebPages({200000, 8, 20000}, Seconds(1));
    Run(source, 1000, QosFlowOptions().Stop(Seconds(10)));
    EXPECT_GT(drops, 50);
    EXPECT_TRUE(source->GetUnfinishedTransfers().empty());
    EXPECT_EQ(source->GetReceivedBytes(), 360000 * transfers.size());
}

TEST_F(Sources, SyntheticVideoHasItsMeanRateAndALargeFrameInEveryTwelve)
{
    // At this rate each frame is one packet.
    const auto source = MakeSyntheticVideo(DataRate("20kbps"));
    Run(source, 800);
    EXPECT_NEAR(packets.size(), 25 * 800, 1);
    EXPECT_NEAR(8.0 * source->GetReceivedBytes() / 800, 20e3, 1.5e3);
    std::vector<double> sums(12);
    for (std::size_t i = 0; i < packets.size(); i++)
    {
        sums[i % 12] += packets[i].bytes - 28;
    }
    std::rotate(sums.begin(), std::max_element(sums.begin(), sums.end()), sums.end());
    for (std::size_t i = 1; i < 12; i++)
    {
        EXPECT_NEAR(sums[i] / sums[0], i % 3 == 0 ? 0.6 : 0.4, 0.02);
    }
}

TEST_F(Sources, TraceVideoLoopsAndCutsFramesIntoPackets)
{
    const auto source = MakeTraceVideo(Write("2500\n0\n100\n"), 30, 1028);
    Run(source, 2, QosFlowOptions().Stop(Seconds(1)));
    EXPECT_EQ(source->GetReceivedBytes(), 10 * 2600);
    EXPECT_EQ(packets.size(), 10 * 4);
    EXPECT_EQ(sizes, (std::set<uint32_t>{128, 528, 1028}));
}

TEST_F(Sources, RefuseWhatCannotWork)
{
    const DataRate rate("1Mbps");
    const Time second = Seconds(1);
    EXPECT_REFUSAL(MakeConstantUdp(rate, 28), "packetBytes=28.*29 to 1500");
    EXPECT_REFUSAL(MakeSyntheticVideo(rate, 1501), "packetBytes=1501");
    EXPECT_REFUSAL(MakeScheduledUdp({{second, rate}, {second, rate}}), "schedule.1..from");
    EXPECT_REFUSAL(MakeParetoUdp(rate, second, second, 1), "shape=1.*above 1");
    EXPECT_REFUSAL(MakeParetoUdp(rate, Time(0), second, 2), "meanOn=0");
    EXPECT_REFUSAL(MakeOnOffTcp(NAN, second), "meanSegments=nan");
    EXPECT_REFUSAL(MakeOnOffTcp(5, Seconds(-1)), "meanOff=-1");
    EXPECT_REFUSAL(MakePacedTcp(DataRate(0), second, second), "rate=0");
    EXPECT_REFUSAL(MakeScriptedTcp(nullptr), "function is empty");
    EXPECT_REFUSAL(Run(MakeScriptedTcp([] { return QosTcpBurst(); }), 1), "time would stand still");
    EXPECT_REFUSAL(MakeWebPages({100, 2, 0}, second), "imageBytes=0");
    EXPECT_REFUSAL(MakeFileTransfers(100, Time(0)), "meanGap=0");
    EXPECT_REFUSAL(MakeTraceVideo(Write("1\n"), 0), "framesPerSecond=0");
    EXPECT_REFUSAL(MakeTraceVideo(Write("1\n") + "-missing"), "-missing: No such file");
    EXPECT_REFUSAL(MakeTraceVideo(::testing::TempDir()), "Is a directory");
    EXPECT_REFUSAL(MakeTraceVideo(Write("1\nx\n")), "frames-.*line 2: \"x\" is not a frame size");
}

} // namespace
} // namespace ns3::test
