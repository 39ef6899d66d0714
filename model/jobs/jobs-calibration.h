// SPDX-License-Identifier: GPL-2.0-only

#ifndef JOBS_CALIBRATION_H
#define JOBS_CALIBRATION_H

#include "jobs-allocator.h"

namespace ns3::detail
{

/**
 * Corrects the delay factors of classes that queue only a few packets. Neither paper has this.
 *
 * The allocators project delays as if traffic were a fluid, which is off by about one
 * transmission: a tenth of the delay of a class with two or three packets waiting. So each such
 * packet's real wait is compared with what a long queue's wait and the ratios make its due,
 * and the class's factor is nudged against the difference.
 */
class JobsCalibration
{
  public:
    explicit JobsCalibration(uint32_t classes = 0)
        : m_classes(classes)
    {
    }

    /// \return what a class's delay factor is to be multiplied by, from 1/2 to 2
    double Correction(uint32_t trafficClass) const
    {
        return m_classes[trafficClass].correction;
    }

    /// Notes that a class's head is about to be sent. \return whether there is anything to learn
    bool Observe(uint32_t trafficClass, const QosBacklog& backlog, double now);

    /**
     * Learns from the packet that was last observed.
     * \param sent the class whose head it is
     * \param group that class's group
     * \param factors each class's delay factor m_i, without correction
     */
    void Learn(const JobsClass& sent, const JobsGroup& group, const std::vector<double>& factors);

  private:
    struct Class
    {
        double correction = 1;
        double lastWait = 0;    //!< Of the packet that it sent last
        double meanPackets = 0; //!< Its backlog of late; the present one would bias the sample
    };

    std::vector<Class> m_classes;
};

} // namespace ns3::detail

#endif // JOBS_CALIBRATION_H
