// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_CSV_TRACE_H
#define QOS_CSV_TRACE_H

#include "qos-trace-reader.h"

#include <istream>
#include <memory>

namespace ns3::detail
{

/**
 * Finds the header of a CSV trace, below any title; or throws InputError.
 * \param in the file's bytes, which must outlive the reader
 * \return a reader for its rows
 */
std::unique_ptr<TraceReader> ReadCsvTrace(std::istream& in);

} // namespace ns3::detail

#endif // QOS_CSV_TRACE_H
