// SPDX-License-Identifier: GPL-2.0-only

#include "qos-packet-queue.h"

namespace ns3::detail
{

NS_OBJECT_ENSURE_REGISTERED(PacketQueue);

TypeId
PacketQueue::GetTypeId()
{
    static TypeId tid = TypeId("ns3::detail::PacketQueue")
                            .SetParent<Queue<QueueDiscItem>>()
                            .SetGroupName("PerHopQos")
                            .HideFromDocumentation();
    return tid;
}

PacketQueue::PacketQueue()
{
    SetMaxSize(QueueSize(QueueSizeUnit::PACKETS, UINT32_MAX));
}

bool
PacketQueue::Enqueue(Ptr<QueueDiscItem> item)
{
    return DoEnqueue(Items().end(), item);
}

Ptr<QueueDiscItem>
PacketQueue::Dequeue()
{
    return DoDequeue(Items().begin());
}

Ptr<QueueDiscItem>
PacketQueue::Remove()
{
    return DoRemove(Items().begin());
}

Ptr<const QueueDiscItem>
PacketQueue::Peek() const
{
    return DoPeek(Items().begin());
}

Ptr<QueueDiscItem>
PacketQueue::DequeueTail()
{
    return Items().empty() ? nullptr : DoDequeue(std::prev(Items().end()));
}

} // namespace ns3::detail
