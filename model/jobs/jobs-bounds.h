// SPDX-License-Identifier: GPL-2.0-only

#ifndef JOBS_BOUNDS_H
#define JOBS_BOUNDS_H

#include "jobs-allocator.h"
#include "jobs-relaxation.h"

#include "ns3/qos-class-set.h"
#include "ns3/qos-service.h"

namespace ns3::detail
{

/// What the delay and rate bounds ask of the link. Rates are in bytes per second on the wire.
class JobsBounds
{
  public:
    JobsBounds() = default;
    JobsBounds(const QosService& service, RelaxationOrder order);

    /// \return the classes that have a rate bound
    ClassSet WithRateBound() const
    {
        return m_withRate;
    }

    /// \return the classes that have a delay bound, or are tied by delay ratios to one that has
    ClassSet WithImpliedDelayBound() const
    {
        return m_withDelay;
    }

    /// \return a class's rate bound mu_i, or 0
    double RateBound(uint32_t trafficClass) const
    {
        return m_bounds[trafficClass].rate;
    }

    /**
     * \return the time in which a class's backlog must be sent for new packets to keep its stated
     *         or implied delay bound; infinite if it has none
     */
    double DrainTime(uint32_t trafficClass, const QosBacklog& backlog, double now) const;

    /**
     * \return the classes in which a drop would lessen a demand that the link cannot meet; none
     *         if all bounds, the implied ones too, fit the capacity
     */
    ClassSet FindExcess(ClassSet backlogged,
                        const std::vector<QosBacklog>& backlogs,
                        double capacity,
                        double now) const;

    /**
     * Sets each class's floor, max(mu_i, B_i / (d_i - D_i)). If these exceed the capacity, the
     * kind of bound that gives way first gets only what the other leaves.
     * \param all the backlogged classes
     * \param yielding the classes that forgo the bounds which rank below loss bounds
     * \return the classes whose floor is below their rate bound
     */
    ClassSet SetFloors(JobsGroup& all, ClassSet yielding) const;

    /// No class is ever given less of the link, so that a projected delay is always finite.
    static constexpr double LEAST_SHARE = 1e-9;

  private:
    struct Bounds
    {
        double rate;         //!< mu_i, or 0
        double delay;        //!< d_i in seconds, or infinite
        double impliedDelay; //!< The tightest that any bound in its group implies
    };

    std::vector<Bounds> m_bounds;
    ClassSet m_withRate;
    ClassSet m_withDelay;
    RelaxationOrder m_order;
};

} // namespace ns3::detail

#endif // JOBS_BOUNDS_H
