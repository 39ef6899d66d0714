// SPDX-License-Identifier: GPL-2.0-only

// The optimizer's two solvers against a search of the whole space, written from the paper's
// equations alone.

#include "ns3/jobs-optimizer-solver.h"
#include "ns3/jobs-rates.h"

#include <cmath>
#include <gtest/gtest.h>
#include <random>

namespace ns3::test
{
namespace
{

using detail::JobsProgram;
using Numbers = std::vector<double>;

constexpr double CAPACITY = 1e6;
constexpr double PACKET = 500;

/// \return whether rates and drops keep eq. 7, 9, 11 and 12 and the system's limits, to a slack
bool
IsFeasible(const JobsProgram& program, const Numbers& rates, const Numbers& drops, double slack)
{
    auto near = [slack](double ratio, std::optional<double> target, double tolerance) {
        return !target || std::abs(ratio / *target - 1) <= tolerance + slack;
    };
    double delayBefore = 0;
    double lossBefore = 0;
    double dropped = 0;
    double served = 0;
    for (std::size_t i = 0; i < rates.size(); i++)
    {
        const JobsProgram::Class& c = program.classes[i];
        const double left = c.backlog - drops[i];
        const double delay = c.meanWait + left / (2 * rates[i]);
        const double loss = (c.dropped + drops[i]) / c.arrived;
        if (rates[i] * (1 + slack) < std::max(c.leastRate, left / c.drainTime) ||
            drops[i] > c.mostDrop + slack ||
            !near(delay / delayBefore, c.delayRatio, program.delayTolerance) ||
            !near(loss / lossBefore, c.lossRatio, program.lossTolerance))
        {
            return false;
        }
        delayBefore = delay;
        lossBefore = loss;
        dropped += drops[i];
        served += rates[i];
    }
    return dropped >= program.leastDrop * (1 - slack) - 1e-9 &&
           std::abs(served / CAPACITY - 1) <= slack + 1e-9;
}

/// Eq. 13 over C^2, with drops in packets.
double
Cost(const JobsProgram& program, const Numbers& rates, const Numbers& drops)
{
    double cost = 0;
    for (std::size_t i = 0; i < rates.size(); i++)
    {
        cost += std::pow((rates[i] - program.classes[i].rate) / CAPACITY, 2) + drops[i] / PACKET;
    }
    return cost;
}

/**
 * Tries a grid over a cube, then ever finer grids around the best point so far.
 * \param point turns a point of the unit cube into rates and drops
 * \return the least cost of a feasible point; infinite if there is none
 */
template <std::size_t Dimensions, typename Point>
double
Search(const JobsProgram& program, int steps, Point point)
{
    double least = INFINITY;
    std::array<double, Dimensions> best;
    best.fill(0.5);
    for (const double width : {1.0, 0.3, 0.1, 0.1, 0.03, 0.03, 0.008})
    {
        const auto centre = best;
        for (int n = 0; n < std::pow(steps + 1, Dimensions); n++)
        {
            auto x = centre;
            int digits = n;
            for (double& coordinate : x)
            {
                coordinate += width * (double(digits % (steps + 1)) / steps - 0.5);
                coordinate = std::clamp(coordinate, 0.0, 1.0);
                digits /= steps + 1;
            }
            const auto [rates, drops] = point(x);
            if (IsFeasible(program, rates, drops, 0) && Cost(program, rates, drops) < least)
            {
                least = Cost(program, rates, drops);
                best = x;
            }
        }
    }
    return least;
}

class JobsOptimizer : public ::testing::Test
{
  protected:
    double Between(double low, double high)
    {
        return low + (high - low) * m_random() / double(std::mt19937::max());
    }

    /// \return classes whose delays would have a ratio near 2 at rates near equal shares
    JobsProgram RandomProgram(std::size_t classes, double tolerance)
    {
        JobsProgram program{{}, CAPACITY, 0, PACKET, tolerance, tolerance};
        double sum = 0;
        for (std::size_t i = 0; i < classes; i++)
        {
            JobsProgram::Class& c = program.classes.emplace_back();
            c.backlog = std::round(Between(6000, 12000) * std::pow(2, i));
            c.meanWait = Between(0.005, 0.01) * std::pow(2, i);
            c.rate = Between(0.5, 1);
            c.leastRate = 1;
            c.delayRatio = i == 0 ? std::nullopt : std::optional(2.0);
            sum += c.rate;
        }
        for (JobsProgram::Class& c : program.classes)
        {
            c.rate *= CAPACITY / sum;
        }
        return program;
    }

    static double SearchThreeRates(const JobsProgram& program)
    {
        return Search<2>(program, 40, [](const auto& x) {
            return std::pair(
                Numbers{CAPACITY * x[0], CAPACITY * x[1], CAPACITY * (1 - x[0] - x[1])},
                Numbers(3));
        });
    }

    /// Expects a feasible answer that is as good as the search's. \return whether there is one
    static bool ExpectOptimum(const JobsProgram& program, double searched)
    {
        Numbers start;
        for (const JobsProgram::Class& c : program.classes)
        {
            start.push_back(c.rate);
        }
        const auto solution = detail::SolveProgram(program, start, 60);
        EXPECT_TRUE(solution || std::isinf(searched));
        if (!solution)
        {
            return false;
        }
        EXPECT_TRUE(IsFeasible(program, solution->rates, solution->drops, 1e-4));
        if (std::isfinite(searched))
        {
            const double cost = Cost(program, solution->rates, solution->drops);
            EXPECT_LE(cost, searched + 1e-5);
            EXPECT_GE(cost, 0.97 * searched - 1e-5); // the grid's coarseness
        }
        return std::isfinite(searched);
    }

  private:
    std::mt19937 m_random{1};
};

TEST_F(JobsOptimizer, FindsTheBestRatesUnderRatiosAndFloors)
{
    int solved = 0;
    for (int n = 0; n < 20; n++)
    {
        SCOPED_TRACE(n);
        JobsProgram program = RandomProgram(3, 0.08);
        program.classes[2].leastRate = Between(0.1, 0.4) * CAPACITY;
        program.classes[0].drainTime = Between(0.025, 0.06);
        solved += ExpectOptimum(program, SearchThreeRates(program)) ? 1 : 0;
    }
    EXPECT_GE(solved, 8);
}

TEST_F(JobsOptimizer, FindsTheBestRatesAndDropsTogether)
{
    int solved = 0;
    for (int n = 0; n < 12; n++)
    {
        SCOPED_TRACE(n);
        JobsProgram program = RandomProgram(2, 0.15);
        program.leastDrop = n % 2 == 0 ? PACKET : 0;
        for (const std::size_t i : {0, 1})
        {
            program.classes[i].mostDrop = 4 * PACKET;
            program.classes[i].arrived = 1e5;
            program.classes[i].dropped = Between(1000, 2500) * (i + 1);
        }
        program.classes[1].lossRatio = 2;
        program.classes[0].drainTime = Between(0.014, 0.03);
        const double searched = Search<3>(program, 15, [](const auto& x) {
            return std::pair(Numbers{CAPACITY * x[0], CAPACITY * (1 - x[0])},
                             Numbers{4 * PACKET * x[1], 4 * PACKET * x[2]});
        });
        solved += ExpectOptimum(program, searched) ? 1 : 0;
    }
    EXPECT_GE(solved, 6);
}

TEST_F(JobsOptimizer, GivesNoAnswerToAnInfeasibleProblemOrWhenItRunsOutOfSteps)
{
    JobsProgram program = RandomProgram(2, 0.01);
    const Numbers start{0.9 * CAPACITY, 0.1 * CAPACITY};
    EXPECT_TRUE(detail::SolveProgram(program, start, 60));
    EXPECT_FALSE(detail::SolveProgram(program, start, 1));
    program.classes[1].leastRate = 0.99 * CAPACITY;
    EXPECT_FALSE(detail::SolveProgram(program, start, 60));
}

TEST_F(JobsOptimizer, TheShortCutGivesTheSolversRates)
{
    const double now = 1;
    for (int n = 0; n < 30; n++)
    {
        SCOPED_TRACE(n);
        JobsProgram program = RandomProgram(2 + n % 4, 0.001);
        std::vector<QosBacklog> backlogs(program.classes.size());
        std::vector<JobsClass> classes;
        for (uint32_t i = 0; i < backlogs.size(); i++)
        {
            const auto bytes = uint32_t(program.classes[i].backlog);
            backlogs[i].Push({now - program.classes[i].meanWait, 0, bytes, bytes});
            classes.push_back({i, &backlogs[i], std::pow(2, i), 1, 1});
        }
        JobsGroup group{classes.data(), classes.size(), CAPACITY, now};
        detail::SolveDelayRatios(group);
        // As between two arrivals, the rates were a little off those of the exact ratios.
        Numbers exact;
        Numbers before;
        for (uint32_t i = 0; i < classes.size(); i++)
        {
            exact.push_back(classes[i].rate);
            before.push_back(program.classes[i].rate = exact[i] * Between(0.995, 1.005));
        }
        const auto solution = detail::SolveProgram(program, exact, 200);
        ASSERT_TRUE(solution);
        ASSERT_TRUE(detail::SolveInBox(group, before.data(), 0.001));
        for (uint32_t i = 0; i < classes.size(); i++)
        {
            EXPECT_NEAR(classes[i].rate, solution->rates[i], 2e-5 * CAPACITY);
        }
    }
}

} // namespace
} // namespace ns3::test
