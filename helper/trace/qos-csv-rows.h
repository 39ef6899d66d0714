// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_CSV_ROWS_H
#define QOS_CSV_ROWS_H

#include "qos-csv-header.h"

#include "ns3/qos-text-reader.h"

#include <deque>

namespace ns3::detail
{

/**
 * Finds the header of a CSV trace, and gives the cells of each row below it. It passes over titles,
 * remarks, empty rows, repeated headers and totals, and throws InputError with the line's number.
 */
class CsvRows
{
  public:
    /// \param in the file's bytes, which must outlive this object
    explicit CsvRows(std::istream& in);

    /// \return the header, which has a time and a size
    const TraceHeader& GetHeader() const;

    /// Moves to the next row. \return whether there is one
    bool Next();

    /// \return the row's cells, without the empty ones at its end
    const std::vector<std::string_view>& GetCells() const;

    /// \return one of the row's cells
    std::string_view Cell(const TraceColumn& column) const
    {
        return column.index < m_cells.size() ? m_cells[column.index] : "";
    }

    /// \return the first of the columns whose cell is not empty, if any
    const TraceColumn* FirstFilled(const std::vector<TraceColumn>& columns) const;

    /// \return the line in which the row begins, as "line 7"
    std::string GetPlace() const;

  private:
    void FindHeader();
    bool NextLine(std::string& line);

    /// Splits the next row that is not a remark. \return whether there is one
    bool SplitNext();

    /// Drops the empty cells at the end; or throws if the cells may have moved from their columns.
    void FitToColumns();

    bool LooksLikePacket() const;
    bool IsRemark();
    bool IsHeaderAgain() const;
    bool IsTotal() const;

    TextReader m_text;
    TraceHeader m_header;
    std::deque<std::string> m_readAhead; //!< Lines that were searched for a better header
    std::string m_row;
    std::vector<std::string_view> m_cells; //!< Parts of m_row
    uint64_t m_rowLine = 0;
};

} // namespace ns3::detail

#endif // QOS_CSV_ROWS_H
