// SPDX-License-Identifier: GPL-2.0-only

#include "qos-csv-times.h"

#include "qos-trace-reader.h"

#include "ns3/qos-refusal.h"

#include <algorithm>
#include <charconv>
#include <ctime>

namespace ns3::detail
{
namespace
{

constexpr int64_t SECOND = 1'000'000'000;
constexpr auto NOWHERE = std::string_view::npos;
constexpr const char* UNREADABLE =
    "is not a time; write seconds such as 0.25, or a date such as 2026-03-01 14:05:09.25";
constexpr const char* TOO_LARGE =
    "is too large for a time; if the column is not in seconds, name it time_ms, time_us or time_ns";

bool
IsDigit(char c)
{
    return c >= '0' && c <= '9';
}

/// Takes a sign off the front. \return whether it was a minus
bool
TakeSign(std::string_view& text)
{
    const bool minus = !text.empty() && text.front() == '-';
    text.remove_prefix(minus || (!text.empty() && text.front() == '+') ? 1 : 0);
    return minus;
}

int
ParseExponent(std::string_view text)
{
    const bool minus = TakeSign(text);
    uint8_t exponent = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), exponent);
    if (error != std::errc() || end != text.data() + text.size())
    {
        throw InputError(UNREADABLE);
    }
    return minus ? -exponent : exponent;
}

/// \return the digits of a whole number, which may stand in threes, as in 1,234,567 or 1 234
std::string
Ungroup(std::string_view text)
{
    std::string digits;
    const bool grouped = !std::all_of(text.begin(), text.end(), IsDigit);
    for (std::size_t i = 0; i < text.size(); i++)
    {
        const bool gap = grouped && (text.size() - i) % 4 == 0;
        if (gap ? i == 0 || std::string_view(",. '").find(text[i]) == NOWHERE : !IsDigit(text[i]))
        {
            throw InputError(UNREADABLE);
        }
        digits.append(gap ? 0 : 1, text[i]);
    }
    return digits;
}

/// \return the number that the first `count` digits make, padded with zeros or rounded
int64_t
LeadingDigits(const std::string& digits, int count)
{
    auto digit = [&](int i) { return i >= 0 && i < int(digits.size()) ? digits[i] - '0' : 0; };
    int64_t number = 0;
    for (int i = 0; i < count; i++)
    {
        if (number >= TraceRecord::MAX_SECONDS * SECOND / 10)
        {
            throw InputError(TOO_LARGE);
        }
        number = 10 * number + digit(i);
    }
    return number + (digit(count) >= 5 ? 1 : 0);
}

/// Takes AM or PM off the front. \return the hour on the clock of 24
int
TakeHalfOfDay(std::string_view& text, int hour)
{
    const int noon = 12;
    const std::string_view word = text.substr(0, text.find(' '));
    const bool afternoon = word == "PM" || word == "pm";
    if (!afternoon && word != "AM" && word != "am")
    {
        return hour;
    }
    text.remove_prefix(word.size());
    return hour % noon + (afternoon ? noon : 0);
}

std::string_view
WithoutLeadingBlanks(std::string_view text)
{
    return text.substr(std::min(text.find_first_not_of(' '), text.size()));
}

} // namespace

TimeColumnParser::TimeColumnParser(int unitExponent)
    : m_unitExponent(unitExponent)
{
}

int64_t
TimeColumnParser::Parse(std::string_view text)
{
    try
    {
        const bool clock = text.find(':') != NOWHERE;
        const int64_t nanoseconds = clock ? ParseClock(text) : ParseNumber(text, m_unitExponent);
        if (!clock)
        {
            m_leastNumber = std::min(m_leastNumber, nanoseconds);
            m_greatestNumber = std::max(m_greatestNumber, nanoseconds);
        }
        const int64_t year2001 = 1'000'000'000; // in seconds since 1970
        m_wholeSeconds = m_wholeSeconds && nanoseconds % SECOND == 0 &&
                         (clock || nanoseconds >= year2001 * SECOND);
        m_repeated = m_repeated || m_last == nanoseconds;
        m_last = nanoseconds;
        return nanoseconds;
    }
    catch (const InputError& error)
    {
        throw InputError(Concat("'", Excerpt(std::string(text)), "' ", error.what()));
    }
}

int64_t
TimeColumnParser::ParseNumber(std::string_view text, int unitExponent)
{
    const bool minus = TakeSign(text);
    int exponent = unitExponent;
    if (const std::size_t e = std::min(text.find('e'), text.find('E')); e != NOWHERE)
    {
        exponent += ParseExponent(text.substr(e + 1));
        text = text.substr(0, e);
    }
    // The decimal mark is the last point or comma, unless it recurs and so marks thousands.
    std::size_t mark = text.find_last_of(".,");
    mark = mark != NOWHERE && text.find(text[mark]) == mark ? mark : NOWHERE;
    std::string digits = Ungroup(text.substr(0, mark));
    const int wholeDigits = digits.size();
    if (mark != NOWHERE)
    {
        digits += text.substr(mark + 1);
    }
    if (digits.empty() || !std::all_of(digits.begin(), digits.end(), IsDigit))
    {
        throw InputError(UNREADABLE);
    }
    if (mark != NOWHERE)
    {
        if (m_decimalMark != 0 && m_decimalMark != text[mark])
        {
            throw InputError(Concat("is ambiguous, as earlier times have the decimal mark '",
                                    m_decimalMark,
                                    "'; use one mark throughout, and none for thousands"));
        }
        m_decimalMark = text[mark];
    }
    const int64_t nanoseconds = LeadingDigits(digits, wholeDigits + exponent);
    return minus ? -nanoseconds : nanoseconds;
}

int64_t
TimeColumnParser::ParseClock(std::string_view text)
{
    const std::size_t beforeHour = text.find_last_not_of("0123456789", text.find(':') - 1);
    const std::size_t hourAt = beforeHour == NOWHERE ? 0 : beforeHour + 1;
    const std::string_view dateText = text.substr(0, hourAt);
    const auto date = m_dates.Parse(dateText.substr(0, dateText.find_last_not_of("T ,") + 1));
    const std::string clockText(text.substr(hourAt));
    std::tm clock{};
    const char* end = strptime(clockText.c_str(), "%H:%M:%S", &clock);
    if (!date || end == nullptr || IsDigit(*end))
    {
        throw InputError(UNREADABLE);
    }
    std::string_view rest(end);
    const auto fraction = rest.substr(0, rest.find_first_not_of(".,0123456789"));
    rest = WithoutLeadingBlanks(rest.substr(fraction.size()));
    const int hour = TakeHalfOfDay(rest, clock.tm_hour);
    const int64_t seconds = *date + (hour * 60 + clock.tm_min) * 60 + clock.tm_sec -
                            ParseZone(WithoutLeadingBlanks(rest));
    if (std::abs(seconds) >= TraceRecord::MAX_SECONDS)
    {
        throw InputError(UNREADABLE);
    }
    return seconds * SECOND + (fraction.empty() ? 0 : ParseNumber(fraction, 9));
}

int64_t
TimeColumnParser::ParseZone(std::string_view text)
{
    if (text.empty() || text == "Z")
    {
        return 0;
    }
    if (text.size() >= 3 && text[0] >= 'A' && text[0] <= 'Z')
    {
        // A name does not tell its offset, which therefore must not change.
        if (!m_zoneName)
        {
            m_zoneName = text;
        }
        if (*m_zoneName != text)
        {
            throw InputError(Concat("is in another time zone than the earlier times, which have ",
                                    Excerpt(*m_zoneName),
                                    "; export frame.time_epoch, or write offsets such as +02:00"));
        }
        return 0;
    }
    const std::string offset(text);
    std::tm zone{};
    const char* end = strptime(offset.c_str(), "%z", &zone);
    if (end == nullptr || *end != 0)
    {
        throw InputError(UNREADABLE);
    }
    return zone.tm_gmtoff;
}

bool
TimeColumnParser::MayBeRounded() const
{
    return m_wholeSeconds && m_repeated;
}

bool
TimeColumnParser::MayCountDays() const
{
    const int64_t year2000 = 36526; // in days since 1900
    const int64_t year2050 = 54789;
    return m_leastNumber >= year2000 * SECOND && m_greatestNumber <= year2050 * SECOND &&
           m_greatestNumber > m_leastNumber && m_greatestNumber - m_leastNumber < SECOND;
}

} // namespace ns3::detail
