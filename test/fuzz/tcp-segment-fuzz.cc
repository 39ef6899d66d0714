// SPDX-License-Identifier: GPL-2.0-only

// What follows an IP header, as the ECN markers read it.

#include "fuzz-target.h"

#include "ns3/ecn-segment.h"

#include <fuzzer/FuzzedDataProvider.h>

void
ns3::fuzz::Parse(std::string_view input)
{
    FuzzedDataProvider data(reinterpret_cast<const uint8_t*>(input.data()), input.size());
    const bool ipv6 = data.ConsumeBool();
    const auto protocol = data.ConsumeIntegral<uint8_t>();
    const auto length = data.ConsumeIntegral<uint16_t>();
    const auto bytes = data.ConsumeRemainingBytes<uint8_t>();
    if (const auto segment =
            detail::ParseTcpSegment({ipv6, protocol, bytes.data(), bytes.size(), length}))
    {
        Require(ipv6 || protocol == 6, "in IPv4, only protocol 6 is TCP");
        Require(length >= 20 && segment->payloadBytes <= length - 20U,
                "the header and the payload fit into the packet");
    }
}
