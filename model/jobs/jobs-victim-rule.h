// SPDX-License-Identifier: GPL-2.0-only

#ifndef JOBS_VICTIM_RULE_H
#define JOBS_VICTIM_RULE_H

#include "ns3/proportional-dropper.h"

namespace ns3::detail
{

/**
 * What JoBS adds to the dropper: it weighs rate and delay bounds against loss bounds, in the order
 * of relaxation.
 *
 * Under lasting overload a class's throughput is what it is allowed to queue, whatever its rate.
 * So a class that is behind its rate bound is spared.
 */
struct JobsVictimRule
{
    const PlrDropper& dropper;
    const RelaxationOrder& order;
    double bufferBytes; //!< A buffer's worth
    ClassSet spared;    //!< Those that a drop would keep from catching up with their rate bound
    ClassSet farBehind; //!< Those of them that can fall no further behind
    ClassSet timed;     //!< Those that have a delay bound
    ClassSet floods;    //!< Those that may borrow nothing from a rate bound

    /// \return those of the classes that may lose a packet so that this one need not
    ClassSet MayLoseFor(uint32_t trafficClass, ClassSet classes) const
    {
        const ClassSet within = dropper.WithinBounds(classes);
        if (floods.Has(trafficClass))
        {
            return within - spared;
        }
        // A class with a deadline is served first. If it overflows even so, it sends too much.
        return within - farBehind.Where([&](uint32_t i) {
            return timed.Has(trafficClass) ||
                   order.Rank(RATE_BOUND, i) > order.Rank(LOSS_BOUND, trafficClass);
        });
    }

    /// \return the classes that may lose a packet on overflow; bounds give way until there is one
    ClassSet MayLoseForRoom(ClassSet backlogged) const
    {
        const ClassSet unspared = (backlogged - spared).OrElse(backlogged);
        return spared.IsEmpty() || !dropper.WithinBounds(unspared).IsEmpty()
                   ? unspared
                   : MayLoseFor(Choose(unspared), spared).OrElse(unspared);
    }

    /// \return those of the classes that may lose a packet for the sake of a delay bound's rank
    ClassSet MayLoseForDelay(ClassSet classes, int delayRank) const
    {
        const ClassSet within =
            dropper.WithinBounds(classes) | dropper.FindFlooding(classes, bufferBytes);
        return classes.Where([&](uint32_t i) {
            return (within.Has(i) || order.Rank(LOSS_BOUND, i) < delayRank) &&
                   (!spared.Has(i) || order.Rank(RATE_BOUND, i) < delayRank);
        });
    }

    /// \return the victim among some classes, of which there is at least one
    uint32_t Choose(ClassSet classes) const
    {
        return dropper.Choose(classes, bufferBytes);
    }
};

} // namespace ns3::detail

#endif // JOBS_VICTIM_RULE_H
