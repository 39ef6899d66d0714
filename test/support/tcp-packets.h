// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_PACKETS_H
#define TCP_PACKETS_H

#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/ipv6-queue-disc-item.h"

#include <boost/endian/conversion.hpp>
#include <vector>

namespace ns3::test
{

/// Makes the packets of one TCP flow by hand, as a router's queue disc gets them.
struct TcpPackets
{
    static constexpr uint8_t SYN = 0x02;
    static constexpr uint8_t ACK = 0x10;

    uint32_t id = 1;                   //!< Gives the source address and port
    bool ipv6 = false;                 //!< Or else IPv4
    uint8_t dsField = 2;               //!< ECT(0), in the last class
    uint8_t protocol = 6;              //!< What the IP header announces
    bool fragment = false;             //!< Whether IPv4's "more fragments" is set
    std::vector<uint8_t> extensions{}; //!< Put between the IP header and TCP's
    uint32_t sequence = 0;             //!< Of the next packet

    /// \return the next packet, of this IP length
    Ptr<QueueDiscItem> Next(uint32_t bytes = 1000, uint8_t flags = ACK)
    {
        std::vector<uint8_t> headers = extensions;
        headers.resize(extensions.size() + 20);
        uint8_t* tcp = &headers[extensions.size()];
        boost::endian::store_big_u16(tcp, id);
        boost::endian::store_big_u16(tcp + 2, 80);
        boost::endian::store_big_u32(tcp + 4, sequence);
        tcp[12] = 5 << 4;
        tcp[13] = flags;

        const uint32_t ipPayload = bytes - (ipv6 ? 40 : 20);
        headers.resize(std::min<std::size_t>(headers.size(), ipPayload));
        const auto packet = Create<Packet>(headers.data(), headers.size());
        packet->AddPaddingAtEnd(ipPayload - headers.size());
        sequence += ipPayload - headers.size();
        return ipv6 ? InIpv6(packet) : InIpv4(packet);
    }

  private:
    Ptr<QueueDiscItem> InIpv4(const Ptr<Packet>& packet) const
    {
        Ipv4Header ip;
        ip.SetSource(Ipv4Address(id));
        ip.SetTos(dsField);
        ip.SetProtocol(protocol);
        ip.SetPayloadSize(packet->GetSize());
        if (fragment)
        {
            ip.SetMoreFragments();
        }
        return Create<Ipv4QueueDiscItem>(packet, Address(), 0x0800, ip);
    }

    Ptr<QueueDiscItem> InIpv6(const Ptr<Packet>& packet) const
    {
        Ipv6Header ip;
        ip.SetSource(Ipv6Address::MakeIpv4MappedAddress(Ipv4Address(id)));
        ip.SetTrafficClass(dsField);
        ip.SetNextHeader(protocol);
        ip.SetPayloadLength(packet->GetSize());
        return Create<Ipv6QueueDiscItem>(packet, Address(), 0x86dd, ip);
    }
};

} // namespace ns3::test

#endif // TCP_PACKETS_H
