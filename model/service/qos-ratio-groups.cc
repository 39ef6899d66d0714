// SPDX-License-Identifier: GPL-2.0-only

#include "qos-ratio-groups.h"

namespace ns3::detail
{

RatioGroups::RatioGroups(const QosService::List<double>& ratios)
    : factors{1},
      groups{ClassSet::Only(0)}
{
    for (const auto& ratio : ratios)
    {
        if (!ratio)
        {
            groups.emplace_back();
        }
        groups.back().Add(factors.size());
        factors.push_back(factors.back() * ratio.value_or(1));
    }
    for (const ClassSet group : groups)
    {
        groupOf.resize(group.Worst() + 1, group);
    }
}

} // namespace ns3::detail
