// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_CSV_TIMES_H
#define QOS_CSV_TIMES_H

#include <cstdint>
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
     *        "2026-03-01 14:05:09.25" or "Mar 1, 2026 14:05:09.25 CET"
     * \return nanoseconds since any origin; or throws InputError
     */
    int64_t Parse(std::string_view text);

  private:
    int64_t ParseNumber(std::string_view text, int unitExponent);
    int64_t ParseClock(std::string_view text);

    int m_unitExponent;
    char m_decimalMark = 0; //!< The first one seen, which the others must match
};

} // namespace ns3::detail

#endif // QOS_CSV_TIMES_H
