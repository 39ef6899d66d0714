// SPDX-License-Identifier: GPL-2.0-only

// Figures 1 and 2 of the proportional paper: class 1 has a deadline of 75 transmissions. With
// --set=SafetyMargin=0 it pays for that with nearly all the losses.

#include "proportional-link.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    double load = 1.1;
    double arrivals = 5e6;

    CommandLine cmd(__FILE__);
    ProportionalLink link(cmd);
    link.qos.Set("DelayBounds", "75us,-,-,-");
    cmd.AddValue("load", "The offered load, as a share of the link", load);
    cmd.AddValue("arrivals", "How many packets arrive", arrivals);
    cmd.Parse(argc, argv);

    link.Offer({{load}}, arrivals);
    link.Run();
    return 0;
}
