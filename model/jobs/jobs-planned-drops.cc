// SPDX-License-Identifier: GPL-2.0-only

// How JobsQueueDisc puts the choice of drops to an allocator that wants it.

#include "jobs-queue-disc.h"
#include "jobs-rates.h"

namespace ns3
{

using namespace detail;

namespace
{

/// The most that one arrival can cost a class. Constraints that would need more are relaxed.
constexpr double MOST_PACKETS = 4;

} // namespace

void
JobsQueueDisc::DescribeProgram(ClassSet mayLose, double now)
{
    m_program.classes.clear();
    const JobsClass* before = nullptr;
    for (const JobsClass& c : m_rates.Classes())
    {
        const uint32_t i = c.trafficClass;
        auto& entry = m_program.classes.emplace_back();
        entry.backlog = c.backlog->GetWireBytes();
        entry.meanWait = c.backlog->GetWaitSum(now) / entry.backlog;
        entry.rate = c.rate;
        entry.leastRate =
            std::max(m_bounds.RateBound(i), JobsBounds::LEAST_SHARE * m_program.capacity);
        entry.arrived = std::max(1.0, m_history->GetArrivedBytes(i));
        entry.dropped = m_history->GetDroppedBytes(i);
        if (c.backlog->GetPackets() > 1)
        {
            entry.drainTime = m_bounds.DrainTime(i, *c.backlog, now);
        }
        if (mayLose.Has(i))
        {
            // The head stays: a class without a backlog has no delay for eq. 9.
            entry.mostDrop = std::max(0.0,
                                      std::min({m_dropper.Allowance(i),
                                                MOST_PACKETS * m_largestPacketBytes,
                                                entry.backlog - c.backlog->GetHead().wireBytes}));
        }
        if (before != nullptr && m_rates.GroupOf(i).Has(before->trafficClass) && !IsAtFloor(c) &&
            !IsAtFloor(*before))
        {
            entry.delayRatio = c.delayFactor / before->delayFactor;
        }
        if (before != nullptr && m_dropper.GroupOf(i).Has(before->trafficClass))
        {
            entry.lossRatio = m_dropper.LossFactor(i) / m_dropper.LossFactor(before->trafficClass);
        }
        before = &c;
    }
}

void
JobsQueueDisc::MakePlannedDrops(double now)
{
    const double capacity = GetLink().BytesPerSecond();
    const bool overflows = Overflows();
    const ClassSet mayLose =
        overflows ? m_victims.MayLoseForRoom(m_backlogged, capacity) : FindDelayVictims(now);
    if (mayLose.IsEmpty())
    {
        return;
    }
    FollowBacklogs();
    const uint32_t victim = m_victims.Choose(mayLose);
    m_program.capacity = capacity;
    m_program.packetBytes = m_backlogs[victim].GetTail().bytes;
    m_program.leastDrop = overflows ? m_program.packetBytes : 0;
    DescribeProgram(mayLose, now);

    const ClassSet classes = m_backlogged;
    std::vector<double> proposal;
    proposal.reserve(m_program.classes.size());
    for (const uint32_t i : classes)
    {
        proposal.push_back(i == victim ? m_program.packetBytes : 0);
    }
    const auto plan = m_planner->PlanDrops(m_program, proposal);
    if (!plan)
    {
        return;
    }
    // The plan is a fluid's. Its whole packets are dropped here; the dropper sees to any rest.
    auto planned = plan->begin();
    for (const uint32_t i : classes)
    {
        for (double bytes = *planned++ + 0.5;
             m_backlogged.Has(i) && bytes >= m_backlogs[i].GetTail().bytes;)
        {
            bytes -= DropVictim(i, now, Overflows() ? nullptr : PLANNED_DROP);
        }
    }
}

} // namespace ns3
