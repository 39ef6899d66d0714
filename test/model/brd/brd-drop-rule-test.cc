// SPDX-License-Identifier: GPL-2.0-only

// Both drop rules and the accounts, on examples worked by hand.

#include "qos-testing.h"

#include "ns3/brd-queue-disc.h"
#include "ns3/double.h"

#include <cmath>

namespace ns3::test
{
namespace
{

using detail::BrdLossAccount;

constexpr uint32_t RESERVE_BYTES = 6400; //!< Of a class that sends packets of 100 bytes

/// \return the account of a class with packets of 100 bytes
BrdLossAccount
AccountAt(double allowance, double balance)
{
    BrdLossAccount account;
    account.SetAllowance(allowance);
    for (int n = 0; n < 2000; n++)
    {
        account.Earn(100, true);
    }
    account.Spend(std::lround((2 - balance) * RESERVE_BYTES));
    return account;
}

TEST(BrdLossAccount, ArrivalsEarnTheAllowanceAndLossesSpendIt)
{
    BrdLossAccount account;
    account.SetAllowance(0.25);
    for (int n = 0; n < 128; n++)
    {
        account.Earn(100, false);
    }
    EXPECT_DOUBLE_EQ(account.Balance(), 0.5);
    account.Spend(4800);
    EXPECT_DOUBLE_EQ(account.Balance(), -0.25);
    account.Spend(100000);
    EXPECT_DOUBLE_EQ(account.Balance(), -1);
}

TEST(BrdLossAccount, MoreThanOneReserveIsSavedOnlyUnderOverload)
{
    BrdLossAccount account = AccountAt(0.25, 1);
    account.Earn(100, false);
    EXPECT_DOUBLE_EQ(account.Balance(), 1);
    account.Earn(100, true);
    account.Earn(100, false);
    EXPECT_DOUBLE_EQ(account.Balance(), 1 + 25.0 / RESERVE_BYTES);
}

TEST(BrdLossAccount, OnlyALastingOverloadIsWrittenOff)
{
    for (const auto& [targetsOver, balanceAfter] : {std::pair{199, -1.0}, {200, 0.5}})
    {
        BrdLossAccount account = AccountAt(0.25, 0.5);
        account.NoteTarget(0.25);
        for (int n = 0; n < targetsOver; n++)
        {
            account.NoteTarget(0.4);
            account.Spend(100);
        }
        account.NoteTarget(0.1);
        EXPECT_DOUBLE_EQ(account.Balance(), balanceAfter);
    }
}

/// Classes with bounds of 10%, 20% and none.
struct ThreeClasses
{
    ThreeClasses(const std::vector<double>& targets, double firstBalance, double secondBalance)
        : state{0.5, targets, {AccountAt(0.1, firstBalance), AccountAt(0.2, secondBalance), {}}}
    {
        state.load = 0.5;
        rule.Review(state);
    }

    /// \return the probability that an arrival of a class, counted from 1, is dropped
    double At(uint32_t number, double occupancy) const
    {
        return rule.Probability(state, number - 1, occupancy);
    }

    detail::BrdState state;
    detail::BrdAccountingRule rule;
};

TEST(BrdPrintedRule, TheProbabilityIsTheTargetWhateverAClassHasLost)
{
    const ThreeClasses classes({0.1, 0.2, 0.5}, -1, 2);
    const detail::BrdPrintedRule rule;
    for (uint32_t i = 0; i < 3; i++)
    {
        EXPECT_EQ(rule.Probability(classes.state, i, 0.5), 0);
        EXPECT_EQ(rule.Probability(classes.state, i, 0.99), classes.state.targets[i]);
    }
}

TEST(BrdAccountingRule, WithEveryReserveInHandItIsThePapers)
{
    const ThreeClasses classes({0.1, 0.2, 0.5}, 1, 1);
    for (const uint32_t number : {1, 2, 3})
    {
        EXPECT_EQ(classes.At(number, 0.5), 0);
        EXPECT_DOUBLE_EQ(classes.At(number, 0.51), classes.state.targets[number - 1]);
        EXPECT_DOUBLE_EQ(classes.At(number, 1), classes.state.targets[number - 1]);
    }
}

TEST(BrdAccountingRule, TheBalanceMovesAClassBetweenNoLossAndTheWorstClasss)
{
    for (const auto& [balance, expected] :
         {std::pair{0.5, 0.0}, {0.75, 0.075}, {1.25, 0.325}, {2, 0.5}})
    {
        EXPECT_NEAR(ThreeClasses({0.1, 0.2, 0.5}, 1, balance).At(2, 0.6), expected, 1e-12);
    }
}

TEST(BrdAccountingRule, AnEmptyAccountGetsRoomFromThoseWhoCanAffordIt)
{
    const ThreeClasses classes({0, 0, 0}, 0, 0.5); // The room is 1 - 0.5^1.5, or 0.646.
    EXPECT_EQ(classes.At(3, 0.5), 0);
    EXPECT_EQ(classes.At(3, 0.51), 1);
    EXPECT_EQ(classes.At(2, 0.83), 0); // it yields 0.5 squared of the room
    EXPECT_EQ(classes.At(2, 0.84), 1);
    EXPECT_EQ(classes.At(1, 0.99), 0);
}

TEST(BrdAccountingRule, ADebtGetsRoomBelowTheThresholdButOnlyUnderOverload)
{
    EXPECT_EQ(ThreeClasses({0.1, 0.2, 0.5}, -1, 1).At(3, 0.12), 0);
    EXPECT_EQ(ThreeClasses({0.1, 0.2, 0.5}, -1, 1).At(3, 0.13), 1);
    EXPECT_EQ(ThreeClasses({0, 0, 0}, -1, 1).At(3, 0.13), 0);
}

TEST(BrdAccountingRule, EvenAClassInDebtYieldsSomeRoomToABetterOnesDebt)
{
    const ThreeClasses classes({0, 0, 0}, -1, -1); // half of seven eighths
    EXPECT_EQ(classes.At(2, 0.56), 0);
    EXPECT_EQ(classes.At(2, 0.57), 1);
}

TEST(BrdAccountingRule, ALongShadowQueueCostsAClassRoomButNeverTheEmptyBuffer)
{
    ThreeClasses classes({0, 0, 0}, 0, 0);
    classes.state.shadow = 0.75;
    EXPECT_EQ(classes.At(2, 0.99), 0);
    classes.state.shadow = 1.75; // half of the room
    EXPECT_EQ(classes.At(2, 0.67), 0);
    EXPECT_EQ(classes.At(2, 0.68), 1);

    ThreeClasses flooded({0.1, 0.9, 1}, -1, -1);
    flooded.state.shadow = 3;
    EXPECT_EQ(flooded.At(2, 0.12), 0);
    EXPECT_EQ(flooded.At(2, 0.13), 1);
}

TEST(BrdAccountingRule, ATargetAboveTheBoundCostsAClassRoomByWhatItSends)
{
    ThreeClasses classes({0.1, 1, 1}, 0, 0); // an excess of 0.8, and a room of 0.646
    classes.state.load = 1;
    EXPECT_EQ(classes.At(2, 0.48), 0);
    EXPECT_EQ(classes.At(2, 0.49), 1);
    classes.state.load = 0.1;
    EXPECT_EQ(classes.At(2, 0.94), 0);
    EXPECT_EQ(classes.At(2, 0.95), 1);
}

TEST(BrdShadowQueues, HoldAClassAndTheBetterOnesAndDrainAtTheLinksRate)
{
    detail::BrdShadowQueues shadows(3); // of four classes
    const auto arrive = [&](uint32_t number, double buffers, double now) {
        return shadows.Arrive(number - 1, {1000 * buffers, buffers}, now, 1000);
    };
    arrive(1, 0.25, 0);
    arrive(3, 1, 0);
    arrive(4, 1, 0);
    EXPECT_DOUBLE_EQ(arrive(2, 0.5, 0), 0.25);
    EXPECT_DOUBLE_EQ(arrive(2, 0, 0.5), 0.25);
    EXPECT_DOUBLE_EQ(arrive(3, 0, 0.5), 1.25);
    for (int n = 0; n < 100; n++)
    {
        arrive(3, 0.25, 0.5);
    }
    EXPECT_DOUBLE_EQ(arrive(3, 0, 0.5), 3);
    EXPECT_EQ(arrive(3, 0, 3.5), 0);
}

TEST(BrdAccountingRule, ABoundGivesWayOnlyWhenADebtConfirmsTheTarget)
{
    const ThreeClasses suspected({0.1, 0.4, 1}, 0, -0.25);
    EXPECT_EQ(suspected.At(2, 0.93), 0);
    EXPECT_EQ(suspected.At(2, 0.94), 1); // it yields half of its excess, 0.2, of the room
    const ThreeClasses flooding({0.1, 0.4, 1}, 0, -0.75);
    EXPECT_EQ(flooding.At(2, 0.74), 0.4);
    EXPECT_EQ(flooding.At(2, 0.75), 1); // it yields 0.4 of the room
}

/// Runs once for each way of asking for the paper's disc.
class BrdAsPrinted : public SimulationTest, public ::testing::WithParamInterface<Attributes>
{
  protected:
    Ptr<QosQueueDisc> Make(Attributes attributes)
    {
        attributes.insert(GetParam().begin(), GetParam().end());
        auto disc = MakeDisc("brd", attributes);
        using Sink = Callback<void, const std::vector<double>&>;
        disc->TraceConnectWithoutContext("ArrivalRates",
                                         Sink([this](const std::vector<double>& v) { rates = v; }));
        disc->TraceConnectWithoutContext("LossTargets", Sink([this](const std::vector<double>& v) {
                                             targets = v;
                                         }));
        return disc;
    }

    std::vector<double> rates;
    std::vector<double> targets;
};

TEST_P(BrdAsPrinted, TheEstimateRisesFromZeroByAnEighthEachMillisecond)
{
    const auto disc = Make({{"LossBounds", "10%,-"}});
    disc->Enqueue(MakePacket(0, 1000)); // 8 Mbps for one interval
    Wait(MicroSeconds(999));
    disc->Enqueue(MakePacket(3, 500));
    EXPECT_EQ(rates, (std::vector<double>{0, 0}));
    Wait(MicroSeconds(2));
    disc->Enqueue(MakePacket(0, 1000));
    EXPECT_EQ(rates, (std::vector<double>{1e6, 0.5e6}));
    Wait(MilliSeconds(1));
    disc->Enqueue(MakePacket(0, 1000));
    EXPECT_EQ(rates, (std::vector<double>{1.875e6, 0.4375e6}));
}

TEST_P(BrdAsPrinted, DropsAtRandomOnlyAboveTheThreshold)
{
    const auto disc = Make({{"LossBounds", "0,-"}, {"MaxSize", "100p"}, {"Alpha", "1"}});
    disc->Enqueue(MakePacket(0, 1250)); // the whole link for one interval
    disc->Enqueue(MakePacket(3, 500));
    Wait(MicroSeconds(1500));
    for (int n = 0; n < 60; n++)
    {
        disc->Enqueue(MakePacket(3));
    }
    EXPECT_EQ(rates, (std::vector<double>{10e6, 4e6}));
    EXPECT_EQ(targets, (std::vector<double>{0, 1}));
    EXPECT_EQ(disc->GetNPackets(), 51U);
    EXPECT_EQ(disc->GetStats().GetNDroppedPackets(BrdQueueDisc::RANDOM_DROP), 11U);

    disc->SetAttribute("DropThreshold", DoubleValue(0.9));
    EXPECT_TRUE(disc->Enqueue(MakePacket(3)));

    Wait(MilliSeconds(1)); // all 61 packets count toward the rate, dropped or not
    disc->Enqueue(MakePacket(3));
    EXPECT_EQ(rates, (std::vector<double>{0, 61 * 4e6}));
}

TEST_P(BrdAsPrinted, KeepsNoRoomSoABurstCostsTheBestClassToo)
{
    const auto disc = Make({{"LossBounds", "0,-"}, {"MaxSize", "100p"}});
    for (int n = 0; n < 100; n++)
    {
        EXPECT_TRUE(disc->Enqueue(MakePacket(3)));
    }
    EXPECT_FALSE(disc->Enqueue(MakePacket(0)));
    EXPECT_EQ(disc->GetStats().GetNDroppedPackets(BrdQueueDisc::OVERFLOW_DROP), 1U);
}

TEST_P(BrdAsPrinted, CountsTheDropsThatABoundDoesNotCover)
{
    const auto disc = DynamicCast<BrdQueueDisc>(Make({{"LossBounds", "25%,-"}, {"MaxSize", "6p"}}));
    uint64_t traced = 0;
    disc->TraceConnectWithoutContext(
        "Relaxed",
        Callback<void, const char*, uint32_t>([&](const char*, uint32_t) { traced++; }));
    for (int n = 0; n < 11; n++) // Two lost of eight are a quarter, and three more are beyond it.
    {
        disc->Enqueue(MakePacket(0));
    }
    disc->Enqueue(MakePacket(3));
    EXPECT_EQ(disc->GetRelaxations("LossBounds", 0), 3U);
    EXPECT_EQ(traced, 3U);
}

INSTANTIATE_TEST_SUITE_P(Brd,
                         BrdAsPrinted,
                         ::testing::Values(Attributes{{"AsPrinted", "true"}},
                                           Attributes{{"SamplingInterval", "1ms"}}));

using BrdByDefault = SimulationTest;

TEST_F(BrdByDefault, KeepsHalfOfTheBufferForAClassThatMayLoseNothing)
{
    const auto disc = MakeDisc("brd", {{"LossBounds", "0,-"}, {"MaxSize", "100p"}});
    for (int n = 0; n < 100; n++)
    {
        disc->Enqueue(MakePacket(3));
    }
    EXPECT_EQ(disc->GetNPackets(), 51U);
    for (int n = 0; n < 49; n++)
    {
        EXPECT_TRUE(disc->Enqueue(MakePacket(0)));
    }
}

} // namespace
} // namespace ns3::test
