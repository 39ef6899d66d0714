// SPDX-License-Identifier: GPL-2.0-only

#ifndef CONFORMANCE_H
#define CONFORMANCE_H

#include "qos-testing.h"

namespace ns3::test
{

/**
 * Runs a workload through a disc, with calls of Peek in between, and checks what every disc of
 * ours owes: arrivals = sent + dropped + queued, order within a class, no idling with a backlog,
 * MaxSize, Peek, an end to the simulation, and service rates, if any, that fill the link.
 *
 * \param qos the disc and its service
 * \param workload the traffic
 * \param[out] fingerprint a digest of when each packet was sent or dropped
 * \return the first rule that was broken, or nothing
 */
std::string FindViolation(const PerHopQosHelper& qos,
                          const Workload& workload,
                          uint64_t* fingerprint = nullptr);

/// A disc with four classes, for the conformance suite.
struct DiscCase
{
    std::string name;      //!< For the test's name: letters and digits
    std::string disc;      //!< As PerHopQosHelper takes it
    Attributes attributes; //!< All but MaxSize
};

/**
 * The suite that every disc and policy runs:
 * INSTANTIATE_TEST_SUITE_P(Brd, Conformance, ::testing::Values(DiscCase{...}), CaseName);
 */
class Conformance : public SimulationTest, public ::testing::WithParamInterface<DiscCase>
{
};

/// \return the name of a case
std::string CaseName(const ::testing::TestParamInfo<DiscCase>& info);

} // namespace ns3::test

#endif // CONFORMANCE_H
