// SPDX-License-Identifier: GPL-2.0-only

// Figures 6 and 7 of the 2002 JoBS paper: class 1 has bounds on its delay and its loss. The other
// two panels are --set=DelayRatios=-,4,4 and --set=DelayBounds=-,-,-,-.

#include "jobs-single-link.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    PerHopQosHelper qos("jobs");
    qos.Set("DelayBounds", "1ms,-,-,-").Set("DelayRatios", "4,4,4");
    qos.Set("LossBounds", "1%,-,-,-").Set("LossRatios", "-,2,2");

    CommandLine cmd(__FILE__);
    RunJobsSingleLink(cmd, qos, argc, argv);
    return 0;
}
