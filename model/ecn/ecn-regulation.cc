// SPDX-License-Identifier: GPL-2.0-only

#include "ecn-regulation.h"

#include <algorithm>

namespace ns3::detail
{
namespace
{

/// \return the time that the class has left to send its backlog in
double
Slack(const RegulatedClass& c)
{
    return std::max(0.0, c.delayBound - c.delay);
}

/// \return the projected least rate; no class can be given more than the link
double
Floor(const RegulatedClass& c, double linkRate)
{
    const double forDelay = c.projectedBytes > 0 ? c.projectedBytes / Slack(c) : 0;
    return std::max(c.rateBound, std::min(forDelay, linkRate));
}

} // namespace

bool
RegulationExcess(const std::vector<RegulatedClass>& classes,
                 double linkRate,
                 std::vector<double>& excess)
{
    double floors = 0;
    for (const RegulatedClass& c : classes)
    {
        floors += Floor(c, linkRate);
    }
    bool any = false;
    excess.assign(classes.size(), 0);
    for (std::size_t n = 0; n < classes.size(); n++)
    {
        const RegulatedClass& c = classes[n];
        if (std::isfinite(c.delayBound))
        {
            const double available = std::max(c.rateBound, linkRate - floors + Floor(c, linkRate));
            excess[n] = std::max(0.0, c.projectedBytes - available * Slack(c));
            any = any || excess[n] > 0;
        }
    }
    return any;
}

double
SparedMultiple(double sumOfRateBounds, double linkRate)
{
    return 3 * sumOfRateBounds <= linkRate ? 2 : (1 + linkRate / sumOfRateBounds) / 2;
}

} // namespace ns3::detail
