// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_STATED_SERVICE_H
#define QOS_STATED_SERVICE_H

#include "ns3/qos-service.h"
#include "ns3/queue-disc.h"

namespace ns3::detail
{

/// Attaches a service to a disc, which need not take all of it, or any.
void StateService(const Ptr<QueueDisc>& disc, const ServiceWords& words);

/// \return the words of the disc's own attributes, and the stated ones for which it has none
ServiceWords WordsOf(const Ptr<QueueDisc>& disc);

/// \return the service that the disc is judged against
QosService ServiceOf(const Ptr<QueueDisc>& disc);

/// \return a code point that leads to the class, counted from 0; or stops with the remedy
uint8_t DscpOf(const QosService& service, uint32_t trafficClass);

} // namespace ns3::detail

#endif // QOS_STATED_SERVICE_H
