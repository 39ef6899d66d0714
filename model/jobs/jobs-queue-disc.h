// SPDX-License-Identifier: GPL-2.0-only

#ifndef JOBS_QUEUE_DISC_H
#define JOBS_QUEUE_DISC_H

#include "jobs-packet-scheduler.h"
#include "jobs-printed.h"
#include "jobs-program.h"
#include "jobs-rate-accounts.h"
#include "jobs-rate-table.h"
#include "jobs-victim-rule.h"

#include "ns3/ecn-marker.h"
#include "ns3/qos-push-out-queue-disc.h"
#include "ns3/traced-callback.h"

namespace ns3
{

/**
 * \ingroup per-hop-qos-jobs
 * Joint buffer management and scheduling, from Liebeherr and Christin, "Rate allocation and
 * buffer management for differentiated services", and its sequel with Abdelzaher.
 *
 * Each class has a FIFO and a service rate. An arrival first causes the drops that the buffer and
 * the delay bounds call for (JobsVictimRule, on the dropper of model/disc). JobsRateTable then sets
 * the rates anew: each at least the floor that its bounds need (JobsBounds), and beyond that as a
 * JobsAllocator finds right for the ratios. The heuristic, the feedback loop and the optimizer are
 * such allocators.
 *
 * A dequeue follows the rates (JobsPacketScheduler), but a class may borrow ahead of its rate for
 * a deadline (Deadlines), and is repaid what it has lent (JobsRateAccounts).
 *
 * With AsPrinted, JobsPrinted makes both decisions in place of all that.
 */
class JobsQueueDisc : public detail::PushOutQueueDisc
{
  public:
    /// \return the object TypeId
    static TypeId GetTypeId();

    /// Dropped so that delay bounds fit the link
    static constexpr const char* DELAY_DROP = "Delay bound";
    /// Dropped, with room left, by the optimizer's plan
    static constexpr const char* PLANNED_DROP = "Optimizer drop";

    /// \return this disc's own regulator, whose trace sources may be connected; or null
    Ptr<EcnMarker> GetRegulator() const;

  private:
    void DoDispose() override;
    void Configure(const QosService& service) override;
    void LinkRateChanged() override;
    bool DoEnqueue(Ptr<QueueDiscItem> item) override;
    Ptr<QueueDiscItem> DoDequeue() override;
    void BacklogDropped(uint32_t trafficClass, const QosBacklog::Packet& packet) override;

    /// Hands the two decisions to the algorithm that the allocator's paper prints.
    void StartAsPrinted();

    /// Our answer to an arrival: the drops, if it is still held, and then the rates.
    [[gnu::always_inline]] inline void Arrive(const Arrival& arrival, bool held);

    /// Our choice of the class that sends next, once the late heads are dropped; if any is left.
    [[gnu::always_inline]] inline std::optional<Choice> ChooseNext(double now);

    /// The paper's choice; if any class waits.
    std::optional<Choice> ChooseAsPrinted(double now);

    /// Brings the debts to the rate bounds up to now.
    void AdvanceAccounts(double now);

    /// \return those of the classes that are behind their rate bound by more than so many bytes
    detail::ClassSet FindBehind(detail::ClassSet classes, double bytes) const;

    /// \return those of the classes that have lent all that their rate bound's time scale allows
    detail::ClassSet FindFarBehind(detail::ClassSet classes) const;

    /// \return the backlogged classes that flood, by their delay bound or by their loss bound
    detail::ClassSet FindFloods() const;

    /// \return the rule for victims, for the backlogs as they are now
    detail::JobsVictimRule GetVictimRule() const;

    /// \return the classes that may lose a packet because the delay bounds do not fit the link
    detail::ClassSet FindDelayVictims(double now) const;

    /// If a drop is due, lets an allocator that plans drops choose them.
    void MakePlannedDrops(double now);

    /// Drops until the arrival has room, or to keep room for a class that is over its loss bound.
    void MakeRoom(const Arrival& arrival);

    /// Drops while the delay bounds ask for more than the link has.
    void DropForDelayBounds(const Arrival& arrival);

    /// Drops the heads that are late, as far as loss bounds allow.
    void DropLatePackets(double now);

    /// Fires the trace source ServiceRates.
    void TraceRates();

    /// Keeps the rate table and the scheduler in step with the backlogs.
    void FollowBacklogs();

    /// \return the class that must go ahead of the rates for one of its bounds, if any
    std::optional<Choice> ChooseForBounds(double now);

    /// Accessors of the Regulator attribute.
    void SetRegulatorFactory(ObjectFactory factory);
    ObjectFactory GetRegulatorFactory() const; //!< \copydoc SetRegulatorFactory

    /// Shows the regulator the bounds and the rates, and has it told of drops.
    void StartRegulator();

    ObjectFactory m_allocatorFactory;
    ObjectFactory m_regulatorFactory;
    std::string m_orderList;
    bool m_calibrate = true;
    bool m_asPrinted = false;

    Ptr<JobsAllocator> m_allocator;
    Ptr<EcnMarker> m_regulator;
    detail::JobsDropPlanner* m_planner = nullptr; //!< The allocator, if it plans drops
    detail::JobsProgram m_program;
    detail::JobsBounds m_bounds;
    detail::JobsRateAccounts m_accounts;
    detail::JobsRateTable m_rates;
    detail::JobsPacketScheduler m_scheduler;
    std::unique_ptr<detail::JobsPrinted> m_printed; //!< Only with AsPrinted

    TracedCallback<const std::vector<double>&> m_ratesTrace;
};

} // namespace ns3

#endif // JOBS_QUEUE_DISC_H
