// SPDX-License-Identifier: GPL-2.0-only

// Each disc keeps what a simple reference keeps on the same packets. The experiment
// feasible-services counts this over hundreds of other draws.

#include "../../examples/feasible-service.h"
#include "qos-testing.h"

namespace ns3::test
{
namespace
{

using feasible::Family;

class Feasible : public SimulationTest, public ::testing::WithParamInterface<Family>
{
};

TEST_P(Feasible, WhatAReferenceKeepsIsKeptOrNarrowlyMissed)
{
    std::vector<std::string> discs{"jobs", "jobs-feedback"};
    if (GetParam() != Family::VOICE && GetParam() != Family::VOICE_FLOODS)
    {
        discs.emplace_back("proportional");
    }
    int missed = 0;
    for (uint32_t draw = 0; draw < 2; draw++)
    {
        const feasible::Service service(GetParam(), draw);
        for (const std::string& disc : discs)
        {
            const feasible::Outcome outcome = service.Try(PerHopQosHelper(disc));
            missed += outcome.IsKept() ? 0 : 1;
            EXPECT_LE(outcome.lateFraction, 0.001) << disc << ", draw " << draw;
            EXPECT_LE(outcome.lossOverBound, 2) << disc << ", draw " << draw;
        }
    }
    EXPECT_LE(missed, 1);
}

TEST_P(Feasible, AFifoDoesNotKeepThem)
{
    uint32_t draw = 0;
    while (draw < 5 && feasible::Service(GetParam(), draw).Try(PerHopQosHelper("fifo")).IsKept())
    {
        draw++;
    }
    EXPECT_LT(draw, 5U);
}

using HardDraws = SimulationTest;

TEST_F(HardDraws, SmallPacketsThatMayNotBeLostGetTheLinkBeforeTheyFillTheBuffer)
{
    for (const uint32_t draw : {211, 10773})
    {
        const feasible::Service service(Family::LOSS, draw);
        EXPECT_TRUE(service.Try(PerHopQosHelper("jobs")).IsKept()) << draw;
        EXPECT_TRUE(service.Try(PerHopQosHelper("proportional")).IsKept()) << draw;
    }
}

TEST_F(HardDraws, APacketThatTakesLongerToSendThanItsBoundDoesNotUpsetTheRatios)
{
    const feasible::Service service(Family::RATIOS, 448);
    EXPECT_TRUE(service.Try(PerHopQosHelper("jobs")).IsKept());
    EXPECT_TRUE(service.Try(PerHopQosHelper("proportional")).IsKept());
}

TEST_F(HardDraws, JobsSendsAPacketLateIfItsClassIsTooSmallToLoseOne)
{
    const auto outcome = feasible::Service(Family::VOICE, 1015).Try(PerHopQosHelper("jobs"));
    EXPECT_DOUBLE_EQ(outcome.lateFraction, 1.0 / 940);
    EXPECT_EQ(outcome.lossOverBound, 0);
}

TEST_F(HardDraws, APacketThatWouldOutlastADelayBoundWaitsForShorterOnes)
{
    // On half the link, 1,500 bytes of class 3 take 12 ms. The bound is 7.5 ms.
    const feasible::Service service(Family::DEADLINES, 3027);
    EXPECT_TRUE(service.Try(PerHopQosHelper("jobs"), 0.5).IsKept());
    EXPECT_TRUE(service.Try(PerHopQosHelper("proportional"), 0.5).IsKept());
}

TEST_F(HardDraws, JobsLendsNothingToAFloodWithADeadline)
{
    for (const uint32_t draw : {4, 15, 21, 30})
    {
        feasible::Service service(Family::VOICE_FLOODS, draw);
        EXPECT_LE(service.Try(PerHopQosHelper("jobs")).lagBuffers, 1) << draw;
        service.guarantees.erase("LossBounds");
        EXPECT_LE(service.Try(PerHopQosHelper("jobs")).lagBuffers, 1) << draw;
    }
}

TEST_F(HardDraws, JobsDoesNotTakeOneBurstThatOverflowsForAFlood)
{
    for (const uint32_t draw : {10361, 10964})
    {
        EXPECT_TRUE(feasible::Service(Family::VOICE, draw).Try(PerHopQosHelper("jobs")).IsKept());
    }
}

TEST_F(HardDraws, BrdDoesNotShutOutALightClassForABetterOnesBurst)
{
    for (const uint32_t draw : {3107, 10295})
    {
        EXPECT_TRUE(feasible::Service(Family::LOSS, draw).Try(PerHopQosHelper("brd")).IsKept());
    }
}

TEST_F(HardDraws, AFloodThatIsOverItsBoundDoesNotBackUpTheBetterClasses)
{
    const feasible::Service service(Family::FLOODS, 72);
    EXPECT_TRUE(service.Try(PerHopQosHelper("jobs")).IsKept());
    EXPECT_TRUE(service.Try(PerHopQosHelper("proportional")).IsKept());
}

TEST_F(HardDraws, BrdMakesRoomForTheBetterClassesBeforeItsEstimateShowsAFlood)
{
    for (const uint32_t draw : {15, 31})
    {
        EXPECT_TRUE(feasible::Service(Family::FLOODS, draw).Try(PerHopQosHelper("brd")).IsKept());
    }
}

std::string
FamilyName(const ::testing::TestParamInfo<Family>& info)
{
    const std::array names{"Deadlines", "Voice", "Loss", "Ratios", "Floods", "VoiceFloods"};
    return names.at(static_cast<std::size_t>(info.param));
}

INSTANTIATE_TEST_SUITE_P(Families,
                         Feasible,
                         ::testing::Values(Family::DEADLINES,
                                           Family::VOICE,
                                           Family::LOSS,
                                           Family::RATIOS,
                                           Family::FLOODS,
                                           Family::VOICE_FLOODS),
                         FamilyName);

} // namespace
} // namespace ns3::test
