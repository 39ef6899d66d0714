// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_DEADLINES_H
#define QOS_DEADLINES_H

#include "qos-backlog.h"
#include "qos-relaxations.h"

#include "ns3/qos-class-set.h"

namespace ns3::detail
{

/**
 * Tells which class a dequeue must serve for the sake of its delay bound.
 *
 * A class that is served just fast enough for the packets it has is late with its next burst. So
 * a class with a delay bound is *urgent* whenever it waits, unless a ratio ties it to another
 * class: then it is urgent only when it is running out of time. Of the urgent classes, the one
 * with the earliest deadline goes.
 */
class Deadlines
{
  public:
    Deadlines() = default;

    /// \param backlogs each class's queue; they must stay where they are
    Deadlines(const QosService& service,
              const std::vector<QosBacklog>& backlogs,
              const RelaxationOrder& order);

    /// \return the classes that have a delay bound
    ClassSet Classes() const
    {
        return m_classes;
    }

    /// \return the shortest delay bound, in seconds, if there is one
    double Tightest() const
    {
        return m_bounds[m_classes.WithLeast([this](uint32_t i) { return m_bounds[i]; })];
    }

    /// \return the time that a class's head has left until its bound; below zero once it is late
    double Slack(uint32_t trafficClass, double now) const
    {
        return m_bounds[trafficClass] - (*m_backlogs)[trafficClass].GetHeadWait(now);
    }

    /**
     * \param backlogged the classes that wait
     * \param margin the share of its bound that a tied class is to keep in hand
     * \return the urgent classes
     */
    ClassSet FindUrgent(ClassSet backlogged,
                        double margin,
                        double secondsPerByte,
                        double now) const;

    /// \return the class to serve, of at least one that is urgent
    uint32_t Choose(ClassSet urgent, double secondsPerByte, double now);

  private:
    /// \return how long a class can do without the link, and still be in time with all of it
    double Laxity(uint32_t trafficClass, double secondsPerByte, double now) const;

    const std::vector<QosBacklog>* m_backlogs = nullptr;
    std::vector<double> m_bounds;      //!< In seconds
    std::vector<ClassSet> m_outranked; //!< Per class, those whose delay bounds give way to its own
    ClassSet m_classes;
    ClassSet m_untied;
    ClassSet m_pressed; //!< Have run short of time behind classes that they outrank
};

} // namespace ns3::detail

#endif // QOS_DEADLINES_H
