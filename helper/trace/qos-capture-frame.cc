// SPDX-License-Identifier: GPL-2.0-only

#include "qos-capture-frame.h"

#include "qos-trace-reader.h"

#include "ns3/qos-refusal.h"

namespace ns3::detail
{
namespace
{

/// Where the IP header begins, if there is one.
using Offset = std::optional<std::size_t>;

class Frame
{
  public:
    Frame(std::string_view captured, uint32_t bytes)
        : m_captured(captured),
          m_bytes(bytes)
    {
    }

    Offset FindIp(LinkHeader link) const
    {
        switch (link)
        {
        case LinkHeader::ETHERNET:
            return BehindEtherType(Word(12), 14);
        case LinkHeader::LINUX_COOKED:
            return BehindEtherType(Word(14), 16);
        case LinkHeader::LINUX_COOKED_2:
            return BehindEtherType(Word(0), 20);
        case LinkHeader::PPP:
            return BehindPpp(0);
        case LinkHeader::BSD_LOOPBACK:
            return BehindAddressFamily();
        default:
            return 0;
        }
    }

    std::optional<IpSummary> ReadIp(std::size_t at) const
    {
        const uint32_t first = Word(at);
        const uint32_t rest = m_bytes > at ? m_bytes - at : 0;
        // With segmentation offload, the sender's kernel may leave the length at zero.
        if (first >> 12 == 4)
        {
            const uint32_t length = Word(at + 2);
            return IpSummary{length != 0 ? length : rest, static_cast<uint8_t>(first >> 2 & 0x3f)};
        }
        if (first >> 12 == 6)
        {
            const uint32_t payload = Word(at + 4);
            return IpSummary{payload != 0 || rest <= UINT16_MAX ? payload + 40 : rest,
                             static_cast<uint8_t>(first >> 6 & 0x3f)};
        }
        return std::nullopt;
    }

  private:
    /// \return a byte, or zero beyond the end of a frame that was captured whole
    uint32_t Byte(std::size_t at) const
    {
        if (at < m_captured.size())
        {
            return static_cast<unsigned char>(m_captured[at]);
        }
        if (m_captured.size() < m_bytes)
        {
            throw InputError(Concat("only ",
                                    m_captured.size(),
                                    " bytes were captured, which stop short of the IP length; "
                                    "capture at least 64 bytes of each packet"));
        }
        return 0;
    }

    uint32_t Word(std::size_t at) const
    {
        return Byte(at) << 8 | Byte(at + 1);
    }

    Offset BehindEtherType(uint32_t type, std::size_t at) const
    {
        for (; type == 0x8100 || type == 0x88a8 || type == 0x9100; at += 4) // VLAN tags
        {
            type = Word(at + 2);
        }
        if (type <= 1500 && Word(at) == 0xaaaa) // a length, and LLC with SNAP
        {
            type = Word(at + 6);
            at += 8;
        }
        switch (type)
        {
        case 0x0800:
        case 0x86dd:
            return at;
        case 0x8864: // PPPoE
            return BehindPpp(at + 6);
        case 0x8847:
            return BehindMpls(at);
        default:
            return std::nullopt;
        }
    }

    Offset BehindPpp(std::size_t at) const
    {
        at += Word(at) == 0xff03 ? 2 : 0; // HDLC's address and control, which ns-3 leaves out
        at += Byte(at) == 0 ? 1 : 0;      // the protocol may be compressed to one byte
        return Byte(at) == 0x21 || Byte(at) == 0x57 ? Offset(at + 1) : std::nullopt;
    }

    Offset BehindMpls(std::size_t at) const
    {
        for (; at < m_bytes; at += 4)
        {
            if ((Byte(at + 2) & 1) != 0) // the bottom of the stack
            {
                return at + 4;
            }
        }
        return std::nullopt;
    }

    Offset BehindAddressFamily() const
    {
        // It comes in either byte order, and each BSD has its own number for IPv6.
        const uint32_t family = Byte(0) | Byte(3);
        return family == 2 || family == 24 || family == 28 || family == 30 ? Offset(4)
                                                                           : std::nullopt;
    }

    std::string_view m_captured;
    uint32_t m_bytes;
};

} // namespace

std::optional<IpSummary>
ReadFrame(LinkHeader link, std::string_view captured, uint32_t frameBytes)
{
    const Frame frame(captured, frameBytes);
    const Offset offset = frame.FindIp(link);
    const auto ip = offset ? frame.ReadIp(*offset) : std::nullopt;
    if (ip && ip->bytes > TraceRecord::MAX_BYTES)
    {
        throw InputError(Concat("its IP length of ",
                                ip->bytes,
                                " bytes is above 65535; capture with segmentation offload off"));
    }
    return ip && ip->bytes >= TraceRecord::MIN_BYTES ? ip : std::nullopt;
}

} // namespace ns3::detail
