// SPDX-License-Identifier: GPL-2.0-only

#ifndef ECN_FLOW_OBSERVER_H
#define ECN_FLOW_OBSERVER_H

#include "ecn-flow-tracker.h"
#include "ecn-marker-queues.h"
#include "ecn-marker-warnings.h"
#include "ecn-segment-reader.h"

namespace ns3::detail
{

/**
 * Keeps a marker's picture of its flows and queues up to date, as packets come and go. It marks
 * nothing. For each arrival call Read, then Screen, and then Follow if Screen has passed it.
 */
class FlowObserver
{
  public:
    /// What Follow found.
    struct Sighting
    {
        TrackedFlow* flow = nullptr; //!< Null if it is not tracked
        double endedWindow = 0;      //!< If the packet begins a round, the window of the last
    };

    /// The tracker and the queues must outlive it.
    FlowObserver(FlowTracker& tracker,
                 MarkerQueues& queues,
                 const EstimatorSettings& settings,
                 MarkerWarnings warnings);

    /// Reads the headers of an arrival.
    void Read(const EcnMarker::Arrival& arrival)
    {
        m_reading = m_reader.Read(*arrival.item);
        m_key = m_reading.segment ? m_reading.segment->connection + arrival.trafficClass : 0;
    }

    /// \return the TCP data that has been read; null for any other packet
    const EcnSegment* Data() const
    {
        return m_reading.segment && m_reading.segment->IsData() ? &*m_reading.segment : nullptr;
    }

    /// \return the bytes that have been read, counting a segment's fragments with the last
    uint32_t Bytes() const
    {
        return m_reading.bytes;
    }

    /// \return the key of the data's flow
    uint64_t Key() const
    {
        return m_key;
    }

    /// Counts the arrival, and times a handshake. \return as Data
    const EcnSegment* Screen(const EcnMarker::Arrival& arrival);

    /**
     * Updates the flow of the data, if it is tracked.
     * \param arrival as for Screen
     * \param keepUntil if given, the flow is tracked until then
     * \param projected whether a flow that is new is projected at once
     * \return the flow, and any round that has ended
     */
    Sighting Follow(const EcnMarker::Arrival& arrival,
                    std::optional<double> keepUntil,
                    bool projected);

    /// Takes note that a packet has been sent from a queue.
    void Sent(const QueueDiscItem& item, uint32_t queue);

    /// Takes note that a packet has been dropped from the head or the tail of any queue.
    void Dropped(const QueueDiscItem& item);

  private:
    /// Tells the warnings of a dropped packet, tracked or not, if it is ECN-capable TCP data.
    void CountLoss(const QueueDiscItem& item);

    /// \return the time in seconds
    double Now() const;

    FlowTracker& m_tracker;
    MarkerQueues& m_queues;
    EstimatorSettings m_settings;
    MarkerWarnings m_warnings;
    double m_secondsPerTick;
    SegmentReader m_reader;
    HandshakeTable m_handshakes;
    uint64_t m_lostDatagram = 0; //!< Of the fragment lost last, so that its segment counts once

    SegmentReader::Reading m_reading;                  //!< Of this arrival
    uint64_t m_key = 0;                                //!< Likewise
    std::optional<HandshakeTable::Timing> m_handshake; //!< Likewise
};

} // namespace ns3::detail

#endif // ECN_FLOW_OBSERVER_H
