// SPDX-License-Identifier: GPL-2.0-only

#ifndef PROPORTIONAL_LINK_H
#define PROPORTIONAL_LINK_H

#include "ns3/core-module.h"
#include "ns3/per-hop-qos-module.h"

namespace ns3
{

/**
 * The single link of Chen, Hamdi, Tsang and Qiao, "Proportional QoS provision: a uniform and
 * practical solution". The paper counts time in transmissions; here one takes a microsecond.
 */
class ProportionalLink
{
  public:
    /// A stretch of steady traffic.
    struct Phase
    {
        double load;                                        //!< Offered, as a share of the link
        std::vector<double> mix = {0.25, 0.25, 0.25, 0.25}; //!< Each class's share of that
    };

    /// States the paper's service, and adds the options that its experiments share.
    explicit ProportionalLink(CommandLine& cmd)
    {
        qos.Set("MaxSize", "2500p").Set("DelayRatios", "4,4,4").Set("LossRatios", "2,2,2");
        qos.AddOptions(cmd);
        m_monitor.SetWindowArrivals(100000);
        m_monitor.AddOptions(cmd);
        cmd.AddValue("shape", "The shape of the Pareto gaps between arrivals", m_shape);
        cmd.AddValue("sources", "How many sources each class has", m_sources);
    }

    /// Offers each phase for so many arrivals. \return the disc
    Ptr<QueueDisc> Offer(const std::vector<Phase>& phases, double arrivals)
    {
        m_bench.emplace(qos, DataRate("1Gbps"));
        Time start;
        for (const Phase& phase : phases)
        {
            const Time stop = start + Seconds(1e-6 * arrivals / phase.load);
            for (uint32_t n = 0; n < phase.mix.size() * m_sources; n++)
            {
                const uint32_t i = n / m_sources;
                const DataRate rate(std::llround(1e9 * phase.load * phase.mix[i] / m_sources));
                m_bench->AddSource(MakeParetoSource({i, rate, stop, {125}, start}, m_shape));
            }
            start = stop;
        }
        m_monitor.Watch(m_bench->GetQueueDisc());
        return m_bench->GetQueueDisc();
    }

    /// Runs the simulation and reports. \return the folder of the results, or nothing
    std::string Run()
    {
        Simulator::Run();
        m_monitor.Finish();
        Simulator::Destroy();
        return m_monitor.GetFolder();
    }

    PerHopQosHelper qos{"proportional"}; //!< The service and the disc

  private:
    QosMonitor m_monitor;
    std::optional<QosBench> m_bench;
    double m_shape = 1.9;
    uint32_t m_sources = 4;
};

} // namespace ns3

#endif // PROPORTIONAL_LINK_H
