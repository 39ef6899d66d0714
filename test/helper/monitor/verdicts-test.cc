// SPDX-License-Identifier: GPL-2.0-only

#include "qos-testing.h"

#include "ns3/fq-codel-queue-disc.h"
#include "ns3/mq-queue-disc.h"
#include "ns3/qos-flow-monitor.h"
#include "ns3/qos-monitor.h"
#include "ns3/qos-stated-service.h"
#include "ns3/qos-topology.h"
#include "ns3/qos-udp-sources.h"
#include "ns3/qos-verdicts.h"
#include "ns3/simulator.h"

#include <sstream>

namespace ns3::test
{
namespace
{

/// Feeds and drains a disc by hand, in packets of 1000 bytes.
class Verdicts : public SimulationTest
{
  protected:
    void Watch(const std::string& disc, const Attributes& attributes)
    {
        m_disc = MakeHelper(disc, attributes).Create();
        m_disc->Initialize();
        m_monitor.Watch(m_disc);
    }

    void Offer(uint32_t trafficClass, int packets = 1) const
    {
        for (int i = 0; i < packets; i++)
        {
            m_disc->Enqueue(MakePacket(trafficClass, 1000));
        }
    }

    void Drain() const
    {
        while (m_disc->Dequeue())
        {
        }
    }

    /// \return the first verdict
    QosVerdict Finish()
    {
        m_monitor.Finish(m_tables);
        return m_monitor.GetVerdicts().at(0);
    }

    /// Three times, class 1 offers so many packets, which wait so long and are then all sent.
    QosVerdict Stall(int packets, Time wait)
    {
        Watch("fifo", {{"RateBounds", "4Mbps,-"}, {"MaxSize", "10p"}}); // 500 bytes a millisecond
        for (int i = 0; i < 3; i++)
        {
            Offer(0, packets);
            Wait(wait);
            Drain();
            Wait(Seconds(1));
        }
        return Finish();
    }

    Ptr<QueueDisc> m_disc;
    QosMonitor m_monitor{MilliSeconds(10)};
    std::ostringstream m_tables;
};

TEST_F(Verdicts, AClassThatHasHadAllItOfferedIsOwedNothing)
{
    const QosVerdict verdict = Stall(2, MilliSeconds(19));
    EXPECT_EQ(verdict.outcome, "met");
    EXPECT_NEAR(verdict.worstLagBytes, 9500, 1e-3);
    EXPECT_EQ(verdict.allowedLagBytes, 10000);
    EXPECT_NEAR(verdict.margin, 0.05, 1e-6);
    EXPECT_NEAR(verdict.measured, 16000 / 0.019, 1);
}

TEST_F(Verdicts, ABackloggedClassMayFallNoMoreThanABufferBehind)
{
    EXPECT_EQ(Stall(2, MicroSeconds(20100)).outcome, "missed");
}

TEST_F(Verdicts, AClassStaysBehindByWhatItLostWhileItWasBehind)
{
    // It falls 12 kB behind and sends 10, each time; the first two times leave 2 kB each.
    EXPECT_NEAR(Stall(15, MilliSeconds(24)).worstLagBytes, 16000, 1e-3);
}

TEST_F(Verdicts, TheWarmUpLeavesNoLag)
{
    m_monitor.SetWarmUp(MilliSeconds(25));
    Watch("fifo", {{"RateBounds", "4Mbps,-"}, {"MaxSize", "10p"}});
    Offer(0, 5);
    Wait(MilliSeconds(29));
    Drain();
    EXPECT_NEAR(Finish().worstLagBytes, 2000, 1e-3);
}

TEST_F(Verdicts, AClassWhoseArrivalsAreAllDroppedIsStarved)
{
    // It offers half of its bound, and is behind by what it offered before the last arrival.
    Watch("fifo", {{"RateBounds", "4Mbps,-"}, {"MaxSize", "10p"}});
    Offer(1, 10);
    for (int i = 0; i < 15; i++)
    {
        Offer(0);
        Wait(MilliSeconds(4));
    }
    const QosVerdict verdict = Finish();
    EXPECT_EQ(verdict.outcome, "missed");
    EXPECT_NEAR(verdict.worstLagBytes, 14000, 1e-3);
    EXPECT_EQ(verdict.measured, 0);
}

TEST_F(Verdicts, AClassThatIsEmptiedByPushOutIsStarved)
{
    // It offers twice its bound, and is owed the bound for 29 ms.
    Watch("priority", {{"RateBounds", "-,4Mbps"}, {"MaxSize", "10p"}});
    for (int i = 0; i < 30; i++)
    {
        Offer(1);
        Offer(0, 10);
        Drain();
        Wait(MilliSeconds(1));
    }
    const QosVerdict verdict = Finish();
    EXPECT_EQ(verdict.outcome, "missed");
    EXPECT_NEAR(verdict.worstLagBytes, 14500, 1e-3);
}

TEST_F(Verdicts, ALinkThatStallsUntilTheEndIsJudgedUntilTheEnd)
{
    Watch("fifo", {{"DelayBounds", "50ms,-"}, {"RateBounds", "4Mbps,-"}, {"MaxSize", "10p"}});
    Offer(0);
    Drain();
    Offer(0, 3);
    Wait(MilliSeconds(105));
    EXPECT_EQ(Finish().inTimeFraction, 0.25);
    const QosVerdict rate = m_monitor.GetVerdicts().at(1);
    EXPECT_EQ(rate.outcome, "missed");
    EXPECT_NEAR(rate.worstLagBytes, 52500, 1e-3);
    EXPECT_NEAR(m_monitor.GetTotals().at(0).endSeconds, 0.105, 1e-9);
}

TEST_F(Verdicts, AHugeBufferDoesNotExcuseAClassThatGotNothing)
{
    Watch("fifo", {{"RateBounds", "4Mbps,-"}, {"MaxSize", "1000000p"}});
    Offer(0, 100);
    Wait(MilliSeconds(100));
    Offer(0);
    EXPECT_EQ(Finish().outcome, "missed");
}

TEST_F(Verdicts, ARunTooShortToShowAMissIsNoProofOfASlowClassesRate)
{
    Watch("fifo", {{"RateBounds", "4Mbps,-"}, {"MaxSize", "1000000p"}});
    Offer(0, 10);
    Wait(MilliSeconds(100));
    Drain();
    EXPECT_EQ(Finish().outcome, "no data");
}

TEST_F(Verdicts, ALightClassThatCatchesUpEachTimeMeetsItsRateInAShortRun)
{
    // Each packet leaves it 2 kB short. All 30 kB that are due would fit into the buffer.
    Watch("fifo", {{"RateBounds", "4Mbps,-"}, {"MaxSize", "1000p"}});
    for (int i = 0; i < 10; i++)
    {
        Offer(0);
        Wait(MilliSeconds(6));
        Drain();
    }
    EXPECT_EQ(Finish().outcome, "met");
}

TEST_F(Verdicts, ARateIsMeasuredOnTheWireAndWhileTheClassIsBacklogged)
{
    // The link adds 2 bytes to 50, so class 1 has 0.96 Mbps of IP, and only in the second half.
    const auto qos = MakeHelper("priority", {{"RateBounds", "0.99Mbps,-"}, {"MaxSize", "3p"}});
    QosDumbbell dumbbell(qos, DataRate("1Mbps"));
    dumbbell.AddFlow(1, MakeConstantUdp(DataRate("20kbps"), 50));
    dumbbell.AddFlow(0,
                     MakeConstantUdp(DataRate("1.2Mbps"), 50),
                     QosFlowOptions().Start(Seconds(0.5)));
    m_monitor.Watch(dumbbell.GetQueueDisc());
    Wait(Seconds(1));
    const QosVerdict verdict = Finish();
    EXPECT_EQ(verdict.outcome, "met");
    EXPECT_NEAR(verdict.measured, 1e6, 5e3);
    EXPECT_EQ(verdict.allowedLagBytes, 3 * 52);
    EXPECT_TRUE(verdict.taken);
}

TEST_F(Verdicts, AFlowsJitterIsTheStepInItsDelay)
{
    // With its 2 bytes of framing, a packet comes every 4.008 ms and takes twice that to send.
    QosDumbbell dumbbell(PerHopQosHelper("fifo"), DataRate("1Mbps"));
    const QosFlow flow = dumbbell.AddFlow(0, MakeConstantUdp(DataRate("2Mbps"), 1000));
    QosFlowMonitor flows(m_monitor);
    flows.Watch(flow);
    Wait(Seconds(0.5));
    flows.Finish(m_tables);
    EXPECT_NEAR(flows.GetTotals(flow).meanJitterSeconds, 0.004008, 1e-8);
    EXPECT_NEAR(flows.GetTotals(flow).maxJitterSeconds, 0.004008, 1e-8);
}

TEST_F(Verdicts, TheShareInTimeShowsWhatADelayBoundCost)
{
    // Of 6 packets, 2 leave in time, 2 are dropped, and 2 still wait: one of them for too long.
    Watch("fifo", {{"DelayBounds", "1ms,-"}, {"MaxSize", "2p"}});
    Offer(0, 4);
    Wait(MilliSeconds(1));
    Drain();
    Offer(0);
    Wait(MilliSeconds(2));
    Offer(0);
    const QosVerdict verdict = Finish();
    EXPECT_EQ(verdict.outcome, "met");
    EXPECT_EQ(verdict.margin, 0);
    EXPECT_DOUBLE_EQ(verdict.inTimeFraction, 2.0 / 5);
}

TEST_F(Verdicts, TheWorstStretchSpansAGoodWindowBetweenBadOnes)
{
    Watch("fifo", {{"LossBounds", "20%,-"}, {"MaxSize", "10p"}});
    for (const int packets : {14, 10, 10, 10, 20, 10, 20, 10, 10, 10, 10, 10})
    {
        Offer(0, packets);
        Drain();
        Wait(MilliSeconds(10));
    }
    const QosVerdict verdict = Finish();
    EXPECT_EQ(verdict.outcome, "met");
    EXPECT_DOUBLE_EQ(verdict.worstLossFraction, 20.0 / 50);
    EXPECT_DOUBLE_EQ(verdict.worstStartSeconds, 0.04);
    EXPECT_DOUBLE_EQ(verdict.worstEndSeconds, 0.07);
}

TEST_F(Verdicts, TheToleranceCanBeSet)
{
    // A loss of 26% is 4% above the bound.
    QosMonitor strict;
    CommandLine cmd;
    strict.AddOptions(cmd);
    cmd.Parse({"test", "--tolerance=0"});
    Watch("fifo", {{"LossBounds", "25%,-"}, {"MaxSize", "74p"}});
    strict.Watch(m_disc);
    Offer(0, 100);
    EXPECT_EQ(Finish().outcome, "met");
    EXPECT_REFUSAL(strict.GetVerdicts(), "GetVerdicts.*call Finish first");
    EXPECT_REFUSAL(strict.SetTolerance(5), "tolerance=5: .*0 to 1");
    EXPECT_REFUSAL(cmd.Parse({"test", "--tolerance=some"}), "--tolerance=some: ");
    strict.Finish(m_tables);
    EXPECT_EQ(strict.GetVerdicts().at(0).outcome, "missed");
    EXPECT_NEAR(strict.GetVerdicts().at(0).margin, -0.04, 1e-9);
}

/// Gives every fourth packet to class 1, whatever its code point.
class EveryFourth : public PacketFilter
{
  public:
    mutable uint32_t calls = 0;

  private:
    bool CheckProtocol(Ptr<QueueDiscItem> /* item */) const override
    {
        return true;
    }

    int32_t DoClassify(Ptr<QueueDiscItem> /* item */) const override
    {
        return calls++ % 4 == 0 ? 0 : 1;
    }
};

TEST_F(Verdicts, TheMonitorTakesOurDiscsWordForTheClassAndAsksNoFilter)
{
    const auto filter = CreateObject<EveryFourth>();
    Watch("priority", {{"LossBounds", "0,-"}, {"MaxSize", "10p"}});
    m_disc->AddPacketFilter(filter);
    Offer(1, 20);
    Drain();
    EXPECT_EQ(Finish().outcome, "met");
    EXPECT_EQ(filter->calls, 20U);
    EXPECT_EQ(m_monitor.GetTotals()[0].sentPackets, 5U);
    EXPECT_EQ(m_monitor.GetTotals()[1].droppedPackets, 10U);
}

TEST_F(Verdicts, AStockDiscsFilterChoosesFlowsAndNotClasses)
{
    const auto filter = CreateObject<EveryFourth>();
    m_disc = MakeHelper("ns3::FqCoDelQueueDisc", {{"LossBounds", "0,-"}}).Create();
    DynamicCast<FqCoDelQueueDisc>(m_disc)->SetQuantum(1500);
    m_disc->Initialize();
    m_monitor.Watch(m_disc);
    m_disc->AddPacketFilter(filter);
    Offer(1, 20);
    Drain();
    Finish();
    EXPECT_EQ(filter->calls, 20U);
    EXPECT_EQ(m_monitor.GetTotals()[1].sentPackets, 20U);
}

Ptr<QueueDisc>
Adopt(const Ptr<QueueDisc>& parent, const Ptr<QueueDisc>& child)
{
    const auto place = CreateObject<QueueDiscClass>();
    place->SetQueueDisc(child);
    parent->AddQueueDiscClass(place);
    return child;
}

TEST_F(Verdicts, TheChildrenOfMqAreJudgedTogether)
{
    const auto qos =
        MakeHelper("priority",
                   {{"LossBounds", "10%,-"}, {"RateBounds", "1Mbps,-"}, {"MaxSize", "4p"}});
    const auto root = CreateObject<MqQueueDisc>();
    const auto children = {Adopt(root, qos.Create()), Adopt(root, qos.Create())};
    root->Initialize();
    m_monitor.Watch(root);
    int packets = 2;
    for (const auto& child : children)
    {
        m_disc = child;
        Offer(0, packets);
        Drain();
        packets += 4;
    }
    const QosVerdict verdict = Finish();
    EXPECT_EQ(verdict.outcome, "missed");
    EXPECT_DOUBLE_EQ(verdict.measured, 2.0 / 8);
    EXPECT_TRUE(verdict.taken);
    EXPECT_EQ(m_monitor.GetVerdicts().at(1).allowedLagBytes, 8000);
    EXPECT_EQ(m_monitor.GetTotals()[0].drops.at(QosQueueDisc::OVERFLOW_DROP).packets, 2U);
}

TEST_F(Verdicts, AServiceMayBeStatedForMqItself)
{
    const auto root = CreateObject<MqQueueDisc>();
    m_disc = Adopt(root, ObjectFactory("ns3::FifoQueueDisc").Create<QueueDisc>());
    detail::StateService(root, {{"DelayBounds", "1ms,-"}});
    root->Initialize();
    m_monitor.Watch(root);
    Offer(0);
    Wait(MilliSeconds(2));
    Drain();
    const QosVerdict verdict = Finish();
    EXPECT_EQ(verdict.outcome, "missed");
    EXPECT_FALSE(verdict.taken);
}

TEST_F(Verdicts, TheBufferOfADiscWithoutALimitIsThatOfItsParts)
{
    m_disc = MakeHelper("ns3::TbfQueueDisc", {{"RateBounds", "1Mbps,-"}}).Create();
    Adopt(m_disc,
          MakeHelper("ns3::PrioQueueDisc", {{"Classes", "2"}, {"MaxSize", "30p"}}).Create());
    m_disc->Initialize();
    m_monitor.Watch(m_disc);
    Offer(0);
    EXPECT_EQ(Finish().allowedLagBytes, 30000);
}

/// \return a second in which a class sends so many packets of 1000 bytes, each after this wait
QosMeasurement
SecondOf(uint64_t packets, double waitSeconds, uint64_t dropped = 0)
{
    QosMeasurement m;
    m.endSeconds = 1;
    m.sentPackets = packets;
    m.droppedPackets = dropped;
    m.arrivedPackets = packets + dropped;
    m.sentBytes = m.sentWireBytes = 1000 * m.sentPackets;
    m.droppedBytes = 1000 * m.droppedPackets;
    m.arrivedBytes = 1000 * m.arrivedPackets;
    m.meanDelaySeconds = waitSeconds;
    m.meanBacklogBytes = m.sentBytes * waitSeconds; // Little's law
    return m;
}

detail::RatioMedian
MedianOf(const char* guarantee)
{
    return detail::RatioMedian(detail::RatiosOf(detail::ParseService({{guarantee, "2"}})).at(0));
}

TEST(RatioMedian, OnlyWindowsWithABacklogCount)
{
    auto median = MedianOf("DelayRatios");
    for (int i = 0; i < 10; i++)
    {
        median.Add({SecondOf(100, 0.004), SecondOf(100, 0.004)}); // 0.8 packets wait
    }
    EXPECT_TRUE(std::isnan(median.Get()));
    for (const double ratio : {1.5, 2.1, 9.0})
    {
        median.Add({SecondOf(100, 0.1), SecondOf(100, 0.1 * ratio)});
    }
    EXPECT_NEAR(median.Get(), 2.1, 1e-9);
}

TEST(RatioMedian, WindowsWithFewLossesAreJoined)
{
    // No single window has a ratio of 2.
    auto median = MedianOf("LossRatios");
    for (int i = 0; i < 100; i++)
    {
        median.Add({SecondOf(100, 0.1), SecondOf(99, 0.1, 1)});
        median.Add({SecondOf(99, 0.1, 1), SecondOf(99, 0.1, 1)});
    }
    EXPECT_NEAR(median.Get(), 2, 1e-9);
}

TEST(RatioMedian, AStrayLossDoesNotSpeakForALongTimeWithoutAny)
{
    auto median = MedianOf("LossRatios");
    for (int i = 0; i < 2; i++)
    {
        median.Add({SecondOf(960, 0.1, 40), SecondOf(920, 0.1, 80)});
    }
    for (int i = 0; i < 10; i++)
    {
        median.Add({SecondOf(1000, 0.1), SecondOf(1000, 0.1, i == 0 ? 1 : 0)});
    }
    EXPECT_NEAR(median.Get(), 2, 1e-9);
}

TEST(RatioMedian, AThroughputRatioIsNotOwedToAClassThatGetsAllItOffers)
{
    auto median = MedianOf("ThroughputRatios");
    median.Add({SecondOf(900, 0.1), SecondOf(100, 0.001)});
    EXPECT_TRUE(std::isnan(median.Get()));
    median.Add({SecondOf(900, 0), SecondOf(100, 0.1)});
    EXPECT_NEAR(median.Get(), 1.0 / 9, 1e-9);
}

} // namespace
} // namespace ns3::test
