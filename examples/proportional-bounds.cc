// SPDX-License-Identifier: GPL-2.0-only

// Figure 3 of the proportional paper: a loss bound on class 1 while the load goes from 1 to 1.1
// to 0.9. Add the deadline with --set=DelayBounds=75us,-,-,-.

#include "proportional-link.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    double arrivals = 30e6;

    CommandLine cmd(__FILE__);
    ProportionalLink link(cmd);
    link.qos.Set("LossBounds", "0.001,-,-,-");
    cmd.AddValue("arrivals", "How many packets arrive at each of the three loads", arrivals);
    cmd.Parse(argc, argv);

    link.Offer({{1}, {1.1}, {0.9}}, arrivals);
    link.Run();
    return 0;
}
