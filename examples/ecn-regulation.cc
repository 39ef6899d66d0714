// SPDX-License-Identifier: GPL-2.0-only

// Section 5.2 of the ECN paper: JoBS keeps its guarantees to four classes of TCP by marking in
// place of dropping. --set=Regulator=none shows it without.

#include "ecn-scenario.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    PerHopQosHelper qos("jobs-feedback");
    qos.Set("DelayBounds", "10ms,-,-,-")
        .Set("LossBounds", "1%,-,-,-")
        .Set("RateBounds", "5Mbps,-,-,-");
    qos.Set("DelayRatios", "-,4,4").Set("LossRatios", "-,2,2");
    qos.Set(
        "Regulator",
        "ns3::HeavyHitterMarker[Stages=3|Buckets=8|ThresholdBytes=25000|SamplingInterval=0.1s]");
    EcnScenario scenario(qos.Set("MaxSize", "250000B"), DataRate("45Mbps"));

    CommandLine cmd(__FILE__);
    scenario.Parse(cmd, argc, argv);

    for (uint32_t trafficClass = 0; trafficClass < 4; trafficClass++)
    {
        for (uint32_t n = 0; n < 3; n++)
        {
            scenario.AddFlow(trafficClass, MakeGreedyTcp(), 44, 44, 0);
        }
        for (uint32_t n = 0; n < 5 * (trafficClass + 1); n++)
        {
            scenario.AddFlow(trafficClass, MakeOnOffTcp(300, Seconds(1)), 44, 80, 0);
        }
    }
    scenario.Run();
    return 0;
}
