// SPDX-License-Identifier: GPL-2.0-only

#ifndef PROPORTIONAL_DROPPER_H
#define PROPORTIONAL_DROPPER_H

#include "qos-backlog.h"
#include "qos-loss-history.h"
#include "qos-relaxations.h"

#include "ns3/qos-ratio-groups.h"

namespace ns3::detail
{

/// The proportional loss rate dropper (PLR), with loss bounds: tells which class is to lose next.
class PlrDropper
{
  public:
    PlrDropper() = default;

    /// The dropper only reads the history and the backlogs, which must stay where they are.
    PlrDropper(const QosService& service,
               Ptr<const LossHistory> history,
               const std::vector<QosBacklog>& backlogs,
               const RelaxationOrder& order);

    /// \return the classes that are tied to this one by loss ratios, and itself
    ClassSet GroupOf(uint32_t trafficClass) const
    {
        return m_ratios.groupOf[trafficClass];
    }

    /// \return the product of the loss ratios up to this class, sigma_i
    double LossFactor(uint32_t trafficClass) const
    {
        return m_ratios.factors[trafficClass];
    }

    /// \return the class's loss bound L_i, or 1
    double Bound(uint32_t trafficClass) const
    {
        return m_bounds[trafficClass];
    }

    /// \return how many more bytes the class may lose within its bound; infinite if it has none
    double Allowance(uint32_t trafficClass) const;

    /// \return those of the classes that can lose their tail and still keep their bound
    ClassSet WithinBounds(ClassSet classes) const;

    /// \return those of the classes whose allowance is less than so many bytes
    ClassSet WithAllowanceUnder(ClassSet classes, double bytes) const;

    /// \return those of the classes that are so far over their bound that it is given up
    ClassSet FindFlooding(ClassSet classes, double bufferBytes) const;

    /// \return those of the classes that have a bound, and outrank at least one of the others
    ClassSet Outranking(ClassSet classes, ClassSet others) const;

    /// \return the class, of at least one, that has lost least for its ratio: min p_i / sigma_i
    uint32_t MostDue(ClassSet classes) const;

    /**
     * \param classes those that may lose; at least one
     * \param bufferBytes a buffer's worth
     * \return the victim: if possible a class within its bound, from the group with most backlog
     */
    uint32_t Choose(ClassSet classes, double bufferBytes) const;

  private:
    /// \return the class, of at least one, whose loss bound is the first to give way
    uint32_t LowestRanked(ClassSet classes) const;

    /// \return those of the classes that are in the group with the largest backlog among them
    ClassSet LargestGroup(ClassSet classes) const;

    Ptr<const LossHistory> m_history;
    const std::vector<QosBacklog>* m_backlogs = nullptr;
    RatioGroups m_ratios;
    /// Per class, those that share its losses. A delay ratio makes a worse class's backlog larger,
    /// which is no reason for it to lose more.
    std::vector<ClassSet> m_sharing;
    std::vector<double> m_bounds; //!< L_i, or 1
    std::vector<int> m_ranks;     //!< Of the loss bounds, in the order of relaxation
    ClassSet m_bounded;
    ClassSet m_timed;  //!< Have a delay bound
    ClassSet m_untied; //!< Have no loss ratio
};

} // namespace ns3::detail

#endif // PROPORTIONAL_DROPPER_H
