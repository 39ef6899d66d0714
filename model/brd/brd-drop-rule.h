// SPDX-License-Identifier: GPL-2.0-only

#ifndef BRD_DROP_RULE_H
#define BRD_DROP_RULE_H

#include "brd-loss-account.h"

#include <cstdint>
#include <vector>

namespace ns3::detail
{

/// What a BrdDropRule decides by. The disc keeps it up to date.
struct BrdState
{
    double threshold = 0;                 //!< The share of the buffer above which drops are random
    std::vector<double> targets;          //!< p_i
    std::vector<BrdLossAccount> accounts; //!< Per class
    double shadow = 0; //!< What the arrival finds in its class's shadow queue, in buffers
    double load = 0;   //!< The estimated rate of the arrival's class, over the link's

    /// \return whether the estimated rates exceed the link's
    bool IsOverloaded() const
    {
        return targets.back() > 0;
    }
};

/// Says how likely an arrival is to be dropped.
class BrdDropRule
{
  public:
    virtual ~BrdDropRule() = default;

    /// Called at the start, with each new set of targets, and after an overflow.
    virtual void Review(const BrdState& /* state */)
    {
    }

    /// \return the probability for an arrival that finds this share of the buffer in use
    virtual double Probability(const BrdState& state,
                               uint32_t trafficClass,
                               double occupancy) const = 0;
};

/// The paper's rule (section 4.1, step 2): the class's target, while above the threshold.
class BrdPrintedRule : public BrdDropRule
{
  public:
    double Probability(const BrdState& state,
                       uint32_t trafficClass,
                       double occupancy) const override;
};

/**
 * Our rule. The paper's never learns what a class really lost, so overflows and the noise of the
 * estimate add to the target. This one steers each class's account toward a balance of one reserve.
 * It corrects the class's own target, and while the balance is short it keeps the end of the
 * buffer free of worse classes. With every balance at one reserve it is the paper's rule.
 */
class BrdAccountingRule : public BrdDropRule
{
  public:
    void Review(const BrdState& state) override;
    double Probability(const BrdState& state,
                       uint32_t trafficClass,
                       double occupancy) const override;

  private:
    /// What the better classes ask of a class.
    struct Demand
    {
        double leastBalance = 1; //!< Among them, and at most 1
        double room = 0;         //!< The share of the buffer that they want kept free
    };

    std::vector<Demand> m_demands; //!< Per class
};

} // namespace ns3::detail

#endif // BRD_DROP_RULE_H
