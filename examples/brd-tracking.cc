// SPDX-License-Identifier: GPL-2.0-only

// Huang and Guerin, "A simple FIFO-based scheme for differentiated loss guarantees", Fig. 4 and 5:
// how each class's loss follows its target while the rates change. For the paper's two rivals, add
// --set=LossRatios=1,1 and --disc=jobs-feedback or --disc=proportional.

#include "brd-scenario.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    brd_scenario::Scenario scenario;
    scenario.Parse(__FILE__, argc, argv);
    scenario.Build(brd_scenario::Phases(scenario.duration));
    scenario.Run();
    return 0;
}
