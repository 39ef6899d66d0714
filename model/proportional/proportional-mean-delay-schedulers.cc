// SPDX-License-Identifier: GPL-2.0-only

// Two baselines that go by a class's mean delay. Programs reach them by their TypeIds.

#include "proportional-scheduler.h"

namespace ns3
{
namespace
{

/// Mean-delay proportional: ranks by the mean delay, of sent and waiting bytes, over m_i.
class MdpScheduler : public ProportionalScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::MdpScheduler")
                                .SetParent<ProportionalScheduler>()
                                .SetGroupName("PerHopQos")
                                .AddConstructor<MdpScheduler>();
        return tid;
    }

    void Configure(const QosService& service) override
    {
        ProportionalScheduler::Configure(service);
        m_sent.resize(service.classes);
    }

    double Rank(uint32_t trafficClass, const QosBacklog& backlog, double now) const override
    {
        const Sent sent = Remembered(trafficClass, backlog);
        return (sent.waitSum + backlog.GetWaitSum(now)) /
               ((sent.bytes + backlog.GetWireBytes()) * GetDelayFactor(trafficClass));
    }

    void NotifySent(uint32_t trafficClass, const QosBacklog& backlog, double now) override
    {
        const Sent sent = Remembered(trafficClass, backlog);
        const QosBacklog::Packet& head = backlog.GetHead();
        m_sent[trafficClass] = {sent.bytes + head.wireBytes,
                                sent.waitSum + head.wireBytes * backlog.GetHeadWait(now),
                                head.serial};
    }

  private:
    struct Sent
    {
        double bytes = 0;
        double waitSum = 0; //!< In byte-seconds
        uint64_t lastSerial = 0;
    };

    /**
     * A class that returns after a pause starts afresh. With its old mean it would shut out the
     * others, or be shut out, until that mean had caught up with theirs.
     */
    Sent Remembered(uint32_t trafficClass, const QosBacklog& backlog) const
    {
        const uint64_t pauseArrivals = 20000;
        const Sent& sent = m_sent[trafficClass];
        return backlog.GetHead().serial - sent.lastSerial > pauseArrivals ? Sent() : sent;
    }

    std::vector<Sent> m_sent;
};

/// Hybrid proportional delay: mostly MDP's rank, with an eighth of WTP's.
class HpdScheduler : public MdpScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::HpdScheduler")
                                .SetParent<ProportionalScheduler>()
                                .SetGroupName("PerHopQos")
                                .AddConstructor<HpdScheduler>();
        return tid;
    }

    double Rank(uint32_t trafficClass, const QosBacklog& backlog, double now) const override
    {
        const double meanWeight = 0.875;
        return meanWeight * MdpScheduler::Rank(trafficClass, backlog, now) +
               (1 - meanWeight) * backlog.GetHeadWait(now) / GetDelayFactor(trafficClass);
    }
};

NS_OBJECT_ENSURE_REGISTERED(MdpScheduler);
NS_OBJECT_ENSURE_REGISTERED(HpdScheduler);

} // namespace
} // namespace ns3
