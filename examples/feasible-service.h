// SPDX-License-Identifier: GPL-2.0-only

#ifndef FEASIBLE_SERVICE_H
#define FEASIBLE_SERVICE_H

#include "feasible-references.h"
#include "feasible-replay.h"

#include <map>

namespace ns3::feasible
{

/// Which reference is run, and which guarantees are made of its results.
enum class Family
{
    DEADLINES,    //!< Strict priority: delay and loss bounds on the first classes
    VOICE,        //!< Delay and loss bounds on class 1, and rate bounds on the others
    LOSS,         //!< A FIFO with a threshold: loss bounds on all but the last class
    RATIOS,       //!< Waiting time priority: its ratios, and delay and loss bounds on class 1
    FLOODS,       //!< As LOSS, but a class floods. It has a bound too; only better ones are judged
    VOICE_FLOODS, //!< As VOICE, but class 1 floods. Only the others are judged
};

/// How a disc fared: each figure is that of the class which fared worst.
struct Outcome
{
    double lateFraction = 0;  //!< Of the packets sent
    double lossOverBound = 0; //!< Loss as a multiple of its bound
    double lagBuffers = 0;    //!< How far behind its rate bound, in buffers' worth
    double ratioExcess = 0;   //!< Median error of the ratios, less the reference's

    bool IsKept() const
    {
        return lateFraction == 0 && lossOverBound <= 1.05 && lagBuffers <= 1 && ratioExcess <= 0.1;
    }
};

/// Random traffic, and a service that a reference keeps on it with a quarter to spare.
class Service
{
  public:
    static constexpr double SPARE = 1.25;

    /// Draws anew until the reference keeps its own service so. The number fixes all.
    Service(Family family, uint32_t number)
        : traffic(Stream(family, number, 0)),
          m_family(family)
    {
        for (uint32_t attempt = 1; !Derive(); attempt++)
        {
            traffic = Traffic(Stream(family, number, attempt));
        }
        if (family == Family::VOICE_FLOODS)
        {
            traffic.AddFlood(0);
            m_firstJudged = 1;
        }
    }

    /// \return how a disc fares with this service, on a link so many times as fast as the drawn one
    Outcome Try(const PerHopQosHelper& disc, double linkFactor = 1) const
    {
        const PerHopQosHelper qos = Stated(disc);
        const QosService service = qos.GetService();
        const Replay replay(qos, traffic, linkFactor * traffic.linkBps);
        Outcome outcome;
        for (uint32_t i = m_firstJudged; i <= m_lastJudged.value_or(traffic.classes - 1); i++)
        {
            const Replay::Class& c = replay.classes[i];
            auto worsen = [](double& worst, double value) { worst = std::max(worst, value); };
            worsen(outcome.lateFraction, c.latePackets / std::max(1.0, c.sentPackets));
            worsen(outcome.lossOverBound, c.Loss() / service.lossBounds[i].value_or(INFINITY));
            worsen(outcome.lagBuffers, c.worstLagBytes / traffic.BufferBytes());
        }
        if (m_family == Family::RATIOS)
        {
            outcome.ratioExcess = replay.RatioError(WtpReference::RATIO) - m_referenceError;
        }
        return outcome;
    }

    /// \return the least link found at which a disc keeps it, over the drawn one
    double LeastLink(const PerHopQosHelper& disc) const
    {
        // A tight deadline can be kept on one link and missed on a faster one. So the search comes
        // from below, and only its last step is bisected.
        const double step = 1.02;
        double high = 0.25;
        while (high < 4 && !Try(disc, high).IsKept())
        {
            high *= step;
        }
        for (double low = high / step; high / low > 1.005;)
        {
            const double middle = std::sqrt(low * high);
            (Try(disc, middle).IsKept() ? high : low) = middle;
        }
        return high;
    }

    Traffic traffic;
    std::map<std::string, std::string> guarantees; //!< As PerHopQosHelper::Set takes them

  private:
    static int64_t Stream(Family family, uint32_t number, uint32_t attempt)
    {
        return int64_t{number} << 16 | static_cast<int64_t>(family) << 12 | attempt;
    }

    PerHopQosHelper Stated(PerHopQosHelper qos) const
    {
        qos.Set("Classes", std::to_string(traffic.classes));
        qos.Set("MaxSize", std::to_string(traffic.bufferPackets) + "p");
        for (const auto& [name, list] : guarantees)
        {
            qos.Set(name, list);
        }
        return qos;
    }

    /// States a guarantee for the classes from first to before last, in a list of so many entries.
    template <typename Value>
    void State(const char* name, uint32_t first, uint32_t last, uint32_t size, Value value)
    {
        std::string& list = guarantees[name];
        for (uint32_t i = 0; i < size; i++)
        {
            list += (i == 0 ? "" : ",") + (i >= first && i < last ? value(i) : "-");
        }
    }

    /// The reference takes the class that floods, and those below it, for its last class.
    void DeriveWithFlood()
    {
        const uint32_t flooder = traffic.PickWorseClass();
        traffic.AddFlood(flooder);
        m_lastJudged = flooder - 1;
        Traffic merged = traffic;
        merged.classes = flooder + 1;
        for (BenchPacket& packet : merged.packets)
        {
            packet.trafficClass = std::min(packet.trafficClass, flooder);
        }
        PerHopQosHelper reference =
            Stated(PerHopQosHelper(ThresholdReference::GetTypeId().GetName()));
        reference.Set("Classes", std::to_string(merged.classes));
        const double bound =
            LossBound(WorstLoss(Replay(reference, merged, merged.linkBps), flooder));
        const double looser = std::min(traffic.Pick({1, 10, 50}) * bound, std::max(bound, 0.5));
        const uint32_t n = traffic.classes;
        State("LossBounds", 0, std::max(n - 1, flooder + 1), n, [&](uint32_t i) {
            return std::to_string(i < flooder ? bound : looser);
        });
    }

    static double WorstLoss(const Replay& replay, uint32_t classes)
    {
        double worst = 0;
        for (uint32_t i = 0; i < classes; i++)
        {
            worst = std::max(worst, replay.classes[i].Loss());
        }
        return worst;
    }

    static double LossBound(double loss)
    {
        return std::clamp(SPARE * loss, 0.001, 1.0);
    }

    /// Runs the reference, and states what it achieved. \return whether it keeps that
    bool Derive()
    {
        if (m_family == Family::FLOODS)
        {
            DeriveWithFlood();
            return true;
        }
        const std::map<Family, std::string> references{
            {Family::DEADLINES, "priority"},
            {Family::VOICE, VoiceFirstReference::GetTypeId().GetName()},
            {Family::VOICE_FLOODS, VoiceFirstReference::GetTypeId().GetName()},
            {Family::LOSS, ThresholdReference::GetTypeId().GetName()},
            {Family::RATIOS, WtpReference::GetTypeId().GetName()}};
        const PerHopQosHelper reference(references.at(m_family));
        guarantees.clear();
        const Replay replay(Stated(reference), traffic, traffic.linkBps);
        const auto& got = replay.classes;
        const uint32_t n = traffic.classes;
        const uint32_t bounded = m_family == Family::LOSS        ? n - 1
                                 : m_family == Family::DEADLINES ? traffic.boundedClasses
                                                                 : 1;
        // BRD wants its bounds in order, so in the family that it takes they are all alike.
        State("LossBounds", 0, bounded, n, [&](uint32_t i) {
            return std::to_string(
                LossBound(m_family == Family::LOSS ? WorstLoss(replay, bounded) : got[i].Loss()));
        });
        if (m_family != Family::LOSS)
        {
            State("DelayBounds", 0, bounded, n, [&](uint32_t i) {
                return std::to_string(std::llround(SPARE * got[i].longestWait * 1e9) + 1) + "ns";
            });
        }
        if (m_family == Family::RATIOS)
        {
            State("DelayRatios", 0, n - 1, n - 1, [](uint32_t) {
                return std::to_string(WtpReference::RATIO);
            });
            m_referenceError = replay.RatioError(WtpReference::RATIO);
            return std::isfinite(m_referenceError);
        }
        if (m_family == Family::VOICE || m_family == Family::VOICE_FLOODS)
        {
            auto bps = [&](uint32_t i) { return 8 * got[i].sentBytes / traffic.seconds; };
            const double equalPart = (traffic.linkBps - bps(0)) / (n - 1);
            State("RateBounds", 1, n, n, [&](uint32_t i) {
                return std::to_string(std::llround(std::min(bps(i), equalPart) / SPARE)) + "bps";
            });
            return Try(reference).lagBuffers <= 1 / SPARE;
        }
        return true;
    }

    Family m_family;
    uint32_t m_firstJudged = 0;
    std::optional<uint32_t> m_lastJudged;
    double m_referenceError = 0;
};

} // namespace ns3::feasible

#endif // FEASIBLE_SERVICE_H
