// SPDX-License-Identifier: GPL-2.0-only

#ifndef JOBS_RELAXATION_H
#define JOBS_RELAXATION_H

#include <array>
#include <string>

namespace ns3::detail
{

/// The guarantees that JoBS may have to relax. The bounds come first.
enum JobsGuarantee
{
    DELAY_BOUND,
    RATE_BOUND,
    LOSS_BOUND,
    DELAY_RATIO,
    LOSS_RATIO,
    THROUGHPUT_RATIO,
};

/// Their attributes' names, in the same order.
constexpr std::array<const char*, 6> JOBS_GUARANTEE_NAMES{"DelayBounds",
                                                          "RateBounds",
                                                          "LossBounds",
                                                          "DelayRatios",
                                                          "LossRatios",
                                                          "ThroughputRatios"};

/// Which kind of bound gives way when not all can be kept.
class RelaxationOrder
{
  public:
    RelaxationOrder() = default;

    /// Reads a list of the three bounds' names, the first to give way first; or throws InputError.
    explicit RelaxationOrder(const std::string& list);

    /// \return whether the first bound is relaxed in order to keep the second
    bool YieldsTo(JobsGuarantee bound, JobsGuarantee other) const
    {
        return m_place[bound] < m_place[other];
    }

  private:
    std::array<int, 3> m_place{0, 1, 2};
};

} // namespace ns3::detail

#endif // JOBS_RELAXATION_H
