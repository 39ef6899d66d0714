// SPDX-License-Identifier: GPL-2.0-only

#ifndef FEASIBLE_TRAFFIC_H
#define FEASIBLE_TRAFFIC_H

#include "ns3/integer.h"
#include "ns3/object-factory.h"
#include "ns3/qos-bench-sources.h"
#include "ns3/random-variable-stream.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::feasible
{

/// A link, a buffer and some 40,000 packets, all drawn at random from one stream.
class Traffic
{
  public:
    explicit Traffic(int64_t stream)
        : m_random(
              CreateObjectWithAttributes<UniformRandomVariable>("Stream", IntegerValue(stream)))
    {
        classes = Pick<uint32_t>({2, 3, 4});
        linkBps = Pick({2e6, 10e6, 50e6});
        bufferPackets = Pick<uint32_t>({100, 400, 1000});
        load = m_random->GetValue(0.8, 1.3);
        boundedClasses = m_random->GetInteger(1, classes - 1);

        std::vector<Source> sources(classes);
        const auto commonSizes = PickSizes();
        double shares = 0;
        for (Source& source : sources)
        {
            source.sizes = Pick({true, false}) ? commonSizes : PickSizes();
            source.bps = m_random->GetValue(0.1, 1);
            shares += source.bps;
        }
        std::swap(sources.back(),
                  *std::max_element(sources.begin(), sources.end(), [](auto& a, auto& b) {
                      return a.bps < b.bps;
                  }));
        double packetsPerSecond = 0;
        for (Source& source : sources)
        {
            source.bps *= load * linkBps / shares;
            packetsPerSecond += source.bps / (8 * source.MeanBytes());
        }
        seconds = PACKETS / packetsPerSecond;
        sources.back().swing = Pick({0.0, 0.0, 0.6});
        for (uint32_t i = 0; i < classes; i++)
        {
            Generate(i, sources[i], 0, seconds);
        }
    }

    /// \return a class other than the best, at random
    uint32_t PickWorseClass()
    {
        return m_random->GetInteger(1, classes - 1);
    }

    /// Has a class send 1, 3 or 10 links' worth more for a while.
    void AddFlood(uint32_t flooder)
    {
        const Source source{PickSizes(), Pick({1, 3, 10}) * linkBps};
        const double from = m_random->GetValue(0, 0.7) * seconds;
        const double longest = PACKETS * 8 * source.MeanBytes() / source.bps;
        const double length = std::min(m_random->GetValue(0.05, 0.3) * seconds, longest);
        Generate(flooder, source, from, from + length);
    }

    /// \return one of the choices, at random
    template <typename T>
    T Pick(std::initializer_list<T> choices)
    {
        return choices.begin()[m_random->GetInteger(0, choices.size() - 1)];
    }

    /// \return the buffer's worth of bytes: MaxSize times the mean packet
    double BufferBytes() const
    {
        return bufferPackets * m_bytes / packets.size();
    }

    uint32_t classes;
    uint32_t boundedClasses; //!< How many get a deadline where several may; never the last
    uint32_t bufferPackets;
    double linkBps;
    double load;
    double seconds;
    std::vector<BenchPacket> packets; //!< In order of time

  private:
    static constexpr double PACKETS = 40000;

    struct Source
    {
        std::vector<uint32_t> sizes;
        double bps = 0;
        double swing = 0; //!< The share by which the rate rises and falls, four times in the run

        double MeanBytes() const
        {
            return std::accumulate(sizes.begin(), sizes.end(), 0.0) / sizes.size();
        }
    };

    std::vector<uint32_t> PickSizes()
    {
        const std::vector<uint32_t> mix{64, 200, 576, 1500};
        return Pick<std::vector<uint32_t>>({{200}, {500}, {1500}, mix, mix});
    }

    /// A class is evenly spaced, Poisson, or comes in bursts of a geometric number of packets.
    void Generate(uint32_t trafficClass, const Source& source, double from, double to)
    {
        const double meanBurst = Pick({1.0, 1.0, 4.0, 12.0});
        const bool even = meanBurst == 1 && Pick({true, false});
        const double peakBps = Pick({2, 10}) * linkBps;
        const double meanGap = 8 * source.MeanBytes() * meanBurst / source.bps;
        for (double start = from + m_random->GetValue(0, meanGap); start < to;)
        {
            double time = start;
            do
            {
                const uint32_t bytes =
                    source.sizes[m_random->GetInteger(0, source.sizes.size() - 1)];
                packets.push_back(
                    {TimeStep(std::llround(time * m_ticksPerSecond)), bytes, trafficClass});
                m_bytes += bytes;
                time += 8 * bytes / peakBps;
            } while (m_random->GetValue() > 1 / meanBurst);
            const double factor = 1 + source.swing * std::sin(8 * M_PI * start / seconds);
            start += (even ? 1 : -std::log(m_random->GetValue())) * meanGap / factor;
        }
        std::stable_sort(packets.begin(), packets.end(), [](const auto& a, const auto& b) {
            return a.time < b.time;
        });
    }

    Ptr<UniformRandomVariable> m_random;
    double m_ticksPerSecond = Seconds(1).GetDouble();
    double m_bytes = 0;
};

} // namespace ns3::feasible

#endif // FEASIBLE_TRAFFIC_H
