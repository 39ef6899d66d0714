// SPDX-License-Identifier: GPL-2.0-only

#ifndef JOBS_ALLOCATOR_H
#define JOBS_ALLOCATOR_H

#include "ns3/object.h"
#include "ns3/qos-backlog.h"

#include <vector>

namespace ns3
{

/// A backlogged class, as a rate allocator sees it. Rates are in bytes per second on the wire.
struct JobsClass
{
    uint32_t trafficClass = 0;           //!< Counted from 0
    const QosBacklog* backlog = nullptr; //!< Its queue, which is not empty
    double delayFactor = 1;              //!< m_i: its delay is to be in proportion to this
    double floor = 0;                    //!< The least rate that keeps its bounds; above zero
    double rate = 0;                     //!< r_i, the one member that an allocator changes

    /// \return the mean delay that its backlog will have had at this rate (eq. 8), W_i + B_i / 2
    /// r_i
    double GetProjectedDelay(double now) const
    {
        const double bytes = backlog->GetWireBytes();
        return backlog->GetWaitSum(now) / bytes + bytes / (2 * rate);
    }
};

/// The backlogged classes, best first, that are tied together by delay or throughput ratios.
struct JobsGroup
{
    JobsClass* first = nullptr; //!< The classes lie side by side
    std::size_t size = 0;       //!< How many there are
    double capacity = 0;        //!< What their rates must add up to
    double now = 0;             //!< The time in seconds
    uint64_t arrivals = 0;      //!< How many packets the disc has seen
    bool disturbed =
        false; //!< Whether a class has filled or emptied, or this arrival caused a drop

    /// \return the first class, for loops
    JobsClass* begin() const
    {
        return first;
    }

    /// \return what follows the last class, for loops
    JobsClass* end() const
    {
        return first + size;
    }
};

/**
 * Shares a rate among JoBS's classes so that their delays keep their ratios. Subclass it,
 * register a TypeId, and name that in the disc's Allocator attribute.
 */
class JobsAllocator : public Object
{
  public:
    /// \return the object TypeId
    static TypeId GetTypeId();

    /**
     * Called on each arrival, for each group of two or more backlogged classes.
     *
     * The rates come in valid: at or above their floors, and adding up to the capacity. The disc
     * makes them so again afterwards, so an allocator need only get their proportions right.
     *
     * \return whether it has changed a rate
     */
    virtual bool Allocate(JobsGroup& group) = 0;
};

} // namespace ns3

#endif // JOBS_ALLOCATOR_H
