// SPDX-License-Identifier: GPL-2.0-only

// Huang and Guerin, "A simple FIFO-based scheme for differentiated loss guarantees", Fig. 6:
// rate limits keep a surge of class 2 from starving class 3.

#include "brd-scenario.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    brd_scenario::Scenario scenario;
    scenario.qos.Set("RateLimits", "3Mbps,6Mbps,-");
    scenario.Parse(__FILE__, argc, argv);
    scenario.Build(brd_scenario::Phases(scenario.duration));
    scenario.Run();
    return 0;
}
