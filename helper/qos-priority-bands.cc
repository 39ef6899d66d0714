// SPDX-License-Identifier: GPL-2.0-only

#include "qos-priority-bands.h"

#include "ns3/fifo-queue-disc.h"
#include "ns3/prio-queue-disc.h"
#include "ns3/qos-refusal.h"

namespace ns3::detail
{
namespace
{

class DscpFilter : public PacketFilter
{
  public:
    explicit DscpFilter(const QosDscpMap& map)
        : m_map(map)
    {
    }

  private:
    bool CheckProtocol(Ptr<QueueDiscItem> /* item */) const override
    {
        return true;
    }

    int32_t DoClassify(Ptr<QueueDiscItem> item) const override
    {
        return static_cast<int32_t>(m_map.GetClass(*item));
    }

    QosDscpMap m_map;
};

} // namespace

bool
IsPriorityDisc(TypeId type)
{
    return type == PrioQueueDisc::GetTypeId();
}

void
AddPriorityBands(const Ptr<QueueDisc>& disc, const QosService& service, QueueSize buffer)
{
    const uint32_t bands = std::max(service.classes, 2U); // Prio accepts no fewer
    if (buffer.GetValue() < service.classes)
    {
        Refuse("ns3::PrioQueueDisc",
               "MaxSize",
               Concat(buffer),
               "too small to share out; give each class at least one packet");
    }
    disc->AddPacketFilter(CreateObject<DscpFilter>(service.dscpMap));
    for (uint32_t i = 0; i < bands; i++)
    {
        auto fifo = CreateObject<FifoQueueDisc>();
        fifo->SetMaxSize(QueueSize(buffer.GetUnit(), buffer.GetValue() / service.classes));
        auto band = CreateObject<QueueDiscClass>();
        band->SetQueueDisc(fifo);
        disc->AddQueueDiscClass(band);
    }
}

} // namespace ns3::detail
