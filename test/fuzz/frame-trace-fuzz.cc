// SPDX-License-Identifier: GPL-2.0-only

// The frame sizes of a video.

#include "fuzz-target.h"

#include "ns3/qos-frame-trace.h"

#include <algorithm>

void
ns3::fuzz::Parse(std::string_view input)
{
    std::istringstream file{std::string(input)};
    const auto sizes = detail::ReadFrameTrace(file);
    Require(!sizes.empty(), "there is a frame");
    const uint32_t largest = *std::max_element(sizes.begin(), sizes.end());
    Require(largest > 0 && largest <= detail::MAX_VIDEO_FRAME_BYTES, "the sizes are in range");
}
