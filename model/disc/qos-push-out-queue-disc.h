// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_PUSH_OUT_QUEUE_DISC_H
#define QOS_PUSH_OUT_QUEUE_DISC_H

#include "proportional-dropper.h"
#include "qos-deadline-floods.h"
#include "qos-deadlines.h"
#include "qos-multi-queue-disc.h"

#include "ns3/object-factory.h"

namespace ns3::detail
{

/// What the proportional disc and JoBS share: a loss history, the dropper, and deadlines.
class PushOutQueueDisc : public MultiQueueDisc
{
  public:
    static constexpr const char* DEADLINE_DROP = "Past deadline"; //!< Waited beyond its bound
    static constexpr const char* ROOM_DROP = "Room kept"; //!< For a class over its loss bound

    /// Signature of the Relaxed trace source: a guarantee's attribute name, and a class from 0.
    using RelaxedTracedCallback = void (*)(const char* guarantee, uint32_t trafficClass);

    /**
     * \param guarantee the name of a guarantee's attribute, such as "DelayBounds"
     * \param trafficClass a class, counted from 0
     * \return how many of the disc's decisions have gone against that guarantee of the class
     */
    uint64_t GetRelaxations(const std::string& guarantee, uint32_t trafficClass) const;

  protected:
    /// \return the type, with the attribute LossHistory and the trace source Relaxed added
    static TypeId WithDropper(TypeId type, const std::string& historyByDefault);

    void DoDispose() override;

    /// Makes the queues and the dropper. A subclass's Configure sets m_order and calls this one.
    void Configure(const QosService& service) override;

    /// As MultiQueueDisc's, and counts the arrival in the history.
    bool Hold(const Ptr<QueueDiscItem>& item, const Arrival& arrival)
    {
        m_history->NotifyArrival(arrival.trafficClass, arrival.bytes);
        m_largestPacketBytes = std::max(m_largestPacketBytes, arrival.bytes);
        m_arrivedBytes += arrival.bytes;
        m_arrivedPackets++;
        if (m_deadlines.Classes().Has(arrival.trafficClass))
        {
            WatchForFlood(arrival);
        }
        return MultiQueueDisc::Hold(item, arrival);
    }

    void BacklogDropped(uint32_t trafficClass, const QosBacklog::Packet& packet) override;
    void BacklogsEmptied() override;

    /// Drops the tail of the dropper's victim, and counts a loss ratio that this goes against.
    void DropVictim(uint32_t trafficClass, const char* reason = nullptr);

    /// \return a buffer's worth of bytes: MaxSize, or that many packets of the mean size so far
    double GetBufferWorth() const
    {
        return GetBufferBytes(m_arrivedBytes / std::max(1.0, m_arrivedPackets));
    }

    /// \return the bytes on the wire of the largest packet so far
    double GetLargestPacket() const
    {
        return GetLink().WireBytes(m_largestPacketBytes);
    }

    /// A class to send from, and the reason for the log.
    using Choice = std::pair<uint32_t, const char*>;

    /**
     * \param margin the share of its delay bound that a class with ratios is to keep in hand
     * \return the class that must be served out of turn, for a delay or a loss bound; if any
     */
    std::optional<Choice> ChooseOutOfTurn(double margin, double now)
    {
        if ((m_backlogged - m_unpromised).IsEmpty())
        {
            return FindShortHead();
        }
        const ClassSet concerned = m_deadlines.Classes() | m_withOnlyLossBound;
        return (m_backlogged & concerned).IsEmpty() ? std::nullopt : FindPressing(margin, now);
    }

    /// \return the backlogged classes that are so far over their loss bound that it is given up
    ClassSet FindFlooding() const
    {
        return m_dropper.FindFlooding(m_backlogged, GetBufferWorth());
    }

    /**
     * A class that is served at once has no backlog to push out, and so can take the room of a
     * class that may not lose. The buffer's end is then kept free at others' expense.
     * \return the classes for which room is to be kept now
     */
    ClassSet FindShortOfRoom() const
    {
        const ClassSet over = m_dropper.WithAllowanceUnder(m_backlogged - m_deadlines.Classes(), 0);
        return over.IsEmpty() || GetOccupancy() < KEPT_FROM ? ClassSet() : over - FindFlooding();
    }

    RelaxationOrder m_order;
    Relaxations m_relaxations;
    Deadlines m_deadlines;
    DeadlineFloods m_floods;
    Ptr<LossHistory> m_history;
    PlrDropper m_dropper;

  private:
    static constexpr double KEPT_FROM = 0.75; //!< The share of the buffer above which room is kept

    /// Tells m_floods of an arrival in a class with a delay bound.
    void WatchForFlood(const Arrival& arrival);

    /// \return how much of the buffer these classes fill
    double GetShareOfBuffer(ClassSet classes) const;

    /// \return those of the classes with little left to lose for which an urgent class must wait
    ClassSet FindStarved(uint32_t urgent, ClassSet exposed) const;

    /// \return the class to serve, of at least one with little left to lose
    Choice ChooseForLoss(ClassSet exposed) const;

    /// ChooseOutOfTurn, where a class that it concerns has a backlog.
    std::optional<Choice> FindPressing(double margin, double now);

    /// ChooseOutOfTurn, where only classes wait that were promised nothing.
    std::optional<Choice> FindShortHead() const;

    /// \return the class, of at least one, whose head came first
    uint32_t FindOldest(ClassSet classes) const;

    ObjectFactory m_historyFactory;
    ClassSet m_unpromised;        //!< Have no guarantee, beside a class with a delay bound
    ClassSet m_withOnlyLossBound; //!< Have one, but no delay bound and no ratio
    uint32_t m_largestPacketBytes = 0;
    double m_arrivedBytes = 0;
    double m_arrivedPackets = 0;
};

} // namespace ns3::detail

#endif // QOS_PUSH_OUT_QUEUE_DISC_H
