// SPDX-License-Identifier: GPL-2.0-only

#include "qos-stated-service.h"

#include "ns3/qos-refusal.h"
#include "ns3/string.h"

namespace ns3::detail
{
namespace
{

/// Aggregated to a disc, so that whoever holds the disc can find its service.
class StatedService : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::detail::StatedService")
                                .SetParent<Object>()
                                .SetGroupName("PerHopQos")
                                .HideFromDocumentation();
        return tid;
    }

    ServiceWords words;
};

} // namespace

void
StateService(const Ptr<QueueDisc>& disc, const ServiceWords& words)
{
    auto stated = CreateObject<StatedService>();
    stated->words = words;
    disc->AggregateObject(stated);
}

ServiceWords
WordsOf(const Ptr<QueueDisc>& disc)
{
    const auto stated = disc->GetObject<StatedService>();
    ServiceWords words = stated ? stated->words : ServiceWords();
    for (TypeId type = disc->GetInstanceTypeId(); type != QueueDisc::GetTypeId();
         type = type.GetParent())
    {
        for (std::size_t a = 0; a < type.GetAttributeN(); a++)
        {
            const std::string name = type.GetAttribute(a).name;
            if (IsServiceWord(name))
            {
                StringValue value;
                disc->GetAttribute(name, value);
                words[name] = value.Get();
            }
        }
    }
    return words;
}

QosService
ServiceOf(const Ptr<QueueDisc>& disc)
{
    return ParseServiceOrStop(disc->GetInstanceTypeId().GetName(), WordsOf(disc));
}

uint8_t
DscpOf(const QosService& service, uint32_t trafficClass)
{
    if (trafficClass >= service.classes)
    {
        Stop(Concat("there is traffic for class ",
                    uint64_t{trafficClass} + 1,
                    " (",
                    trafficClass,
                    " in C++), but Classes=",
                    service.classes,
                    "; use a lower class, or raise Classes and lengthen the lists"));
    }
    const auto dscp = service.dscpMap.GetDscp(trafficClass);
    if (!dscp)
    {
        Stop(Concat("there is traffic for class ",
                    trafficClass + 1,
                    ", but no code point leads to it; set DscpMap, with one entry per class"));
    }
    return *dscp;
}

} // namespace ns3::detail
