// SPDX-License-Identifier: GPL-2.0-only

#include "qos-capture-frame.h"

#include "qos-ip-header.h"

#include "ns3/qos-refusal.h"

namespace ns3::detail
{
namespace
{

constexpr uint32_t ETHERTYPE_FOR_IPV4 = 0x0800;
constexpr uint32_t ETHERTYPE_FOR_IPV6 = 0x86dd;
constexpr uint32_t SNAP_ADDRESSES = 0xaaaa;
constexpr std::size_t ETHERNET_HEADER_BYTES = 14;

bool
IsVlanTag(uint32_t etherType)
{
    return etherType == 0x8100 || etherType == 0x88a8 || etherType == 0x9100;
}

/// \return the least multiple of four that is not below the number
std::size_t
AlignToFour(std::size_t number)
{
    return (number + 3) / 4 * 4;
}

/// Walks through a frame's headers. Each step takes the offset at which its header begins.
class Frame
{
  public:
    Frame(std::string_view captured, uint32_t bytes, std::vector<IpPlace>& places)
        : m_captured{captured},
          m_bytes(bytes),
          m_end(bytes),
          m_places(places)
    {
    }

    void Walk(LinkHeader link)
    {
        switch (link)
        {
        case LinkHeader::ETHERNET:
            return EtherType(Word(12), ETHERNET_HEADER_BYTES);
        case LinkHeader::LINUX_COOKED:
            return EtherType(Word(14), 16);
        case LinkHeader::LINUX_COOKED_2:
            return EtherType(Word(0), 20);
        case LinkHeader::PPP:
            // Cisco's HDLC begins with one of two addresses, which no protocol of PPP does.
            return (Word(0) & 0x7fff) == 0x0f00 ? EtherType(Word(2), 4) : Ppp(0);
        case LinkHeader::BSD_LOOPBACK:
            return AddressFamily();
        case LinkHeader::WIFI:
            return Wifi(0);
        case LinkHeader::RADIOTAP:
            return Wifi(Byte(2) | Byte(3) << 8);
        default:
            return Ip(0);
        }
    }

  private:
    /// \return a byte, or zero beyond the end of a frame that was captured whole
    uint32_t Byte(std::size_t at) const
    {
        if (at >= m_captured.bytes.size() && m_captured.bytes.size() < m_bytes)
        {
            throw InputError(Concat("only ",
                                    m_captured.bytes.size(),
                                    " bytes were captured, which stop short of the IP length; "
                                    "capture at least 128 bytes of each packet"));
        }
        return m_captured.Byte(at);
    }

    uint32_t Word(std::size_t at) const
    {
        return Byte(at) << 8 | Byte(at + 1);
    }

    void Ip(std::size_t at)
    {
        Word(at + (Byte(at) >> 4 == 6 ? 4 : 2)); // the length must have been captured
        if (at < m_captured.bytes.size())
        {
            m_places.push_back({at, static_cast<uint32_t>(m_end > at ? m_end - at : 0)});
        }
    }

    void EtherType(uint32_t type, std::size_t at)
    {
        for (; IsVlanTag(type); at += 4)
        {
            type = Word(at + 2);
        }
        if (type <= 1500 && Word(at) == SNAP_ADDRESSES) // a length, and LLC with SNAP
        {
            type = Word(at + 6);
            at += 8;
        }
        switch (type)
        {
        case ETHERTYPE_FOR_IPV4:
        case ETHERTYPE_FOR_IPV6:
            return Ip(at);
        case 0x8864: // PPPoE
            return Ppp(at + 6);
        case 0x8847:
        case 0x8848:
            return Mpls(at);
        default:
            return;
        }
    }

    void Ppp(std::size_t at)
    {
        at += Word(at) == 0xff03 ? 2 : 0; // HDLC's address and control, which ns-3 leaves out
        const bool compressed = (Byte(at) & 1) != 0; // a protocol of one byte
        const uint32_t protocol = compressed ? Byte(at) : Word(at);
        at += compressed ? 1 : 2;
        if (protocol == 0x21 || protocol == 0x57)
        {
            Ip(at);
        }
        else if (protocol == 0x281 || protocol == 0x283)
        {
            Mpls(at);
        }
    }

    /// \return whether an IP header stands there whose length is that of the rest of the frame
    bool FillsTheFrame(std::size_t at) const
    {
        const auto length = at < m_captured.bytes.size()
                                ? StatedIpLength(m_captured.bytes.substr(at))
                                : std::nullopt;
        return length && at + *length <= m_end && at + *length + MAX_TRAILER_BYTES >= m_end;
    }

    /// MPLS does not say what it carries, and an Ethernet address may begin as an IP header does.
    void Mpls(std::size_t at)
    {
        for (bool bottom = false; !bottom && at < m_end; at += 4)
        {
            bottom = (Byte(at + 2) & 1) != 0;
        }
        for (const std::size_t controlWord : {0, 4}) // a pseudowire
        {
            std::size_t ip = at + controlWord + ETHERNET_HEADER_BYTES;
            while (IsVlanTag(m_captured.Word(ip - 2)))
            {
                ip += 4;
            }
            const uint32_t type = m_captured.Word(ip - 2);
            if ((type == ETHERTYPE_FOR_IPV4 || type == ETHERTYPE_FOR_IPV6) && FillsTheFrame(ip))
            {
                return Ip(ip);
            }
        }
        if (FillsTheFrame(at))
        {
            Ip(at);
        }
    }

    void AddressFamily()
    {
        // It comes in either byte order, and each BSD has its own number for IPv6.
        const uint32_t family = Byte(0) | Byte(3);
        if (family == 2 || family == 24 || family == 28 || family == 30)
        {
            Ip(4);
        }
    }

    /// The header of IEEE 802.11.
    void Wifi(std::size_t start)
    {
        const uint32_t kind = Byte(start);
        const uint32_t flags = Byte(start + 1);
        if ((kind & 0x4f) != 0x08) // not a data frame, or one without a body
        {
            return;
        }
        const bool fourAddresses = (flags & 3) == 3;
        const bool qos = (kind & 0x80) != 0;
        const bool htControl = qos && (flags & 0x80) != 0;
        const bool encrypted = (flags & 0x40) != 0;
        const std::size_t qosAt = start + 24 + (fourAddresses ? 6 : 0);
        const std::size_t body = qosAt + (qos ? 2 : 0) + (htControl ? 4 : 0);
        const bool aggregate = qos && (Byte(qosAt) & 0x80) != 0;
        // A driver may pad the header. One that decrypts may leave the cipher's header in place.
        const std::size_t cipherBytes = encrypted ? 8 : 0;
        const std::size_t padded = start + AlignToFour(body - start);
        for (const std::size_t at : {body, padded, body + cipherBytes, padded + cipherBytes})
        {
            const std::size_t llc = at + (aggregate ? ETHERNET_HEADER_BYTES : 0);
            if (m_captured.Word(llc) == SNAP_ADDRESSES && m_captured.Word(llc + 2) == 0x0300)
            {
                return aggregate ? Subframes(at) : EtherType(0, at);
            }
        }
    }

    /// An A-MSDU: each subframe has two addresses and a length, and is padded to four bytes.
    void Subframes(std::size_t at)
    {
        while (at + ETHERNET_HEADER_BYTES < m_bytes)
        {
            if (at + ETHERNET_HEADER_BYTES >= m_captured.bytes.size())
            {
                throw InputError("a Wi-Fi aggregate (A-MSDU) is cut short, which hides packets; "
                                 "capture whole frames");
            }
            const std::size_t length = ETHERNET_HEADER_BYTES + Word(at + 12);
            m_end = std::min<std::size_t>(at + length, m_bytes);
            EtherType(0, at + ETHERNET_HEADER_BYTES);
            at += AlignToFour(length);
        }
    }

    WireBytes m_captured;
    uint32_t m_bytes;
    std::size_t m_end; //!< Of the frame, or of the subframe at hand
    std::vector<IpPlace>& m_places;
};

} // namespace

std::optional<LinkHeader>
LinkHeaderOf(uint32_t linkType)
{
    switch (linkType)
    {
    case 0:   // NULL
    case 108: // LOOP
        return LinkHeader::BSD_LOOPBACK;
    case 1:
        return LinkHeader::ETHERNET;
    case 9:   // PPP
    case 50:  // PPP_HDLC
    case 104: // C_HDLC
        return LinkHeader::PPP;
    case 12:  // RAW, as libpcap numbers it
    case 101: // RAW
    case 228: // IPV4
    case 229: // IPV6
        return LinkHeader::NONE;
    case 105:
        return LinkHeader::WIFI;
    case 113:
        return LinkHeader::LINUX_COOKED;
    case 127:
        return LinkHeader::RADIOTAP;
    case 276:
        return LinkHeader::LINUX_COOKED_2;
    default:
        return std::nullopt;
    }
}

void
FindIpPackets(LinkHeader link,
              std::string_view captured,
              uint32_t frameBytes,
              std::vector<IpPlace>& places)
{
    places.clear();
    Frame(captured, frameBytes, places).Walk(link);
}

} // namespace ns3::detail
