// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_TESTING_H
#define QOS_TESTING_H

#include "ns3/per-hop-qos-helper.h"
#include "ns3/qos-bench-sources.h"
#include "ns3/qos-measurement.h"

#include <gtest/gtest.h>
#include <map>

/// Expects the statement to stop the program with exactly one line, which matches the pattern.
#define EXPECT_REFUSAL(statement, pattern)                                                         \
    EXPECT_EXIT(statement,                                                                         \
                ::testing::ExitedWithCode(1),                                                      \
                std::string("^per-hop-qos: [^\n]*") + (pattern) + "[^\n]*\n$")

namespace ns3::test
{

/// Gives each test a fresh simulator, run number 1 and ns-3's default attributes.
class SimulationTest : public ::testing::Test
{
  protected:
    void SetUp() override;
    void TearDown() override;
};

/// Attribute values by name.
using Attributes = std::map<std::string, std::string>;

/// \return a helper for the disc, with the attributes set
PerHopQosHelper MakeHelper(const std::string& disc, const Attributes& attributes);

/// \return an initialized disc, to be fed by hand; LinkRate is 10 Mbps unless given
Ptr<QosQueueDisc> MakeDisc(const std::string& disc, Attributes attributes = {});

/// \return an IPv4 packet of this IP length, for a class of the default DscpMap with four classes
Ptr<QueueDiscItem> MakePacket(uint32_t trafficClass, uint32_t bytes = 500);

/// Lets simulated time pass.
void Wait(Time time);

/// Poisson traffic for the bench.
struct Workload
{
    std::vector<double> loads;           //!< Per class, as a share of the link's rate
    double packets = 100000;             //!< About how many arrive in all
    std::vector<uint32_t> sizes = {500}; //!< IP lengths, all equally likely
    DataRate linkRate = DataRate("10Mbps");

    /// \return how long the traffic lasts
    Time Duration() const;

    /// \return one source per class that has a load
    std::vector<BenchSource> Sources() const;
};

/// Runs a workload on the bench. \return each class's totals, without the first tenth of the time
std::vector<QosMeasurement> RunOnBench(const PerHopQosHelper& qos, const Workload& workload);

/// Expects each of the service's ratios to hold in the totals, to within a share of its value.
void ExpectRatios(const QosService& service,
                  const std::vector<QosMeasurement>& totals,
                  double tolerance);

} // namespace ns3::test

#endif // QOS_TESTING_H
