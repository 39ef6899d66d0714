// SPDX-License-Identifier: GPL-2.0-only

#ifndef PER_HOP_QOS_HELPER_H
#define PER_HOP_QOS_HELPER_H

#include "ns3/command-line.h"
#include "ns3/net-device.h"
#include "ns3/qos-service.h"
#include "ns3/queue-disc.h"

#include <map>
#include <string>

namespace ns3
{

/**
 * States a service once, and makes queue discs of any discipline for it.
 *
 * \code
 *   PerHopQosHelper qos("brd");
 *   qos.Set("LossBounds", "10%,20%,-");
 *   qos.Set("MaxSize", "200p");
 *   Ptr<QueueDisc> disc = qos.Install(device);
 * \endcode
 *
 * A disc gets the guarantees that it takes. QosMonitor judges it against all of them.
 */
class PerHopQosHelper
{
  public:
    /**
     * \param disc brd, proportional, jobs, jobs-feedback, jobs-optimizer, fifo, or the name of
     *        any queue disc's TypeId; attributes may follow, as in "brd[Alpha=0.25]"
     */
    explicit PerHopQosHelper(const std::string& disc);

    /**
     * Sets a guarantee, Classes, DscpMap, or any attribute of the disc.
     * \return this helper
     */
    PerHopQosHelper& Set(const std::string& attribute, const std::string& value);

    /**
     * Swaps the discipline, named as for the constructor. The service stays, and so does each
     * attribute that the new disc has too.
     * \return this helper
     */
    PerHopQosHelper& SetDisc(const std::string& disc);

    /**
     * Adds the options --disc=DISC and --set=Attribute=value, which outranks Set and may be
     * repeated. The helper must outlive the call of CommandLine::Parse.
     */
    void AddOptions(CommandLine& cmd);

    /// \return the service as stated so far
    QosService GetService() const;

    /**
     * The default DscpMap reaches three classes and the last. For traffic that is made by class,
     * as the bench's and the topologies' is, all must be reachable.
     * \return a copy that, with over four classes and no DscpMap, maps DSCP n to class n
     */
    PerHopQosHelper WithEveryClassMapped() const;

    /// \return a new disc, on no device
    Ptr<QueueDisc> Create() const;

    /**
     * Makes a new disc the root disc of a device, before or after addresses are assigned, and
     * cuts the device's own queue to one packet so that the backlog forms in the disc.
     * \return the disc
     */
    Ptr<QueueDisc> Install(Ptr<NetDevice> device) const;

  private:
    friend class QosTrace; // asks whether any service is stated

    using Values = std::map<std::string, std::string>;

    /// \return every attribute's value in force
    Values GetValues() const;

    /// \return the service's part of them
    detail::ServiceWords GetWords() const;

    /// Takes the value of one --set.
    void Override(const std::string& assignment);

    TypeId m_type;
    Values m_stated;    //!< From Set
    Values m_ofDisc;    //!< From the brackets behind the disc's name, which outrank Set
    Values m_overrides; //!< From --set, which outranks both
};

} // namespace ns3

#endif // PER_HOP_QOS_HELPER_H
