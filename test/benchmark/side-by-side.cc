// SPDX-License-Identifier: GPL-2.0-only

#include "side-by-side.h"

#include <algorithm>
#include <benchmark/benchmark.h>
#include <ctime>
#include <vector>

namespace ns3::test
{
namespace
{

constexpr int PAIRS = 9;

double
Median(std::vector<double> values)
{
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

void
RunPairs(benchmark::State& state, double goal, const Trial& subject, const Trial& baseline)
{
    std::vector<double> subjects;
    std::vector<double> baselines;
    std::vector<double> ratios;
    while (state.KeepRunning())
    {
        // Each goes first in turn, lest a warm cache favour one.
        if (ratios.size() % 2 == 0)
        {
            subjects.push_back(subject());
            baselines.push_back(baseline());
        }
        else
        {
            baselines.push_back(baseline());
            subjects.push_back(subject());
        }
        ratios.push_back(subjects.back() / baselines.back());
    }
    state.counters["subject"] = Median(subjects);
    state.counters["baseline"] = Median(baselines);
    state.counters["ratio"] = Median(ratios);
    state.counters["goal"] = goal;
    state.SetLabel(Median(ratios) <= goal ? "met" : "MISSED");
}

} // namespace

double
CpuSeconds(const std::function<void()>& work)
{
    const std::clock_t start = std::clock();
    work();
    return double(std::clock() - start) / CLOCKS_PER_SEC;
}

void
SideBySide(const std::string& name, double goal, const Trial& subject, const Trial& baseline)
{
    // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the library owns the benchmark
    benchmark::RegisterBenchmark(name.c_str(), RunPairs, goal, subject, baseline)
        ->Iterations(PAIRS)
        ->Unit(benchmark::kMillisecond);
}

} // namespace ns3::test
