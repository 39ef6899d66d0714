// SPDX-License-Identifier: GPL-2.0-only

#include "jobs-allocator.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(JobsAllocator);

TypeId
JobsAllocator::GetTypeId()
{
    static TypeId tid = TypeId("ns3::JobsAllocator").SetParent<Object>().SetGroupName("PerHopQos");
    return tid;
}

} // namespace ns3
