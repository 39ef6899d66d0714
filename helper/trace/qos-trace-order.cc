// SPDX-License-Identifier: GPL-2.0-only

#include "qos-trace-order.h"

#include "ns3/qos-refusal.h"

#include <tuple>

namespace ns3::detail
{
namespace
{

constexpr int64_t DAY_NANOSECONDS = 86'400'000'000'000;

} // namespace

bool
OrderedTrace::Held::operator<(const Held& other) const
{
    // The queue gives its greatest element first.
    return std::tie(other.record.nanoseconds, other.number) < std::tie(record.nanoseconds, number);
}

OrderedTrace::OrderedTrace(std::unique_ptr<TraceReader> reader)
    : m_reader(std::move(reader))
{
}

std::optional<TraceRecord>
OrderedTrace::Next()
{
    while (!m_ended && m_held.size() < MAX_HELD &&
           (m_held.empty() || m_latest - m_held.top().record.nanoseconds < JITTER_NANOSECONDS))
    {
        const auto record = m_reader->Next();
        m_ended = !record;
        if (record)
        {
            Hold(*record);
        }
    }
    if (m_held.empty())
    {
        return std::nullopt;
    }
    TraceRecord record = m_held.top().record;
    m_held.pop();
    m_origin = m_origin.value_or(record.nanoseconds);
    m_given = std::max(m_given, record.nanoseconds - *m_origin);
    record.nanoseconds = m_given;
    return record;
}

void
OrderedTrace::Hold(const TraceRecord& record)
{
    if (m_read == 0)
    {
        m_first = m_latest = record.nanoseconds;
    }
    const int64_t step = record.nanoseconds - m_latest;
    if (step < -JITTER_NANOSECONDS)
    {
        throw InputError(Concat(m_reader->GetPlace(),
                                ": time runs backwards by ",
                                -step / 1e9,
                                " s, and only 1 ms passes for jitter; sort the trace by time "
                                "(a capture: with reordercap)"));
    }
    if (record.nanoseconds - m_first > MAX_YEARS * 365 * DAY_NANOSECONDS)
    {
        throw InputError(Concat(m_reader->GetPlace(),
                                ": more than ",
                                MAX_YEARS,
                                " years after the first packet; check the time and its unit"));
    }
    if (step < 0)
    {
        m_reordered.Count(*m_reader);
    }
    if (step > DAY_NANOSECONDS)
    {
        m_longGaps.Count(*m_reader);
    }
    m_latest = std::max(m_latest, record.nanoseconds);
    m_held.push({record, m_read++});
}

bool
OrderedTrace::HasClasses() const
{
    return m_reader->HasClasses();
}

std::vector<std::string>
OrderedTrace::GetWarnings() const
{
    std::vector<std::string> warnings = m_reader->GetWarnings();
    m_reordered.AddWarning(warnings, "packets up to 1 ms out of order, which were sorted");
    m_longGaps.AddWarning(warnings, "gaps of over a day, which may be faults in the times");
    return warnings;
}

} // namespace ns3::detail
