// SPDX-License-Identifier: GPL-2.0-only

#include "qos-csv-trace.h"

#include "qos-csv-endpoints.h"
#include "qos-csv-header.h"
#include "qos-csv-rows.h"
#include "qos-csv-times.h"
#include "qos-csv-values.h"
#include "qos-trace-bytes.h"

#include "ns3/qos-bench-item.h"
#include "ns3/qos-csv-cells.h"
#include "ns3/qos-refusal.h"

#include <algorithm>
#include <utility>

namespace ns3::detail
{
namespace
{

constexpr int64_t MAX_TUNNEL_HEADER_BYTES = 256;

/// An export lists a field once for each IP header, as in an ICMP error; the outer one comes first.
std::string_view
Outermost(std::string_view cell)
{
    return cell.substr(0, cell.find(','));
}

class CsvTraceReader : public TraceReader
{
  public:
    explicit CsvTraceReader(std::istream& in)
        : m_rows(in),
          m_header(m_rows.GetHeader()),
          m_times(m_header.time.value_or(TraceColumn{}).unitExponent),
          m_endpoints(m_header.names)
    {
    }

    std::optional<TraceRecord> Next() override
    {
        while (m_rows.Next())
        {
            if (auto record = AtPlace([this] { return GetPlace(); }, [this] { return ParseRow(); }))
            {
                return record;
            }
        }
        return std::nullopt;
    }

    const PacketSighting& GetSighting() const override
    {
        return m_sighting;
    }

    std::string GetPlace() const override
    {
        return m_rows.GetPlace();
    }

    std::vector<std::string> GetWarnings() const override
    {
        std::vector<std::string> warnings = m_header.GetWarnings();
        if (m_times.MayCountDays())
        {
            warnings.emplace_back("the times are taken as seconds, but look like a spreadsheet's "
                                  "count of days; if they are, save them as dates");
        }
        if (m_times.MayBeRounded())
        {
            warnings.emplace_back("the times are whole seconds, so packets come in bursts; if a "
                                  "spreadsheet has rounded them, save them with all decimals");
        }
        m_tunnels.AddWarning(
            warnings,
            "rows with IPv4 and IPv6, of which the inner header may have been read",
            "export all occurrences of ip.len, ipv6.plen, ip.dsfield.dscp and ipv6.tclass.dscp");
        m_emptyIpv6.AddWarning(warnings,
                               "rows with an IPv6 payload length of 0, which count 40 bytes",
                               "offloaded packets look so, and only the capture has their length");
        m_notIp.AddWarning(warnings, "rows left out for want of an IP length or a DSCP");
        return warnings;
    }

  private:
    /// \return the row's packet, if it has one
    std::optional<TraceRecord> ParseRow()
    {
        if (std::exchange(m_firstRow, false) && TakeUnits())
        {
            return std::nullopt;
        }
        TraceRecord record;
        record.nanoseconds = m_times.Parse(Required(TimeColumn()));
        const TraceColumn* size = FindOuterSize();
        if (IsOtherProtocol(size))
        {
            m_notIp.Count(*this);
            return std::nullopt;
        }
        size = size != nullptr ? size : &m_header.sizes.front();
        record.bytes = ParseSize(*size);
        const bool ipv6 = size->kind == ColumnKind::IPV6_LENGTH;
        if (ipv6 && record.bytes == IPV6_HEADER_BYTES)
        {
            m_emptyIpv6.Count(*this);
        }
        if (!m_header.labels.empty())
        {
            const TraceColumn& label = FindOuterLabel(ipv6);
            record.label = ParseLabel(label);
            record.hasClass = label.kind == ColumnKind::CLASS;
        }
        m_endpoints.Read(m_rows.GetCells(), ipv6, record, m_sighting);
        return record;
    }

    const TraceColumn& TimeColumn() const
    {
        return *m_header.time; // NOLINT(bugprone-unchecked-optional-access): CsvRows has checked
    }

    /// \return whether the row gives the columns' units, as in "ms,bytes,-"
    bool TakeUnits()
    {
        const std::string_view time = m_rows.Cell(TimeColumn());
        const std::string timeUnit = FoldName(time);
        const std::string sizeUnit = FoldName(m_rows.Cell(m_header.sizes.front()));
        const auto exponent = TimeUnitExponent(timeUnit);
        if (!exponent || (time.empty() && m_rows.Cell(m_header.sizes.front()).empty()) ||
            !(sizeUnit.empty() || sizeUnit == "b" || sizeUnit == "byte" || sizeUnit == "bytes"))
        {
            return false;
        }
        if (!timeUnit.empty())
        {
            m_times = TimeColumnParser(*exponent);
        }
        return true;
    }

    /// \return the greatest IP length in a cell, which may list several
    uint32_t GreatestIn(const TraceColumn& column) const
    {
        std::vector<std::string_view> lengths;
        SplitCells(m_rows.Cell(column), ',', lengths);
        uint32_t greatest = 0;
        for (const std::string_view length : lengths)
        {
            greatest = std::max(greatest, ParseSizeCell(length, UncountedBytes(column)));
        }
        return greatest;
    }

    /// \return the filled column of sizes; in a tunnel the longer, whose header is around the other
    const TraceColumn* FindOuterSize()
    {
        const TraceColumn* outer = nullptr;
        for (const TraceColumn& column : m_header.sizes)
        {
            if (m_rows.Cell(column).empty())
            {
                continue;
            }
            const int64_t excess =
                outer == nullptr ? 1 : int64_t{GreatestIn(column)} - GreatestIn(*outer);
            // An ICMP error quotes a longer packet, which hides which is which.
            if (std::abs(excess) > MAX_TUNNEL_HEADER_BYTES)
            {
                m_tunnels.Count(*this);
            }
            outer = excess > 0 ? &column : outer;
        }
        return outer;
    }

    /// \return the column with the outer header's label
    const TraceColumn& FindOuterLabel(bool ipv6)
    {
        const TraceColumn* ofIpv4 = nullptr;
        const TraceColumn* ofIpv6 = nullptr;
        for (const TraceColumn& column : m_header.labels)
        {
            const TraceColumn*& found = column.ipv6 ? ofIpv6 : ofIpv4;
            found = found == nullptr && !m_rows.Cell(column).empty() ? &column : found;
        }
        const bool bothLabels = ofIpv4 != nullptr && ofIpv6 != nullptr;
        const bool bothSizes = m_header.sizes.size() > 1 &&
                               !m_rows.Cell(m_header.sizes.front()).empty() &&
                               !m_rows.Cell(m_header.sizes.back()).empty();
        const TraceColumn* outer = ipv6 ? ofIpv6 : ofIpv4;
        if (bothSizes ? outer == nullptr && m_header.labels.front().kind != ColumnKind::CLASS
                      : bothLabels)
        {
            m_tunnels.Count(*this);
        }
        outer = outer != nullptr ? outer : ipv6 ? ofIpv4 : ofIpv6;
        return outer != nullptr ? *outer : m_header.labels.front();
    }

    /// \return whether the row is what an export makes of a frame without IP
    bool IsOtherProtocol(const TraceColumn* size) const
    {
        const auto& labels = m_header.labels;
        if (!m_header.IsExport() || (!labels.empty() && labels.front().kind == ColumnKind::CLASS))
        {
            return false;
        }
        // Wireshark's own DSCP column is filled for IPv6 too, where ip.len is not.
        if (m_header.sizes.front().kind != ColumnKind::FRAME_LENGTH)
        {
            return size == nullptr;
        }
        return labels.empty() ? m_endpoints.IsBelowIp(m_rows.GetCells())
                              : m_rows.FirstFilled(labels) == nullptr;
    }

    std::string_view Required(const TraceColumn& column) const
    {
        if (m_rows.Cell(column).empty())
        {
            throw InputError(
                Concat("no value for ", m_header.NameOf(column), "; give one, or remove the row"));
        }
        return m_rows.Cell(column);
    }

    static uint32_t UncountedBytes(const TraceColumn& column)
    {
        return column.kind == ColumnKind::IPV6_LENGTH ? IPV6_HEADER_BYTES : 0;
    }

    uint32_t ParseSize(const TraceColumn& column) const
    {
        const bool ofHeader =
            column.kind == ColumnKind::IP_LENGTH || column.kind == ColumnKind::IPV6_LENGTH;
        return ParseSizeCell(ofHeader ? Outermost(Required(column)) : Required(column),
                             UncountedBytes(column));
    }

    uint32_t ParseLabel(const TraceColumn& column) const
    {
        if (column.kind == ColumnKind::CLASS)
        {
            return ParseClassCell(Required(column));
        }
        const auto cell = m_header.IsExport() ? Outermost(Required(column)) : Required(column);
        return column.kind == ColumnKind::DSCP ? ParseDscpCell(cell) : ParseDsFieldCell(cell);
    }

    CsvRows m_rows;
    const TraceHeader& m_header;
    TimeColumnParser m_times;
    EndpointColumns m_endpoints;
    PacketSighting m_sighting;
    bool m_firstRow = true;
    TraceOddity m_notIp;
    TraceOddity m_tunnels;
    TraceOddity m_emptyIpv6;
};

} // namespace

std::unique_ptr<TraceReader>
ReadCsvTrace(std::istream& in)
{
    return std::make_unique<CsvTraceReader>(in);
}

} // namespace ns3::detail
