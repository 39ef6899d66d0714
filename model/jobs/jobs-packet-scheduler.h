// SPDX-License-Identifier: GPL-2.0-only

#ifndef JOBS_PACKET_SCHEDULER_H
#define JOBS_PACKET_SCHEDULER_H

#include "jobs-allocator.h"

namespace ns3::detail
{

/**
 * Makes a link that sends whole packets follow fluid rates: it sends from the class whose service
 * lags furthest behind what its rate would have given it.
 */
class JobsPacketScheduler
{
  public:
    explicit JobsPacketScheduler(uint32_t classes = 0)
        : m_lagBytes(classes)
    {
    }

    /// \return the class, of at least one, that lags most; the best of equals
    uint32_t Choose(const std::vector<JobsClass>& backlogged) const
    {
        uint32_t next = backlogged.front().trafficClass;
        double most = m_lagBytes[next];
        for (const JobsClass& c : backlogged)
        {
            const double lag = m_lagBytes[c.trafficClass];
            next = lag > most ? c.trafficClass : next;
            most = std::max(lag, most);
        }
        return next;
    }

    /// Notes a transmission, of which each class was owed a share in proportion to its rate.
    void NotifySent(const std::vector<JobsClass>& backlogged, uint32_t trafficClass, double bytes)
    {
        double sum = 0;
        for (const JobsClass& c : backlogged)
        {
            sum += c.rate;
        }
        const double seconds = bytes / sum;
        for (const JobsClass& c : backlogged)
        {
            m_lagBytes[c.trafficClass] += c.rate * seconds;
        }
        m_lagBytes[trafficClass] -= bytes;
    }

    /// Clears the lag of a class that has emptied. The others take it over, so that all add up to
    /// 0.
    void NotifyEmpty(const std::vector<JobsClass>& stillBacklogged, uint32_t trafficClass)
    {
        for (const JobsClass& c : stillBacklogged)
        {
            m_lagBytes[c.trafficClass] += m_lagBytes[trafficClass] / stillBacklogged.size();
        }
        m_lagBytes[trafficClass] = 0;
    }

    /// \return how many bytes a class is owed; below zero if it is ahead
    double LagBytes(uint32_t trafficClass) const
    {
        return m_lagBytes[trafficClass];
    }

  private:
    std::vector<double> m_lagBytes;
};

} // namespace ns3::detail

#endif // JOBS_PACKET_SCHEDULER_H
