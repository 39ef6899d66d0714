// SPDX-License-Identifier: GPL-2.0-only

#include "conformance.h"

#include "ns3/qos-bench.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

#include <deque>

namespace ns3::test
{
namespace
{

/// Keeps its own books of a disc, from the trace sources, and compares them with the disc's.
class Auditor
{
  public:
    explicit Auditor(const Ptr<QosQueueDisc>& disc)
        : m_disc(disc),
          m_service(disc->GetService()),
          m_queued(m_service.classes),
          m_books(m_service.classes)
    {
        disc->TraceConnectWithoutContext("Enqueue", MakeCallback(&Auditor::OnEnqueue, this));
        disc->TraceConnectWithoutContext("Dequeue", MakeCallback(&Auditor::OnDequeue, this));
        disc->TraceConnectWithoutContext("DropBeforeEnqueue",
                                         MakeCallback(&Auditor::OnRejected, this));
        disc->TraceConnectWithoutContext("DropAfterDequeue",
                                         MakeCallback(&Auditor::OnDropped, this));
    }

    /// Checks the service rates of a disc that has that trace source.
    void WatchRates(double linkBitsPerSecond)
    {
        m_disc->TraceConnectWithoutContext(
            "ServiceRates",
            Callback<void, const std::vector<double>&>(
                [this, linkBitsPerSecond](const std::vector<double>& rates) {
                    double sum = 0;
                    for (const double rate : rates)
                    {
                        Require(rate >= 0, "a service rate is negative or NaN");
                        sum += rate;
                    }
                    Require(std::abs(sum / linkBitsPerSecond - 1) < 1e-6,
                            "the service rates do not add up to the link's");
                }));
    }

    /// Checks the disc between two of its operations, and now and then peeks.
    void Inspect(double linkBytesPerSecond)
    {
        Settle();
        Require(m_disc->GetCurrentSize() <= m_disc->GetMaxSize(), "MaxSize was passed");
        const double busyUntil = m_lastSentAt + m_lastSentBytes / linkBytesPerSecond + 2e-9;
        Require(m_disc->GetNPackets() == 0 || Simulator::Now().GetSeconds() <= busyUntil,
                "the link idles with a backlog");
        uint64_t queued = 0;
        for (uint32_t i = 0; i < m_service.classes; i++)
        {
            const QosClassCounters c = m_disc->GetClassCounters(i);
            Require(c.arrivedPackets == c.sentPackets + c.droppedPackets + m_queued[i].size(),
                    "arrivals differ from sent + dropped + queued");
            Require(c.arrivedBytes == m_books[i].arrivedBytes &&
                        c.sentBytes == m_books[i].sentBytes &&
                        c.droppedBytes == m_books[i].droppedBytes,
                    "the counters differ from the traces");
            queued += m_queued[i].size();
        }
        Require(queued == m_disc->GetNPackets(), "GetNPackets differs from the traces");
        if (++m_inspections % 3 == 0)
        {
            const auto peeked = m_disc->Peek();
            Settle();
            Require(!m_peeked || m_peeked == peeked, "Peek changed its answer");
            Require(peeked || m_disc->GetNPackets() == 0, "Peek found nothing in a backlog");
            m_peeked = peeked;
        }
    }

    void Require(bool holds, const char* rule)
    {
        if (!holds && violation.empty())
        {
            violation = rule + (" at " + std::to_string(Simulator::Now().GetSeconds()) + " s");
        }
    }

    std::string violation;
    uint64_t fingerprint = 0;

  private:
    using Item = Ptr<const QueueDiscItem>;

    uint32_t ClassOf(const Item& item) const
    {
        return m_service.dscpMap.GetClass(*item);
    }

    void OnEnqueue(Item item)
    {
        Settle();
        m_books[ClassOf(item)].arrivedBytes += item->GetSize();
        m_queued[ClassOf(item)].push_back(item);
        Require(m_disc->GetCurrentSize() <= m_disc->GetMaxSize(), "MaxSize was passed");
    }

    void OnRejected(Item item, const char* reason)
    {
        m_books[ClassOf(item)].arrivedBytes += item->GetSize();
        CountDrop(item, reason);
    }

    void OnDequeue(Item item)
    {
        Settle();
        m_leaving = item;
        m_leftAt = Simulator::Now();
    }

    void OnDropped(Item item, const char* reason)
    {
        Require(item == m_leaving, "a queued packet was dropped without a dequeue");
        Require(item != m_peeked, "the packet that Peek promised was dropped");
        m_leaving = nullptr;
        auto& queued = m_queued[ClassOf(item)];
        const auto found = queued.back() == item ? queued.end() - 1
                                                 : std::find(queued.begin(), queued.end(), item);
        queued.erase(found);
        CountDrop(item, reason);
    }

    void CountDrop(const Item& item, const char* reason)
    {
        Require(reason != nullptr && reason[0] != 0, "a drop has no reason");
        m_books[ClassOf(item)].droppedBytes += item->GetSize();
        fingerprint = fingerprint * 31 + Simulator::Now().GetTimeStep() + ClassOf(item);
    }

    /// A packet that was dequeued and then not dropped was sent.
    void Settle()
    {
        if (!m_leaving)
        {
            return;
        }
        auto& queued = m_queued[ClassOf(m_leaving)];
        Require(queued.front() == m_leaving, "a packet overtook one of its class");
        Require(!m_peeked || m_peeked == m_leaving, "Dequeue differs from Peek");
        queued.pop_front();
        m_books[ClassOf(m_leaving)].sentBytes += m_leaving->GetSize();
        fingerprint = fingerprint * 37 + m_leftAt.GetTimeStep() + ClassOf(m_leaving);
        m_lastSentAt = m_leftAt.GetSeconds();
        m_lastSentBytes = m_leaving->GetSize();
        m_peeked = m_leaving = nullptr;
    }

    Ptr<QosQueueDisc> m_disc;
    QosService m_service;
    std::vector<std::deque<Item>> m_queued;
    std::vector<QosClassCounters> m_books;
    Item m_leaving;
    Time m_leftAt;
    Item m_peeked;
    double m_lastSentAt = 0;
    double m_lastSentBytes = 0;
    uint64_t m_inspections = 0;
};

const Workload OVERLOAD{{0.2, 0.5, 0.3, 0.4}, 6000, {40, 576, 1500}};

PerHopQosHelper
WithBuffer(const DiscCase& discCase, const std::string& maxSize)
{
    return MakeHelper(discCase.disc, discCase.attributes).Set("MaxSize", maxSize);
}

} // namespace

std::string
FindViolation(const PerHopQosHelper& qos, const Workload& workload, uint64_t* fingerprint)
{
    QosBench bench(qos, workload.linkRate);
    const auto disc = DynamicCast<QosQueueDisc>(bench.GetQueueDisc());
    disc->AssignStreams(0);
    for (const BenchSource& source : workload.Sources())
    {
        bench.AddSource(source);
    }
    Auditor auditor(disc);
    auditor.WatchRates(workload.linkRate.GetBitRate());
    const double bytesPerSecond = workload.linkRate.GetBitRate() / 8.0;
    const auto inspections = static_cast<int64_t>(workload.packets / 2);
    for (int64_t n = 1; n <= inspections; n++)
    {
        Simulator::Schedule(TimeStep(workload.Duration().GetDouble() * n / inspections),
                            &Auditor::Inspect,
                            &auditor,
                            bytesPerSecond);
    }
    // A disc with a standing timer would run for ever; one that is still busy by then has one.
    const double largest = *std::max_element(workload.sizes.begin(), workload.sizes.end());
    const Time drained =
        workload.Duration() + Seconds(1 + 2 * workload.packets * largest / bytesPerSecond);
    bool ended = false;
    Simulator::Schedule(drained, [&ended] {
        ended = Simulator::IsFinished();
        Simulator::Stop();
    });
    Simulator::Run();
    auditor.Require(ended, "Simulator::Run does not return when the traffic ends");
    auditor.Inspect(bytesPerSecond);
    Simulator::Destroy();
    if (fingerprint != nullptr)
    {
        *fingerprint = auditor.fingerprint;
    }
    return auditor.violation;
}

std::string
CaseName(const ::testing::TestParamInfo<DiscCase>& info)
{
    return info.param.name;
}

GTEST_ALLOW_UNINSTANTIATED_PARAMETERIZED_TEST(Conformance);

TEST_P(Conformance, KeepsTheRulesWithABufferInPackets)
{
    EXPECT_EQ(FindViolation(WithBuffer(GetParam(), "50p"), OVERLOAD), "");
}

TEST_P(Conformance, KeepsTheRulesWithABufferInBytes)
{
    EXPECT_EQ(FindViolation(WithBuffer(GetParam(), "20kB"), OVERLOAD), "");
}

TEST_P(Conformance, KeepsTheRulesWithABufferOfOnePacket)
{
    EXPECT_EQ(FindViolation(WithBuffer(GetParam(), "1p"), OVERLOAD), "");
}

TEST_P(Conformance, KeepsTheRulesWhenSomePacketsExceedTheBuffer)
{
    EXPECT_EQ(FindViolation(WithBuffer(GetParam(), "1000B"), OVERLOAD), "");
}

TEST_P(Conformance, KeepsTheRulesAtLightLoadWithASilentClass)
{
    EXPECT_EQ(FindViolation(WithBuffer(GetParam(), "50p"), {{0, 0.3, 0.3, 0.2}, 4000}), "");
}

TEST_P(Conformance, OutputDependsOnTheRunNumberAlone)
{
    auto fingerprintOf = [](uint64_t run) {
        RngSeedManager::SetRun(run);
        uint64_t fingerprint = 0;
        FindViolation(WithBuffer(GetParam(), "50p"), OVERLOAD, &fingerprint);
        return fingerprint;
    };
    const uint64_t first = fingerprintOf(7);
    EXPECT_NE(fingerprintOf(8), first);
    EXPECT_EQ(fingerprintOf(7), first);
}

} // namespace ns3::test
