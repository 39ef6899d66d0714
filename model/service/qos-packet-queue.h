// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_PACKET_QUEUE_H
#define QOS_PACKET_QUEUE_H

#include "ns3/queue-item.h"
#include "ns3/queue.h"

namespace ns3
{

extern template class Queue<QueueDiscItem>;

namespace detail
{

/**
 * A FIFO without a limit of its own, whose tail can be removed and whose packets can be reached
 * to mark them.
 */
class PacketQueue final : public Queue<QueueDiscItem>
{
  public:
    /// \return the object TypeId
    static TypeId GetTypeId();

    PacketQueue();

    bool Enqueue(Ptr<QueueDiscItem> item) override;
    Ptr<QueueDiscItem> Dequeue() override;
    Ptr<QueueDiscItem> Remove() override;
    Ptr<const QueueDiscItem> Peek() const override;

    /// Takes out the newest packet. The queue disc sees a dequeue, and must then drop it.
    Ptr<QueueDiscItem> DequeueTail();

    /// \return the packets, oldest first
    const std::list<Ptr<QueueDiscItem>>& Items() const
    {
        return GetContainer();
    }
};

} // namespace detail
} // namespace ns3

#endif // QOS_PACKET_QUEUE_H
