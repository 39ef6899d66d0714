// SPDX-License-Identifier: GPL-2.0-only

#include "qos-trace-file.h"

#include "qos-csv-trace.h"
#include "qos-gzip-file.h"
#include "qos-pcap-trace.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>

namespace ns3::detail
{
namespace
{

/// \return whether the unread bytes begin with one of the signatures
bool
BeginsWith(std::streambuf& bytes, std::initializer_list<std::string_view> signatures)
{
    std::string head;
    bytes.sgetc();
    head.resize(std::clamp<std::streamsize>(bytes.in_avail(), 0, 4));
    std::generate(head.begin(), head.end(), [&] { return bytes.sbumpc(); });
    std::for_each(head.begin(), head.end(), [&](char) { bytes.sungetc(); });
    return std::any_of(signatures.begin(), signatures.end(), [&](std::string_view signature) {
        return head.compare(0, signature.size(), signature) == 0;
    });
}

std::unique_ptr<std::streambuf>
Open(const std::string& path)
{
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error))
    {
        throw InputError(error ? error.message() + "; check the trace's name"
                               : "a folder, pipe or device; give a file, as it is read twice");
    }
    auto file = std::make_unique<std::filebuf>();
    if (file->open(path, std::ios::in | std::ios::binary) == nullptr)
    {
        throw InputError(Concat(std::strerror(errno), "; give a file that you can read"));
    }
    if (!BeginsWith(*file, {"\x1f\x8b"}))
    {
        return file;
    }
#ifdef PER_HOP_QOS_WITH_GZIP
    return OpenGzipFile(path);
#else
    throw InputError("a gzip file, but this build lacks zlib; unpack it, or install zlib1g-dev and "
                     "build again");
#endif
}

std::unique_ptr<TraceReader>
ChooseReader(std::istream& in)
{
    std::streambuf& bytes = *in.rdbuf();
    // pcap in either byte order, with micro- or nanoseconds, and pcapng
    if (BeginsWith(
            bytes,
            {"\xa1\xb2", "\xd4\xc3\xb2\xa1", "\x4d\x3c\xb2\xa1", "\x34\xcd\xb2\xa1", "\n\r\r\n"}))
    {
#ifdef PER_HOP_QOS_WITH_PCAP
        return ReadPcapTrace(in);
#else
        throw InputError("a capture, but this build lacks libpcap; export CSV with tshark, or "
                         "install libpcap-dev and build again");
#endif
    }
    if (BeginsWith(bytes, {"PK\x03\x04", "\xd0\xcf\x11\xe0"}))
    {
        throw InputError("a workbook or a zip archive; save the sheet as CSV, or unpack it");
    }
    if (BeginsWith(bytes,
                   {"\x1f\x8b", "BZh", "\xfd\x37zX", "\x28\xb5\x2f\xfd", "\x04\x22\x4d\x18"}))
    {
        throw InputError("compressed twice, or not with gzip; unpack it");
    }
    return ReadCsvTrace(in);
}

} // namespace

TraceFile::TraceFile(const std::string& path)
    : m_bytes(Open(path)),
      m_stream(m_bytes.get()),
      m_packets(ChooseReader(m_stream))
{
}

OrderedTrace&
TraceFile::GetPackets()
{
    return m_packets;
}

} // namespace ns3::detail
