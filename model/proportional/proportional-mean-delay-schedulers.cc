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
        const Sent& sent = m_sent[trafficClass];
        return (sent.waitSum + backlog.GetWaitSum(now)) /
               ((sent.bytes + backlog.GetWireBytes()) * GetDelayFactor(trafficClass));
    }

    void NotifySent(uint32_t trafficClass, const QosBacklog& backlog, double now) override
    {
        m_sent[trafficClass].bytes += backlog.GetHead().wireBytes;
        m_sent[trafficClass].waitSum += backlog.GetHead().wireBytes * backlog.GetHeadWait(now);
        // The past fades. With a mean over the whole run, a class that returns after a pause
        // would shut out the others, or be shut out, until its mean had caught up.
        if (++m_packets % HALF_LIFE_PACKETS == 0)
        {
            for (Sent& sent : m_sent)
            {
                sent = {sent.bytes / 2, sent.waitSum / 2};
            }
        }
    }

  private:
    static constexpr uint64_t HALF_LIFE_PACKETS = 1 << 15;

    struct Sent
    {
        double bytes = 0;
        double waitSum = 0; //!< In byte-seconds
    };

    std::vector<Sent> m_sent;
    uint64_t m_packets = 0;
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
