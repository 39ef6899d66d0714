// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_CLASS_QUEUE_DISC_H
#define QOS_CLASS_QUEUE_DISC_H

#include "qos-disc-random.h"
#include "qos-multi-queue-disc.h"

namespace ns3
{

/**
 * \ingroup per-hop-qos-disc
 * The base for a disc of one's own. It keeps a queue per class in one buffer, and does the
 * classifying, counting, dropping and logging. It takes every guarantee; what a subclass makes of
 * them is up to that. This is strict priority:
 *
 * \code
 *   class MyDisc : public QosClassQueueDisc
 *   {
 *     public:
 *       static TypeId GetTypeId()
 *       {
 *           static TypeId tid = MakeTypeId("ns3::MyDisc").AddConstructor<MyDisc>();
 *           return tid;
 *       }
 *
 *     private:
 *       uint32_t ChooseClass() override
 *       {
 *           uint32_t i = 0;
 *           while (!IsBacklogged(i))
 *           {
 *               i++;
 *           }
 *           return i;
 *       }
 *   };
 *   NS_OBJECT_ENSURE_REGISTERED(MyDisc);
 * \endcode
 *
 * Classes count from 0, best first. The protected members that are declared here are public
 * interface, and keep working in later releases.
 */
class QosClassQueueDisc : public detail::MultiQueueDisc
{
  public:
    /// \return the object TypeId
    static TypeId GetTypeId();

    static constexpr const char* EARLY_DROP = "Early drop"; //!< Refused by Admit

    int64_t AssignStreams(int64_t stream) override;

  protected:
    /**
     * \param name the subclass's name, such as "ns3::MyDisc"
     * \return its TypeId, with MaxSize and the guarantees under that name, and a log component
     */
    static TypeId MakeTypeId(const std::string& name);

    /// Called once, before any packet, when the attributes have their values.
    virtual void Setup(const QosService& service);

    /// Called only while a packet waits. \return a backlogged class; its oldest packet is then sent
    virtual uint32_t ChooseClass() = 0;

    /**
     * Called for each arrival, before it joins its backlog.
     * \param trafficClass its class
     * \param wireBytes its size with the link's framing
     * \return false to drop it; by default true
     */
    virtual bool Admit(uint32_t trafficClass, uint32_t wireBytes);

    /**
     * Called until an admitted arrival has room. The arrival is its class's newest packet by then.
     * \param arrivalClass the arrival's class
     * \return a backlogged class, which loses its newest packet; by default the worst
     */
    virtual uint32_t ChooseVictim(uint32_t arrivalClass);

    /**
     * Says why. From ChooseClass this goes to the log; from Admit it names the drop, in place of
     * EARLY_DROP. It holds for that one call.
     * \param reason a text that outlives the call, such as a literal
     */
    void GiveReason(const char* reason)
    {
        m_reason = reason;
    }

    /// \return how many classes there are
    uint32_t GetNClasses() const
    {
        return m_backlogs.size();
    }

    /// \return whether a packet of the class waits
    bool IsBacklogged(uint32_t trafficClass) const
    {
        return m_backlogged.Has(trafficClass);
    }

    /// \return a class's queue: its packets, its bytes, its head and its tail
    const QosBacklog& GetBacklog(uint32_t trafficClass) const
    {
        return m_backlogs[trafficClass];
    }

    /**
     * \return the link's rate on the wire, as it is now; or stops, if the disc has no device. Where
     *         nothing states a rate, as on Wi-Fi, it is 10 Gbps until a backlog has shown the
     *         real one
     */
    DataRate GetLinkRate();

    /// \return a random number from 0 to 1, from the disc's own stream
    double DrawUniform()
    {
        return m_random.Draw();
    }

    using QosQueueDisc::GetOccupancy; //!< The share of the buffer that is in use
    using QosQueueDisc::NowSeconds;   //!< The simulation time, as QosBacklog takes it

  private:
    void Configure(const QosService& service) final;
    bool DoEnqueue(Ptr<QueueDiscItem> item) final;
    Ptr<QueueDiscItem> DoDequeue() final;

    /// \return the class that a subclass's method has named; or stops, if it has no backlog
    uint32_t Checked(uint32_t trafficClass, const char* method) const;

    detail::DiscRandom m_random;
    const char* m_reason = nullptr; //!< For the decision that is being made
};

} // namespace ns3

#endif // QOS_CLASS_QUEUE_DISC_H
