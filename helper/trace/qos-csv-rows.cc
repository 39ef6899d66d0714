// SPDX-License-Identifier: GPL-2.0-only

#include "qos-csv-rows.h"

#include "ns3/qos-csv-cells.h"
#include "ns3/qos-refusal.h"

#include <algorithm>
#include <cctype>
#include <set>

namespace ns3::detail
{
namespace
{

constexpr uint64_t LAST_LINE_FOR_HEADER = 100;
constexpr uint32_t MAX_LINES_PER_ROW = 100;
constexpr int ALL_PARTS = 3; //!< A time, a size and a label

/// \return how well a row would serve as the header
int
RankOf(const TraceHeader& header)
{
    return header.CountParts() + (header.time && !header.sizes.empty() ? ALL_PARTS : 0);
}

} // namespace

CsvRows::CsvRows(std::istream& in)
    : m_text(in)
{
    FindHeader();
}

void
CsvRows::FindHeader()
{
    bool blank = true;
    std::string headerRow;
    while ((m_header.CountParts() < ALL_PARTS || m_header.separator == ' ') &&
           m_text.GetLineNumber() < LAST_LINE_FOR_HEADER && m_text.Next(m_row))
    {
        blank = blank && m_row.find_first_not_of(" \t") == std::string::npos;
        m_readAhead.push_back(m_row);
        SplitCells(m_row, m_header.separator, m_cells);
        // NumPy writes "# time size", where the row below shows that the # heads no column.
        if (m_header.separator == ' ' && m_header.names.front() == "#" && !m_cells.empty() &&
            m_row.front() != '#' && m_cells.size() < m_header.names.size())
        {
            m_header = ReadTraceHeader(headerRow.substr(headerRow.find('#') + 1));
        }
        if (LooksLikePacket())
        {
            break; // or the header of a file that was joined on would make a title of these rows
        }
        // A title may have the words time and size, so a later row with as much outranks it.
        TraceHeader header = ReadTraceHeader(m_row);
        if (RankOf(header) > RankOf(m_header) ||
            (RankOf(header) == RankOf(m_header) && m_header.separator == ' ' &&
             (header.separator != ' ' || header.names != m_header.names)))
        {
            m_header = std::move(header);
            headerRow = m_row;
            m_rowLine = m_text.GetLineNumber();
            m_readAhead.clear();
        }
    }
    if (m_header.CountParts() == 0)
    {
        throw InputError(Concat(blank ? "nothing in it" : "line 1: no header",
                                "; name the columns, as in time,size,class, within the first ",
                                LAST_LINE_FOR_HEADER,
                                " lines (tshark: -E header=y)"));
    }
    if (!m_header.GetFault().empty())
    {
        throw InputError(Concat(GetPlace(), ": ", m_header.GetFault()));
    }
}

const TraceHeader&
CsvRows::GetHeader() const
{
    return m_header;
}

bool
CsvRows::Next()
{
    while (SplitNext())
    {
        if (std::all_of(m_cells.begin(), m_cells.end(), [](auto cell) { return cell.empty(); }) ||
            IsTotal())
        {
            continue;
        }
        FitToColumns();
        if (!IsHeaderAgain())
        {
            return true;
        }
    }
    return false;
}

bool
CsvRows::NextLine(std::string& line)
{
    if (m_readAhead.empty())
    {
        return m_text.Next(line);
    }
    line = std::move(m_readAhead.front());
    m_readAhead.pop_front();
    return true;
}

bool
CsvRows::SplitNext()
{
    do
    {
        if (!NextLine(m_row))
        {
            return false;
        }
    } while (IsRemark());
    m_rowLine = m_text.GetLineNumber() - m_readAhead.size();
    for (uint32_t lines = 1; !SplitCells(m_row, m_header.separator, m_cells); lines++)
    {
        std::string more;
        if (lines == MAX_LINES_PER_ROW || m_row.size() > TextReader::MAX_LINE_LENGTH ||
            !NextLine(more))
        {
            throw InputError(Concat(GetPlace(), ": a quote is not closed; close or remove it"));
        }
        m_row += '\n' + more;
    }
    return true;
}

void
CsvRows::FitToColumns()
{
    const std::size_t columns = m_header.names.size();
    // An export leaves cells empty, so there each blank counts.
    if (m_header.IsExport() && m_header.separator == ' ' && m_cells.size() < columns)
    {
        std::replace(m_row.begin(), m_row.end(), ' ', '\t');
        SplitCells(m_row, '\t', m_cells);
    }
    const std::size_t written = m_cells.size();
    while (!m_cells.empty() && m_cells.back().empty())
    {
        m_cells.pop_back();
    }
    // It also lists the values of a tunnel's headers with commas, which move the cells behind.
    const bool mayList =
        m_header.IsExport() && m_header.separator == ',' && m_row.find('"') == std::string::npos;
    if ((mayList ? written : m_cells.size()) > columns)
    {
        throw InputError(Concat(GetPlace(),
                                ": ",
                                written,
                                " cells, but the header has ",
                                columns,
                                "; put quotes around a value that holds the separator, such "
                                "as a decimal comma (tshark: -E quote=d)"));
    }
}

bool
CsvRows::LooksLikePacket() const
{
    const TraceColumn* size = FirstFilled(m_header.sizes);
    return m_header.time && size != nullptr &&
           Cell(*m_header.time).find_first_of("0123456789") != std::string_view::npos &&
           Cell(*size).find_first_not_of("0123456789.,eE+") == std::string_view::npos;
}

/// A row that begins with # may be data: "#N/A", or a remark in a column that is not read.
bool
CsvRows::IsRemark()
{
    if (m_row.empty() || m_row.front() != '#' ||
        (m_row.compare(0, 2, "# ") != 0 && m_row.find(m_header.separator) != std::string::npos))
    {
        return false;
    }
    SplitCells(m_row, m_header.separator, m_cells);
    const TraceColumn* size = FirstFilled(m_header.sizes);
    return size == nullptr || Cell(*size).find_first_not_of("0123456789") != std::string_view::npos;
}

/// Files that were joined repeat the header.
bool
CsvRows::IsHeaderAgain() const
{
    return m_cells.size() >= 2 &&
           std::equal(m_cells.begin(), m_cells.end(), m_header.names.begin());
}

/// A spreadsheet's row of totals says so in its first cell.
bool
CsvRows::IsTotal() const
{
    static const std::set<std::string>
        words{"total", "totals", "subtotal", "grandtotal", "sum", "summe", "gesamt", "totale"};
    const std::string_view first = m_cells.front();
    return !first.empty() && std::isalpha(static_cast<unsigned char>(first.front())) != 0 &&
           words.count(FoldName(first)) != 0;
}

const std::vector<std::string_view>&
CsvRows::GetCells() const
{
    return m_cells;
}

const TraceColumn*
CsvRows::FirstFilled(const std::vector<TraceColumn>& columns) const
{
    const auto found = std::find_if(columns.begin(), columns.end(), [this](const auto& column) {
        return !Cell(column).empty();
    });
    return found == columns.end() ? nullptr : &*found;
}

std::string
CsvRows::GetPlace() const
{
    return Concat("line ", m_rowLine);
}

} // namespace ns3::detail
