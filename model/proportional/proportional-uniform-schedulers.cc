// SPDX-License-Identifier: GPL-2.0-only

// The uniform scheduler of Chen, Hamdi, Tsang and Qiao (section III-A), and its three settings.
// Programs reach them by their TypeIds, so they need no header.

#include "proportional-scheduler.h"

#include "ns3/qos-refusal.h"

namespace ns3
{
namespace
{

/// Ranks a class by (now - arrival - d_i) / delta_i of its head. At first d = 0 and delta = 1.
class UniformScheduler : public ProportionalScheduler
{
  public:
    void Configure(const QosService& service) override
    {
        ProportionalScheduler::Configure(service);
        m_settings.resize(service.classes);
    }

    double Rank(uint32_t trafficClass, const QosBacklog& backlog, double now) const final
    {
        const Setting& setting = m_settings[trafficClass];
        return (backlog.GetHeadWait(now) - setting.deadline) * setting.inverseFactor;
    }

  protected:
    struct Setting
    {
        double deadline = 0;      //!< d_i, in seconds
        double inverseFactor = 1; //!< 1 / delta_i
    };

    std::vector<Setting> m_settings;
};

/// First come, first served.
class FcfsScheduler : public UniformScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::FcfsScheduler")
                                .SetParent<ProportionalScheduler>()
                                .SetGroupName("PerHopQos")
                                .AddConstructor<FcfsScheduler>();
        return tid;
    }
};

/// Waiting time priority: delta_i follows the delay ratios.
class WtpScheduler : public UniformScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::WtpScheduler")
                                .SetParent<ProportionalScheduler>()
                                .SetGroupName("PerHopQos")
                                .AddConstructor<WtpScheduler>();
        return tid;
    }

    void Configure(const QosService& service) override
    {
        UniformScheduler::Configure(service);
        for (uint32_t i = 0; i < service.classes; i++)
        {
            m_settings[i].inverseFactor = 1 / GetDelayFactor(i);
        }
    }
};

/// Earliest due date: d_i is the delay bound. Classes without one come last, in order of arrival.
class EddScheduler : public UniformScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::EddScheduler")
                                .SetParent<ProportionalScheduler>()
                                .SetGroupName("PerHopQos")
                                .AddConstructor<EddScheduler>();
        return tid;
    }

    void Configure(const QosService& service) override
    {
        if (!detail::HasAny(service.delayBounds))
        {
            detail::Refuse("ns3::ProportionalQueueDisc",
                           "Scheduler",
                           "ns3::EddScheduler",
                           "no class has a deadline; set DelayBounds, or choose another scheduler");
        }
        UniformScheduler::Configure(service);
        for (uint32_t i = 0; i < service.classes; i++)
        {
            const auto& bound = service.delayBounds[i];
            m_settings[i].deadline =
                bound ? bound->GetSeconds() : std::numeric_limits<double>::infinity();
        }
    }
};

NS_OBJECT_ENSURE_REGISTERED(FcfsScheduler);
NS_OBJECT_ENSURE_REGISTERED(WtpScheduler);
NS_OBJECT_ENSURE_REGISTERED(EddScheduler);

} // namespace
} // namespace ns3
