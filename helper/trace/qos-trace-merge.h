// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_TRACE_MERGE_H
#define QOS_TRACE_MERGE_H

#include "qos-trace-options.h"
#include "qos-trace-selection.h"
#include "qos-trace-summary.h"

#include <memory>

namespace ns3::detail
{

/**
 * The packets of all the files as the link gets them: selected, classified, merged in order of
 * time from zero, scaled and cut to the MTU. It throws InputError, with the file's name.
 */
class MergedTrace
{
  public:
    /**
     * \param options the files, and what to do with them; they must outlive this object
     * \param classRules the rules, in place of the options' own
     */
    MergedTrace(const QosTraceOptions& options, const std::string& classRules);
    ~MergedTrace();

    /// \return the next packet, or nothing at the end
    std::optional<TraceRecord> Next();

    /// \return what the user should know about the part read so far
    std::vector<TraceWarning> GetWarnings() const;

  private:
    class Input;

    /// \return the earliest of the files' next packets, at its time in the replay
    std::optional<TraceRecord> NextWhole();

    const QosTraceOptions& m_options;
    TraceRules m_rules;
    std::vector<std::unique_ptr<Input>> m_inputs;
    int64_t m_lastDue = 0;
    std::optional<TraceRecord> m_rest; //!< What is left of a packet that is being cut
};

} // namespace ns3::detail

#endif // QOS_TRACE_MERGE_H
