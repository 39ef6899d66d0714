// SPDX-License-Identifier: GPL-2.0-only

// Three classes share a 10 Mbps link that is offered more than it can carry. BRD keeps the first
// two within their loss bounds. Try --disc=fifo, or --set=LossBounds=1%,2%,- --out=results

#include "ns3/core-module.h"
#include "ns3/per-hop-qos-module.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    PerHopQosHelper qos("brd");
    qos.Set("LossBounds", "10%,30%,-").Set("MaxSize", "400p");
    QosMonitor monitor(Seconds(1));
    Time duration = Seconds(60);

    CommandLine cmd(__FILE__);
    cmd.AddValue("duration", "How long it runs", duration);
    qos.AddOptions(cmd);
    monitor.AddOptions(cmd);
    cmd.Parse(argc, argv);

    QosDumbbell dumbbell(qos, DataRate("10Mbps"));
    dumbbell.AddFlow(0, MakeConstantUdp(DataRate("3Mbps")));
    dumbbell.AddFlow(1, MakeConstantUdp(DataRate("4Mbps")));
    dumbbell.AddFlow(2, MakeConstantUdp(DataRate("7.5Mbps")));
    monitor.SetWarmUp(duration / 10);
    monitor.Watch(dumbbell.GetQueueDisc());

    Simulator::Stop(duration);
    Simulator::Run();
    monitor.Finish();
    Simulator::Destroy();
    return 0;
}
