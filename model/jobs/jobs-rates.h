// SPDX-License-Identifier: GPL-2.0-only

#ifndef JOBS_RATES_H
#define JOBS_RATES_H

#include "jobs-allocator.h"

// The arithmetic on rates that JoBS's allocators share.
namespace ns3::detail
{

/// \return whether a class gets only its floor
inline bool
IsAtFloor(const JobsClass& c)
{
    return c.rate <= c.floor * (1 + 1e-4);
}

/**
 * Scales the rates to add up to the capacity, and holds at its floor any that would fall below.
 * A rate that is not a positive number starts from its floor. The floors must fit the capacity.
 */
void FitRates(JobsGroup& group);

/// \return the largest |ratio / target - 1| of the projected delays of neighbours
double DelayRatioError(const JobsGroup& group);

/**
 * Sets the rates at which the projected delays keep their ratios exactly:
 * r_i = B_i / 2 (m_i D - W_i), for the one D at which these add up to the capacity. A class whose
 * floor lies above its r_i gets the floor, and the others keep their ratios among themselves.
 */
void SolveDelayRatios(JobsGroup& group);

} // namespace ns3::detail

#endif // JOBS_RATES_H
