// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_CAPTURE_FRAME_H
#define QOS_CAPTURE_FRAME_H

#include <cstdint>
#include <optional>
#include <string_view>

namespace ns3::detail
{

/// What precedes the IP header in a captured frame.
enum class LinkHeader
{
    NONE,
    ETHERNET, //!< With any VLAN tags, MPLS labels, SNAP or PPPoE header
    LINUX_COOKED,
    LINUX_COOKED_2,
    PPP,
    BSD_LOOPBACK,
};

/// What replay needs of an IP header.
struct IpSummary
{
    uint32_t bytes; //!< The IP length
    uint8_t dscp;
};

/**
 * Throws InputError if the capture stops short of the IP length, or that is above 65535.
 * \param link the capture's kind of frame
 * \param captured the first bytes of the frame
 * \param frameBytes the length of the whole frame
 * \return its outer IP header; nothing for another protocol, or a header that cannot be IP's
 */
std::optional<IpSummary> ReadFrame(LinkHeader link, std::string_view captured, uint32_t frameBytes);

} // namespace ns3::detail

#endif // QOS_CAPTURE_FRAME_H
