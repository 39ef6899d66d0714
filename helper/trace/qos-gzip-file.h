// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_GZIP_FILE_H
#define QOS_GZIP_FILE_H

#include <memory>
#include <streambuf>
#include <string>

namespace ns3::detail
{

/// \return the unpacked bytes of a gzip file; reading them may throw InputError or FileCutOff
std::unique_ptr<std::streambuf> OpenGzipFile(const std::string& path);

} // namespace ns3::detail

#endif // QOS_GZIP_FILE_H
