// SPDX-License-Identifier: GPL-2.0-only

#ifndef BRD_QUEUE_DISC_H
#define BRD_QUEUE_DISC_H

/*
 * Bounded Random Drop, from Huang and Guerin, "A simple FIFO-based scheme for differentiated loss
 * guarantees".
 *
 * BrdQueueDisc holds the FIFO and shows each arrival to the BrdRateEstimator. Once in a sampling
 * interval, BrdLossTargets turns the estimated rates into a loss target for each class. A
 * BrdDropRule then says how likely an arrival is to be dropped: the paper's rule by the target
 * alone, ours also by what each class has really lost, which its BrdLossAccount knows, and by
 * whether it floods, which the BrdShadowQueues show.
 */

#include "brd-drop-rule.h"
#include "brd-rate-estimator.h"
#include "brd-shadow-queues.h"

#include "ns3/qos-disc-random.h"
#include "ns3/qos-relaxations.h"
#include "ns3/qos-single-queue-disc.h"
#include "ns3/traced-callback.h"

#include <memory>

namespace ns3
{

/**
 * \ingroup per-hop-qos-brd
 * Bounded Random Drop: loss bounds in one FIFO.
 *
 * All classes share one FIFO. The disc estimates each class's arrival rate and works out the loss
 * rates that would fit the link within the bounds. While the buffer is fuller than a threshold,
 * it drops each arrival with its class's loss rate as the probability. Dequeueing is a FIFO's.
 */
class BrdQueueDisc : public detail::SingleQueueDisc
{
  public:
    /// \return the object TypeId
    static TypeId GetTypeId();

    static constexpr const char* RANDOM_DROP = "Random drop"; //!< Dropped to meet a loss target

    /// Signature of the Relaxed trace source: a guarantee's attribute name, and a class from 0.
    using RelaxedTracedCallback = void (*)(const char* guarantee, uint32_t trafficClass);

    /**
     * \param guarantee the name of a guarantee's attribute; only "LossBounds" gives way here
     * \param trafficClass a class, counted from 0
     * \return how many drops have gone against that guarantee of the class
     */
    uint64_t GetRelaxations(const std::string& guarantee, uint32_t trafficClass) const;

    int64_t AssignStreams(int64_t stream) override;

  private:
    void Configure(const QosService& service) override;
    bool DoEnqueue(Ptr<QueueDiscItem> item) override;
    void LinkRateChanged() override;

    /// Works out the targets for the rates as now estimated.
    void UpdateTargets();

    /// Charges a drop, for whatever reason, to its class's account, and counts one beyond a bound.
    void Charge(const Arrival& arrival);

    /// Accessors of the DropThreshold attribute.
    void SetThreshold(double threshold);
    double GetThreshold() const; //!< \copydoc SetThreshold

    bool m_asPrinted = false;
    double m_alpha = 0;
    Time m_samplingInterval;

    std::vector<double> m_bounds; //!< LB_i, with 1 for none
    std::vector<double> m_limits; //!< In bytes per second; empty if no class has one
    detail::BrdRateEstimator m_estimator;
    detail::BrdShadowQueues m_shadows; //!< None under the paper's rule
    detail::BrdState m_state;
    std::unique_ptr<detail::BrdDropRule> m_rule;
    detail::DiscRandom m_random;
    detail::Relaxations m_relaxations;

    TracedCallback<const std::vector<double>&> m_ratesTrace;
    TracedCallback<const std::vector<double>&> m_targetsTrace;
};

} // namespace ns3

#endif // BRD_QUEUE_DISC_H
