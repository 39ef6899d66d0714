// SPDX-License-Identifier: GPL-2.0-only

#include "jobs-calibration.h"

#include "jobs-rates.h"

#include <algorithm>

namespace ns3::detail
{
namespace
{

/// From this backlog on, the fluid projection is good to well under 1%.
constexpr std::size_t FLUID_PACKETS = 64;

/// A correction shows only after the backlog has been sent, so it must move more slowly than that.
constexpr double GAIN = 1.0 / (4 * FLUID_PACKETS);

} // namespace

void
JobsCalibration::Learn(const JobsClass& sent,
                       const JobsGroup& group,
                       const std::vector<double>& factors)
{
    double& correction = m_corrections[sent.trafficClass];
    const JobsClass* longest = &sent;
    if (sent.backlog->GetPackets() < FLUID_PACKETS)
    {
        for (const JobsClass& c : group)
        {
            longest = c.backlog->GetPackets() > longest->backlog->GetPackets() && !IsAtFloor(c)
                          ? &c
                          : longest;
        }
    }
    const double due = longest->backlog->GetHeadWait(group.now) * factors[sent.trafficClass];
    // With nothing much to go by, as at light load, the correction fades.
    const std::size_t fewestPackets = 8;
    if (longest == &sent || longest->backlog->GetPackets() < fewestPackets || !(due > 0))
    {
        correction += (1 - correction) * GAIN;
        return;
    }
    const double error =
        sent.backlog->GetHeadWait(group.now) * factors[longest->trafficClass] / due - 1;
    correction = std::clamp(correction * (1 - GAIN * std::min(error, 8.0)), 0.5, 2.0);
}

} // namespace ns3::detail
