// SPDX-License-Identifier: GPL-2.0-only

#ifndef JOBS_RATE_ACCOUNTS_H
#define JOBS_RATE_ACCOUNTS_H

#include "ns3/qos-backlog.h"
#include "ns3/qos-class-set.h"
#include "ns3/qos-service.h"

#include <algorithm>

namespace ns3::detail
{

/**
 * How many bytes each class is behind its rate bound. That debt grows at the bound's rate while
 * the class has traffic to send, queued or dropped, and falls by what it sends, but not below zero.
 * So other classes can borrow the link for a while, and no class lives off a good past. A class
 * that has nothing left to send is owed no more than it lost while it was behind.
 */
class JobsRateAccounts
{
  public:
    JobsRateAccounts() = default;

    /// \param backlogs each class's queue; they must stay where they are
    JobsRateAccounts(const QosService& service, const std::vector<QosBacklog>& backlogs);

    /// \return the classes that have a rate bound
    ClassSet Classes() const
    {
        return m_classes;
    }

    /// \return what a class is owed, in bytes on the wire
    double Debt(uint32_t trafficClass) const
    {
        return m_accounts[trafficClass].debt;
    }

    /// Brings the debts up to now, before a backlog changes. What passes the limit is written off.
    void Advance(double now, double limitBytes);

    /// Books an arrival, whatever becomes of it.
    void NotifyOffered(uint32_t trafficClass, double wireBytes)
    {
        m_accounts[trafficClass].wanted += wireBytes;
    }

    /// Books a packet that has been dropped.
    void NotifyDropped(uint32_t trafficClass, double wireBytes)
    {
        m_accounts[trafficClass].lost += wireBytes;
    }

    /// Books a packet that has been sent.
    void NotifySent(uint32_t trafficClass, double wireBytes)
    {
        Account& account = m_accounts[trafficClass];
        const double repaid = std::min(account.debt, wireBytes);
        account.debt -= repaid;
        account.wanted -= wireBytes - repaid;
        account.lost = account.debt > 0 ? account.lost : 0;
    }

    /// \return those of the classes that hold less of the backlog than their bound is of the link
    ClassSet WithSmallBacklog(ClassSet classes, double capacity) const;

  private:
    struct Account
    {
        double rate = 0; //!< mu_i, in bytes per second
        double debt = 0;
        double wanted = 0; //!< Offered, but neither sent nor yet owed at that rate
        double lost = 0;   //!< Dropped since it last was owed nothing
    };

    const std::vector<QosBacklog>* m_backlogs = nullptr;
    std::vector<Account> m_accounts;
    ClassSet m_classes;
    double m_time = 0;
};

} // namespace ns3::detail

#endif // JOBS_RATE_ACCOUNTS_H
