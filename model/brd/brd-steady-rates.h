// SPDX-License-Identifier: GPL-2.0-only

#ifndef BRD_STEADY_RATES_H
#define BRD_STEADY_RATES_H

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

namespace ns3::detail
{

/**
 * Averages the estimated rates for as long as the traffic is steady. The paper has no such step.
 *
 * The estimate is noisy, and the targets are no linear function of it: a small class near a bend
 * of eq. 7 would miss its target by several points. While the backlog stays between the drop
 * threshold and the buffer's end, the targets evidently fit the traffic, so we trust their past.
 */
class BrdSteadyRates
{
  public:
    /// Notes that the backlog has left that range: the mean starts anew from the next estimate.
    void Restart()
    {
        m_samples = 0;
    }

    /**
     * \param rates the newest estimate
     * \param backlogPackets the backlog, which in a very large buffer must not move far either
     * \return the mean of the estimates since the last restart
     */
    const std::vector<double>& Add(const std::vector<double>& rates, double backlogPackets)
    {
        const double farPackets = 1000;
        if (m_samples == 0 || std::abs(backlogPackets - m_firstBacklog) > farPackets)
        {
            m_samples = 0;
            m_firstBacklog = backlogPackets;
            m_mean = rates;
        }
        const uint32_t mostSamples = 1000;
        m_samples = std::min(m_samples + 1, mostSamples);
        for (std::size_t i = 0; i < rates.size(); i++)
        {
            m_mean[i] += (rates[i] - m_mean[i]) / m_samples;
        }
        return m_mean;
    }

  private:
    std::vector<double> m_mean;
    uint32_t m_samples = 0;
    double m_firstBacklog = 0;
};

} // namespace ns3::detail

#endif // BRD_STEADY_RATES_H
