// SPDX-License-Identifier: GPL-2.0-only

// Section 5.1 of the ECN paper: 240 TCP flows through one FIFO, and what each way of marking loses.

#include "ecn-scenario.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    PerHopQosHelper qos("ns3::EcnMarkerQueueDisc");
    EcnScenario scenario(qos.Set("MaxSize", "150000B"), DataRate("10Mbps"));
    uint32_t greedy = 60;
    uint32_t onOff = 180;

    CommandLine cmd(__FILE__);
    cmd.AddValue("greedy", "How many flows always have data", greedy);
    cmd.AddValue("onOff", "How many send 300 packets and pause for 1 s, on average", onOff);
    scenario.Parse(cmd, argc, argv);

    for (uint32_t n = 0; n < greedy + onOff; n++)
    {
        scenario.AddFlow(0, n < greedy ? MakeGreedyTcp() : MakeOnOffTcp(300, Seconds(1)), 24, 180);
    }
    scenario.Run();
    return 0;
}
