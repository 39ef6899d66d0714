// SPDX-License-Identifier: GPL-2.0-only

#ifndef JOBS_VICTIM_RULE_H
#define JOBS_VICTIM_RULE_H

#include "jobs-bounds.h"

#include "ns3/proportional-dropper.h"

namespace ns3::detail
{

/**
 * Chooses the class that loses a packet in JoBS.
 *
 * Under lasting overload a class's throughput is what it is allowed to queue, whatever its rate.
 * So two rules, which the papers lack, come before the loss ratios: a class that is short of its
 * rate bound is spared, and the victim comes from the loss group with the largest backlog.
 */
class JobsVictimRule
{
  public:
    JobsVictimRule() = default;

    /// The rule keeps references to all three.
    JobsVictimRule(const std::vector<QosBacklog>& backlogs,
                   const PlrDropper& dropper,
                   const JobsBounds& bounds,
                   RelaxationOrder order);

    /**
     * Books what a class with a rate bound has had.
     * \param trafficClass the class
     * \param wireBytes what has arrived; negative for a drop
     * \param now the time in seconds
     * \param memoryBytes how much surplus or shortfall is remembered
     */
    void CountAdmitted(uint32_t trafficClass, double wireBytes, double now, double memoryBytes);

    /// \return those of the classes that a drop would keep from their rate bound
    ClassSet FindSpared(ClassSet classes, double capacity) const;

    /// \return those of the classes that may lose a packet for the sake of a delay bound
    ClassSet MayLoseForDelay(ClassSet classes, double capacity) const;

    /// \return the classes that may lose a packet on overflow; bounds give way until there is one
    ClassSet MayLoseForRoom(ClassSet backlogged, double capacity) const;

    /// \return the victim among some classes, of which there is at least one
    uint32_t Choose(ClassSet classes) const;

  private:
    struct Account
    {
        double shortfallBytes = 0; //!< mu_i times the time, less the bytes admitted
        double time = 0;
    };

    const std::vector<QosBacklog>* m_backlogs = nullptr;
    const PlrDropper* m_dropper = nullptr;
    const JobsBounds* m_bounds = nullptr;
    RelaxationOrder m_order;
    std::vector<Account> m_accounts;
};

} // namespace ns3::detail

#endif // JOBS_VICTIM_RULE_H
