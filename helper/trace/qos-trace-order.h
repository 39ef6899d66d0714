// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_TRACE_ORDER_H
#define QOS_TRACE_ORDER_H

#include "qos-trace-reader.h"

#include <memory>
#include <queue>

namespace ns3::detail
{

/**
 * Gives a reader's packets in order of time, counted from the earliest.
 *
 * A card with several queues stamps packets slightly out of order, so each is held back until the
 * trace has moved on by that jitter. A longer step back throws InputError.
 */
class OrderedTrace
{
  public:
    static constexpr int64_t JITTER_NANOSECONDS = 1'000'000;
    static constexpr std::size_t MAX_HELD = 65536; //!< Keeps memory flat if time stands still
    static constexpr int64_t MAX_YEARS = 100;      //!< ns-3's clock ends after 292

    explicit OrderedTrace(std::unique_ptr<TraceReader> reader);

    /// \return the next packet, or nothing at the end
    std::optional<TraceRecord> Next();

    /// \copydoc TraceReader::HasClasses
    bool HasClasses() const;

    /// \copydoc TraceReader::GetWarnings
    std::vector<std::string> GetWarnings() const;

  private:
    struct Held
    {
        TraceRecord record;
        uint64_t number; //!< Packets of one instant keep the file's order

        bool operator<(const Held& other) const;
    };

    void Hold(const TraceRecord& record);

    std::unique_ptr<TraceReader> m_reader;
    std::priority_queue<Held> m_held;
    uint64_t m_read = 0;
    bool m_ended = false;
    int64_t m_first = 0;             //!< The time of the first packet read
    int64_t m_latest = 0;            //!< The greatest time read
    std::optional<int64_t> m_origin; //!< The time of the first packet given
    int64_t m_given = 0;             //!< The time of the last one, from the origin
    TraceOddity m_reordered;
    TraceOddity m_longGaps;
};

} // namespace ns3::detail

#endif // QOS_TRACE_ORDER_H
