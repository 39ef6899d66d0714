// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/proportional-scheduler.h"

using namespace ns3;

/// Each class waits 5 ms longer than the one before it.
class AdditiveScheduler : public ProportionalScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("AdditiveScheduler")
                                .SetParent<ProportionalScheduler>()
                                .AddConstructor<AdditiveScheduler>();
        return tid;
    }

    double Rank(uint32_t trafficClass, const QosBacklog& backlog, double now) const override
    {
        return backlog.GetHeadWait(now) - 0.005 * trafficClass;
    }
};

NS_OBJECT_ENSURE_REGISTERED(AdditiveScheduler);
