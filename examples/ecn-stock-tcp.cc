// SPDX-License-Identifier: GPL-2.0-only

// The markers away from their paper: a topology built with ns-3's own helpers, ns-3's TCP as it
// comes but for ECN, and a disc with nothing set but MaxSize.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/per-hop-qos-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/traffic-control-helper.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    DataRate linkRate("10Mbps");
    Time duration = Seconds(30);
    Time longestRtt = MilliSeconds(180);
    std::string tcp = "ns3::TcpNewReno";
    uint32_t greedy = 30;
    double shortPerSecond = 0;
    PerHopQosHelper qos("ns3::EcnMarkerQueueDisc");
    QosMonitor monitor(Seconds(0.25));
    Config::SetDefault("ns3::TcpSocketBase::UseEcn", StringValue("On"));

    CommandLine cmd(__FILE__);
    qos.Set("MaxSize", "400p").AddOptions(cmd);
    monitor.AddOptions(cmd);
    cmd.AddValue("linkRate", "The bottleneck's rate", linkRate);
    cmd.AddValue("duration", "How long the run lasts; the first 10 s do not count", duration);
    cmd.AddValue("longestRtt", "The hosts' RTTs go from 24 ms up to this", longestRtt);
    cmd.AddValue("tcp", "The congestion control's TypeId", tcp);
    cmd.AddValue("greedy", "How many flows always have data", greedy);
    cmd.AddValue("short", "How many connections a second fetch 5 kB each", shortPerSecond);
    cmd.Parse(argc, argv);
    Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue(tcp));

    const uint32_t hosts = 10;
    NodeContainer senders(hosts);
    NodeContainer ends(2); // the router and the receiver
    InternetStackHelper().InstallAll();
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.0");
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", DataRateValue(linkRate));
    TrafficControlHelper fifo; // the default, FqCoDel, would keep a queue for each short flow
    fifo.SetRootQueueDisc("ns3::FifoQueueDisc");
    const NetDeviceContainer bottleneck = link.Install(ends);
    fifo.Install(bottleneck);
    const InetSocketAddress sink(addresses.Assign(bottleneck).GetAddress(1), 5000);
    link.SetDeviceAttribute("DataRate", DataRateValue(10 * linkRate.GetBitRate()));
    for (uint32_t n = 0; n < hosts; n++)
    {
        const double rtt = 0.024 + (longestRtt.GetSeconds() - 0.024) * n / (hosts - 1);
        link.SetChannelAttribute("Delay", TimeValue(Seconds(rtt / 2)));
        addresses.NewNetwork();
        const NetDeviceContainer devices = link.Install(senders.Get(n), ends.Get(0));
        fifo.Install(devices);
        const auto access = addresses.Assign(devices);
        if (shortPerSecond > 0)
        {
            const auto files = MakeFileTransfers(5000, Seconds(hosts / shortPerSecond));
            files->SetStream(1 + n); // every disc gets the same flows
            files->Install({senders.Get(n), ends.Get(1), access.GetAddress(0), sink.GetIpv4(), 80});
        }
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();

    PacketSinkHelper("ns3::TcpSocketFactory", sink).Install(ends.Get(1));
    BulkSendHelper sender("ns3::TcpSocketFactory", sink);
    sender.SetAttribute("SendSize", UintegerValue(536 * 16));
    const auto uniform = CreateObject<UniformRandomVariable>();
    uniform->SetStream(0);
    for (uint32_t n = 0; n < greedy; n++)
    {
        sender.Install(senders.Get(n % hosts)).Start(Seconds(uniform->GetValue(0, 5)));
    }

    monitor.SetWarmUp(Seconds(10));
    monitor.Watch(qos.Install(bottleneck.Get(0)));
    Simulator::Stop(duration);
    Simulator::Run();
    monitor.Finish();
    Simulator::Destroy();
    return 0;
}
