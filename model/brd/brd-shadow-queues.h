// SPDX-License-Identifier: GPL-2.0-only

#ifndef BRD_SHADOW_QUEUES_H
#define BRD_SHADOW_QUEUES_H

#include <algorithm>
#include <cstdint>
#include <vector>

namespace ns3::detail
{

/**
 * Tells a flood from a burst, long before the estimated rates can.
 *
 * A class's shadow queue is what the FIFO would hold without the worse classes, if each class lost
 * just its bound and nothing overflowed. While it fits the buffer, the class's bound can hold.
 */
class BrdShadowQueues
{
  public:
    /// No shadow grows beyond so many buffers, so a flood is forgotten soon after its end.
    static constexpr double MOST_BUFFERS = 3;

    /// What an arrival adds to the shadows: the part that its class may not lose.
    struct Load
    {
        double wireBytes = 0;
        double buffers = 0; //!< The share of MaxSize that it takes
    };

    /// \param classes how many classes, from the best on, have a bound
    explicit BrdShadowQueues(uint32_t classes = 0)
        : m_queues(classes)
    {
    }

    /**
     * Adds an arrival to the shadows of its class and the worse ones.
     * \return what it found in its class's, in buffers; 0 for the best class and one without a
     * bound
     */
    double Arrive(uint32_t trafficClass, const Load& load, double now, double linkBytesPerSecond)
    {
        double found = 0;
        for (std::size_t i = std::max(trafficClass, 1U); i < m_queues.size(); i++)
        {
            Queue& queue = m_queues[i];
            const double sent = (now - queue.time) * linkBytesPerSecond;
            const double left = sent < queue.wireBytes ? 1 - sent / queue.wireBytes : 0;
            queue = {{left * queue.wireBytes, left * queue.buffers}, now};
            found = i == trafficClass ? queue.buffers : found;
            if (queue.buffers < MOST_BUFFERS)
            {
                queue.wireBytes += load.wireBytes;
                queue.buffers += load.buffers;
            }
        }
        return found;
    }

  private:
    struct Queue : Load
    {
        double time = 0; //!< Up to which it has been drained
    };

    std::vector<Queue> m_queues;
};

} // namespace ns3::detail

#endif // BRD_SHADOW_QUEUES_H
