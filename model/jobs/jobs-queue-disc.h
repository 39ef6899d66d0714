// SPDX-License-Identifier: GPL-2.0-only

#ifndef JOBS_QUEUE_DISC_H
#define JOBS_QUEUE_DISC_H

#include "jobs-packet-scheduler.h"
#include "jobs-program.h"
#include "jobs-rate-table.h"
#include "jobs-victim-rule.h"

#include "ns3/ecn-marker.h"
#include "ns3/qos-push-out-queue-disc.h"
#include "ns3/traced-callback.h"

namespace ns3
{

/**
 * Joint buffer management and scheduling, from Liebeherr and Christin, "Rate allocation and
 * buffer management for differentiated services", and its sequel with Abdelzaher.
 *
 * Each class has a FIFO and a service rate. An arrival first causes the drops that the buffer and
 * the delay bounds call for. The rates are then set anew: each at least the floor that its bounds
 * need, and beyond that as the allocator finds right for the ratios. A dequeue sends from the
 * class that lags most behind its rate.
 */
class JobsQueueDisc : public detail::PushOutQueueDisc
{
  public:
    /// \return the object TypeId
    static TypeId GetTypeId();

    static constexpr const char* DELAY_DROP =
        "Delay bound"; //!< Dropped so that delay bounds fit the link
    static constexpr const char* PLANNED_DROP =
        "Optimizer drop"; //!< Dropped, with room left, by its plan

    /// Signature of the Relaxed trace source: a guarantee's attribute name, and a class from 0.
    using RelaxedTracedCallback = void (*)(const char* guarantee, uint32_t trafficClass);

    /**
     * \param guarantee the name of a guarantee's attribute, such as "DelayBounds"
     * \param trafficClass a class, counted from 0
     * \return how many of the disc's decisions have gone against that guarantee of the class
     */
    uint64_t GetRelaxations(const std::string& guarantee, uint32_t trafficClass) const;

    /// \return this disc's own regulator, whose trace sources may be connected; or null
    Ptr<EcnMarker> GetRegulator() const;

  private:
    void DoDispose() override;
    void Configure(const QosService& service) override;
    void LinkRateChanged() override;
    bool DoEnqueue(Ptr<QueueDiscItem> item) override;
    Ptr<QueueDiscItem> DoDequeue() override;

    /// If a drop is due, lets an allocator that plans drops choose them.
    void MakePlannedDrops(double now);

    /// Puts the backlogged classes into m_program.
    void DescribeProgram(detail::ClassSet mayLose, double now);

    /// \return the classes that may lose a packet because the delay bounds do not fit the link
    detail::ClassSet FindDelayVictims(double now) const;

    /// Drops until the arrival has room.
    void ResolveOverflow(double now);

    /// Drops while the delay bounds ask for more than the link has.
    void DropForDelayBounds(const Arrival& arrival);

    /// Drops a class's tail, and counts the guarantees that this goes against. \return its size
    uint32_t DropVictim(uint32_t trafficClass, double now, const char* reason = nullptr);

    /// Drops the heads that are late, as far as loss bounds allow.
    void DropLatePackets(double now);

    /// Books an arrival, or with a negative size a drop, against a class's rate bound.
    void CountAdmitted(uint32_t trafficClass, double wireBytes, double now);

    void AdjustRates(double now);

    /// Keeps the rate table and the scheduler in step with the backlogs.
    void FollowBacklogs();

    /// \return the class to serve, which is the scheduler's unless that would make a packet late
    uint32_t ChooseNext(double now) const;

    void Relax(detail::JobsGuarantee guarantee, uint32_t trafficClass);

    /// Accessors of the Regulator attribute.
    void SetRegulatorFactory(ObjectFactory factory);
    ObjectFactory GetRegulatorFactory() const; //!< \copydoc SetRegulatorFactory

    /// Shows the regulator the bounds and the rates, and has it told of drops.
    void StartRegulator(const QosService& service);

    ObjectFactory m_allocatorFactory;
    ObjectFactory m_regulatorFactory;
    std::string m_orderList;
    bool m_calibrate = true;

    Ptr<JobsAllocator> m_allocator;
    Ptr<EcnMarker> m_regulator;
    detail::JobsDropPlanner* m_planner = nullptr; //!< The allocator, if it plans drops
    detail::JobsProgram m_program;
    detail::RelaxationOrder m_order;
    detail::JobsBounds m_bounds;
    detail::JobsVictimRule m_victims;
    detail::JobsRateTable m_rates;
    detail::JobsPacketScheduler m_scheduler;
    detail::ClassSet m_withThroughputRatio;
    double m_largestPacketBytes = 0;
    std::vector<std::array<uint64_t, detail::JOBS_GUARANTEE_NAMES.size()>> m_relaxations;

    TracedCallback<const std::vector<double>&> m_ratesTrace;
    TracedCallback<const char*, uint32_t> m_relaxedTrace;
};

} // namespace ns3

#endif // JOBS_QUEUE_DISC_H
