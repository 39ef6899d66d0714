// SPDX-License-Identifier: GPL-2.0-only

#include "qos-deficit-round-robin.h"

#include "ns3/qos-class-queue-disc.h"

#include <algorithm>

namespace ns3
{
namespace
{

/**
 * Low latency queueing. The classes with a delay bound are served in strict priority, the tightest
 * first, and the others by deficit round robin. A policer for each priority class drops what would
 * cost the classes behind it their rate bounds.
 */
class QosLlqQueueDisc : public QosClassQueueDisc
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = MakeTypeId("ns3::QosLlqQueueDisc")
                                .SetGroupName("PerHopQos")
                                .AddConstructor<QosLlqQueueDisc>();
        return tid;
    }

  private:
    /// A priority class and its leaky bucket, which it and all tighter classes fill.
    struct Level
    {
        uint32_t trafficClass = 0;
        double delayBound = 0;     //!< In seconds
        detail::ClassSet behind{}; //!< The classes that are served after it
        double bytesPerSecond = 0; //!< The leak: what those classes' rate bounds leave
        double fill = 0;           //!< In bytes on the wire
    };

    void Setup(const QosService& service) override
    {
        m_service = service;
        m_others = detail::ClassesWithout(service.delayBounds);
        m_rateless = detail::ClassesWithout(service.rateBounds);
        for (uint32_t i = 0; i < service.classes; i++)
        {
            if (const auto& bound = service.delayBounds[i])
            {
                m_levels.push_back({i, bound->GetSeconds()});
            }
        }
        std::stable_sort(m_levels.begin(), m_levels.end(), [](const Level& a, const Level& b) {
            return a.delayBound < b.delayBound;
        });
        if (!m_levels.empty() || (detail::HasAny(service.rateBounds) && !m_rateless.IsEmpty()))
        {
            RequireLink();
        }
        detail::WarnIfOverbooked(GetTypeId(), service, GetLink().BytesPerSecond());
        LinkRateChanged();
    }

    void LinkRateChanged() override
    {
        const double link = GetLink().BytesPerSecond();
        m_roundRobin.SetWeights(detail::WeighByRateBounds(m_service, m_others, link));
        // A trickle is kept for the classes with no bound at all.
        const double trickle = (m_others & m_rateless).IsEmpty() ? 0 : 0.01;
        const double unbooked =
            std::max(link - detail::BookedRate(m_service, detail::ClassSet::Below(GetNClasses())),
                     0.0);
        detail::ClassSet behind = m_others;
        for (auto level = m_levels.rbegin(); level != m_levels.rend(); ++level)
        {
            level->behind = behind;
            level->bytesPerSecond =
                std::max(link - detail::BookedRate(m_service, behind) - trickle * unbooked, 0.0);
            behind.Add(level->trafficClass);
        }
    }

    bool Admit(uint32_t trafficClass, uint32_t wireBytes) override
    {
        if (m_others.Has(trafficClass))
        {
            return true;
        }
        Leak();
        auto level = std::find_if(m_levels.begin(), m_levels.end(), [=](const Level& candidate) {
            return candidate.trafficClass == trafficClass;
        });
        // The burst allowance is what the link sends within the bound: more would be late anyway.
        if (HoldsOthersUp(*level) && level->fill > GetLink().BytesPerSecond() * level->delayBound)
        {
            GiveReason("Policed");
            return false;
        }
        for (; level != m_levels.end(); ++level)
        {
            level->fill += wireBytes;
        }
        return true;
    }

    uint32_t ChooseClass() override
    {
        for (const Level& level : m_levels)
        {
            if (IsBacklogged(level.trafficClass))
            {
                GiveReason("the tightest delay bound of those that wait");
                PayFor(GetBacklog(level.trafficClass).GetHead().wireBytes);
                return level.trafficClass;
            }
        }
        GiveReason("no class with a delay bound waits, and it is its turn in the round");
        return m_roundRobin.Choose(m_backlogged, m_backlogs);
    }

    uint32_t ChooseVictim(uint32_t /* arrivalClass */) override
    {
        const detail::ClassSet victims = detail::AbleToMakeRoom(m_backlogged, m_backlogs);
        if (!(victims & m_others).IsEmpty())
        {
            return m_roundRobin.FurthestOverShare(victims & m_others, m_backlogs, GetMaxSize());
        }
        return std::find_if(m_levels.rbegin(),
                            m_levels.rend(),
                            [=](const Level& level) { return victims.Has(level.trafficClass); })
            ->trafficClass;
    }

    /// The classes with no bound share what the rate bounds leave, less what goes with priority.
    void PayFor(uint32_t wireBytes)
    {
        const detail::ClassSet payers = m_others & m_rateless;
        for (const uint32_t i : (payers & m_backlogged))
        {
            m_roundRobin.Charge(i, static_cast<double>(wireBytes) / payers.Count());
        }
    }

    bool HoldsOthersUp(const Level& level) const
    {
        return !(m_backlogged & level.behind).IsEmpty();
    }

    /// Brings the buckets up to now. What was sent while nobody else waited is not held against it.
    void Leak()
    {
        const double elapsed = NowSeconds() - m_leakedAt;
        m_leakedAt += elapsed;
        double queued = 0;
        for (Level& level : m_levels)
        {
            queued += GetBacklog(level.trafficClass).GetWireBytes();
            level.fill = HoldsOthersUp(level)
                             ? std::max(level.fill - elapsed * level.bytesPerSecond, 0.0)
                             : queued;
        }
    }

    QosService m_service;
    std::vector<Level> m_levels; //!< The tightest bound first
    detail::ClassSet m_others;   //!< The classes without a delay bound
    detail::ClassSet m_rateless; //!< The classes without a rate bound
    detail::DeficitRoundRobin m_roundRobin;
    double m_leakedAt = 0; //!< In seconds
};

NS_OBJECT_ENSURE_REGISTERED(QosLlqQueueDisc);

} // namespace
} // namespace ns3
