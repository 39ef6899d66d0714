// SPDX-License-Identifier: GPL-2.0-only

#ifndef ECN_PROJECTING_MARKER_H
#define ECN_PROJECTING_MARKER_H

#include "ecn-flow-tracker.h"
#include "ecn-marker.h"
#include "ecn-regulation.h"

#include "ns3/queue.h"
#include "ns3/traced-callback.h"
#include "ns3/traced-value.h"

namespace ns3
{

/// A marker's view of one TCP flow at the start of a round.
struct EcnFlowEstimate
{
    Address source;           //!< An Ipv4Address or an Ipv6Address
    Address destination;      //!< Likewise
    uint16_t sourcePort;      //!< The sender's port
    uint16_t destinationPort; //!< The receiver's port
    double windowPackets;     //!< The window, as the round that has just ended showed it
    Time rtt;                 //!< The round-trip time, with the wait at this hop
};

/**
 * What the two markers of Christin and Liebeherr, "Marking algorithms for service differentiation
 * of TCP traffic", share.
 *
 * On each arrival it reads the headers, updates the estimates of the packet's flow if the subclass
 * wants that flow tracked, and lets the subclass project the next round of arrivals and mark. Only
 * ECN-capable TCP data is tracked or marked; all else counts toward the backlog.
 *
 * The protected members serve the module's own markers, and may change between releases.
 */
class ProjectingMarker : public EcnMarker
{
  public:
    /// \return the object TypeId
    static TypeId GetTypeId();

    /// Signature of the FlowEstimate trace source.
    using EstimateTracedCallback = void (*)(const EcnFlowEstimate& estimate);

    void Arrive(const Arrival& arrival) final;
    void Send(const QueueDiscItem& item, uint32_t queue) final;
    void Drop(const QueueDiscItem& item) final;

  protected:
    /// One FIFO of the disc.
    struct Queue
    {
        const QueueBase* packets = nullptr; //!< All of them, tracked or not
        detail::RecentRate arrivals;        //!< Likewise
        double delay = 0; //!< The wait of the packet sent last; 0 once the queue is empty
    };

    void DoInitialize() override;
    void DoDispose() override;

    /// Called first on each arrival, in place of a timer.
    virtual void CatchUp() = 0;

    /// Sees each packet of ECN-capable data.
    /// \return until when it earns its flow a place among the tracked ones; or nothing
    virtual std::optional<double> Select(uint64_t flowKey, uint32_t bytes) = 0;

    /// Called last on each arrival, to count the packet, project and mark.
    virtual void Project(uint32_t queue, uint32_t bytes, bool tracked) = 0;

    /// Forgets the flows whose time is up.
    void Expire();

    /// \return how many more bytes the buffer can take
    double RoomBytes() const;

    /**
     * The paper's projection takes each window to come in one burst. Where the buffer is smaller
     * than the windows, it foresees an overflow even in an empty queue, and would idle the link.
     *
     * \param queue a regulated class, or nothing for the whole buffer
     * \return the bytes by which marks may yet shrink the windows, so that MinOccupancy is left
     */
    double SpareBytes(std::optional<uint32_t> queue) const;

    /// \return whether marking the flow now is possible, of use and allowed
    bool MayMark(const detail::TrackedFlow& flow) const;

    /// Marks the oldest packet of a flow for which MayMark holds.
    void Mark(detail::TrackedFlow& flow, const char* reason);

    /// Brings the delays and backlogs of m_regulated up to now.
    void DescribeClasses();

    double m_now = 0;      //!< The time of this arrival
    double m_linkRate = 0; //!< C
    detail::FlowTracker m_tracker;
    std::vector<Queue> m_queues;
    std::vector<detail::RegulatedClass> m_regulated; //!< Empty unless a class has a delay bound

  private:
    /// Times handshakes, and takes in ECN-capable data. \return the segment's flow, if tracked
    detail::TrackedFlow* Inspect(const Arrival& arrival,
                                 uint32_t queue,
                                 const detail::EcnSegment& segment);

    /// Updates a flow's estimates with one of its data packets.
    void Update(detail::TrackedFlow& flow,
                const Arrival& arrival,
                const detail::EcnSegment& segment);

    /// Marks an arrival that finds the buffer above MaxOccupancy, tracked or not.
    void MarkIfNearlyFull(const Arrival& arrival, uint32_t queue, detail::TrackedFlow* flow);

    /// \return by how many bytes the backlog exceeds this share of the buffer; may be negative
    double BytesAbove(double occupancy) const;

    /// \return whether a class arrives too close to its rate bound to be marked
    bool IsSpared(uint32_t queue) const;

    /// \return how long an arrival will wait in the queue
    double ExpectedWait(uint32_t queue) const;

    /// Warns, once, if much TCP data has come and none of it was ECN-capable.
    void CheckEcnIsOn(bool ecnCapable);

    detail::EstimatorSettings m_settings;
    bool m_robust = true;
    double m_k = 0;
    double m_alpha = 0;
    Time m_defaultRtt;
    double m_minOccupancy = 0;
    double m_maxOccupancy = 0;

    std::optional<detail::HandshakeTable> m_handshakes;
    double m_sumOfRateBounds = 0;
    double m_meanPacketBytes = 0;
    double m_secondsPerTick = 0;
    uint32_t m_packetsUntilWarning = 1000; //!< 0 once it is given or needless

    TracedValue<uint32_t> m_trackedFlows;
    TracedCallback<const EcnFlowEstimate&> m_estimateTrace;
};

} // namespace ns3

#endif // ECN_PROJECTING_MARKER_H
