// SPDX-License-Identifier: GPL-2.0-only

#include "jobs-rate-accounts.h"

#include <algorithm>
#include <utility>

namespace ns3::detail
{

JobsRateAccounts::JobsRateAccounts(const QosService& service,
                                   const std::vector<QosBacklog>& backlogs)
    : m_backlogs(&backlogs),
      m_accounts(service.classes)
{
    for (uint32_t i = 0; i < service.classes; i++)
    {
        if (const auto& bound = service.rateBounds[i])
        {
            m_accounts[i].rate = bound->GetBitRate() / 8.0;
            m_classes.Add(i);
        }
    }
}

void
JobsRateAccounts::Advance(double now, double limitBytes)
{
    const double seconds = now - std::exchange(m_time, now);
    for (const uint32_t i : m_classes)
    {
        Account& account = m_accounts[i];
        const QosBacklog& backlog = (*m_backlogs)[i];
        const double owed = account.rate * seconds;
        // Drops of long ago are no claim, so only part of a buffer's worth of them is remembered.
        account.wanted =
            std::clamp(account.wanted - owed, 0.0, backlog.GetWireBytes() + limitBytes / 2);
        const bool satisfied = backlog.GetPackets() == 0 && account.wanted == 0;
        if (satisfied)
        {
            account.debt = account.lost = std::min(account.debt, account.lost);
        }
        else
        {
            account.debt = std::min(account.debt + owed, limitBytes);
        }
    }
}

ClassSet
JobsRateAccounts::WithSmallBacklog(ClassSet classes, double capacity) const
{
    double bytes = 0;
    for (const QosBacklog& backlog : *m_backlogs)
    {
        bytes += backlog.GetWireBytes();
    }
    return classes.Where([&](uint32_t i) {
        return (*m_backlogs)[i].GetWireBytes() * capacity < bytes * m_accounts[i].rate;
    });
}

} // namespace ns3::detail
