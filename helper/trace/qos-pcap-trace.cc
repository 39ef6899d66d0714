// SPDX-License-Identifier: GPL-2.0-only

#include "qos-pcap-trace.h"

#include "qos-capture-frame.h"
#include "qos-trace-file.h"

#include <cstdio>
#include <pcap/pcap.h>

namespace ns3::detail
{
namespace
{

LinkHeader
LinkHeaderOf(int type)
{
    switch (type)
    {
    case DLT_EN10MB:
        return LinkHeader::ETHERNET;
    case DLT_LINUX_SLL:
        return LinkHeader::LINUX_COOKED;
    case 276: // DLT_LINUX_SLL2, which libpcap names only from 1.10 on
        return LinkHeader::LINUX_COOKED_2;
    case DLT_RAW:
    case DLT_IPV4:
    case DLT_IPV6:
        return LinkHeader::NONE;
    case DLT_PPP:
    case DLT_PPP_SERIAL:
        return LinkHeader::PPP;
    case DLT_NULL:
    case DLT_LOOP:
        return LinkHeader::BSD_LOOPBACK;
    default:
        const char* name = pcap_datalink_val_to_name(type);
        throw InputError(Concat("packet 1: link type ",
                                type,
                                " (",
                                name != nullptr ? name : "unknown",
                                ") is not read; capture Ethernet, Linux cooked, raw IP or PPP, or "
                                "export CSV with tshark"));
    }
}

class PcapTraceReader : public TraceReader
{
  public:
    explicit PcapTraceReader(std::istream& in)
        : m_source(*in.rdbuf())
    {
#ifdef __APPLE__
        FILE* file = fropen(this, Read<int, int>);
#else
        FILE* file = fopencookie(this, "r", {Read<ssize_t, size_t>, nullptr, nullptr, nullptr});
#endif
        char error[PCAP_ERRBUF_SIZE] = "";
        m_capture.reset(
            pcap_fopen_offline_with_tstamp_precision(file, PCAP_TSTAMP_PRECISION_NANO, error));
        if (!m_capture)
        {
            std::fclose(file);
            throw InputError(Damage(error));
        }
        m_link = LinkHeaderOf(pcap_datalink(m_capture.get()));
    }

    std::optional<TraceRecord> Next() override
    {
        try
        {
            while (NextFrame())
            {
                if (const auto record = ParseFrame())
                {
                    return record;
                }
                m_notIp.Count(*this);
            }
            return std::nullopt;
        }
        catch (const InputError& error)
        {
            throw InputError(Concat(GetPlace(), ": ", error.what()));
        }
    }

    bool HasClasses() const override
    {
        return false;
    }

    std::string GetPlace() const override
    {
        return Concat("packet ", m_number);
    }

    std::vector<std::string> GetWarnings() const override
    {
        std::vector<std::string> warnings;
        m_notIp.AddWarning(warnings, "frames left out for want of a valid IP header");
        if (m_cutOff)
        {
            warnings.push_back(Concat("the file is cut off (truncated) at ",
                                      GetPlace(),
                                      ", and is read up to there"));
        }
        return warnings;
    }

  private:
    /// libpcap's source of bytes. No exception may pass through C.
    template <typename Result, typename Size>
    static Result Read(void* cookie, char* bytes, Size size)
    {
        auto& self = *static_cast<PcapTraceReader*>(cookie);
        try
        {
            // Asking only for what is at hand loses nothing if the next refill throws.
            return self.m_source.sgetc() == EOF
                       ? 0
                       : self.m_source.sgetn(
                             bytes,
                             std::min<std::streamsize>(size, self.m_source.in_avail()));
        }
        catch (const FileCutOff&)
        {
            self.m_cutOff = true;
            return 0;
        }
        catch (const std::exception& error)
        {
            self.m_readError = error.what();
            return -1;
        }
    }

    std::string Damage(const char* libraryError) const
    {
        return m_readError.empty()
                   ? Concat("libpcap cannot read it (", libraryError, "); export CSV with tshark")
                   : m_readError;
    }

    bool NextFrame()
    {
        if (m_ended)
        {
            return false;
        }
        m_number++;
        const int status = pcap_next_ex(m_capture.get(), &m_header, &m_bytes);
        if (status == PCAP_ERROR && std::feof(pcap_file(m_capture.get())) == 0)
        {
            throw InputError(Damage(pcap_geterr(m_capture.get())));
        }
        m_cutOff = m_cutOff || status == PCAP_ERROR;
        m_ended = status != 1;
        return !m_ended;
    }

    std::optional<TraceRecord> ParseFrame() const
    {
        const std::string_view captured(reinterpret_cast<const char*>(m_bytes), m_header->caplen);
        const auto ip = ReadFrame(m_link, captured, m_header->len);
        if (!ip)
        {
            return std::nullopt;
        }
        const int64_t seconds = m_header->ts.tv_sec;
        const int64_t nanoseconds = m_header->ts.tv_usec; // at the precision that was asked for
        if (seconds <= -TraceRecord::MAX_SECONDS || seconds >= TraceRecord::MAX_SECONDS ||
            nanoseconds < 0 || nanoseconds > 1'000'000'000)
        {
            throw InputError("its timestamp is out of range; remove the packet with editcap");
        }
        return TraceRecord{seconds * 1'000'000'000 + nanoseconds, ip->bytes, ip->dscp};
    }

    std::streambuf& m_source;
    std::string m_readError;
    bool m_cutOff = false;
    bool m_ended = false;
    std::unique_ptr<pcap_t, void (*)(pcap_t*)> m_capture{nullptr, pcap_close};
    LinkHeader m_link = LinkHeader::NONE;
    uint64_t m_number = 0; //!< Of the last frame, from 1 as in Wireshark
    pcap_pkthdr* m_header = nullptr;
    const u_char* m_bytes = nullptr;
    TraceOddity m_notIp;
};

} // namespace

std::unique_ptr<TraceReader>
ReadPcapTrace(std::istream& in)
{
    return std::make_unique<PcapTraceReader>(in);
}

} // namespace ns3::detail
