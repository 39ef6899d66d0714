// SPDX-License-Identifier: GPL-2.0-only

#ifndef JOBS_OPTIMIZER_SOLVER_H
#define JOBS_OPTIMIZER_SOLVER_H

#include "jobs-allocator.h"
#include "jobs-program.h"

namespace ns3::detail
{

/// The variables of a JobsProgram, one of each per class.
struct JobsSolution
{
    std::vector<double> rates;
    std::vector<double> drops;
};

/**
 * Solves a program with NLopt's sequential quadratic programming, and checks the answer.
 * \param program the problem
 * \param startRates where the search begins
 * \param mostEvaluations when it gives up
 * \return the optimum; nothing if the program is infeasible or the solver has failed
 */
std::optional<JobsSolution> SolveProgram(const JobsProgram& program,
                                         const std::vector<double>& startRates,
                                         uint32_t mostEvaluations);

/**
 * A short cut to the optimum when no drop is due and no floor binds. The ratios of neighbours'
 * delays lie in a small box around their targets, within which the rates are nearly linear in them.
 *
 * \param group classes whose rates keep the exact ratios on entry, and are the optimum on success
 * \param before their rates before this arrival
 * \param tolerance epsilon
 * \return whether the short cut applies; if not, the rates are left valid but not optimal
 */
bool SolveInBox(JobsGroup& group, const double* before, double tolerance);

} // namespace ns3::detail

#endif // JOBS_OPTIMIZER_SOLVER_H
