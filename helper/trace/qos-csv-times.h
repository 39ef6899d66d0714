// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_CSV_TIMES_H
#define QOS_CSV_TIMES_H

#include "qos-csv-dates.h"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ns3::detail
{

/**
 * Reads the cells of one column of times. It works on the digits: a double would lose the
 * nanoseconds of a time since 1970.
 */
class TimeColumnParser
{
  public:
    /// \param unitExponent a bare number counts units of ten to this power of nanoseconds
    explicit TimeColumnParser(int unitExponent = 9);

    /**
     * \param text a number, with a decimal point or comma; a time of day; or a date and a time, as
     *        "2026-03-01 14:05:09.25", "Mar 1, 2026 14:05:09.25 CET" or "3/1/2026 2:05:09 PM"
     * \return nanoseconds since any origin; or throws InputError
     */
    int64_t Parse(std::string_view text);

    /// \return whether the times so far look like a spreadsheet's dates, which count days
    bool MayCountDays() const;

    /// \return whether they are a real clock's, but in whole seconds that several packets share
    bool MayBeRounded() const;

  private:
    int64_t ParseNumber(std::string_view text, int unitExponent);
    int64_t ParseClock(std::string_view text);

    /// \return the seconds by which a zone such as "+01:00" is ahead; a name counts as 0
    int64_t ParseZone(std::string_view text);

    int m_unitExponent;
    char m_decimalMark = 0;                //!< The first one seen, which the others must match
    std::optional<std::string> m_zoneName; //!< Likewise
    DateColumnParser m_dates;
    int64_t m_leastNumber = INT64_MAX; //!< With the next, the range of the times given as numbers
    int64_t m_greatestNumber = 0;
    std::optional<int64_t> m_last;
    bool m_repeated = false;    //!< Whether a time has equalled the one before it
    bool m_wholeSeconds = true; //!< Whether all are whole seconds of a day, or since 1970
};

} // namespace ns3::detail

#endif // QOS_CSV_TIMES_H
