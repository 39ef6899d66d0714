// SPDX-License-Identifier: GPL-2.0-only

// The value of DscpMap.

#include "fuzz-target.h"

#include "ns3/qos-service.h"

void
ns3::fuzz::Parse(std::string_view input)
{
    const QosService service = detail::ParseService({{"DscpMap", std::string(input)}});
    const QosDscpMap& map = service.dscpMap;
    for (uint32_t code = 0; code < QosDscpMap::CODE_POINTS; code++)
    {
        const uint32_t trafficClass = map.GetClass(code);
        Require(trafficClass < service.classes, "each code point has a class");
        const auto back = map.GetDscp(trafficClass);
        Require(back && map.GetClass(*back) == trafficClass, "a class's code point leads to it");
    }
}
