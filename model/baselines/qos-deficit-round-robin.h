// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_DEFICIT_ROUND_ROBIN_H
#define QOS_DEFICIT_ROUND_ROBIN_H

#include "ns3/qos-backlog.h"
#include "ns3/qos-class-set.h"
#include "ns3/qos-service.h"
#include "ns3/queue-size.h"

#include <vector>

/*
 * The baselines: the disciplines that routers have today, to set beside the papers'. Priority,
 * DRR, LLQ and WRED are each one file on QosClassQueueDisc, known by their TypeIds alone. Setup
 * turns the stated service into the settings that an operator would choose. DRR and LLQ share
 * the round robin and the weights of this header. PiControllerQueueDisc is the baseline of the
 * ECN experiments.
 */
namespace ns3::detail
{

/**
 * Shreedhar and Varghese, "Efficient fair queuing using deficit round robin". Each round credits
 * every waiting class with a quantum of bytes in proportion to its weight. In its turn a class
 * sends while its credit, the deficit, covers its next packet, and keeps the rest.
 */
class DeficitRoundRobin
{
  public:
    /// Sets a weight for each class, in any unit. It must be above zero if the class takes part.
    void SetWeights(const std::vector<double>& weights);

    /// \return which of the waiting classes sends its oldest packet, for which it is charged
    uint32_t Choose(ClassSet waiting, const std::vector<QosBacklog>& backlogs);

    /// Takes bytes that were sent outside the rounds from a class's deficit, which may go negative.
    void Charge(uint32_t trafficClass, double bytes)
    {
        m_deficits[trafficClass] -= bytes;
    }

    /// \return which of the waiting classes is furthest over its weight's share of the buffer
    uint32_t FurthestOverShare(ClassSet waiting,
                               const std::vector<QosBacklog>& backlogs,
                               QueueSize buffer) const;

  private:
    /// Credits the quanta of as many rounds as it takes for some class to send.
    void StartRound(ClassSet waiting, const std::vector<QosBacklog>& backlogs);

    std::vector<double> m_quanta;   //!< In bytes on the wire
    std::vector<double> m_deficits; //!< Likewise
    double m_roundBytes = 0;        //!< The sum of the quanta
    ClassSet m_round;               //!< The classes whose turn in this round is not over
};

/**
 * A class keeps its last packet if another can give one. Or else a flood would shut out a class
 * whose share of the buffer is under one packet, and LLQ's policers would not see it waiting.
 *
 * \return those of the waiting classes that may lose a packet to make room
 */
ClassSet AbleToMakeRoom(ClassSet waiting, const std::vector<QosBacklog>& backlogs);

/// \return the sum of the rate bounds of some classes, in bytes per second
double BookedRate(const QosService& service, ClassSet classes);

/**
 * \return weights in bytes per second for the classes of a round robin: the rate bound of each that
 *         has one, and equal parts of what those leave of the link for the rest; 0 for other
 * classes
 */
std::vector<double> WeighByRateBounds(const QosService& service,
                                      ClassSet classes,
                                      double linkBytesPerSecond);

/// Warns in the disc's name if the rate bounds add up to more than a link whose rate is known.
void WarnIfOverbooked(TypeId disc, const QosService& service, double linkBytesPerSecond);

/// \return the classes that have no entry in a list of bounds
template <typename T>
ClassSet
ClassesWithout(const QosService::List<T>& bounds)
{
    ClassSet classes;
    for (uint32_t i = 0; i < bounds.size(); i++)
    {
        if (!bounds[i])
        {
            classes.Add(i);
        }
    }
    return classes;
}

} // namespace ns3::detail

#endif // QOS_DEFICIT_ROUND_ROBIN_H
