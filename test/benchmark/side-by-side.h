// SPDX-License-Identifier: GPL-2.0-only

#ifndef SIDE_BY_SIDE_H
#define SIDE_BY_SIDE_H

#include <functional>
#include <string>

namespace ns3::test
{

/// Does a piece of work once, and returns what it cost: by default, CPU seconds per packet.
using Trial = std::function<double()>;

/// \return the CPU seconds that a call takes
double CpuSeconds(const std::function<void()>& work);

/**
 * Registers a benchmark that runs two trials in turn, nine times, and reports the median of the
 * nine ratios beside its goal. Call it from a static initializer:
 *
 * \code
 *   const bool registered = [] { SideBySide("brd/fifo", 1.15, brd, fifo); return true; }();
 * \endcode
 *
 * \param name what is compared with what
 * \param goal the largest ratio that we aim at
 * \param subject the numerator
 * \param baseline the denominator
 */
void SideBySide(const std::string& name, double goal, const Trial& subject, const Trial& baseline);

} // namespace ns3::test

#endif // SIDE_BY_SIDE_H
