// SPDX-License-Identifier: GPL-2.0-only

#include "qos-gzip-file.h"

#include "qos-trace-file.h"

#include <array>
#include <zlib.h>

namespace ns3::detail
{
namespace
{

class GzipBuffer : public std::streambuf
{
  public:
    explicit GzipBuffer(const std::string& path)
        : m_file(gzopen(path.c_str(), "rb"), gzclose)
    {
        if (!m_file)
        {
            throw InputError("zlib cannot open it; unpack it with gunzip");
        }
    }

  private:
    int_type underflow() override
    {
        const int count = gzread(m_file.get(), m_bytes.data(), m_bytes.size());
        if (count > 0)
        {
            setg(m_bytes.data(), m_bytes.data(), m_bytes.data() + count);
            return traits_type::to_int_type(m_bytes.front());
        }
        int status = Z_OK;
        gzerror(m_file.get(), &status);
        if (status == Z_BUF_ERROR)
        {
            throw FileCutOff("the gzip file is cut off; copy or compress it again");
        }
        if (status != Z_OK)
        {
            throw InputError("the gzip data is damaged; copy or compress the file again");
        }
        return traits_type::eof();
    }

    std::unique_ptr<gzFile_s, int (*)(gzFile)> m_file;
    std::array<char, 65536> m_bytes{};
};

} // namespace

std::unique_ptr<std::streambuf>
OpenGzipFile(const std::string& path)
{
    return std::make_unique<GzipBuffer>(path);
}

} // namespace ns3::detail
