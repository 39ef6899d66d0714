// SPDX-License-Identifier: GPL-2.0-only

#include "brd-loss-targets.h"

#include "ns3/qos-refusal.h"

#include <algorithm>
#include <numeric>

namespace ns3
{
namespace
{

/// Eq. 7.
std::vector<double>
TargetsWithoutLimits(const std::vector<double>& rates,
                     double capacity,
                     const std::vector<double>& bounds)
{
    std::vector<double> targets(rates.size(), 1.0);
    double left = capacity;
    double offered = std::accumulate(rates.begin(), rates.end(), 0.0); // by class k and the worse
    for (std::size_t k = 0; k < rates.size(); k++)
    {
        const double bound = k + 1 < rates.size() ? bounds[k] : 1;
        const double equalLoss = offered > left ? 1 - left / offered : 0;
        if (equalLoss <= bound)
        {
            const double betterClass = k > 0 ? targets[k - 1] : 0; // guards against rounding only
            std::fill(targets.begin() + k, targets.end(), std::max(equalLoss, betterClass));
            break;
        }
        const double kept = rates[k] * (1 - bound);
        if (kept > left)
        {
            targets[k] = 1 - left / rates[k];
            break;
        }
        targets[k] = bound;
        left -= kept;
        offered -= rates[k];
    }
    return targets;
}

} // namespace

std::vector<double>
BrdLossTargets(const std::vector<double>& rates,
               double capacity,
               const std::vector<double>& bounds,
               const std::vector<double>& limits)
{
    const std::size_t classes = rates.size();
    if (bounds.size() != classes || (!limits.empty() && limits.size() != classes))
    {
        detail::Stop("BrdLossTargets: the lists differ in length; give each one entry per class");
    }
    if (limits.empty())
    {
        return TargetsWithoutLimits(rates, capacity, bounds);
    }

    // Eq. 8: each level keeps what its limit allows, and spills the rest to the next.
    std::vector<double> kept(classes);
    std::vector<double> keptShare(classes);
    double spilled = 0;
    for (std::size_t i = 0; i < classes; i++)
    {
        const double pool = rates[i] + spilled;
        kept[i] = i + 1 < classes ? std::min(pool, limits[i]) : pool;
        keptShare[i] = pool > 0 ? kept[i] / pool : 1;
        spilled = pool - kept[i];
    }

    // Eq. 9 and 10: what a level spills fares like all the traffic that enters the next level.
    std::vector<double> targets = TargetsWithoutLimits(kept, capacity, bounds);
    for (std::size_t i = classes - 1; i-- > 0;)
    {
        targets[i] += (1 - keptShare[i]) * (targets[i + 1] - targets[i]);
    }
    return targets;
}

} // namespace ns3
