// SPDX-License-Identifier: GPL-2.0-only

// The conjecture of section 3.1 of the ECN paper: where a few flows carry most of the bytes, it is
// enough to track and mark those.

#include "ecn-scenario.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    PerHopQosHelper qos("ns3::EcnMarkerQueueDisc");
    qos.Set("Marker", "ns3::HeavyHitterMarker[Stages=3|Buckets=256|ThresholdBytes=25000]");
    EcnScenario scenario(qos.Set("MaxSize", "150000B"), DataRate("10Mbps"));
    uint32_t greedy = 20;
    uint32_t onOff = 220;

    CommandLine cmd(__FILE__);
    cmd.AddValue("greedy", "How many flows always have data", greedy);
    cmd.AddValue("onOff", "How many send 5 packets and pause for 1 s, on average", onOff);
    scenario.Parse(cmd, argc, argv);

    for (uint32_t n = 0; n < greedy; n++)
    {
        scenario.AddFlow(0, MakeGreedyTcp(), 24, 50);
    }
    for (uint32_t n = 0; n < onOff; n++)
    {
        scenario.AddFlow(0, MakeOnOffTcp(5, Seconds(1)), 24, 180);
    }
    scenario.Run();
    return 0;
}
