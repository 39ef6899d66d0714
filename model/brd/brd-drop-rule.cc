// SPDX-License-Identifier: GPL-2.0-only

#include "brd-drop-rule.h"

#include <algorithm>
#include <cmath>

namespace ns3::detail
{
namespace
{

/// A debt, in reserves, that one unlucky burst does not explain.
constexpr double DEEP_DEBT = 0.5;

/// The part of the room that even a class with nothing to spare yields, per unit of pressure.
constexpr double FORCED_YIELD = 0.5;

/// The load at which a class's excess has a weight of 1.
constexpr double HEAVY_LOAD = 0.5;

/// A longer shadow queue, in buffers, may be the start of a flood.
constexpr double LONG_SHADOW = 0.75;

/// How soon the room grows as a balance falls. Much more would cost steady traffic its targets.
constexpr double ROOM_GROWTH = 1.5;

/// \return how far a balance, up to 1, can stand in for room. A small one is gone in one burst.
double
Cover(double balance)
{
    return balance > 0 ? std::min(balance * balance, 1.0) : balance;
}

} // namespace

double
BrdPrintedRule::Probability(const BrdState& state, uint32_t trafficClass, double occupancy) const
{
    return occupancy > state.threshold ? state.targets[trafficClass] : 0;
}

void
BrdAccountingRule::Review(const BrdState& state)
{
    m_demands.clear();
    Demand demand;
    for (const BrdLossAccount& account : state.accounts)
    {
        m_demands.push_back(demand);
        if (account.Balance() < demand.leastBalance)
        {
            // No room at a balance of 1, and more than all above the threshold at 0.
            const double shortfall = 1 - Cover(account.Balance());
            demand = {account.Balance(), 1 - std::pow(state.threshold, ROOM_GROWTH * shortfall)};
        }
    }
}

double
BrdAccountingRule::Probability(const BrdState& state, uint32_t trafficClass, double occupancy) const
{
    // A debt may last for ever, and is no reason to waste the buffer of a link that has time left.
    if (occupancy <= state.threshold && !state.IsOverloaded())
    {
        return 0;
    }
    const BrdLossAccount& account = state.accounts[trafficClass];
    const Demand& demand = m_demands[trafficClass];
    const double balance = account.Balance();
    const double target = state.targets[trafficClass];

    // A burst can make the rates look as if the bound could not hold, so a debt must confirm it.
    const double excess = std::max(target - account.Allowance(), 0.0);
    const bool givesWay = excess > 0 && std::min(balance, demand.leastBalance) < -DEEP_DEBT;

    // A class yields room as far as it can afford to. Of those that give way, the worse yield more.
    // The pressure on one that cannot is its own flood, as the rates or its shadow queue show it,
    // and a better class's debt. A better class's burst raises the target of a light class too, so
    // the excess weighs by what the class sends.
    const double flood =
        excess * state.load / HEAVY_LOAD + std::max(state.shadow - LONG_SHADOW, 0.0);
    const double forced = std::min(FORCED_YIELD * (flood - demand.leastBalance), 1.0);
    const double yielded = std::max(givesWay ? target : Cover(balance), forced);
    if (occupancy > 1 - yielded * demand.room)
    {
        return 1;
    }
    if (occupancy <= state.threshold)
    {
        return 0;
    }

    // From 0 for an empty account to the worst class's target for a full one.
    const double worst = state.targets.back();
    return givesWay ? target : std::clamp(target + (balance - 1) * worst, 0.0, worst);
}

} // namespace ns3::detail
