// SPDX-License-Identifier: GPL-2.0-only

#include "fuzz-target.h"

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* bytes, std::size_t size)
{
    try
    {
        ns3::fuzz::Parse({reinterpret_cast<const char*>(bytes), size});
    }
    catch (const ns3::detail::InputError& error)
    {
        ns3::fuzz::Require(std::string_view(error.what()).size() < 1000, "a refusal is short");
    }
    return 0;
}
