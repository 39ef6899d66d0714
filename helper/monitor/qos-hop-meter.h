// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_HOP_METER_H
#define QOS_HOP_METER_H

#include "qos-delay-histogram.h"
#include "qos-jitter.h"
#include "qos-measurement.h"
#include "qos-rate-lag.h"
#include "qos-verdicts.h"
#include "qos-waiting-packets.h"
#include "qos-watched-disc.h"

#include <functional>

namespace ns3::detail
{

/**
 * Measures each class at one queue disc, from the disc's trace sources, window by window.
 *
 * A packet gets its class once, when it arrives: from the disc if that is one of this module's, and
 * else from the DscpMap. The disc's packet filters are never asked, as they may have a state.
 *
 * A window ends at the first event beyond it, so no timer keeps the simulation alive.
 */
class HopMeter
{
  public:
    /// How time is cut up.
    struct Windows
    {
        Time length;           //!< Of a window
        uint64_t arrivals = 0; //!< If not 0, a window has this many arrivals instead
        Time warmUp;           //!< What comes before this time is left out of the totals
    };

    /// Takes a window's measurements, one per class, and whether the warm-up is over.
    using WindowSink = std::function<void(const std::vector<QosMeasurement>&, bool)>;

    HopMeter(const Ptr<QueueDisc>& disc,
             const QosService& service,
             const Windows& windows,
             WindowSink sink);
    ~HopMeter();
    HopMeter(const HopMeter&) = delete;
    HopMeter& operator=(const HopMeter&) = delete;

    /// Stops listening. The last window ends at the last event, or now if the link has stalled.
    void Finish();

    /// \return each class's totals, over the windows that have ended
    std::vector<QosMeasurement> Totals() const;

    /// \return after Finish, what else the verdicts need to know of each class
    std::vector<ClassEvidence> Evidence() const;

    /// \return the delays behind a class's totals
    const DelayHistogram& TotalDelays(uint32_t trafficClass) const;

  private:
    /// The sums behind a QosMeasurement.
    struct Tally
    {
        QosMeasurement counts;
        DelayHistogram delays;
        Jitter jitter;
        double backlogByteTicks = 0;
        uint64_t oldDroppedBytes = 0; //!< Dropped, of what had arrived before this stretch
    };

    struct ClassState
    {
        Tally window;
        Tally total;
        int64_t delayBoundTicks = INT64_MAX;
        int64_t backlogBytes = 0;
        int64_t backlogSince = 0;
        int64_t lastDelayTicks = Jitter::NO_PACKET;
        std::optional<RateLag> lag;
    };

    /// A disc that packets enter. It hands on the events for which the disc's own class is needed.
    struct Entrance
    {
        void OnEnqueue(Ptr<const QueueDiscItem> item);
        void OnDropBeforeEnqueue(Ptr<const QueueDiscItem> item, const char* reason);
        void OnMark(Ptr<const QueueDiscItem> item, const char* reason);

        /// \return the class of the packet that the disc is taking in
        uint32_t Classify(const QueueDiscItem& item) const;

        HopMeter* meter;
        Ptr<QueueDisc> disc;
        const QosQueueDisc* ours; //!< The same disc, if it is one of this module's
    };

    void Listen(bool listen);
    void OnEnqueue(const QueueDiscItem& item, uint32_t trafficClass);
    void OnDequeue(Ptr<const QueueDiscItem> item);
    void OnDropBeforeEnqueue(const QueueDiscItem& item, uint32_t trafficClass, const char* reason);
    void OnDropAfterDequeue(Ptr<const QueueDiscItem> item, const char* reason);
    void OnMark(const Ptr<const QueueDiscItem>& item, const Entrance& entrance);

    /// Brings the meter up to now.
    void Advance();

    /// \return whether no packet waits
    bool IsEmpty() const;

    /// Starts the first window, and looks at the disc, which only now is sure to be set up.
    void Start(int64_t now);

    /// \return an entry for a packet whose arrival the meter did not see
    WaitingPackets::Entry Reconstruct(const QueueDiscItem& item) const;

    void SettleDeparture();
    void CountArrival(ClassState& state, uint32_t bytes);
    void CountDrop(ClassState& state, uint32_t bytes, const char* reason) const;
    void ChangeBacklog(ClassState& state, int64_t bytes, int64_t now) const;

    /// \return the buffer in bytes, where a packet has the mean size on the wire of all so far
    double BufferBytes() const;
    double MeanPacketBytes() const;

    void BeginWindow(int64_t start);
    void EndWindow(int64_t end);
    static void AddToTotal(Tally& total, const Tally& window);

    /// \return the figures of a stretch, whose arrivals are taken to end at arrivalsEnd
    QosMeasurement Measure(const Tally& tally,
                           int64_t start,
                           int64_t arrivalsEnd,
                           int64_t end) const;

    Ptr<QueueDisc> m_disc;             //!< Null once finished
    std::vector<Entrance> m_entrances; //!< The callbacks point into it
    QosDscpMap m_dscpMap;
    Windows m_windows;
    WindowSink m_sink;
    Link m_link; //!< Without a rate or framing, if the disc has no device that tells them
    BufferSize m_buffer;
    double m_secondsPerTick;
    std::vector<ClassState> m_classes;
    WaitingPackets m_waiting;

    /// A packet that has left its queue. It counts as sent unless a drop follows at once.
    Ptr<const QueueDiscItem> m_departed;
    WaitingPackets::Entry m_departure; //!< What is known of it

    int64_t m_now = -1; //!< Of the latest event, in ticks like the following; -1 before any
    int64_t m_lastArrival = 0;
    int64_t m_windowStart = 0;
    int64_t m_windowEnd = 0;
    int64_t m_totalStart = 0;
    int64_t m_totalEnd = 0;
    uint64_t m_windowArrivals = 0;
    uint64_t m_arrivals = 0; //!< Of all classes, the warm-up included
    uint64_t m_arrivedWireBytes = 0;
};

} // namespace ns3::detail

#endif // QOS_HOP_METER_H
