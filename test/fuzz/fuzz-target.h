// SPDX-License-Identifier: GPL-2.0-only

#ifndef FUZZ_TARGET_H
#define FUZZ_TARGET_H

#include "ns3/qos-refusal.h"

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace ns3::fuzz
{

/// Feeds a parser, and checks what it accepts. Each target defines it; InputError may escape.
void Parse(std::string_view input);

/// Makes a finding of an accepted input that breaks a rule.
inline void
Require(bool kept, const char* rule)
{
    if (!kept)
    {
        std::fprintf(stderr, "Broken rule: %s\n", rule);
        std::abort();
    }
}

} // namespace ns3::fuzz

#endif // FUZZ_TARGET_H
