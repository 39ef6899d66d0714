// SPDX-License-Identifier: GPL-2.0-only

#ifndef ECN_FLOW_TRACKER_H
#define ECN_FLOW_TRACKER_H

#include "ecn-flow-estimator.h"
#include "ecn-segment.h"

#include <boost/circular_buffer.hpp>
#include <deque>
#include <unordered_map>

namespace ns3::detail
{

/// What a marker knows about one ECN-capable TCP flow.
struct TrackedFlow
{
    FlowEstimator estimate;    //!< Its rounds, window and RTT
    uint64_t key = 0;          //!< Its connection and class
    uint32_t trafficClass = 0; //!< Counted from 0
    uint32_t queue = 0;        //!< The class, or 0 where all classes share one FIFO
    uint32_t nextSequence = 0; //!< Where its data should go on
    uint32_t packetBytes = 0;  //!< Its largest packet, which stands for the paper's MSS
    uint32_t queued = 0;       //!< How many queued packets refer to it
    double keepUntil = 0;      //!< When it may be forgotten, in seconds
    boost::circular_buffer<QueueDiscItem*> markable{}; //!< Queued without CE, oldest first

    /// \return the window in bytes
    double WindowBytes() const
    {
        return packetBytes * estimate.Window();
    }

    /// \return the bytes that it is expected to send in its next round
    double NextRoundBytes() const
    {
        return packetBytes * estimate.NextWindow();
    }
};

/// The flows that a marker follows, and which of the queued packets are theirs.
class FlowTracker
{
  public:
    /// A tracker for a disc with so many FIFOs.
    explicit FlowTracker(uint32_t queues = 0);

    /// \return the flow, or null
    TrackedFlow* Find(uint64_t key);

    /// Starts to follow a flow. \return where it stays until it is forgotten
    TrackedFlow& Add(const TrackedFlow& flow);

    /// Takes note that a packet of the flow has joined the tail of its queue.
    void Enqueue(TrackedFlow& flow, QueueDiscItem* item, bool markable);

    /// Takes note that any packet has left the head or tail of a queue. \return its flow, or null
    TrackedFlow* Leave(uint32_t queue, const QueueDiscItem* item);

    /// Forgets the flows whose time is up and that have no packet queued.
    void Expire(double now);

    /// \return the flows
    const std::vector<TrackedFlow*>& Flows() const
    {
        return m_flows;
    }

    /// Puts the flows in the order of their next rounds; in linear time if few have moved.
    void SortByNextRound();

  private:
    struct Queued
    {
        const QueueDiscItem* item;
        TrackedFlow* flow;
    };

    std::unordered_map<uint64_t, TrackedFlow> m_byKey;
    std::vector<TrackedFlow*> m_flows;
    std::vector<std::deque<Queued>> m_queues; //!< The packets of tracked flows, oldest first
};

} // namespace ns3::detail

#endif // ECN_FLOW_TRACKER_H
