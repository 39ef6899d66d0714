// SPDX-License-Identifier: GPL-2.0-only

#include "qos-csv-trace.h"

#include "qos-csv-header.h"
#include "qos-csv-times.h"
#include "qos-csv-values.h"

#include "ns3/qos-csv-cells.h"
#include "ns3/qos-refusal.h"
#include "ns3/qos-text-reader.h"

#include <algorithm>
#include <utility>

namespace ns3::detail
{
namespace
{

constexpr uint64_t LAST_LINE_FOR_HEADER = 100;
constexpr uint32_t MAX_LINES_PER_ROW = 100;
constexpr uint32_t IPV6_HEADER_BYTES = 40;

class CsvTraceReader : public TraceReader
{
  public:
    explicit CsvTraceReader(std::istream& in)
        : m_text(in)
    {
        FindHeader();
        m_times = TimeColumnParser(m_header.time->unitExponent);
    }

    std::optional<TraceRecord> Next() override
    {
        while (NextRow())
        {
            try
            {
                if (const auto record = ParseRow())
                {
                    return record;
                }
            }
            catch (const InputError& error)
            {
                throw InputError(Concat(GetPlace(), ": ", error.what()));
            }
        }
        return std::nullopt;
    }

    bool HasClasses() const override
    {
        return m_header.labels.front().kind == ColumnKind::CLASS;
    }

    std::string GetPlace() const override
    {
        return Concat("line ", m_rowLine);
    }

    std::vector<std::string> GetWarnings() const override
    {
        std::vector<std::string> warnings;
        if (!m_header.passedOver.empty())
        {
            warnings.push_back(Concat("the column '",
                                      Excerpt(m_header.passedOver.front()),
                                      "' is not used, as another gives the same thing"));
        }
        if (m_header.sizes.front().kind == ColumnKind::FRAME_LENGTH)
        {
            warnings.push_back(Concat("the column '",
                                      NameOf(m_header.sizes.front()),
                                      "' is taken as the IP length; Wireshark's includes the "
                                      "link's header, so export ip.len as well"));
        }
        m_notIp.AddWarning(warnings, "rows left out for want of an IP length or a DSCP");
        return warnings;
    }

  private:
    void FindHeader()
    {
        bool blank = true;
        while (m_header.CountParts() < 3 && m_text.GetLineNumber() < LAST_LINE_FOR_HEADER &&
               m_text.Next(m_row))
        {
            blank = blank && m_row.find_first_not_of(" \t") == std::string::npos;
            TraceHeader header = ReadTraceHeader(m_row);
            if (header.CountParts() > m_header.CountParts())
            {
                m_header = std::move(header);
                m_rowLine = m_text.GetLineNumber();
            }
        }
        if (m_header.CountParts() == 0)
        {
            throw InputError(Concat(blank ? "nothing in it" : "line 1: no header",
                                    "; name the columns, as in time,size,class, within the first ",
                                    LAST_LINE_FOR_HEADER,
                                    " lines"));
        }
        if (m_header.CountParts() < 3)
        {
            throw InputError(Concat(GetPlace(), ": ", m_header.GetFault()));
        }
    }

    /// Splits the next row that is not a comment. \return whether there is one
    bool NextRow()
    {
        do
        {
            if (!m_text.Next(m_row))
            {
                return false;
            }
        } while (IsComment());
        m_rowLine = m_text.GetLineNumber();
        for (uint32_t lines = 1; !SplitCells(m_row, m_header.separator, m_cells); lines++)
        {
            std::string more;
            if (lines == MAX_LINES_PER_ROW || m_row.size() > TextReader::MAX_LINE_LENGTH ||
                !m_text.Next(more))
            {
                throw InputError(Concat(GetPlace(), ": a quote is not closed; close or remove it"));
            }
            m_row += '\n' + more;
        }
        while (!m_cells.empty() && m_cells.back().empty())
        {
            m_cells.pop_back();
        }
        return true;
    }

    /// A row that begins with # may be data: "#N/A", or a remark in a column that is not read.
    bool IsComment()
    {
        return !m_row.empty() && m_row.front() == '#' &&
               (m_row.compare(0, 2, "# ") == 0 ||
                m_row.find(m_header.separator) == std::string::npos) &&
               !HoldsSize();
    }

    bool HoldsSize()
    {
        SplitCells(m_row, m_header.separator, m_cells);
        const TraceColumn* size = FirstFilled(m_header.sizes);
        return size != nullptr &&
               Cell(*size).find_first_not_of("0123456789") == std::string_view::npos;
    }

    std::string_view Cell(const TraceColumn& column) const
    {
        return column.index < m_cells.size() ? m_cells[column.index] : "";
    }

    std::string NameOf(const TraceColumn& column) const
    {
        return Excerpt(m_header.names[column.index]);
    }

    const TraceColumn* FirstFilled(const std::vector<TraceColumn>& columns) const
    {
        const auto found = std::find_if(columns.begin(), columns.end(), [this](const auto& column) {
            return !Cell(column).empty();
        });
        return found == columns.end() ? nullptr : &*found;
    }

    /// \return the row's packet, if it has one
    std::optional<TraceRecord> ParseRow()
    {
        // Files that were joined repeat the header.
        if (m_cells.empty() || (m_cells.size() <= m_header.names.size() && m_cells.size() >= 3 &&
                                std::equal(m_cells.begin(), m_cells.end(), m_header.names.begin())))
        {
            return std::nullopt;
        }
        if (m_cells.size() > m_header.names.size())
        {
            throw InputError(Concat(m_cells.size(),
                                    " cells, but the header has ",
                                    m_header.names.size(),
                                    "; put quotes around a value that holds the separator, such "
                                    "as a decimal comma (tshark: -E quote=d)"));
        }
        if (std::exchange(m_firstRow, false) && TakeUnits())
        {
            return std::nullopt;
        }
        TraceRecord record;
        record.nanoseconds = m_times.Parse(Required(*m_header.time));
        const TraceColumn* size = FirstFilled(m_header.sizes);
        const TraceColumn* label = FirstFilled(m_header.labels);
        if (IsOtherProtocol(size, label))
        {
            m_notIp.Count(*this);
            return std::nullopt;
        }
        record.bytes = ParseSize(size != nullptr ? *size : m_header.sizes.front());
        record.label = ParseLabel(label != nullptr ? *label : m_header.labels.front());
        return record;
    }

    /// \return whether the row gives the columns' units, as in "ms,bytes,-"
    bool TakeUnits()
    {
        const std::string timeUnit = FoldName(Cell(*m_header.time));
        const std::string sizeUnit = FoldName(Cell(m_header.sizes.front()));
        const auto exponent = TimeUnitExponent(timeUnit);
        if (!exponent || Cell(*m_header.time).empty() ||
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

    /// \return whether the row is what an export makes of a frame without IP
    bool IsOtherProtocol(const TraceColumn* size, const TraceColumn* label) const
    {
        const ColumnKind kind = m_header.sizes.front().kind;
        if (kind == ColumnKind::SIZE || HasClasses())
        {
            return false;
        }
        // Wireshark's own DSCP column is filled for IPv6 too, where ip.len is not.
        return kind == ColumnKind::FRAME_LENGTH ? label == nullptr : size == nullptr;
    }

    std::string_view Required(const TraceColumn& column) const
    {
        if (Cell(column).empty())
        {
            throw InputError(
                Concat("no value for ", NameOf(column), "; give one, or remove the row"));
        }
        return Cell(column);
    }

    /// An export lists a field once for each IP header, as in an ICMP error; the outer one counts.
    std::string_view Outermost(const TraceColumn& column) const
    {
        const std::string_view cell = Required(column);
        return cell.substr(0, cell.find(','));
    }

    uint32_t ParseSize(const TraceColumn& column) const
    {
        switch (column.kind)
        {
        case ColumnKind::IP_LENGTH:
            return ParseSizeCell(Outermost(column));
        case ColumnKind::IPV6_LENGTH:
            return ParseSizeCell(Outermost(column), IPV6_HEADER_BYTES);
        default:
            return ParseSizeCell(Required(column));
        }
    }

    uint32_t ParseLabel(const TraceColumn& column) const
    {
        if (column.kind == ColumnKind::CLASS)
        {
            return ParseClassCell(Required(column));
        }
        const bool exported = m_header.sizes.front().kind != ColumnKind::SIZE;
        const std::string_view cell = exported ? Outermost(column) : Required(column);
        return column.kind == ColumnKind::DSCP ? ParseDscpCell(cell) : ParseDsFieldCell(cell);
    }

    TextReader m_text;
    TraceHeader m_header;
    TimeColumnParser m_times;
    std::string m_row;
    std::vector<std::string_view> m_cells; //!< Parts of m_row
    uint64_t m_rowLine = 0;                //!< The line in which the row begins
    bool m_firstRow = true;
    TraceOddity m_notIp;
};

} // namespace

std::unique_ptr<TraceReader>
ReadCsvTrace(std::istream& in)
{
    return std::make_unique<CsvTraceReader>(in);
}

} // namespace ns3::detail
