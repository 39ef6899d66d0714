// SPDX-License-Identifier: GPL-2.0-only

#include "jobs-calibration.h"

#include "jobs-rates.h"

#include <algorithm>
#include <cmath>

namespace ns3::detail
{
namespace
{

/// From this backlog on, the fluid projection is better than the noise of a correction.
constexpr double FLUID_PACKETS = 24;

/// A correction shows only after the backlog has been sent, so it must move more slowly than that.
constexpr double GAIN = 1.0 / 256;

} // namespace

bool
JobsCalibration::Observe(uint32_t trafficClass, const QosBacklog& backlog, double now)
{
    Class& c = m_classes[trafficClass];
    c.lastWait = backlog.GetHeadWait(now);
    c.meanPackets += (backlog.GetPackets() - c.meanPackets) * GAIN;
    return c.meanPackets < FLUID_PACKETS || std::abs(c.correction - 1) > 1e-4;
}

void
JobsCalibration::Learn(const JobsClass& sent,
                       const JobsGroup& group,
                       const std::vector<double>& factors)
{
    Class& own = m_classes[sent.trafficClass];
    // Of several that are long enough the first serves, since its wait lags the traffic least.
    auto length = [this](uint32_t i) { return std::min(m_classes[i].meanPackets, FLUID_PACKETS); };
    uint32_t longest = sent.trafficClass;
    for (const JobsClass& c : group)
    {
        if (length(c.trafficClass) > length(longest) && !IsAtFloor(c))
        {
            longest = c.trafficClass;
        }
    }
    const Class& reference = m_classes[longest];
    const double due = reference.lastWait * factors[sent.trafficClass] / factors[longest];
    // With nothing to correct, or nothing much to go by, as at light load, the correction fades.
    const double fewestPackets = 8;
    if (longest == sent.trafficClass || reference.meanPackets < fewestPackets || !(due > 0))
    {
        own.correction += (1 - own.correction) * GAIN;
        return;
    }
    const double error = std::min(own.lastWait / due - 1, 8.0);
    own.correction = std::clamp(own.correction * (1 - GAIN * error), 0.5, 2.0);
}

} // namespace ns3::detail
