// SPDX-License-Identifier: GPL-2.0-only

// Does a disc keep what can be kept? Each draw is random traffic, and a service that a simple
// reference keeps on it with a quarter to spare. The disc gets the same packets and that service.

#include "feasible-service.h"

#include "ns3/core-module.h"
#include "ns3/per-hop-qos-module.h"

#include <sstream>

using namespace ns3;
using namespace ns3::feasible;

int
main(int argc, char* argv[])
{
    PerHopQosHelper qos("jobs");
    std::string names = "deadlines,voice,loss,ratios";
    std::string folder;
    uint32_t first = 0;
    uint32_t draws = 20;
    uint32_t sized = 0;

    CommandLine cmd(__FILE__);
    qos.AddOptions(cmd);
    cmd.AddValue("family", "A list of deadlines, voice, loss, ratios, floods, voice-floods", names);
    cmd.AddValue("first", "The number of the first draw", first);
    cmd.AddValue("draws", "How many draws each family has", draws);
    cmd.AddValue("sized", "For how many draws of deadlines the least link is found", sized);
    cmd.AddValue("out", "The folder for draws.csv", folder);
    cmd.Parse(argc, argv);

    std::optional<QosCsvWriter> file;
    if (!folder.empty())
    {
        file.emplace(folder + "/draws.csv",
                     "family,draw,classes,link_bps,buffer_packets,load,kept,late_fraction,"
                     "loss_over_bound,lag_buffers,ratio_error_excess,least_link_over_priority");
    }
    const std::map<std::string, Family> families{{"deadlines", Family::DEADLINES},
                                                 {"voice", Family::VOICE},
                                                 {"loss", Family::LOSS},
                                                 {"ratios", Family::RATIOS},
                                                 {"floods", Family::FLOODS},
                                                 {"voice-floods", Family::VOICE_FLOODS}};
    std::istringstream list(names);
    for (std::string name; std::getline(list, name, ',');)
    {
        if (families.count(name) == 0)
        {
            std::cerr << "per-hop-qos: --family=" << name
                      << ": no such family; give deadlines, voice, loss, ratios, floods or "
                         "voice-floods\n";
            return 1;
        }
        uint32_t kept = 0;
        for (uint32_t n = 0; n < draws; n++)
        {
            const Service service(families.at(name), first + n);
            const Traffic& t = service.traffic;
            const Outcome o = service.Try(qos);
            const double link =
                families.at(name) == Family::DEADLINES && n < sized
                    ? service.LeastLink(qos) / service.LeastLink(PerHopQosHelper("priority"))
                    : NAN;
            kept += o.IsKept() ? 1 : 0;
            if (file)
            {
                file->Row(name,
                          first + n,
                          t.classes,
                          t.linkBps,
                          t.bufferPackets,
                          t.load,
                          int{o.IsKept()},
                          o.lateFraction,
                          o.lossOverBound,
                          o.lagBuffers,
                          o.ratioExcess,
                          link);
            }
            if (!o.IsKept())
            {
                std::cout << "missed " << name << " " << first + n << ": late " << o.lateFraction
                          << ", loss/bound " << o.lossOverBound << ", lag/buffer " << o.lagBuffers
                          << ", ratio error +" << o.ratioExcess << "\n    load " << t.load << " on "
                          << t.linkBps / 1e6 << " Mbps, MaxSize=" << t.bufferPackets << "p";
                for (const auto& [guarantee, values] : service.guarantees)
                {
                    std::cout << " " << guarantee << "=" << values;
                }
                std::cout << "\n";
            }
        }
        std::cout << name << ": kept " << kept << " of " << draws << std::endl;
    }
    if (file)
    {
        file->Close();
    }
    return 0;
}
