// SPDX-License-Identifier: GPL-2.0-only

#include "qos-deficit-round-robin.h"

#include "ns3/qos-attributes.h"
#include "ns3/qos-class-queue-disc.h"
#include "ns3/qos-quantities.h"
#include "ns3/qos-refusal.h"
#include "ns3/string.h"

#include <algorithm>

namespace ns3
{
namespace
{

/**
 * Deficit round robin. A class's weight is its rate bound, and the classes without one share what
 * is left of the link. The class that is furthest over its share of the buffer makes room.
 */
class QosDrrQueueDisc : public QosClassQueueDisc
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            MakeTypeId("ns3::QosDrrQueueDisc")
                .SetGroupName("PerHopQos")
                .AddConstructor<QosDrrQueueDisc>()
                .AddAttribute("Weights",
                              "Per class, its part of the link and of the buffer: 4,2,1,1. If "
                              "empty, they follow from RateBounds",
                              StringValue(""),
                              detail::FixedAtStart(MakeStringAccessor(&QosDrrQueueDisc::m_weights)),
                              MakeStringChecker());
        return tid;
    }

  private:
    void Setup(const QosService& service) override
    {
        if (!m_weights.empty())
        {
            m_roundRobin.SetWeights(ReadWeights());
            return;
        }
        if (detail::HasAny(service.rateBounds) &&
            !detail::ClassesWithout(service.rateBounds).IsEmpty())
        {
            RequireLink(); // to know what the bounds leave
        }
        detail::WarnIfOverbooked(GetTypeId(), service, GetLink().BytesPerSecond());
        m_service = service;
        LinkRateChanged();
    }

    void LinkRateChanged() override
    {
        if (m_weights.empty())
        {
            m_roundRobin.SetWeights(
                detail::WeighByRateBounds(m_service,
                                          detail::ClassSet::Below(GetNClasses()),
                                          GetLink().BytesPerSecond()));
        }
    }

    uint32_t ChooseClass() override
    {
        GiveReason("its turn in the round, and its deficit covers the packet");
        return m_roundRobin.Choose(m_backlogged, m_backlogs);
    }

    uint32_t ChooseVictim(uint32_t /* arrivalClass */) override
    {
        return m_roundRobin.FurthestOverShare(detail::AbleToMakeRoom(m_backlogged, m_backlogs),
                                              m_backlogs,
                                              GetMaxSize());
    }

    std::vector<double> ReadWeights() const
    {
        const double lightest = 1e-6;
        const double heaviest = 1e6;
        std::vector<double> weights;
        try
        {
            for (const std::string& entry : detail::SplitList(m_weights))
            {
                weights.push_back(detail::ParseNumber(entry));
            }
        }
        catch (const detail::InputError& error)
        {
            RefuseAttribute("Weights", error.what());
        }
        if (weights.size() != GetNClasses())
        {
            RefuseAttribute("Weights",
                            detail::Concat("there are ",
                                           GetNClasses(),
                                           " classes; give one weight for each, or set Classes"));
        }
        const auto [least, most] = std::minmax_element(weights.begin(), weights.end());
        if (*least < lightest || *most > heaviest)
        {
            RefuseAttribute("Weights", "out of range; give weights from 1e-6 to 1e6");
        }
        return weights;
    }

    std::string m_weights; //!< The attribute
    QosService m_service;
    detail::DeficitRoundRobin m_roundRobin;
};

NS_OBJECT_ENSURE_REGISTERED(QosDrrQueueDisc);

} // namespace
} // namespace ns3
