// SPDX-License-Identifier: GPL-2.0-only

#include "qos-csv-values.h"

#include "qos-trace-reader.h"

#include "ns3/qos-csv-cells.h"
#include "ns3/qos-refusal.h"
#include "ns3/qos-service.h"

#include <boost/algorithm/string/replace.hpp>
#include <charconv>

namespace ns3::detail
{
namespace
{

[[noreturn]] void
Reject(std::string_view text, const char* cause)
{
    throw InputError(Concat("'", Excerpt(std::string(text)), "' ", cause));
}

/// \return the whole number that the text is, also as 46.0, 4.6e+01 or 0x2e
std::optional<uint32_t>
WholeNumber(std::string_view text)
{
    const bool hex = text.substr(0, 2) == "0x" || text.substr(0, 2) == "0X";
    const char* last = text.data() + text.size();
    uint32_t number = 0;
    const auto [end, error] =
        std::from_chars(text.data() + (hex ? 2 : 0), last, number, hex ? 16 : 10);
    if (error == std::errc() && end == last)
    {
        return number;
    }
    std::istringstream stream(boost::replace_all_copy(std::string(text), ",", "."));
    stream.imbue(std::locale::classic());
    double real = 0;
    if (stream >> real && stream.eof() && real >= 0 && real <= UINT32_MAX &&
        real == static_cast<uint32_t>(real))
    {
        return static_cast<uint32_t>(real);
    }
    return std::nullopt;
}

/// \return the size of a cell such as 1,500 or 1.500, or nothing for a cell of another form
std::optional<uint32_t>
SizeInThousands(std::string_view text)
{
    if ((text.size() != 5 && text.size() != 6) || text.front() == '0')
    {
        return std::nullopt;
    }
    const std::size_t gap = text.size() - 4;
    if (text.find_first_of(",. '") != gap || text.find_first_not_of("0123456789") != gap ||
        text.find_first_not_of("0123456789", gap + 1) != std::string_view::npos)
    {
        return std::nullopt;
    }
    const uint32_t size = std::stoul(std::string(text).erase(gap, 1));
    if (size > TraceRecord::MAX_BYTES)
    {
        return std::nullopt;
    }
    if (size >= 1000 * TraceRecord::MIN_BYTES && (text[gap] == ',' || text[gap] == '.'))
    {
        Reject(text, "may hold decimals or thousands; write sizes as plain whole numbers");
    }
    return size;
}

} // namespace

uint32_t
ParseSizeCell(std::string_view text, uint32_t headerBytes)
{
    auto size = SizeInThousands(text);
    size = size ? size : WholeNumber(text);
    if (!size || *size > TraceRecord::MAX_OFFLOADED_BYTES - headerBytes ||
        *size + headerBytes < TraceRecord::MIN_BYTES)
    {
        Reject(text,
               "is not a packet size; give the IP length, a whole number from 20 to a million");
    }
    return *size + headerBytes;
}

uint32_t
ParseClassCell(std::string_view text)
{
    const auto number = WholeNumber(text);
    if (!number || *number < 1 || *number > QosService::MAX_CLASSES)
    {
        Reject(text, "is not a class; count classes from 1 to 64, or name the column dscp");
    }
    return *number - 1;
}

uint32_t
ParseDscpCell(std::string_view text)
{
    const auto number = WholeNumber(text);
    if (number && *number < QosDscpMap::CODE_POINTS)
    {
        return *number;
    }
    if (text.empty() || std::isalpha(static_cast<unsigned char>(text.front())) == 0)
    {
        return ParseDscp(std::string(text));
    }
    // Wireshark may add the number: "Expedited Forwarding (46)".
    std::string name = FoldName(text.substr(0, text.find('(')));
    for (const auto& [spelt, initials] : {std::pair("expeditedforwarding", "ef"),
                                          {"assuredforwarding", "af"},
                                          {"classselector", "cs"},
                                          {"lowereffort", "le"},
                                          {"besteffort", "be"},
                                          {"voiceadmit", "va"},
                                          {"phb", ""}})
    {
        boost::replace_first(name, spelt, initials);
    }
    try
    {
        return ParseDscp(name);
    }
    catch (const InputError&)
    {
        return ParseDscp(std::string(text)); // so that the message quotes the cell
    }
}

uint32_t
ParseDsFieldCell(std::string_view text)
{
    const auto number = WholeNumber(text);
    if (!number || *number > UINT8_MAX)
    {
        Reject(text, "is not a DS field; give a number from 0 to 255, or name the column dscp");
    }
    return *number >> 2;
}

} // namespace ns3::detail
