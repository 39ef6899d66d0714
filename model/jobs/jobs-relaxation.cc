// SPDX-License-Identifier: GPL-2.0-only

#include "jobs-relaxation.h"

#include "ns3/qos-quantities.h"
#include "ns3/qos-refusal.h"

#include <algorithm>

namespace ns3::detail
{

RelaxationOrder::RelaxationOrder(const std::string& list)
{
    const auto names = SplitList(list);
    if (!std::is_permutation(names.begin(),
                             names.end(),
                             JOBS_GUARANTEE_NAMES.begin(),
                             JOBS_GUARANTEE_NAMES.begin() + m_place.size()))
    {
        throw InputError(
            "not an order of the bounds; name each of DelayBounds, RateBounds and LossBounds once");
    }
    for (std::size_t bound = 0; bound < m_place.size(); bound++)
    {
        m_place[bound] =
            int(std::find(names.begin(), names.end(), JOBS_GUARANTEE_NAMES[bound]) - names.begin());
    }
}

} // namespace ns3::detail
