// SPDX-License-Identifier: GPL-2.0-only

#include "qos-trace-merge.h"

#include "qos-trace-file.h"
#include "qos-trace-order.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::detail
{

/// One file, read one packet ahead.
class MergedTrace::Input
{
  public:
    Input(const std::string& path,
          const QosTraceOptions& options,
          TraceRules& rules,
          std::optional<uint32_t> trafficClass)
        : m_path(path),
          m_file(path),
          m_selected(m_file.GetReader(), options, rules, trafficClass),
          m_ordered(m_selected),
          m_next(m_ordered.Next()),
          m_origin(m_next ? m_next->nanoseconds : 0)
    {
        if (!m_next && m_selected.CountLeftOut() == 0)
        {
            const auto warnings = m_ordered.GetWarnings();
            throw InputError(
                Concat("no IP packets in it; ",
                       warnings.empty() ? "give a trace with at least one" : warnings.back()));
        }
    }

    /// \return the time of the first packet on the file's clock; the latest of all if it has none
    int64_t GetStart() const
    {
        return m_next ? m_origin : INT64_MAX;
    }

    void SetOrigin(int64_t nanoseconds)
    {
        m_origin = nanoseconds;
    }

    /// \return the time of the next packet since the origin; the latest of all if there is none
    int64_t GetDue() const
    {
        return m_next ? m_next->nanoseconds - m_origin : INT64_MAX;
    }

    /// \param lastDue when the packet before was due, of whichever file
    std::optional<TraceRecord> Take(int64_t lastDue)
    {
        m_apart = m_taken ? m_apart : m_next && GetDue() - lastDue > OrderedTrace::DAY_NANOSECONDS;
        m_taken = m_taken || m_next;
        return m_next ? std::exchange(m_next, InFile(m_path, [this] { return m_ordered.Next(); }))
                      : std::nullopt;
    }

    void AddWarnings(std::vector<TraceWarning>& warnings) const
    {
        for (const std::string& text : m_ordered.GetWarnings())
        {
            warnings.push_back({m_path, text});
        }
        if (m_apart)
        {
            warnings.push_back({m_path,
                                "it begins over a day after the packet before; if the files' "
                                "clocks differ, leave out --same-clock"});
        }
        if (!m_taken)
        {
            warnings.push_back({m_path, "none of its packets passes --filter and --interface"});
        }
    }

  private:
    std::string m_path;
    TraceFile m_file;
    SelectedTrace m_selected;
    OrderedTrace m_ordered;
    std::optional<TraceRecord> m_next;
    int64_t m_origin;
    bool m_taken = false;
    bool m_apart = false; //!< Whether a long gap comes before its first packet
};

MergedTrace::MergedTrace(const QosTraceOptions& options, const std::string& classRules)
    : m_options(options),
      m_rules(options.filter, classRules)
{
    int64_t start = INT64_MAX;
    for (std::size_t i = 0; i < options.files.size(); i++)
    {
        const auto trafficClass =
            options.fileClasses.empty() ? std::nullopt : options.fileClasses[i];
        m_inputs.push_back(InFile(options.files[i], [&] {
            return std::make_unique<Input>(options.files[i], options, m_rules, trafficClass);
        }));
        start = std::min(start, m_inputs.back()->GetStart());
    }
    if (start == INT64_MAX)
    {
        throw InputError("no packet passes --filter and --interface; a filter sees the IP packet "
                         "alone, and of an export only its address, protocol and port columns");
    }
    if (options.sameClock)
    {
        for (const auto& input : m_inputs)
        {
            input->SetOrigin(start);
        }
    }
}

MergedTrace::~MergedTrace() = default;

std::optional<TraceRecord>
MergedTrace::NextWhole()
{
    Input& first = **std::min_element(
        m_inputs.begin(),
        m_inputs.end(),
        [](const auto& one, const auto& other) { return one->GetDue() < other->GetDue(); });
    const int64_t due = first.GetDue();
    auto record = first.Take(std::exchange(m_lastDue, due));
    if (!record)
    {
        return std::nullopt;
    }
    const double scaled = due / m_options.scale;
    if (scaled > OrderedTrace::MAX_NANOSECONDS)
    {
        throw InputError(Concat("the replay would last over ",
                                OrderedTrace::MAX_YEARS,
                                " years; check the times, --scale and --same-clock"));
    }
    record->nanoseconds = m_options.scale == 1 ? due : std::llround(scaled);
    return record;
}

std::optional<TraceRecord>
MergedTrace::Next()
{
    auto record = m_rest ? std::exchange(m_rest, std::nullopt) : NextWhole();
    if (record && m_options.mtu && record->bytes > *m_options.mtu)
    {
        // Each segment repeats the headers. A chain of them that fills the MTU is no real packet's.
        const uint32_t mtu = *m_options.mtu;
        m_rest = record;
        m_rest->bytes -= mtu - std::min<uint32_t>(record->headerBytes, mtu / 2);
        record->bytes = mtu;
    }
    return record;
}

std::vector<TraceWarning>
MergedTrace::GetWarnings() const
{
    std::vector<TraceWarning> warnings;
    for (const auto& input : m_inputs)
    {
        input->AddWarnings(warnings);
    }
    for (const std::string& text : m_rules.GetWarnings())
    {
        warnings.push_back({"", text});
    }
    return warnings;
}

} // namespace ns3::detail
