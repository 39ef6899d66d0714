// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_CSV_HEADER_H
#define QOS_CSV_HEADER_H

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::detail
{

/// What a column of a CSV trace holds.
enum class ColumnKind
{
    TIME,
    SIZE,        //!< The IP length, in a file made by hand
    IP_LENGTH,   //!< The same from Wireshark, which leaves it empty for other protocols
    IPV6_LENGTH, //!< The IP length less 40
    FRAME_LENGTH,
    CLASS,
    DSCP,
    DS_FIELD, //!< The DSCP and the two ECN bits
};

/// A column that the header names.
struct TraceColumn
{
    std::size_t index; //!< Counted from 0
    ColumnKind kind;
    int unitExponent = 9; //!< For a time: see TimeColumnParser
};

/**
 * What a row would mean as the header of a trace. An export has separate columns for IPv4 and
 * IPv6, so a packet's size and label each come from the first of several cells that is not empty.
 */
struct TraceHeader
{
    char separator = ',';
    std::vector<std::string> names; //!< Of all columns, as written
    std::optional<TraceColumn> time;
    std::vector<TraceColumn> sizes;
    std::vector<TraceColumn> labels;
    std::vector<std::string> passedOver; //!< Columns that could have served in place of these

    /// \return how many of time, size and label it has
    int CountParts() const;

    /// \return why it cannot serve and what to do, or nothing if it can
    std::string GetFault() const;
};

/// \return for a unit such as "ms", the power of ten that makes nanoseconds of it
std::optional<int> TimeUnitExponent(const std::string& unit);

/// \return the row as a header, with the separator that makes the most of it
TraceHeader ReadTraceHeader(std::string_view row);

} // namespace ns3::detail

#endif // QOS_CSV_HEADER_H
