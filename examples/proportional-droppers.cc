// SPDX-License-Identifier: GPL-2.0-only

// Section III of the proportional paper: the loss histories while the load and the mix of classes
// change. Choose one with --set=LossHistory=ns3::CumulativeHistory. With --order, every dequeue is
// also checked against one of the three rules of the paper's Table I.

#include "proportional-link.h"

#include <deque>

using namespace ns3;

namespace
{

/// Keeps its own copy of the queues, and counts the packets that were served ahead of their turn.
struct OrderCheck
{
    /// \return the class's claim under Table I, in ticks; the largest is to be served
    double Claim(uint32_t i) const
    {
        const double wait = (Simulator::Now() - arrivals[i].front()).GetDouble();
        if (rule == "wtp")
        {
            return wait / std::pow(4, i);
        }
        return rule == "edd" ? wait - service.delayBounds[i].value_or(Time::Max()).GetDouble()
                             : wait;
    }

    void OnEnqueue(Ptr<const QueueDiscItem> item)
    {
        arrivals[service.dscpMap.GetClass(*item)].push_back(Simulator::Now());
    }

    void OnDequeue(Ptr<const QueueDiscItem> item)
    {
        const uint32_t served = service.dscpMap.GetClass(*item);
        bool inTurn = arrivals[served].front() == item->GetTimeStamp();
        for (uint32_t i = 0; i < service.classes; i++)
        {
            inTurn = inTurn && (arrivals[i].empty() || Claim(i) <= Claim(served));
        }
        arrivals[served].pop_front();
        dequeues++;
        outOfTurn += inTurn ? 0 : 1;
    }

    std::string rule;
    QosService service;
    std::array<std::deque<Time>, QosService::MAX_CLASSES> arrivals;
    uint64_t dequeues = 0;
    uint64_t outOfTurn = 0;
};

} // namespace

int
main(int argc, char* argv[])
{
    double arrivals = 3e6;
    OrderCheck order;

    CommandLine cmd(__FILE__);
    ProportionalLink link(cmd);
    cmd.AddValue("arrivals", "How many packets arrive in each of the four phases", arrivals);
    cmd.AddValue("order",
                 "The rule to check: wtp, edd or fcfs; needs --set=PushOut=false",
                 order.rule);
    cmd.Parse(argc, argv);
    NS_ABORT_MSG_UNLESS(order.rule.empty() || order.rule == "wtp" || order.rule == "edd" ||
                            order.rule == "fcfs",
                        "--order takes wtp, edd or fcfs");

    // The load changes in every phase, and the mix in the last.
    const auto disc = link.Offer({{1.1}, {1.3}, {1.15}, {1.25, {0.4, 0.3, 0.2, 0.1}}}, arrivals);
    if (!order.rule.empty())
    {
        order.service = link.qos.GetService();
        disc->TraceConnectWithoutContext("Enqueue", MakeCallback(&OrderCheck::OnEnqueue, &order));
        disc->TraceConnectWithoutContext("Dequeue", MakeCallback(&OrderCheck::OnDequeue, &order));
    }
    const std::string folder = link.Run();

    if (!order.rule.empty())
    {
        std::cout << "\n"
                  << order.outOfTurn << " of " << order.dequeues << " packets left out of turn\n";
    }
    if (!order.rule.empty() && !folder.empty())
    {
        QosCsvWriter file(folder + "/order.csv", "rule,dequeued_packets,out_of_turn_packets");
        file.Row(order.rule, order.dequeues, order.outOfTurn);
        file.Close();
    }
    return 0;
}
