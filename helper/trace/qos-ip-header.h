// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_IP_HEADER_H
#define QOS_IP_HEADER_H

#include "qos-trace-reader.h"

namespace ns3::detail
{

constexpr uint32_t MAX_TRAILER_BYTES = 30; //!< Ethernet's padding and checksum behind a bare header

/// Reads big-endian numbers from captured bytes, and zeros beyond their end.
struct WireBytes
{
    std::string_view bytes;

    uint32_t Byte(std::size_t at) const
    {
        return at < bytes.size() ? static_cast<unsigned char>(bytes[at]) : 0;
    }

    uint32_t Word(std::size_t at) const
    {
        return Byte(at) << 8 | Byte(at + 1);
    }
};

/// \return the length that an IP header states, which offload may leave at 0; nothing if it is none
std::optional<uint32_t> StatedIpLength(std::string_view ip);

/**
 * Reads all of a record but its time from the outer IP header, and the transport header behind it.
 * \param ip the captured bytes from the IP header on, which reach its length field
 * \param room the frame's length from there on
 * \param record receives what was read
 * \return whether the capture reaches the addresses and any ports; nothing if this is not IP
 */
std::optional<bool> ReadIpHeader(std::string_view ip, uint32_t room, TraceRecord& record);

/// \return the first bytes of a packet like the record's, up to its ports, for rules to look at
std::string WriteIpHeader(const TraceRecord& record);

/// \return whether the protocol is one whose ports are kept
bool HasPorts(uint8_t protocol);

/// \return whether IPv6's next header is one of its own, with the transport's behind it
bool IsIpv6Extension(uint8_t nextHeader);

/// \return the length of the IP and transport headers if they have no options
uint16_t UsualHeaderBytes(bool ipv6, uint8_t protocol);

/// \return an address as people write it
std::string AddressText(uint8_t ipVersion, const BenchEndpoints::IpAddress& address);

/// \return a hash of all the endpoints' members
std::size_t HashOf(const BenchEndpoints& endpoints);

/// \return whether two packets belong to one flow
bool AreSame(const BenchEndpoints& one, const BenchEndpoints& other);

} // namespace ns3::detail

#endif // QOS_IP_HEADER_H
