// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_TRACE_BYTES_H
#define QOS_TRACE_BYTES_H

#include "ns3/qos-refusal.h"

#include <memory>
#include <streambuf>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::detail
{

/// Thrown where a compressed file ends too early. A capture is still good up to there.
class FileCutOff : public InputError
{
  public:
    using InputError::InputError;
};

/// Bytes that are read once, from first to last, as a pipe allows. Reading may throw InputError.
class ByteSource : public std::streambuf
{
  public:
    /// \return at least so many of the unread bytes, unless they end before, and leaves them unread
    std::string_view Peek(std::size_t count);

    /// \return the bytes at hand, which stay valid until the next read; none at the end
    std::string_view Take();

  private:
    static constexpr std::size_t BLOCK_BYTES = 65536;

    /// Puts up to so many bytes in place. \return how many; 0 at the end
    virtual std::size_t Fill(char* place, std::size_t room) = 0;

    int_type underflow() override;

    std::vector<char> m_block = std::vector<char>(BLOCK_BYTES);
};

/// \return the bytes of a file or a pipe, or of standard input for "-"; or throws InputError
std::unique_ptr<ByteSource> OpenBytes(const std::string& path);

/// \return the action's result; an InputError from it gains the place, which is asked for only then
template <typename GetPlace, typename Action>
auto
AtPlace(GetPlace getPlace, Action action)
{
    try
    {
        return action();
    }
    catch (const InputError& error)
    {
        throw InputError(getPlace() + ": " + error.what());
    }
}

/// The same, with a file's name as the place.
template <typename Action>
auto
InFile(const std::string& path, Action action)
{
    return AtPlace([&] { return path; }, action);
}

} // namespace ns3::detail

#endif // QOS_TRACE_BYTES_H
