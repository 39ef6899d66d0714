// SPDX-License-Identifier: GPL-2.0-only

// Replays a capture or a CSV trace through one queue disc:
//
//   trace-replay --trace=office.pcap --link-rate=10Mbps --disc=brd --set=LossBounds=1%,5%,-,-
//
// `per-hop-qos compare` runs it once for each disc, and puts the results side by side.

#include "ns3/command-line.h"
#include "ns3/qos-bench.h"
#include "ns3/qos-monitor.h"
#include "ns3/qos-quantities.h"
#include "ns3/qos-refusal.h"
#include "ns3/qos-trace.h"
#include "ns3/simulator.h"

using namespace ns3;

/// Adds an option that is read whole, where CommandLine would stop at a blank or a bad unit.
template <typename T, typename Parser>
void
AddOption(CommandLine& cmd,
          const std::string& name,
          const std::string& help,
          T& value,
          Parser parse)
{
    cmd.AddValue(name, help, [=, &value](const std::string& text) {
        try
        {
            value = parse(text);
        }
        catch (const detail::InputError& error)
        {
            detail::Refuse("trace-replay", "--" + name, text, error.what());
        }
        return true;
    });
}

int
main(int argc, char* argv[])
{
    std::string path;
    std::string folder;
    DataRate linkRate;
    Time window;
    PerHopQosHelper qos("fifo");

    CommandLine cmd(__FILE__);
    auto asIs = [](const std::string& text) { return text; };
    AddOption(cmd, "trace", "pcap, pcapng, or CSV with time, size and class or dscp", path, asIs);
    AddOption(cmd,
              "link-rate",
              "The rate of the link, such as 10Mbps",
              linkRate,
              detail::ParseRate);
    AddOption(cmd,
              "window",
              "The length of a window; by default it suits the trace",
              window,
              detail::ParseDuration);
    AddOption(cmd, "out", "The folder for the CSV files", folder, asIs);
    qos.AddOptions(cmd);
    cmd.Parse(argc, argv);
    if (path.empty() || linkRate.GetBitRate() == 0)
    {
        detail::Stop("trace-replay: give --trace=FILE, and a --link-rate above zero");
    }

    const QosTrace trace(path);
    QosBench bench(trace.CreateDisc(qos), linkRate);
    const Ptr<QueueDisc> disc = bench.GetQueueDisc();
    bench.AddSource(trace.MakeSource(disc));
    QosMonitor monitor(trace.ChooseWindow(linkRate, window), folder);
    monitor.Watch(disc);

    // A disc with a timer, such as PIE, never lets the simulation end by itself.
    Simulator::Stop(trace.GetDuration() + TimeStep(1));
    Simulator::Run();
    while (const uint32_t left = disc->GetNPackets())
    {
        Simulator::Stop(Minutes(1) + linkRate.CalculateBytesTxTime(UINT16_MAX));
        Simulator::Run();
        if (disc->GetNPackets() == left)
        {
            detail::Stop("trace-replay: the disc holds packets and has sent none for a minute; if "
                         "it is a shaper, give it a Burst above the largest packet");
        }
    }
    monitor.Finish();
    Simulator::Destroy();
    return 0;
}
