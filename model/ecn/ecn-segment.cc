// SPDX-License-Identifier: GPL-2.0-only

#include "ecn-segment.h"

#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/ipv6-queue-disc-item.h"

#include <algorithm>
#include <array>
#include <boost/endian/conversion.hpp>

namespace ns3::detail
{
namespace
{

using boost::endian::load_big_u16;
using boost::endian::load_big_u32;
using boost::endian::load_big_u64;

constexpr uint8_t TCP = 6;
constexpr std::size_t TCP_HEADER_BYTES = 20;
constexpr std::size_t LONGEST_HEADERS = 512; // of IPv6 extensions and TCP together

/// \return the length of an IPv6 extension header, of which 8 bytes can be read; 0 ends the search
std::size_t
ExtensionLength(uint8_t type, const uint8_t* header)
{
    switch (type)
    {
    case 0:  // hop-by-hop options
    case 43: // routing
    case 60: // destination options
        return (header[1] + 1) * 8;
    case 51: // authentication
        return (header[1] + 2) * 4;
    case 44: // fragment: only one with no offset and no successor holds a whole segment
        return (load_big_u16(header + 2) & 0xfff9) == 0 ? 8 : 0;
    default:
        return 0;
    }
}

/// Parses the start of a packet, which holds no IP header while it is in a queue disc.
std::optional<EcnSegment>
ParsePacket(const QueueDiscItem& item, bool ipv6, uint8_t protocol, uint64_t addresses)
{
    std::array<uint8_t, LONGEST_HEADERS> bytes;
    const Ptr<Packet> packet = item.GetPacket();
    const uint32_t copied =
        packet->CopyData(bytes.data(), protocol == TCP ? TCP_HEADER_BYTES : bytes.size());
    auto segment = ParseTcpSegment({ipv6, protocol, bytes.data(), copied, packet->GetSize()});
    if (segment)
    {
        const uint32_t ports = uint32_t{segment->sourcePort} << 16 | segment->destinationPort;
        segment->connection = Scramble(Scramble(addresses) + ports);
        segment->ecn = EcnFieldOf(item);
    }
    return segment;
}

uint64_t
Digest(uint64_t digest, const Ipv6Address& address)
{
    std::array<uint8_t, 16> bytes{};
    address.GetBytes(bytes.data());
    return Scramble(Scramble(digest + load_big_u64(&bytes[0])) + load_big_u64(&bytes[8]));
}

} // namespace

EcnField
EcnFieldOf(const QueueItem& item)
{
    uint8_t dsField = 0;
    return item.GetUint8Value(QueueItem::IP_DSFIELD, dsField) ? static_cast<EcnField>(dsField & 3)
                                                              : EcnField::NOT_ECT;
}

std::optional<EcnSegment>
ParseTcpSegment(const IpPayload& payload)
{
    const std::size_t readable = std::min(payload.available, payload.length);
    std::size_t offset = 0;
    uint8_t protocol = payload.protocol;
    while (payload.ipv6 && protocol != TCP && offset + 8 <= readable)
    {
        const std::size_t length = ExtensionLength(protocol, payload.bytes + offset);
        if (length == 0)
        {
            break;
        }
        protocol = payload.bytes[offset];
        offset += length;
    }
    if (protocol != TCP || offset + TCP_HEADER_BYTES > readable)
    {
        return std::nullopt;
    }
    const uint8_t* tcp = payload.bytes + offset;
    const std::size_t headerBytes = (tcp[12] >> 4) * 4;
    if (headerBytes < TCP_HEADER_BYTES || offset + headerBytes > payload.length)
    {
        return std::nullopt;
    }
    EcnSegment segment;
    segment.sourcePort = load_big_u16(tcp);
    segment.destinationPort = load_big_u16(tcp + 2);
    segment.sequence = load_big_u32(tcp + 4);
    segment.syn = (tcp[13] & 0x02) != 0;
    segment.payloadBytes = payload.length - offset - headerBytes;
    return segment;
}

std::optional<EcnSegment>
ReadTcpSegment(const QueueDiscItem& item)
{
    if (const auto* v4 = dynamic_cast<const Ipv4QueueDiscItem*>(&item))
    {
        const Ipv4Header& ip = v4->GetHeader();
        if (ip.GetProtocol() != TCP || !ip.IsLastFragment() || ip.GetFragmentOffset() != 0)
        {
            return std::nullopt;
        }
        const uint64_t addresses = uint64_t{ip.GetSource().Get()} << 32 | ip.GetDestination().Get();
        return ParsePacket(item, false, TCP, addresses);
    }
    if (const auto* v6 = dynamic_cast<const Ipv6QueueDiscItem*>(&item))
    {
        const Ipv6Header& ip = v6->GetHeader();
        const uint64_t addresses = Digest(Digest(0, ip.GetSource()), ip.GetDestination());
        return ParsePacket(item, true, ip.GetNextHeader(), addresses);
    }
    return std::nullopt;
}

std::pair<Address, Address>
IpAddressesOf(const QueueDiscItem& item)
{
    if (const auto* v4 = dynamic_cast<const Ipv4QueueDiscItem*>(&item))
    {
        return {v4->GetHeader().GetSource(), v4->GetHeader().GetDestination()};
    }
    const Ipv6Header& ip = dynamic_cast<const Ipv6QueueDiscItem&>(item).GetHeader();
    return {ip.GetSource(), ip.GetDestination()};
}

} // namespace ns3::detail
