// SPDX-License-Identifier: GPL-2.0-only

#include "qos-capture-trace.h"

#include "qos-ip-header.h"
#include "qos-trace-bytes.h"

namespace ns3::detail
{
namespace
{

class CaptureReader : public TraceReader
{
  public:
    explicit CaptureReader(std::unique_ptr<FrameSource> frames)
        : m_frames(std::move(frames))
    {
    }

    std::optional<TraceRecord> Next() override
    {
        return AtPlace([this] { return GetPlace(); }, [this] { return NextPacket(); });
    }

    const PacketSighting& GetSighting() const override
    {
        return m_sighting;
    }

    std::string GetPlace() const override
    {
        return Concat("packet ", m_number);
    }

    std::vector<std::string> GetWarnings() const override
    {
        std::vector<std::string> warnings;
        m_otherLinks.AddWarning(warnings,
                                Concat("frames left out as their link type, such as ",
                                       m_otherLinkType,
                                       ", is not read"),
                                "export them as CSV with tshark");
        m_notIp.AddWarning(warnings,
                           "frames left out for want of a valid IP header",
                           m_wifi ? "if this Wi-Fi is encrypted, decrypt the capture first" : "");
        m_overlong.AddWarning(warnings,
                              "packets whose IP length exceeds their frame's, and is believed");
        if (m_cutOff)
        {
            warnings.push_back(Concat("the file is cut off (truncated) at ",
                                      GetPlace(),
                                      ", and is read up to there"));
        }
        return warnings;
    }

  private:
    std::optional<TraceRecord> NextPacket()
    {
        try
        {
            while (m_nextPlace < m_places.size() || NextFrame())
            {
                if (auto record = ReadPacket(m_places[m_nextPlace++]))
                {
                    return record;
                }
                m_notIp.Count(*this);
            }
        }
        catch (const FileCutOff&)
        {
            m_cutOff = true;
        }
        return std::nullopt;
    }

    /// Moves to the next frame that may hold IP. \return whether there is one
    bool NextFrame()
    {
        m_places.clear();
        m_nextPlace = 0;
        while (m_places.empty())
        {
            m_number++;
            const auto frame = m_frames->Next();
            if (!frame)
            {
                return false;
            }
            m_frame = *frame;
            const auto link = LinkHeaderOf(m_frame.linkType);
            if (!link)
            {
                m_otherLinkType = m_frame.linkType;
                m_otherLinks.Count(*this);
                continue;
            }
            ReadLinkHeader(*link);
            if (m_places.empty())
            {
                m_notIp.Count(*this);
            }
        }
        return true;
    }

    void ReadLinkHeader(LinkHeader link)
    {
        FindIpPackets(link, m_frame.captured, m_frame.bytes, m_places);
        m_wifi = link == LinkHeader::WIFI || link == LinkHeader::RADIOTAP;
        m_sighting.interface = m_frame.interface;
        m_sighting.outgoing = m_frame.outgoing;
        // A capture of `any` tells in each frame where Linux saw it.
        const WireBytes header{m_frame.captured};
        const uint32_t sentByThisHost = 4;
        if (link == LinkHeader::LINUX_COOKED)
        {
            m_sighting.outgoing = header.Word(0) == sentByThisHost;
        }
        else if (link == LinkHeader::LINUX_COOKED_2)
        {
            m_sighting.interface = header.Word(4) << 16 | header.Word(6);
            m_sighting.outgoing = header.Byte(10) == sentByThisHost;
        }
    }

    std::optional<TraceRecord> ReadPacket(const IpPlace& place)
    {
        TraceRecord record;
        m_sighting.ip = m_frame.captured.substr(place.at);
        // Wi-Fi numbers its frames, so its header differs each time.
        m_sighting.link = m_frame.captured.substr(0, m_wifi ? 0 : place.at);
        const auto hasEndpoints = ReadIpHeader(m_sighting.ip, place.room, record);
        if (!hasEndpoints)
        {
            return std::nullopt;
        }
        m_sighting.hasEndpoints = *hasEndpoints;
        if (record.bytes > place.room)
        {
            m_overlong.Count(*this);
        }
        const int64_t second = 1'000'000'000;
        if (m_frame.seconds <= -TraceRecord::MAX_SECONDS ||
            m_frame.seconds >= TraceRecord::MAX_SECONDS || m_frame.nanoseconds < 0 ||
            m_frame.nanoseconds > second)
        {
            throw InputError("its timestamp is out of range; remove the packet with editcap");
        }
        if (record.bytes > TraceRecord::MAX_OFFLOADED_BYTES)
        {
            throw InputError(Concat("its length of ",
                                    record.bytes,
                                    " bytes is beyond belief; remove the packet with editcap"));
        }
        record.nanoseconds = m_frame.seconds * second + m_frame.nanoseconds;
        return record;
    }

    std::unique_ptr<FrameSource> m_frames;
    CapturedFrame m_frame;
    uint64_t m_number = 0; //!< Of that frame, from 1 as in Wireshark
    bool m_wifi = false;   //!< Whether it is of IEEE 802.11
    std::vector<IpPlace> m_places;
    std::size_t m_nextPlace = 0;
    PacketSighting m_sighting;
    bool m_cutOff = false;
    uint32_t m_otherLinkType = 0;
    TraceOddity m_otherLinks;
    TraceOddity m_notIp;
    TraceOddity m_overlong;
};

} // namespace

std::unique_ptr<TraceReader>
ReadFrames(std::unique_ptr<FrameSource> frames)
{
    return std::make_unique<CaptureReader>(std::move(frames));
}

} // namespace ns3::detail
