// SPDX-License-Identifier: GPL-2.0-only

/*
 * Two ideal links, each of which can do all that a real disc can, and more. If one fails at a rate,
 * no disc succeeds there. Nor does any at a lower rate: its packets could start at the same times
 * on the faster link. Work is counted in the nanoseconds for which it takes the link.
 */

#include "qos-trace-floor.h"

#include "ns3/qos-csv-writer.h"

#include <algorithm>
#include <cmath>
#include <queue>

namespace ns3::detail
{
namespace
{

constexpr int FLOOR_FORMAT_VERSION = 1;
constexpr double FLOOR_PRECISION = 1.001;
constexpr double GREATEST_BPS = 1e12;      //!< Beyond it, small packets take no whole tick
constexpr double ROUNDING_NANOSECONDS = 2; //!< The bench ends each transmission at a whole tick

/// Sends the packet with the earliest deadline, and interrupts it for a more urgent one.
class DeadlineLink
{
  public:
    /// Adds a packet that must start within the bound, and so end its own work later.
    void Add(double work, double bound, uint32_t trafficClass)
    {
        const double deadline = m_now + bound + work + ROUNDING_NANOSECONDS;
        m_jobs.push({deadline, work, trafficClass});
        m_allDone += work;
        m_lastDeadline = std::max(m_lastDeadline, deadline);
    }

    /// Lets time pass. \return the class of a packet that cannot meet its deadline, if there is one
    std::optional<uint32_t> Run(double nanoseconds)
    {
        // Once a miss is certain, it is sought at once, before a slow link hoards the whole trace.
        const double end = m_allDone > m_lastDeadline ? INFINITY : m_now + nanoseconds;
        for (; !m_jobs.empty(); m_jobs.pop())
        {
            const Job& job = m_jobs.top();
            m_now += job.work;
            if (m_now > job.deadline)
            {
                return job.trafficClass;
            }
            if (m_now > end)
            {
                job.work = m_now - end;
                m_now = end;
                return std::nullopt;
            }
        }
        m_now = m_allDone = m_lastDeadline = 0;
        return std::nullopt;
    }

  private:
    struct Job
    {
        double deadline;
        mutable double work; //!< What is left; the order does not depend on it
        uint32_t trafficClass;

        bool operator<(const Job& other) const
        {
            return deadline > other.deadline; // the queue gives its greatest element first
        }
    };

    std::priority_queue<Job> m_jobs;
    double m_now = 0;     //!< Since the link was last idle, which keeps it exact in a long trace
    double m_allDone = 0; //!< When the work at hand will end
    double m_lastDeadline = 0;
};

/// Serves some classes alone, as a fluid, and loses only what would wait longer than any may.
struct LossLink
{
    uint64_t classes = 0;       //!< Bit n is set for class n
    double waitNanoseconds = 0; //!< The longest of their delay bounds, or 0 if one has none
    BufferSize buffer;          //!< Only in that case
    double allowedBytes = 0;    //!< What they may lose together
    uint32_t largestClass = 0;  //!< By bytes

    double backlogBytes = 0;
    double largestPacket = 0;
    int64_t lastArrival = 0;

    /// \return whether the losses are still within the bounds
    bool Take(const TraceRecord& packet, double bytesPerNanosecond)
    {
        const double sent = (packet.nanoseconds - lastArrival) * bytesPerNanosecond;
        backlogBytes = std::max(0.0, backlogBytes - sent) + packet.bytes;
        lastArrival = packet.nanoseconds;
        largestPacket = std::max<double>(largestPacket, packet.bytes);
        // One packet more, as the one in transmission waits no longer.
        const double room = (waitNanoseconds + ROUNDING_NANOSECONDS) * bytesPerNanosecond +
                            buffer.bytes + (buffer.packets + 1) * largestPacket;
        allowedBytes -= std::max(0.0, backlogBytes - room);
        backlogBytes = std::min(backlogBytes, room);
        return allowedBytes >= 0;
    }
};

/// Tries a trace on the ideal links.
class IdealLinks
{
  public:
    IdealLinks(const TraceSpool& spool, const QosService& service, BufferSize buffer)
        : m_spool(spool),
          m_service(service),
          m_buffer(buffer),
          m_bytes(CountClassBytes(spool, service)),
          m_bounds(service.classes, INFINITY)
    {
        uint64_t bounded = 0;
        for (uint32_t i = 0; i < service.classes; i++)
        {
            const auto& delay = service.delayBounds[i];
            const auto& loss = service.lossBounds[i];
            const uint64_t bit = m_bytes[i] != 0 ? uint64_t{1} << i : 0;
            m_bounds[i] = delay ? delay->ToDouble(Time::NS) : INFINITY;
            bounded |= delay || loss ? bit : 0;
            m_lossless |= delay && loss.value_or(0) == 0 ? bit : 0;
        }
        // Each class is tried alone, and with all those that are at least as urgent.
        for (uint32_t i = 0; i < service.classes; i++)
        {
            uint64_t urgent = 0;
            for (uint32_t j = 0; j < service.classes; j++)
            {
                urgent |= m_bounds[j] <= m_bounds[i] ? uint64_t{1} << j : 0;
            }
            AddLossLink(bounded & uint64_t{1} << i);
            AddLossLink(bounded & urgent);
        }
    }

    /// \return the guarantee that fails at this rate, if one does
    std::optional<TraceFloor> Try(double bitsPerSecond) const
    {
        const double bytesPerNanosecond = bitsPerSecond / 8e9;
        DeadlineLink deadlines;
        std::vector<LossLink> lossLinks = m_lossLinks;
        int64_t last = 0;
        std::optional<uint32_t> late;
        const auto packets = m_spool.Read();
        while (const auto packet = late ? std::nullopt : packets())
        {
            const uint32_t trafficClass = ClassOfRecord(*packet, m_service.dscpMap);
            if (Has(m_lossless, trafficClass))
            {
                late = deadlines.Run(packet->nanoseconds - last);
                last = packet->nanoseconds;
                deadlines.Add(packet->bytes / bytesPerNanosecond,
                              m_bounds[trafficClass],
                              trafficClass);
            }
            for (LossLink& link : lossLinks)
            {
                if (Has(link.classes, trafficClass) && !link.Take(*packet, bytesPerNanosecond))
                {
                    return TraceFloor{bitsPerSecond, "LossBounds", link.largestClass};
                }
            }
        }
        late = late ? late : deadlines.Run(INFINITY);
        return late ? std::optional(TraceFloor{bitsPerSecond, "DelayBounds", late}) : std::nullopt;
    }

  private:
    static bool Has(uint64_t classes, uint32_t trafficClass)
    {
        return (classes >> trafficClass & 1) != 0;
    }

    /// Adds a link for these classes, unless they have one or the deadlines are the sharper test.
    void AddLossLink(uint64_t classes)
    {
        if ((classes & ~m_lossless) == 0 ||
            std::any_of(m_lossLinks.begin(), m_lossLinks.end(), [&](const LossLink& link) {
                return link.classes == classes;
            }))
        {
            return;
        }
        LossLink link;
        link.classes = classes;
        uint64_t mostBytes = 0;
        for (uint32_t i = 0; i < m_service.classes; i++)
        {
            if (Has(classes, i))
            {
                link.waitNanoseconds = std::max(link.waitNanoseconds, m_bounds[i]);
                link.allowedBytes += m_service.lossBounds[i].value_or(0) * m_bytes[i];
                link.largestClass = m_bytes[i] > mostBytes ? i : link.largestClass;
                mostBytes = std::max(mostBytes, m_bytes[i]);
            }
        }
        if (std::isinf(link.waitNanoseconds) && m_buffer.packets + m_buffer.bytes > 0)
        {
            link.waitNanoseconds = 0;
            link.buffer = m_buffer;
        }
        m_lossLinks.push_back(link);
    }

    const TraceSpool& m_spool;
    const QosService& m_service;
    BufferSize m_buffer;
    std::vector<uint64_t> m_bytes; //!< By class
    std::vector<double> m_bounds;  //!< On each class's wait, in nanoseconds
    uint64_t m_lossless = 0;       //!< The classes with a delay bound that may lose nothing
    std::vector<LossLink> m_lossLinks;
};

} // namespace

void
TraceFloor::Write(const std::string& folder) const
{
    QosCsvWriter file(folder + "/floor.csv", "format_version,least_rate_bps,guarantee,class");
    file.Row(FLOOR_FORMAT_VERSION,
             bitsPerSecond,
             guarantee,
             trafficClass ? std::optional(*trafficClass + 1) : std::nullopt);
    file.Close();
}

TraceFloor
FindFloor(const TraceSpool& spool, const QosService& service, BufferSize buffer)
{
    const IdealLinks links(spool, service, buffer);
    TraceFloor failed = links.Try(1).value_or(TraceFloor());
    double passed = failed.bitsPerSecond == 0 ? 0 : GREATEST_BPS;
    while (passed > failed.bitsPerSecond * FLOOR_PRECISION)
    {
        const double rate = std::sqrt(failed.bitsPerSecond * passed);
        if (const auto failure = links.Try(rate))
        {
            failed = *failure;
        }
        else
        {
            passed = rate;
        }
    }
    failed.bitsPerSecond = passed == GREATEST_BPS ? INFINITY : std::floor(failed.bitsPerSecond);
    return failed;
}

} // namespace ns3::detail
