// SPDX-License-Identifier: GPL-2.0-only

// A CSV trace, in any encoding.

#include "fuzz-packets.h"

#include "ns3/qos-csv-trace.h"

void
ns3::fuzz::Parse(std::string_view input)
{
    std::istringstream file{std::string(input)};
    CheckPackets(detail::ReadCsvTrace(file));
}
