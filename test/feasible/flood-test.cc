// SPDX-License-Identifier: GPL-2.0-only

// What one class sends does not cost another a guarantee that could hold.

#include "qos-testing.h"

#include "ns3/jobs-queue-disc.h"
#include "ns3/proportional-queue-disc.h"
#include "ns3/qos-bench.h"
#include "ns3/qos-monitor.h"
#include "ns3/simulator.h"

#include <sstream>

namespace ns3::test
{
namespace
{

/// A class's traffic on a link of 10 Mbps.
struct Offer
{
    double mbps;
    bool even = false;
    uint32_t bytes = 1000;
    double start = 0;
};

constexpr double SECONDS = 8;

struct Result
{
    std::vector<QosMeasurement> totals;
    Ptr<QueueDisc> disc;
    std::vector<QosVerdict> verdicts;

    double Mbps(uint32_t trafficClass) const
    {
        return 8e-6 * totals[trafficClass].sentBytes / SECONDS;
    }
};

Result
Measure(QosBench& bench)
{
    QosMonitor monitor(Seconds(1));
    monitor.Watch(bench.GetQueueDisc());
    Simulator::Run();
    std::ostringstream table;
    monitor.Finish(table);
    Simulator::Destroy();
    return {monitor.GetTotals(), bench.GetQueueDisc(), monitor.GetVerdicts()};
}

Result
RunOffers(const std::string& disc, Attributes service, const std::vector<Offer>& offers)
{
    service.emplace("MaxSize", "200p");
    QosBench bench(MakeHelper(disc, service), DataRate("10Mbps"));
    for (uint32_t i = 0; i < offers.size(); i++)
    {
        const Offer& offer = offers[i];
        const BenchTraffic traffic{i,
                                   DataRate(std::llround(offer.mbps * 1e6)),
                                   Seconds(SECONDS),
                                   {offer.bytes},
                                   Seconds(offer.start),
                                   nullptr,
                                   i};
        bench.AddSource(offer.even ? MakeConstantSource(traffic) : MakePoissonSource(traffic));
    }
    return Measure(bench);
}

class Floods : public SimulationTest, public ::testing::WithParamInterface<std::string>
{
};

TEST_P(Floods, DoNotCostABetterClassItsLossBound)
{
    for (const double start : {0.0, 4.0})
    {
        const auto got =
            RunOffers(GetParam(), {{"LossBounds", "1%,5%"}}, {{0.5}, {15, false, 1000, start}});
        EXPECT_LE(got.totals[0].lossFraction, 0.01);
        const auto disc = DynamicCast<detail::PushOutQueueDisc>(got.disc);
        EXPECT_EQ(disc->GetRelaxations("LossBounds", 0), 0U);
        EXPECT_GT(disc->GetRelaxations("LossBounds", 1), 1000U);
    }
}

TEST_P(Floods, DoNotCostABetterClassItsLossBoundWhenAWorseOneIsOverItsBoundToo)
{
    const Time stop = Seconds(6);
    QosBench bench(MakeHelper(GetParam(), {{"LossBounds", "0.1%,1%,1%,-"}, {"MaxSize", "100p"}}),
                   DataRate("10Mbps"));
    bench.AddSource(
        MakeParetoSource({0, DataRate("4Mbps"), stop, {64}, Time(), nullptr, 100}, 1.3, 3000));
    bench.AddSource(MakePoissonSource({1, DataRate("30Mbps"), stop, {1500}, Time(), nullptr, 101}));
    bench.AddSource(MakePoissonSource({2, DataRate("3Mbps"), stop, {200}, Time(), nullptr, 102}));
    EXPECT_LE(Measure(bench).totals[0].lossFraction, 0.001);
}

TEST_P(Floods, WithADeadlineDoNotStarveABetterClassThatMayNotLose)
{
    for (const double mbps : {9.0, 20.0})
    {
        const auto got = RunOffers(GetParam(),
                                   {{"DelayBounds", "-,20ms,-"}, {"LossBounds", "0.1%,-,-"}},
                                   {{3, false, 200}, {mbps, true}, {8}});
        EXPECT_LE(got.totals[0].lossFraction, 0.001) << mbps;
        EXPECT_EQ(got.totals[1].latePackets, 0U) << mbps;
    }
}

TEST_P(Floods, WithADeadlineDoNotStarveBetterClassesThatARatioTies)
{
    const auto got = RunOffers(
        GetParam(),
        {{"DelayRatios", "2,-"}, {"LossBounds", "0.1%,0.1%,-"}, {"DelayBounds", "-,-,20ms"}},
        {{2}, {2}, {20}});
    EXPECT_EQ(got.totals[0].droppedPackets + got.totals[1].droppedPackets, 0U);
}

TEST_P(Floods, WithATightDeadlineDoNotStarveABetterClassWithALooseOne)
{
    const auto got = RunOffers(GetParam(),
                               {{"DelayBounds", "150ms,20ms"}, {"LossBounds", "0.1%,-"}},
                               {{5, false, 200}, {20}});
    EXPECT_LE(got.totals[0].lossFraction, 0.001);
}

TEST_P(Floods, WithALossBoundDoNotStarveABetterClassThatARatioTies)
{
    const auto got = RunOffers(GetParam(),
                               {{"LossBounds", "0.1%,-,10%"}, {"DelayRatios", "2,-"}},
                               {{5}, {0.5}, {15}});
    EXPECT_LE(got.totals[0].lossFraction, 0.001);
}

TEST_P(Floods, ADeadlineWaitsForBetterClassesAlone)
{
    const auto got = RunOffers(GetParam(),
                               {{"DelayBounds", "-,20ms,-"}, {"LossBounds", "0.1%,1%,50%"}},
                               {{5, false, 200}, {2}, {6}});
    EXPECT_EQ(got.totals[1].droppedPackets + got.totals[1].latePackets, 0U);
}

TEST_P(Floods, ADeadlineDoesNotWaitForALossBoundThatIsGivenUp)
{
    const auto got =
        RunOffers(GetParam(), {{"DelayBounds", "-,20ms"}, {"LossBounds", "1%,-"}}, {{15}, {0.5}});
    EXPECT_GT(got.totals[1].sentPackets, 100U);
}

TEST_P(Floods, DoNotCostABetterClassItsDeadline)
{
    for (const char* delayBounds : {"10ms,40ms", "20ms,5ms", "10ms,-"})
    {
        for (const char* lossBounds : {"0.1%,-", "0.1%,1%", "-,1%"})
        {
            for (const double mbps : {9.0, 25.0})
            {
                const auto got =
                    RunOffers(GetParam(),
                              {{"DelayBounds", delayBounds}, {"LossBounds", lossBounds}},
                              {{2}, {mbps, false, 1500, 1}});
                SCOPED_TRACE(::testing::Message()
                             << delayBounds << " " << lossBounds << " " << mbps);
                EXPECT_EQ(got.totals[0].latePackets, 0U);
                // Without a loss bound it pays for class 2's, but only while that can hold.
                const double unbounded = mbps > 10 ? 0.02 : 1;
                EXPECT_LE(got.totals[0].lossFraction, lossBounds[0] == '-' ? unbounded : 0.001);
            }
        }
    }
}

TEST_P(Floods, ALightClassWithADeadlineLosesNothingBesideAFullBuffer)
{
    // A tenth of this bound is less than one transmission of the other class.
    const auto got =
        RunOffers(GetParam(), {{"DelayBounds", "5ms,-"}}, {{0.5, true, 500}, {12, false, 1500}});
    EXPECT_EQ(got.totals[0].droppedPackets, 0U);
    EXPECT_EQ(got.totals[0].latePackets, 0U);
}

TEST_P(Floods, AClassThatIsServedAtOnceLeavesRoomForOneThatMayNotLose)
{
    const auto got =
        RunOffers(GetParam(), {{"DelayBounds", "10ms,-"}, {"LossBounds", "-,1%"}}, {{6}, {6}});
    EXPECT_LE(got.totals[1].lossFraction, 0.0105);
    EXPECT_EQ(got.totals[0].latePackets, 0U);
}

TEST_P(Floods, ATighterDeadlineInAWorseClassIsKeptToo)
{
    // Strict priority would have class 2 wait for all of class 1's backlog.
    const auto got = RunOffers(GetParam(), {{"DelayBounds", "150ms,5ms"}}, {{8.5}, {1, true, 200}});
    EXPECT_EQ(got.totals[0].droppedPackets + got.totals[1].droppedPackets, 0U);
    EXPECT_EQ(got.totals[0].latePackets + got.totals[1].latePackets, 0U);
}

TEST_P(Floods, ClassesWithOnlyADelayRatioLoseAlike)
{
    const auto got = RunOffers(GetParam(), {{"DelayRatios", "4"}}, {{6}, {6}});
    EXPECT_GT(got.totals[0].lossFraction, 0.1);
    EXPECT_NEAR(got.totals[0].lossFraction, got.totals[1].lossFraction, 0.01);
}

INSTANTIATE_TEST_SUITE_P(Discs,
                         Floods,
                         ::testing::Values("jobs", "proportional"),
                         [](const auto& info) { return info.param; });

using RateBounds = SimulationTest;

/// The most that a class may fall behind, a buffer of 200 packets of 1500 bytes, over the run.
constexpr double LAG_MBPS = 8e-6 * 200 * 1500 / SECONDS;

TEST_F(RateBounds, AFloodThatKeepsPausingDoesNotTakeThemBurstByBurst)
{
    QosBench bench(MakeHelper("jobs",
                              {{"MaxSize", "100p"},
                               {"DelayBounds", "20ms,-"},
                               {"LossBounds", "1%,-"},
                               {"RateBounds", "-,7Mbps"}}),
                   DataRate("10Mbps"));
    for (int ms = 0; ms < 1000 * SECONDS; ms += 200)
    {
        bench.AddSource(MakePoissonSource({0,
                                           DataRate("20Mbps"),
                                           MilliSeconds(ms + 100),
                                           {1000},
                                           MilliSeconds(ms),
                                           nullptr,
                                           ms}));
    }
    bench.AddSource(
        MakePoissonSource({1, DataRate("3.5Mbps"), Seconds(SECONDS), {1000}, Time(), nullptr, 1}));
    const auto verdicts = Measure(bench).verdicts;
    const auto rate = std::find_if(verdicts.begin(), verdicts.end(), [](const QosVerdict& v) {
        return v.trafficClass == 1;
    });
    ASSERT_NE(rate, verdicts.end());
    EXPECT_LE(rate->worstLagBytes, rate->allowedLagBytes);
}

TEST_F(RateBounds, AnEvenlySpacedClassDoesNotTakeThem)
{
    for (const char* bounds : {"4Mbps,6Mbps", "-,6Mbps"})
    {
        for (const bool even : {true, false})
        {
            const auto got =
                RunOffers("jobs", {{"RateBounds", bounds}}, {{10, true, 1500}, {8, even, 500}});
            EXPECT_GE(got.Mbps(1), 6 - LAG_MBPS) << bounds;
            EXPECT_GE(got.Mbps(0), bounds[0] == '-' ? 0 : 4 - LAG_MBPS) << bounds;
        }
    }
}

TEST_F(RateBounds, AFloodWithADeadlineDoesNotTakeThem)
{
    for (const char* lossBounds : {"-,-,-", "1%,-,-"})
    {
        for (const double mbps : {6.0, 20.0})
        {
            const auto got = RunOffers("jobs",
                                       {{"DelayBounds", "10ms,-,-"},
                                        {"LossBounds", lossBounds},
                                        {"RateBounds", "-,3Mbps,2Mbps"}},
                                       {{mbps}, {5}, {2.5, true}});
            SCOPED_TRACE(::testing::Message() << lossBounds << " " << mbps);
            EXPECT_GE(got.Mbps(1), 3 - LAG_MBPS);
            EXPECT_GE(got.Mbps(2), 2 - LAG_MBPS);
            const auto disc = DynamicCast<JobsQueueDisc>(got.disc);
            EXPECT_EQ(disc->GetRelaxations("RateBounds", 1) + disc->GetRelaxations("RateBounds", 2),
                      0U);
        }
    }
}

TEST_F(RateBounds, AFloodWithARateBoundOfItsOwnDoesNotTakeThem)
{
    const auto got = RunOffers(
        "jobs",
        {{"DelayBounds", "10ms,-,-"}, {"LossBounds", "-,-,1%"}, {"RateBounds", "3Mbps,4Mbps,-"}},
        {{20, false, 500}, {9}, {0.5}});
    EXPECT_GE(got.Mbps(0), 3 - LAG_MBPS);
    EXPECT_GE(got.Mbps(1), 4 - LAG_MBPS);
}

TEST_F(RateBounds, VoiceMayBorrowAgainOnceItsFloodIsOver)
{
    QosBench bench(
        MakeHelper(
            "jobs",
            {{"DelayBounds", "10ms,-,-"}, {"RateBounds", "-,4Mbps,3Mbps"}, {"MaxSize", "200p"}}),
        DataRate("10Mbps"));
    // Each burst takes 9 ms of the link, and is in time only if it may borrow.
    bench.AddSource([i = 0]() mutable {
        const Time time = MilliSeconds(50) * (i / 22) + MicroSeconds(100) * (i % 22);
        i++;
        return time < Seconds(SECONDS) ? std::optional(BenchPacket{time, 500, 0}) : std::nullopt;
    });
    bench.AddSource(MakeConstantSource({0, DataRate("20Mbps"), Seconds(1)}));
    bench.AddSource(MakeConstantSource({1, DataRate("6Mbps"), Seconds(SECONDS)}));
    bench.AddSource(MakeConstantSource({2, DataRate("5Mbps"), Seconds(SECONDS)}));
    uint64_t droppedInFlood = 0;
    Simulator::Schedule(Seconds(2), [&] {
        droppedInFlood =
            DynamicCast<JobsQueueDisc>(bench.GetQueueDisc())->GetClassCounters(0).droppedBytes;
    });
    const Result got = Measure(bench);
    EXPECT_GT(droppedInFlood, 0U);
    EXPECT_EQ(got.totals[0].droppedBytes, droppedInFlood);
}

TEST_F(RateBounds, AFloodWithALossBoundDoesNotTakeThem)
{
    const auto got =
        RunOffers("jobs", {{"RateBounds", "4Mbps,-"}, {"LossBounds", "-,5%"}}, {{6}, {15}});
    EXPECT_GE(got.Mbps(0), 4 - LAG_MBPS);
}

TEST_F(RateBounds, ALightClassIsServedBesideAFloodWithALossBound)
{
    const auto got = RunOffers("jobs",
                               {{"LossBounds", "1%,-"}, {"RateBounds", "-,2Mbps"}},
                               {{30, false, 200}, {1, false, 1500}});
    EXPECT_LT(got.totals[1].lossFraction, 0.05);
}

TEST_F(RateBounds, TheOrderCanNameTheBoundOfOneClass)
{
    // Class 1 floods. Only class 2's rate ranks above its deadline.
    const auto got =
        RunOffers("jobs",
                  {{"DelayBounds", "10ms,-,-"},
                   {"RateBounds", "-,3Mbps,2Mbps"},
                   {"RelaxationOrder", "RateBounds:3,DelayBounds,RateBounds,LossBounds"}},
                  {{12}, {5}, {5}});
    EXPECT_GE(got.Mbps(1), 3 - LAG_MBPS);
    EXPECT_LT(got.Mbps(2), 0.5);
    EXPECT_GT(DynamicCast<JobsQueueDisc>(got.disc)->GetRelaxations("RateBounds", 2), 1000U);
}

TEST_F(RateBounds, AnOrderMustPlaceEveryBoundOnce)
{
    auto make = [](const char* order) {
        MakeDisc("jobs", {{"LossBounds", "1%,2%"}, {"RelaxationOrder", order}});
    };
    make("LossBounds:1,LossBounds:2");
    EXPECT_REFUSAL(make("LossBounds:1"), "LossBounds:2 has no place");
    EXPECT_REFUSAL(make("LossBounds,LossBounds:3"), "not an order");
    EXPECT_REFUSAL(make("LossBounds,LossBounds:1,LossBounds:1"), "not an order");
}

} // namespace
} // namespace ns3::test
