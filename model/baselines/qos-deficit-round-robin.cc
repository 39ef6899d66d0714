// SPDX-License-Identifier: GPL-2.0-only

#include "qos-deficit-round-robin.h"

#include "ns3/qos-refusal.h"

#include <algorithm>
#include <cmath>

namespace ns3::detail
{

void
DeficitRoundRobin::SetWeights(const std::vector<double>& weights)
{
    // One full-sized packet keeps the rounds short, and with them a light class's wait.
    const double largestQuantum = 1500;
    const double heaviest = *std::max_element(weights.begin(), weights.end());
    m_quanta.clear();
    m_roundBytes = 0;
    for (const double weight : weights)
    {
        m_quanta.push_back(weight > 0 ? largestQuantum * weight / heaviest : 0);
        m_roundBytes += m_quanta.back();
    }
    m_deficits.resize(weights.size());
}

uint32_t
DeficitRoundRobin::Choose(ClassSet waiting, const std::vector<QosBacklog>& backlogs)
{
    while (true)
    {
        for (m_round = m_round & waiting; !m_round.IsEmpty(); ++m_round)
        {
            const uint32_t i = m_round.Best();
            const double left = m_deficits[i] - backlogs[i].GetHead().wireBytes;
            if (left >= 0)
            {
                m_deficits[i] = backlogs[i].GetPackets() > 1 ? left : 0; // no saving while idle
                return i;
            }
        }
        StartRound(waiting, backlogs);
    }
}

void
DeficitRoundRobin::StartRound(ClassSet waiting, const std::vector<QosBacklog>& backlogs)
{
    double rounds = INFINITY;
    for (const uint32_t i : waiting)
    {
        const double head = backlogs[i].GetHead().wireBytes;
        // A class that was pushed out before its turn must not pile up the quanta that it missed.
        m_deficits[i] = std::min(m_deficits[i], head);
        rounds = std::min(rounds, (head - m_deficits[i]) / m_quanta[i]);
    }
    rounds = rounds > 1 ? std::ceil(rounds) : 1;
    for (const uint32_t i : waiting)
    {
        m_deficits[i] += rounds * m_quanta[i];
    }
    m_round = waiting;
}

uint32_t
DeficitRoundRobin::FurthestOverShare(ClassSet waiting,
                                     const std::vector<QosBacklog>& backlogs,
                                     QueueSize buffer) const
{
    const bool inPackets = buffer.GetUnit() == QueueSizeUnit::PACKETS;
    const double roomPerByte = buffer.GetValue() / m_roundBytes;
    return waiting.WithLeast([&](uint32_t i) {
        const double held = inPackets ? backlogs[i].GetPackets() : backlogs[i].GetWireBytes();
        return m_quanta[i] * roomPerByte - held;
    });
}

ClassSet
AbleToMakeRoom(ClassSet waiting, const std::vector<QosBacklog>& backlogs)
{
    ClassSet withSeveral;
    for (const uint32_t i : waiting)
    {
        if (backlogs[i].GetPackets() > 1)
        {
            withSeveral.Add(i);
        }
    }
    return withSeveral.OrElse(waiting);
}

double
BookedRate(const QosService& service, ClassSet classes)
{
    double sum = 0;
    for (const uint32_t i : classes - ClassesWithout(service.rateBounds))
    {
        sum += service.rateBounds[i]->GetBitRate() / 8.0;
    }
    return sum;
}

std::vector<double>
WeighByRateBounds(const QosService& service, ClassSet classes, double linkBytesPerSecond)
{
    // Where the bounds leave nothing, the rest still need a weight for when they wait alone.
    const double leastBytesPerSecond = 1e-3;
    const double left =
        std::max(linkBytesPerSecond - BookedRate(service, classes), leastBytesPerSecond);
    const ClassSet rest = classes & ClassesWithout(service.rateBounds);
    std::vector<double> weights(service.classes);
    for (const uint32_t i : classes)
    {
        weights[i] = rest.Has(i) ? left / rest.Count() : BookedRate(service, ClassSet::Only(i));
    }
    return weights;
}

void
WarnIfOverbooked(TypeId disc, const QosService& service, double linkBytesPerSecond)
{
    const double mbpsPerByte = 8e-6;
    const double booked = BookedRate(service, ClassSet::Below(service.classes));
    if (linkBytesPerSecond > 0 && booked > linkBytesPerSecond)
    {
        Warn(Concat(disc.GetName(),
                    ": the RateBounds add up to ",
                    booked * mbpsPerByte,
                    " Mbps, but the link has ",
                    linkBytesPerSecond * mbpsPerByte,
                    " Mbps, so they cannot all be kept at once; lower them"));
    }
}

} // namespace ns3::detail
