// SPDX-License-Identifier: GPL-2.0-only

// Figures 3 to 5 of the 2002 JoBS paper: delay ratios of 4 and loss ratios of 2, and no bound.
// Try --disc=jobs-feedback, --disc=jobs-optimizer or --disc=proportional.

#include "jobs-single-link.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    PerHopQosHelper qos("jobs");
    qos.Set("DelayRatios", "4,4,4").Set("LossRatios", "2,2,2");

    CommandLine cmd(__FILE__);
    RunJobsSingleLink(cmd, qos, argc, argv);
    return 0;
}
