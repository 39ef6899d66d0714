// SPDX-License-Identifier: GPL-2.0-only

// The scenario of single-link.tcl on our bench: Poisson classes of 500-byte packets on one link.

#include "ns3/core-module.h"
#include "ns3/per-hop-qos-module.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    PerHopQosHelper qos("jobs");
    QosMonitor monitor(Seconds(0.5));
    DataRate linkRate("45Mbps");
    Time duration = Seconds(60);
    std::string loads = "0.275,0.275,0.275,0.275";
    bool watch = true;

    CommandLine cmd(__FILE__);
    qos.AddOptions(cmd);
    monitor.AddOptions(cmd);
    cmd.AddValue("linkRate", "The link's rate", linkRate);
    cmd.AddValue("duration", "How long the traffic lasts", duration);
    cmd.AddValue("loads", "What each class offers, as a share of the link", loads);
    cmd.AddValue("watch", "Whether the monitor measures; ns-2 is timed without tracing", watch);
    cmd.Parse(argc, argv);

    // For the bench's one event, a heap is cheaper than ns-3's default map. Results are the same.
    Simulator::SetScheduler(ObjectFactory("ns3::PriorityQueueScheduler"));
    QosBench bench(qos, linkRate);
    uint32_t trafficClass = 0;
    for (const std::string& load : detail::SplitList(loads))
    {
        const DataRate rate(std::llround(detail::ParseNumber(load) * linkRate.GetBitRate()));
        bench.AddSource(MakePoissonSource({trafficClass++, rate, duration}));
    }
    if (watch)
    {
        monitor.Watch(bench.GetQueueDisc());
    }
    Simulator::Run();
    monitor.Finish();
    Simulator::Destroy();
    return 0;
}
