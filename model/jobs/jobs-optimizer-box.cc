// SPDX-License-Identifier: GPL-2.0-only

#include "jobs-optimizer-solver.h"
#include "jobs-rates.h"

#include "ns3/qos-service.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::detail
{

bool
SolveInBox(JobsGroup& group, const double* before, double tolerance)
{
    using Numbers = std::array<double, QosService::MAX_CLASSES>;
    const std::size_t n = group.size;

    // Let x_j stretch the ratio of classes j and j - 1. That lengthens by x_j the delays from j on,
    // and lowers their rates by x_j s_i. All delays then shrink alike until the link is full again.
    Numbers s;      // -dr_i / d ln(delay_i)
    Numbers change; // r_i - r_i before, as the x_j stand
    double total = 0;
    double totalSquares = 0;
    for (std::size_t i = 0; i < n; i++)
    {
        const JobsClass& c = group.first[i];
        s[i] = 2 * c.rate * c.rate * c.GetProjectedDelay(group.now) / c.backlog->GetWireBytes();
        change[i] = c.rate - before[i];
        total += s[i];
        totalSquares += s[i] * s[i];
    }
    Numbers share;        // of the total, held by the classes from j on
    Numbers perCurvature; // 1 / the objective's second derivative in x_j, halved
    Numbers x;
    double tail = 0;
    double tailSquares = 0;
    for (std::size_t j = n - 1; j > 0; j--)
    {
        tail += s[j];
        tailSquares += s[j] * s[j];
        share[j] = tail / total;
        perCurvature[j] = 1 / (share[j] * share[j] * (totalSquares - tailSquares) +
                               (1 - share[j]) * (1 - share[j]) * tailSquares);
        x[j] = 0;
    }

    // Minimise in one x_j at a time.
    const int mostSweeps = 200;
    double largestStep = tolerance;
    for (int sweep = 0; sweep < mostSweeps && largestStep > 1e-3 * tolerance; sweep++)
    {
        largestStep = 0;
        for (std::size_t j = 1; j < n; j++)
        {
            auto slope = [&](std::size_t i) { return s[i] * (share[j] - (i >= j ? 1 : 0)); };
            double gradient = 0;
            for (std::size_t i = 0; i < n; i++)
            {
                gradient += change[i] * slope(i);
            }
            const double step =
                std::clamp(x[j] - gradient * perCurvature[j], -tolerance, tolerance) - x[j];
            x[j] += step;
            largestStep = std::max(largestStep, std::abs(step));
            for (std::size_t i = 0; i < n; i++)
            {
                change[i] += step * slope(i);
            }
        }
    }

    Numbers factors;
    double stretch = 1;
    for (std::size_t i = 1; i < n; i++)
    {
        factors[i] = group.first[i].delayFactor;
        stretch *= 1 + x[i];
        group.first[i].delayFactor *= stretch;
    }
    SolveDelayRatios(group);
    bool linear = largestStep <= 1e-3 * tolerance;
    for (std::size_t i = 0; i < n; i++)
    {
        JobsClass& c = group.first[i];
        c.delayFactor = i > 0 ? factors[i] : c.delayFactor;
        linear = linear && !IsAtFloor(c) &&
                 std::abs(c.rate - before[i] - change[i]) < 2e-4 * group.capacity;
    }
    return linear;
}

} // namespace ns3::detail
