// SPDX-License-Identifier: GPL-2.0-only

// What a whole run costs: sources, events, the disc and the monitor.

#include "../../examples/jobs-single-link.h"
#include "side-by-side.h"

#include "ns3/per-hop-qos-module.h"
#include "ns3/simulator.h"

namespace ns3::test
{
namespace
{

const DataRate LINK_RATE("45Mbps");
const DataRate CLASS_RATE("12.375Mbps"); // four of them make a load of 110%

/// Watches the disc, runs, and returns the number of arrivals.
uint64_t
RunWatched(const Ptr<QueueDisc>& disc)
{
    QosMonitor monitor(Seconds(0.5));
    monitor.Watch(disc);
    Simulator::Run();
    std::ostringstream tables;
    monitor.Finish(tables);
    Simulator::Destroy();
    uint64_t arrivals = 0;
    for (const QosMeasurement& total : monitor.GetTotals())
    {
        arrivals += total.arrivedPackets;
    }
    return arrivals;
}

template <BenchSource (*MakeSource)(const BenchTraffic&)>
uint64_t
RunBench(const PerHopQosHelper& qos)
{
    QosBench bench(qos, LINK_RATE);
    for (uint32_t i = 0; i < 4; i++)
    {
        bench.AddSource(MakeSource({i, CLASS_RATE, Seconds(30)}));
    }
    return RunWatched(bench.GetQueueDisc());
}

uint64_t
RunStack(const PerHopQosHelper& qos)
{
    QosDumbbell dumbbell(qos, LINK_RATE);
    for (uint32_t i = 0; i < 4; i++)
    {
        dumbbell.AddFlow(i, MakeConstantUdp(CLASS_RATE), QosFlowOptions().Stop(Seconds(5)));
    }
    return RunWatched(dumbbell.GetQueueDisc());
}

Trial
TrialOf(const std::string& disc,
        uint64_t (*run)(const PerHopQosHelper&) = RunBench<MakePoissonSource>)
{
    return [=] {
        PerHopQosHelper qos(disc);
        qos.Set("MaxSize", "500p");
        if (disc == "brd")
        {
            qos.Set("LossBounds", "1%,5%,10%,-");
        }
        else
        {
            qos.Set("DelayRatios", "4,4,4").Set("LossRatios", "2,2,2");
        }
        uint64_t arrivals = 0;
        const double seconds = CpuSeconds([&] { arrivals = run(qos); });
        return seconds / arrivals;
    };
}

/// The start of jobs-relative at full scale: all overload, which is where the optimizer has work.
Trial
JobsRelative(const std::string& disc)
{
    return [disc] {
        PerHopQosHelper qos(disc);
        qos.Set("DelayRatios", "4,4,4").Set("LossRatios", "2,2,2");
        CommandLine cmd;
        std::string name = "jobs-relative";
        std::string duration = "--duration=1.2s";
        std::array<char*, 2> words{name.data(), duration.data()};
        std::cout.setstate(std::ios::badbit); // no tables
        const double seconds =
            CpuSeconds([&] { RunJobsSingleLink(cmd, qos, words.size(), words.data()); });
        std::cout.clear();
        return seconds;
    };
}

const bool registered = [] {
    SideBySide("run/brd:fifo", 1.5, TrialOf("brd"), TrialOf("fifo"));
    SideBySide("run/proportional:fifo", 1.5, TrialOf("proportional"), TrialOf("fifo"));
    SideBySide("run/jobs:fifo", 2, TrialOf("jobs"), TrialOf("fifo"));
    SideBySide("run/jobs-feedback:fifo", 2, TrialOf("jobs-feedback"), TrialOf("fifo"));
    SideBySide("run/brd/bench:stack",
               0.2,
               TrialOf("brd", RunBench<MakeConstantSource>),
               TrialOf("brd", RunStack));
    SideBySide("run/jobs-relative/optimizer:heuristic",
               5,
               JobsRelative("jobs-optimizer"),
               JobsRelative("jobs"));
    return true;
}();

} // namespace
} // namespace ns3::test
