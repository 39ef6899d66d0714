// SPDX-License-Identifier: GPL-2.0-only

#include "qos-ip-header.h"

#include "ns3/qos-bench-item.h"

#include <algorithm>
#include <arpa/inet.h>
#include <type_traits>

// The offsets are those of RFC 791 (IPv4), RFC 8200 (IPv6) and RFC 9293 (TCP).
namespace ns3::detail
{
namespace
{

constexpr uint8_t HOP_BY_HOP_HEADER = 0;
constexpr uint8_t ROUTING_HEADER = 43;
constexpr uint8_t FRAGMENT_HEADER = 44;
constexpr uint8_t DESTINATION_HEADER = 60;
constexpr uint32_t EXTENSION_UNIT_BYTES = 8;
constexpr uint32_t MAX_EXTENSIONS = 8;
constexpr uint32_t PORTS_BYTES = 4;

/// Where an IP header ends.
struct IpHeaderEnd
{
    std::size_t at;
    bool laterFragment; //!< So no transport header follows
};

void
ReadAddresses(std::string_view ip, std::size_t at, std::size_t length, BenchEndpoints& endpoints)
{
    std::copy_n(ip.begin() + at, length, endpoints.source.begin());
    std::copy_n(ip.begin() + at + length, length, endpoints.destination.begin());
}

IpHeaderEnd
ReadIpv4Endpoints(const WireBytes& ip, BenchEndpoints& endpoints)
{
    endpoints.protocol = ip.Byte(9);
    ReadAddresses(ip.bytes, 12, sizeof(in_addr), endpoints);
    return {4 * (ip.Byte(0) & 0xf), (ip.Word(6) & 0x1fff) != 0};
}

IpHeaderEnd
ReadIpv6Endpoints(const WireBytes& ip, BenchEndpoints& endpoints)
{
    endpoints.protocol = ip.Byte(6);
    ReadAddresses(ip.bytes, 8, sizeof(in6_addr), endpoints);
    IpHeaderEnd end{IPV6_HEADER_BYTES, false};
    for (uint32_t n = 0; n < MAX_EXTENSIONS && IsIpv6Extension(endpoints.protocol) &&
                         !end.laterFragment && end.at < ip.bytes.size();
         n++)
    {
        end.laterFragment = endpoints.protocol == FRAGMENT_HEADER && ip.Word(end.at + 2) >> 3 != 0;
        endpoints.protocol = ip.Byte(end.at);
        end.at += EXTENSION_UNIT_BYTES * (1 + ip.Byte(end.at + 1));
    }
    return end;
}

std::string_view
BytesOf(const BenchEndpoints& endpoints)
{
    static_assert(std::has_unique_object_representations_v<BenchEndpoints>);
    return {reinterpret_cast<const char*>(&endpoints), sizeof(endpoints)};
}

} // namespace

std::optional<uint32_t>
StatedIpLength(std::string_view ip)
{
    const WireBytes header{ip};
    const uint32_t version = header.Byte(0) >> 4;
    if (version == 4 && 4 * (header.Byte(0) & 0xf) >= IPV4_HEADER_BYTES)
    {
        return header.Word(2);
    }
    return version == 6 ? std::optional(header.Word(4) + IPV6_HEADER_BYTES) : std::nullopt;
}

std::optional<bool>
ReadIpHeader(std::string_view ip, uint32_t room, TraceRecord& record)
{
    const WireBytes header{ip};
    const bool ipv6 = header.Byte(0) >> 4 == 6;
    const auto stated = StatedIpLength(ip);
    if (!stated)
    {
        return std::nullopt;
    }
    // With segmentation offload, the sender's kernel may leave the length at zero.
    const bool unstated =
        ipv6 ? *stated == IPV6_HEADER_BYTES && room > *stated + MAX_TRAILER_BYTES : *stated == 0;
    record.bytes = unstated ? room : *stated;
    if (record.bytes < TraceRecord::MIN_BYTES)
    {
        return std::nullopt;
    }
    record.label = header.Word(0) >> (ipv6 ? 6 : 2) & 0x3f;
    record.headerBytes = UsualHeaderBytes(ipv6, TCP_PROTOCOL);
    if (ip.size() < (ipv6 ? IPV6_HEADER_BYTES : IPV4_HEADER_BYTES))
    {
        return false;
    }

    BenchEndpoints& endpoints = record.endpoints;
    endpoints.ipVersion = ipv6 ? 6 : 4;
    const auto [at, laterFragment] =
        ipv6 ? ReadIpv6Endpoints(header, endpoints) : ReadIpv4Endpoints(header, endpoints);
    record.headerBytes = at;
    if (laterFragment || !HasPorts(endpoints.protocol))
    {
        return true;
    }
    endpoints.sourcePort = header.Word(at);
    endpoints.destinationPort = header.Word(at + 2);
    record.headerBytes += endpoints.protocol == UDP_PROTOCOL
                              ? UDP_HEADER_BYTES
                              : std::max(TCP_HEADER_BYTES, 4 * (header.Byte(at + 12) >> 4));
    if (ipv6 && unstated && header.Byte(6) == HOP_BY_HOP_HEADER)
    {
        // BIG TCP states the length in an option, which the segments do not have.
        record.bytes -= EXTENSION_UNIT_BYTES;
        record.headerBytes -= EXTENSION_UNIT_BYTES;
    }
    return ip.size() >= at + PORTS_BYTES;
}

std::string
WriteIpHeader(const TraceRecord& record)
{
    const BenchEndpoints& endpoints = record.endpoints;
    const bool ipv6 = endpoints.ipVersion == 6;
    const uint32_t dscp = record.hasClass ? 0 : record.label;
    const uint32_t bytes = std::min(record.bytes, TraceRecord::MAX_BYTES);
    std::string ip;
    const auto addWords = [&ip](std::initializer_list<uint32_t> words) {
        for (const uint32_t word : words)
        {
            ip += {static_cast<char>(word >> 8), static_cast<char>(word)};
        }
    };
    const uint32_t protocol = endpoints.protocol;
    if (ipv6)
    {
        addWords({0x6000 | dscp << 6, 0, bytes - IPV6_HEADER_BYTES, protocol << 8});
    }
    else
    {
        addWords({0x4500 | dscp << 2, bytes, 0, 0, protocol, 0});
    }
    for (const auto& address : {endpoints.source, endpoints.destination})
    {
        ip.append(address.begin(), address.begin() + (ipv6 ? sizeof(in6_addr) : sizeof(in_addr)));
    }
    addWords({endpoints.sourcePort, endpoints.destinationPort});
    return ip;
}

bool
HasPorts(uint8_t protocol)
{
    return protocol == TCP_PROTOCOL || protocol == UDP_PROTOCOL;
}

bool
IsIpv6Extension(uint8_t nextHeader)
{
    return nextHeader == HOP_BY_HOP_HEADER || nextHeader == ROUTING_HEADER ||
           nextHeader == FRAGMENT_HEADER || nextHeader == DESTINATION_HEADER;
}

uint16_t
UsualHeaderBytes(bool ipv6, uint8_t protocol)
{
    // What is offloaded is TCP, unless it is known to be UDP.
    return (ipv6 ? IPV6_HEADER_BYTES : IPV4_HEADER_BYTES) +
           (protocol == UDP_PROTOCOL ? UDP_HEADER_BYTES : TCP_HEADER_BYTES);
}

std::string
AddressText(uint8_t ipVersion, const BenchEndpoints::IpAddress& address)
{
    std::array<char, INET6_ADDRSTRLEN> text{};
    inet_ntop(ipVersion == 6 ? AF_INET6 : AF_INET, address.data(), text.data(), text.size());
    return text.data();
}

std::size_t
HashOf(const BenchEndpoints& endpoints)
{
    return std::hash<std::string_view>()(BytesOf(endpoints));
}

bool
AreSame(const BenchEndpoints& one, const BenchEndpoints& other)
{
    return BytesOf(one) == BytesOf(other);
}

} // namespace ns3::detail
