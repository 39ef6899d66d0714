// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_TRACE_FILE_H
#define QOS_TRACE_FILE_H

#include "qos-trace-order.h"

#include "ns3/qos-refusal.h"

#include <istream>

namespace ns3::detail
{

/// Thrown where a compressed file ends too early. A capture is still good up to there.
class FileCutOff : public InputError
{
  public:
    using InputError::InputError;
};

/// A trace on disk, whose first bytes tell its format. It throws InputError.
class TraceFile
{
  public:
    explicit TraceFile(const std::string& path);

    /// \return its packets
    OrderedTrace& GetPackets();

  private:
    std::unique_ptr<std::streambuf> m_bytes;
    std::istream m_stream;
    OrderedTrace m_packets;
};

} // namespace ns3::detail

#endif // QOS_TRACE_FILE_H
