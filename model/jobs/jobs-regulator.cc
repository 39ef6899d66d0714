// SPDX-License-Identifier: GPL-2.0-only

// How JobsQueueDisc is joined to its Regulator, from section 4 of Christin and Liebeherr, "Marking
// algorithms for service differentiation of TCP traffic".

#include "jobs-queue-disc.h"

#include <cmath>

namespace ns3
{

void
JobsQueueDisc::SetRegulatorFactory(ObjectFactory factory)
{
    m_regulatorFactory = std::move(factory);
    m_regulator =
        m_regulatorFactory.IsTypeIdSet() ? m_regulatorFactory.Create<EcnMarker>() : nullptr;
}

ObjectFactory
JobsQueueDisc::GetRegulatorFactory() const
{
    return m_regulatorFactory;
}

Ptr<EcnMarker>
JobsQueueDisc::GetRegulator() const
{
    return m_regulator;
}

void
JobsQueueDisc::StartRegulator(const QosService& service)
{
    EcnMarker::Host host{this, [this](const auto&... mark) { return MarkPacket(mark...); }};
    host.serviceRate = [this](uint32_t trafficClass) {
        const auto& classes = m_rates.Classes();
        const auto found = std::find_if(classes.begin(), classes.end(), [=](const JobsClass& c) {
            return c.trafficClass == trafficClass;
        });
        return found == classes.end() ? 0 : found->rate;
    };
    for (uint32_t i = 0; i < service.classes; i++)
    {
        const auto& bound = service.delayBounds[i];
        host.delayBounds.push_back(bound ? bound->GetSeconds() : INFINITY);
        host.rateBounds.push_back(m_bounds.RateBound(i));
    }
    m_regulator->Start(std::move(host));
    TraceConnectWithoutContext("DropAfterDequeue",
                               Callback<void, Ptr<const QueueDiscItem>, const char*>(
                                   [this](const Ptr<const QueueDiscItem>& item, const char*) {
                                       m_regulator->Drop(*item);
                                   }));
}

} // namespace ns3
