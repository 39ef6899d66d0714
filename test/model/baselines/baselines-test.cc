// SPDX-License-Identifier: GPL-2.0-only

#include "conformance.h"

#include "ns3/qos-bench.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <random>

namespace ns3::test
{
namespace
{

using Baseline = SimulationTest;

/// A class that sends packets of one size, evenly spaced, on a link of 10 Mbps.
struct EvenFlow
{
    double mbps;
    uint32_t bytes = 500;
};

/// \return each class's rate in Mbps, over two seconds that follow one second to settle
std::vector<double>
RatesOf(const PerHopQosHelper& qos,
        const std::vector<EvenFlow>& flows,
        const char* settledLink = "10Mbps")
{
    QosBench bench(qos, DataRate("10Mbps"));
    for (uint32_t i = 0; i < flows.size(); i++)
    {
        const DataRate rate(uint64_t(flows[i].mbps * 1e6));
        bench.AddSource(MakeConstantSource({i, rate, Seconds(3), {flows[i].bytes}}));
    }
    const auto disc = DynamicCast<QosQueueDisc>(bench.GetQueueDisc());
    Wait(Seconds(0.2));
    bench.SetLinkRate(DataRate(settledLink));
    Wait(Seconds(0.8));
    std::vector<double> rates(flows.size());
    for (const double sign : {-1, 1})
    {
        for (uint32_t i = 0; i < flows.size(); i++)
        {
            rates[i] += sign * disc->GetClassCounters(i).sentBytes * 8e-6 / 2;
        }
        Wait(Seconds(2));
    }
    Simulator::Destroy();
    return rates;
}

void
ExpectRates(const std::vector<double>& measured, const std::vector<double>& expected)
{
    for (std::size_t i = 0; i < expected.size(); i++)
    {
        EXPECT_NEAR(measured[i], expected[i], 0.03) << "class " << i + 1;
    }
}

/// Offers a packet of each class that a digit names, counted from 1.
void
Offer(const Ptr<QosQueueDisc>& disc, const std::string& classes, uint32_t bytes = 500)
{
    for (const char digit : classes)
    {
        disc->Enqueue(MakePacket(digit - '1', bytes));
    }
}

/// \return the classes of all that the disc holds, in the order in which it sends them
std::string
Drain(const Ptr<QosQueueDisc>& disc)
{
    const QosDscpMap map = disc->GetService().dscpMap;
    std::string classes;
    while (const auto item = disc->Dequeue())
    {
        classes += std::to_string(map.GetClass(*item) + 1);
    }
    return classes;
}

TEST_F(Baseline, PriorityGivesTheMeanWaitsOfCobhamsFormula)
{
    // W_k = W_0 / ((1 - s_(k-1)) (1 - s_k)), where s_k is the load of classes 1 to k, and W_0 is
    // the load times E[S^2] / 2 E[S]. The two sizes take 0.2 and 1 ms.
    const Workload workload{{0.2, 0.25, 0.25}, 60000, {250, 1250}};
    const double residual = 0.7 * ((0.04e-6 + 1e-6) / 2) / (2 * 0.6e-3);
    const auto totals = RunOnBench(MakeHelper("priority", {{"Classes", "3"}}), workload);
    double ahead = 0;
    for (uint32_t k = 0; k < 3; k++)
    {
        const double wait = residual / ((1 - ahead) * (1 - ahead - workload.loads[k]));
        EXPECT_NEAR(totals[k].meanDelaySeconds / wait, 1, 0.07) << "class " << k + 1;
        ahead += workload.loads[k];
    }
}

TEST_F(Baseline, UnderPriorityTheWorstClassMakesRoom)
{
    const auto disc = MakeDisc("priority", {{"MaxSize", "4p"}});
    Offer(disc, "4432114");
    EXPECT_EQ(Drain(disc), "1123");
}

TEST_F(Baseline, DrrKeepsTheFairnessBoundAtEveryStep)
{
    // After k rounds a class that is always backlogged has sent k quanta, less under one packet.
    // Classes are at most one round apart. The quanta here are 1500 and 500 bytes.
    const auto disc = MakeDisc("drr", {{"Classes", "2"}, {"Weights", "3,1"}, {"MaxSize", "4000p"}});
    const std::vector<double> quanta{1500, 500};
    const uint32_t largest = 1500;
    std::mt19937 random(1);
    for (int n = 0; n < 2000; n++)
    {
        disc->Enqueue(MakePacket(0, 40 + random() % (largest - 39)));
        disc->Enqueue(MakePacket(3, n % 2 == 0 ? largest : 40));
    }
    for (int n = 0; n < 2000; n++)
    {
        disc->Dequeue();
        const double lead = disc->GetClassCounters(0).sentBytes / quanta[0] -
                            disc->GetClassCounters(1).sentBytes / quanta[1];
        ASSERT_LE(lead, 1 + largest / quanta[1]);
        ASSERT_GE(lead, -1 - largest / quanta[0]);
    }
}

TEST_F(Baseline, DrrSharesBytesByWeightWhateverThePacketSizes)
{
    for (const char* buffer : {"200p", "100kB"})
    {
        const auto qos =
            MakeHelper("drr", {{"Classes", "3"}, {"Weights", "5,3,2"}, {"MaxSize", buffer}});
        ExpectRates(RatesOf(qos, {{7, 1500}, {4, 200}, {20, 900}}), {5, 3, 2});
    }
}

TEST_F(Baseline, DrrGivesTheRateBoundsAndSharesTheRestAlsoOnALinkThatSlows)
{
    const auto qos = MakeHelper("drr", {{"RateBounds", "-,6Mbps,-"}, {"MaxSize", "100p"}});
    ExpectRates(RatesOf(qos, {{8}, {8}, {8, 1500}}), {2, 6, 2});
    ExpectRates(RatesOf(qos, {{8}, {8}, {8, 1500}}, "8Mbps"), {1, 6, 1});
    ExpectRates(RatesOf(qos, {{1}, {8}, {8, 1500}}), {1, 6.75, 2.25});
}

TEST_F(Baseline, UnderDrrTheClassFurthestOverItsShareMakesRoom)
{
    const auto disc = MakeDisc("drr", {{"Weights", "1,1,2,4"}, {"MaxSize", "8p"}});
    Offer(disc, "111111112222222233333333444444441234");
    std::string held = Drain(disc);
    std::sort(held.begin(), held.end());
    EXPECT_EQ(held, "12334444");
}

TEST_F(Baseline, AClassWhoseShareOfTheBufferIsUnderOnePacketStillGetsItsRate)
{
    // 64 kbps of 10 Mbps are 0.64 packets of the one buffer, and 320 bytes of the other.
    for (const char* disc : {"drr", "llq"})
    {
        for (const auto& [buffer, bytes] : {std::pair{"100p", 200U}, {"50kB", 1500U}})
        {
            const auto qos = MakeHelper(disc, {{"RateBounds", "64kbps,-,-"}, {"MaxSize", buffer}});
            EXPECT_NEAR(RatesOf(qos, {{0.06, bytes}, {8}, {8}})[0], 0.06, 0.01) << disc << buffer;
        }
    }
}

TEST_F(Baseline, DrrServesTheLightestWeightWithoutCountingItsRoundsOneByOne)
{
    const auto disc = MakeDisc("drr", {{"Weights", "1e-6,1,1,1e6"}});
    Offer(disc, "1144", 65535); // class 1 needs 4e13 rounds for each
    EXPECT_EQ(Drain(disc), "4411");
}

TEST_F(Baseline, DrrRefusesWeightsThatItCannotUse)
{
    EXPECT_REFUSAL(MakeDisc("drr", {{"Weights", "2,1"}}), "Weights=2,1: there are 4 classes");
    EXPECT_REFUSAL(MakeDisc("drr", {{"Weights", "2,1,0,1"}}), "Weights=2,1,0,1: out of range");
    EXPECT_REFUSAL(MakeDisc("drr", {{"Weights", "2,1,x,1"}}), "Weights=2,1,x,1: ");
}

TEST_F(Baseline, RateBoundsBeyondTheLinkBringAWarning)
{
    for (const char* disc : {"drr", "llq"})
    {
        ::testing::internal::CaptureStderr();
        MakeDisc(disc, {{"RateBounds", "6Mbps,4Mbps"}});
        EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");
        ::testing::internal::CaptureStderr();
        MakeDisc(disc, {{"RateBounds", "6Mbps,5Mbps"}});
        EXPECT_NE(::testing::internal::GetCapturedStderr().find("add up to 11 Mbps"),
                  std::string::npos);
    }
}

TEST_F(Baseline, TheLinksRateIsAskedForOnlyIfTheServiceNeedsIt)
{
    const auto start = [](const char* disc, const char* guarantee, const char* value) {
        return MakeDisc(disc, {{guarantee, value}, {"LinkRate", "0"}})->Enqueue(MakePacket(0));
    };
    EXPECT_TRUE(start("priority", "DelayBounds", "1ms,-"));
    EXPECT_TRUE(start("drr", "RateBounds", "1Mbps,2Mbps"));
    EXPECT_TRUE(start("llq", "LossBounds", "1%,-"));
    EXPECT_TRUE(start("wred", "RateBounds", "1Mbps,-"));
    EXPECT_REFUSAL(start("drr", "RateBounds", "1Mbps,-"), "set LinkRate");
    EXPECT_REFUSAL(start("llq", "DelayBounds", "1ms,-"), "set LinkRate");
    EXPECT_REFUSAL(start("wred", "DelayBounds", "1ms,-"), "set LinkRate");
}

TEST_F(Baseline, LlqServesTheTightestBoundFirstAndTheRestInTurn)
{
    const auto disc = MakeDisc("llq", {{"DelayBounds", "-,50ms,20ms,-"}});
    Offer(disc, "11442233", 1500);
    EXPECT_EQ(Drain(disc), "33221414");
}

TEST_F(Baseline, LlqHoldsAFloodToWhatTheRateBoundsLeave)
{
    // Of the 4 Mbps that are left, 1% is for class 4.
    const auto qos = MakeHelper(
        "llq",
        {{"DelayBounds", "10ms,-,-,-"}, {"RateBounds", "-,4Mbps,2Mbps,-"}, {"MaxSize", "100p"}});
    ExpectRates(RatesOf(qos, {{20}, {8, 1500}, {8, 300}, {8}}), {3.96, 4, 2, 0.04});
}

TEST_F(Baseline, UnderLlqTheClassesWithNoBoundShareWhatPriorityAndTheRateBoundsLeave)
{
    const auto qos = MakeHelper(
        "llq",
        {{"DelayBounds", "10ms,-,-,-"}, {"RateBounds", "1Mbps,4Mbps,-,-"}, {"MaxSize", "100p"}});
    ExpectRates(RatesOf(qos, {{2, 200}, {9}, {9, 1500}, {9}}), {2, 4, 2, 2});
}

TEST_F(Baseline, LlqKeepsARateBoundWhenTheFloodHasFilledTheBufferFirst)
{
    QosBench bench(
        MakeHelper("llq",
                   {{"DelayBounds", "10ms,-"}, {"RateBounds", "-,6Mbps"}, {"MaxSize", "50p"}}),
        DataRate("10Mbps"));
    bench.AddSource(MakeConstantSource({0, DataRate("20Mbps"), Seconds(2)}));
    bench.AddSource(MakeConstantSource({1, DataRate("8Mbps"), Seconds(2), {500}, Seconds(1)}));
    Wait(Seconds(2));
    const auto disc = DynamicCast<QosQueueDisc>(bench.GetQueueDisc());
    // Alone, the flood has the whole link. Then class 2 is at most a buffer behind its bound.
    EXPECT_NEAR(disc->GetClassCounters(0).sentBytes, 14e6 / 8, 50 * 500 + 500);
    EXPECT_GE(disc->GetClassCounters(1).sentBytes, 6e6 / 8 - 50 * 500 - 500);
}

TEST_F(Baseline, LlqLeavesAClassWithNoBoundItsTrickleThoughAFloodFillsTheBuffer)
{
    // The buffer overflows before the policer acts. A packet of class 2 still gets out each time
    // the allowance of 50 ms is spent and the buffer of 8 ms has drained: 0.07 Mbps.
    const auto qos = MakeHelper("llq", {{"DelayBounds", "50ms,-"}, {"MaxSize", "20p"}});
    EXPECT_GT(RatesOf(qos, {{20}, {5}})[1], 0.05);
}

TEST_F(Baseline, UnderLlqAFloodInALooserClassCostsATighterOneNothing)
{
    const auto qos = MakeHelper(
        "llq",
        {{"DelayBounds", "5ms,20ms,-"}, {"RateBounds", "-,-,4Mbps"}, {"MaxSize", "200p"}});
    const auto totals = RunOnBench(qos, {{0.2, 1.5, 0.8}, 20000});
    EXPECT_EQ(totals[0].droppedPackets, 0U);
    EXPECT_LT(totals[0].maxDelaySeconds, 0.005);
    EXPECT_NEAR(totals[0].throughputBps + totals[1].throughputBps, 6e6, 0.05e6);
    EXPECT_EQ(totals[1].drops.at("Policed").packets, totals[1].droppedPackets);
}

TEST_F(Baseline, UnderLlqAFloodInATighterClassLeavesALooserOneItsRateBound)
{
    const auto qos = MakeHelper(
        "llq",
        {{"DelayBounds", "5ms,50ms,-"}, {"RateBounds", "-,3Mbps,2Mbps"}, {"MaxSize", "200p"}});
    ExpectRates(RatesOf(qos, {{12}, {6}, {6}}), {5, 3, 2});
}

TEST_F(Baseline, LlqAllowsTheBurstThatTheLinkSendsWithinTheBound)
{
    // 10 ms are 25 packets, so the 26th still waits no longer.
    const auto disc = MakeDisc("llq", {{"DelayBounds", "10.1ms,-,-,-"}});
    Offer(disc, "4" + std::string(40, '1'));
    EXPECT_EQ(Drain(disc), std::string(26, '1') + "4");
}

TEST_F(Baseline, WredIsOneFifoThatDropsTheArrivalOnOverflow)
{
    const auto disc = MakeDisc("wred", {{"MaxSize", "10kB"}});
    Offer(disc, "423141");
    Offer(disc, "1", 7500);
    EXPECT_EQ(Drain(disc), "423141");
}

TEST_F(Baseline, WredSettlesWhereAProfileGivesTheLossThatFitsTheLink)
{
    // Class 2 must lose 5%, half of its greatest probability. Its profile runs from 1/4 to 1/2 of
    // the buffer, so the queue settles at 3/8, which is 75 packets or 30 ms.
    QosBench bench(MakeHelper("wred", {{"Classes", "2"}, {"MaxSize", "200p"}}), DataRate("10Mbps"));
    bench.AddSource(MakeConstantSource({0, DataRate("2.4Mbps"), Seconds(8)}));
    bench.AddSource(MakeConstantSource({1, DataRate("8Mbps"), Seconds(8)}));
    const auto disc = DynamicCast<QosQueueDisc>(bench.GetQueueDisc());
    Wait(Seconds(2));
    double meanPackets = 0;
    for (int n = 0; n < 500; n++)
    {
        Wait(MilliSeconds(11));
        meanPackets += disc->GetNPackets() / 500.0;
    }
    EXPECT_NEAR(meanPackets, 75, 4);
    EXPECT_EQ(disc->GetClassCounters(0).droppedPackets, 0U);
}

TEST_F(Baseline, WredDropsTheWorstClassesFirst)
{
    const auto qos = MakeHelper("wred", {{"Classes", "3"}, {"MaxSize", "200p"}});
    const auto rates = RatesOf(qos, {{6}, {6}, {6}});
    EXPECT_NEAR(rates[0], 6, 0.03);
    EXPECT_NEAR(rates[1], 4, 0.1);
    EXPECT_NEAR(rates[2], 0, 0.1);
}

TEST_F(Baseline, WredKeepsItsQueueWithinTheTightestDelayBound)
{
    const auto qos = MakeHelper("wred", {{"DelayBounds", "20ms,1s,-"}});
    const auto totals = RunOnBench(qos, {{0.9, 0.6, 0.6}, 10000, {40, 576, 1500}});
    EXPECT_LE(totals[0].maxDelaySeconds, 0.02);
    EXPECT_GT(totals[0].meanDelaySeconds, 0.005);
}

TEST_F(Baseline, WredForgetsItsAverageWhileIdle)
{
    const auto disc = MakeDisc("wred", {{"MaxSize", "40p"}});
    Offer(disc, std::string(200, '1') + "4");
    EXPECT_EQ(Drain(disc).find('4'), std::string::npos);
    Offer(disc, "4444");
    EXPECT_EQ(Drain(disc), "4444");
}

const Attributes MIXED_SERVICE{{"DelayBounds", "5ms,30ms,-,-"}, {"RateBounds", "-,1Mbps,4Mbps,-"}};

INSTANTIATE_TEST_SUITE_P(Baselines,
                         Conformance,
                         ::testing::Values(DiscCase{"Priority", "priority", MIXED_SERVICE},
                                           DiscCase{"Drr", "drr", MIXED_SERVICE},
                                           DiscCase{"Llq", "llq", MIXED_SERVICE},
                                           DiscCase{"Wred", "wred", MIXED_SERVICE}),
                         CaseName);

} // namespace
} // namespace ns3::test
