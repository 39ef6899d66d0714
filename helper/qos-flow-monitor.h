// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_FLOW_MONITOR_H
#define QOS_FLOW_MONITOR_H

#include "qos-flow.h"
#include "qos-monitor.h"

#include <cmath>
#include <memory>

namespace ns3
{

/**
 * What one flow got from end to end over a stretch of time. It counts the packets that the sender
 * sends, in IP bytes, and not those that come back. A figure that has no data is NaN.
 */
struct QosFlowMeasurement
{
    double startSeconds = 0;       //!< When the stretch began
    double endSeconds = 0;         //!< When it ended
    uint64_t sentPackets = 0;      //!< Left the sender, retransmissions included
    uint64_t sentBytes = 0;        //!< Their size
    uint64_t receivedPackets = 0;  //!< Reached the receiver
    uint64_t receivedBytes = 0;    //!< Their size
    uint64_t droppedPackets = 0;   //!< Dropped by a queue on the way
    uint64_t droppedBytes = 0;     //!< Their size
    double throughputBps = NAN;    //!< The rate of the received bytes
    double goodputBps = NAN;       //!< The rate of the payload that the application read
    double lossFraction = NAN;     //!< Dropped bytes over dropped and received bytes
    double meanDelaySeconds = NAN; //!< One way, from the sender's IP layer to the receiver's
    double p99DelaySeconds = NAN;  //!< Its 99th percentile, at most 1% too high
    double maxDelaySeconds = NAN;  //!< Its maximum
};

/**
 * Measures flows from end to end, beside a QosMonitor's figures for each hop: with its windows, its
 * warm-up and its folder. Memory does not grow with the run. The manual describes the files.
 *
 * \code
 *   QosFlowMonitor flows(monitor);
 *   flows.Watch(dumbbell.AddFlow(0, MakeGreedyTcp()), "backup");
 *   Simulator::Run();
 *   flows.Finish();
 * \endcode
 *
 * It must outlive Simulator::Run.
 */
class QosFlowMonitor
{
  public:
    /// Takes the monitor's settings as they are now, so parse the command line first.
    explicit QosFlowMonitor(const QosMonitor& monitor);

    ~QosFlowMonitor();
    QosFlowMonitor(const QosFlowMonitor&) = delete;
    QosFlowMonitor& operator=(const QosFlowMonitor&) = delete;

    /// Starts to measure a flow, before the run. Its name is by default its number, from 1.
    void Watch(const QosFlow& flow, const std::string& name = "");

    /// Completes the files and prints a table. Call it after the run, before Simulator::Destroy.
    void Finish(std::ostream& out = std::cout);

    /// \return after Finish, a flow's totals since the warm-up
    QosFlowMeasurement GetTotals(const QosFlow& flow) const;

  private:
    class State;
    std::unique_ptr<State> m_state;
};

} // namespace ns3

#endif // QOS_FLOW_MONITOR_H
