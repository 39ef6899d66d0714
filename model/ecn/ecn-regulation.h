// SPDX-License-Identifier: GPL-2.0-only

#ifndef ECN_REGULATION_H
#define ECN_REGULATION_H

#include <cmath>
#include <cstdint>
#include <vector>

namespace ns3::detail
{

/// A rate of arrivals, averaged over about the last tenth of a second.
class RecentRate
{
  public:
    /// Counts bytes that arrive now.
    void Add(double bytes, double now)
    {
        m_bytesPerSecond = Get(now) + bytes / SECONDS;
        m_updated = now;
    }

    /// \return the rate in bytes per second
    double Get(double now) const
    {
        return m_bytesPerSecond / (1 + (now - m_updated) / SECONDS);
    }

  private:
    static constexpr double SECONDS = 0.1;

    double m_bytesPerSecond = 0;
    double m_updated = 0;
};

/// One class as section 4 sees it. Rates are in bytes per second, times in seconds.
struct RegulatedClass
{
    double delayBound = INFINITY; //!< d_n
    double rateBound = 0;         //!< mu_n
    double delay = 0;             //!< D_n, the wait of the packet sent last
    double projectedBytes = 0;    //!< The backlog that is expected
};

/**
 * Eq. 12: the least rates that would keep the projected backlogs within their bounds must fit
 * into the link.
 *
 * \param classes all classes
 * \param linkRate C, in bytes per second
 * \param[out] excess per class, by how many bytes it would have to shrink for the rates to fit;
 *             0 for a class that asks for no more than its rate bound
 * \return whether any class has an excess
 */
bool RegulationExcess(const std::vector<RegulatedClass>& classes,
                      double linkRate,
                      std::vector<double>& excess);

/**
 * A mark halves a flow's rate, so a class that arrives at less than twice its rate bound could
 * fall below it. Where the bounds take over a third of the link, the factor is less than two, so
 * that a full link always has a class that may be marked.
 *
 * \return the multiple of its rate bound below which a class is not marked
 */
double SparedMultiple(double sumOfRateBounds, double linkRate);

} // namespace ns3::detail

#endif // ECN_REGULATION_H
