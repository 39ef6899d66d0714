// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_CSV_VALUES_H
#define QOS_CSV_VALUES_H

#include <cstdint>
#include <string_view>

/*
 * Readers for the cells of a CSV trace other than times. They throw InputError.
 */
namespace ns3::detail
{

/**
 * \param text a whole number, which a spreadsheet may have written as 1500.0 or 1,500
 * \param headerBytes what the column leaves out of the IP length
 * \return the IP length
 */
uint32_t ParseSizeCell(std::string_view text, uint32_t headerBytes = 0);

/// \return the class, counted from 0, of a cell that counts from 1
uint32_t ParseClassCell(std::string_view text);

/// \return the code point that ParseDscp reads, or that Wireshark calls "Expedited Forwarding"
uint32_t ParseDscpCell(std::string_view text);

/// \return the code point within a whole DS field, such as 184 or 0xb8
uint32_t ParseDsFieldCell(std::string_view text);

} // namespace ns3::detail

#endif // QOS_CSV_VALUES_H
