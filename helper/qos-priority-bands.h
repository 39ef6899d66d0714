// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_PRIORITY_BANDS_H
#define QOS_PRIORITY_BANDS_H

#include "ns3/qos-service.h"
#include "ns3/queue-disc.h"

namespace ns3::detail
{

/// \return whether the type is ns-3's PrioQueueDisc
bool IsPriorityDisc(TypeId type);

/**
 * Makes ns-3's PrioQueueDisc serve a service's classes in strict priority: one FIFO for each,
 * with an equal part of the buffer. Left alone, it would go by socket priority and not by DSCP.
 */
void AddPriorityBands(const Ptr<QueueDisc>& disc, const QosService& service, QueueSize buffer);

} // namespace ns3::detail

#endif // QOS_PRIORITY_BANDS_H
