// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_RATIO_GROUPS_H
#define QOS_RATIO_GROUPS_H

#include "qos-class-set.h"
#include "qos-service.h"

namespace ns3::detail
{

/// What a list of ratios makes of the classes: runs of neighbours that are tied together.
struct RatioGroups
{
    RatioGroups() = default;
    explicit RatioGroups(const QosService::List<double>& ratios);

    /// Per class, the running product of the ratios (m_i, sigma_i). A gap counts as a ratio of 1.
    std::vector<double> factors;
    std::vector<ClassSet> groups;  //!< Each group once, best first
    std::vector<ClassSet> groupOf; //!< Per class, its group
};

} // namespace ns3::detail

#endif // QOS_RATIO_GROUPS_H
