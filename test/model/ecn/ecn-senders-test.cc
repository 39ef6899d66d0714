// SPDX-License-Identifier: GPL-2.0-only

// What the markers make of senders that the paper did not foresee, fed by hand.

#include "ecn-marker-fixture.h"

#include "ns3/ecn-flow-estimator.h"
#include "ns3/ecn-marker-warnings.h"
#include "ns3/ecn-response-timer.h"
#include "ns3/ecn-segment-reader.h"
#include "ns3/log.h"

namespace ns3::test
{
namespace
{

using namespace detail;

/// \return what the function writes to standard error
std::string
ErrorsOf(const std::function<void()>& function)
{
    ::testing::internal::CaptureStderr();
    function();
    return ::testing::internal::GetCapturedStderr();
}

/// \return the last 12 bytes of a segment of TcpPackets{id}, whose first fragment had 1500
Ptr<QueueDiscItem>
LastFragment(uint32_t id, uint16_t identification = 0)
{
    Ipv4Header ip;
    ip.SetSource(Ipv4Address(id));
    ip.SetProtocol(6);
    ip.SetEcn(Ipv4Header::ECN_CE);
    ip.SetIdentification(identification);
    ip.SetFragmentOffset(1480);
    return Create<Ipv4QueueDiscItem>(Create<Packet>(12), Address(), 0x0800, ip);
}

TEST_P(Marker, DropsTheNextNewDataOfAFlowWithoutEcnWhereItWouldMark)
{
    for (const bool ipv6 : {false, true})
    {
        Make("20019B");
        TcpPackets plain{2, ipv6, 0};
        EXPECT_EQ(Project(MilliSeconds(150), plain), Places{});
        EXPECT_TRUE(disc->Enqueue(plain.Next())) << "a retransmission is spared";
        plain.sequence *= 6;
        EXPECT_FALSE(disc->Enqueue(plain.Next()));
        EXPECT_TRUE(disc->Enqueue(plain.Next()));
        EXPECT_EQ(disc->GetStats().GetNDroppedPackets(EcnMarker::UNMARKABLE_DROP), 1U);
    }
}

TEST_P(Marker, NeverDropsEarlyWhatAFlowWithEcnSendsWithoutIt)
{
    Make("10p", "MaxOccupancy=0.1");
    TcpPackets flow;
    Send(flow, 1);
    flow.dsField = 0;
    Send(flow, 9);
    EXPECT_EQ(disc->GetStats().nTotalDroppedPackets, 0U);
}

TEST_P(Marker, LogsWhichFlowItMarkedAndWhy)
{
    Make("20019B");
    const std::string component = GetParam().substr(5);
    LogComponentEnable(component.c_str(), LOG_LEVEL_INFO);
    const std::string log = ErrorsOf([this] { Project(); });
    LogComponentDisable(component.c_str(), LOG_LEVEL_INFO);
    EXPECT_EQ(log,
              "0.150000000 s " + component +
                  ": marked, at a backlog of 9020 B, the flow from port 2 to 80 (window 6 packets, "
                  "RTT 109 ms): Projected overflow\n");
}

TEST(SegmentReader, TakesASegmentInFragmentsToArriveWithTheLast)
{
    SegmentReader reader;
    EXPECT_EQ(reader.Read(*TcpPackets{1, false, 2, 6, true}.Next(1500)).bytes, 0U);
    EXPECT_FALSE(reader.Read(*LastFragment(1, 1)).segment) << "it is of another segment";
    const auto whole = reader.Read(*LastFragment(1));
    EXPECT_EQ(whole.bytes, 1532U);
    EXPECT_EQ(whole.segment.value().payloadBytes, 1472U);
    EXPECT_EQ(whole.segment->ecn, EcnField::CE);
    EXPECT_EQ(whole.segment->connection, ReadTcpSegment(*TcpPackets{}.Next())->connection);
    EXPECT_FALSE(reader.Read(*LastFragment(1)).segment) << "a copy";
}

TEST(ResponseTimer, TakesTheMedianTimeFromAMarkToCwrOrFromADropToItsRepair)
{
    EcnSegment data;
    EcnSegment cwr;
    cwr.cwr = true;
    ResponseTimer timer;
    EXPECT_FALSE(timer.Arrive(cwr, 1));
    timer.MarkLeft(2, 1);
    EXPECT_FALSE(timer.Arrive(data, 2.125));
    EXPECT_EQ(timer.Arrive(cwr, 2.5), 0.5);
    timer.MarkLeft(2.75, 0.875); // too soon after the last
    EXPECT_FALSE(timer.Arrive(cwr, 2.875));
    timer.MarkLeft(4, 0.5);
    EXPECT_EQ(timer.Arrive(cwr, 4.25), 0.25);
    timer.Dropped(1000, 5);
    EXPECT_FALSE(timer.Arrive(data, 5.0625));
    data.sequence = 1000;
    EXPECT_EQ(timer.Arrive(data, 5.125), 0.25);
}

TEST(FlowEstimator, OnlyAnRttThatIsInDoubtIsCorrected)
{
    using Timing = HandshakeTable::Timing;
    const std::tuple<std::optional<Timing>, double, double> cases[] = {
        {Timing{1, 0, true}, 0.25, 0.25}, // a server that paused
        {Timing{0.125, 0, true}, 0.25, 0.125},
        {Timing{1, 0, false}, 0.25, 1}, // a client answers at once
        {std::nullopt, 0.5, 0.5}};
    for (const auto& [handshake, response, rtt] : cases)
    {
        FlowEstimator flow({}, handshake);
        flow.CorrectRtt(response);
        EXPECT_DOUBLE_EQ(flow.Rtt(), rtt);
    }
}

TEST(FlowEstimator, AFlowIsStubbornWhileSignalsDoNotLowerItsWindow)
{
    FlowEstimator flow({}, HandshakeTable::Timing{1, 0});
    int round = 0;
    const auto signalThrice = [&](int windowAfter) {
        for (int n = 0; n < 3; n++)
        {
            for (const int window : {20, windowAfter, 20})
            {
                for (int packet = 0; packet < window; packet++)
                {
                    flow.Arrive({}, round, 0);
                }
                if (round++ % 3 == 0)
                {
                    flow.Signal(round - 1);
                }
            }
        }
        return flow.IsStubborn();
    };
    EXPECT_FALSE(signalThrice(14)); // as Cubic
    EXPECT_TRUE(signalThrice(19));
    EXPECT_FALSE(signalThrice(10));
}

TEST(MarkerWarnings, NameAClassWithoutEcnBesideOneWithIt)
{
    MarkerWarnings warnings;
    const std::string text = ErrorsOf([&] {
        for (int n = 0; n < 3000; n++)
        {
            warnings.Arrived(3, true, 0);
            warnings.Arrived(0, false, 0);
        }
    });
    EXPECT_EQ(std::count(text.begin(), text.end(), '\n'), 1);
    EXPECT_NE(text.find("class 1's"), std::string::npos);
    EXPECT_NE(text.find("SetDscpOfPort"), std::string::npos);
}

TEST_P(Marker, WarnsOnceOfLossesThatLastButNotOfThoseAtTheStart)
{
    for (const int seconds : {8, 22})
    {
        Make("10p");
        TcpPackets flow;
        const std::string text = ErrorsOf([&] {
            for (int n = 0; n < 4 * 22; n++)
            {
                for (int burst = 0; burst < 5; burst++)
                {
                    Send(flow, n < 4 * seconds ? 11 : 10);
                    Drain();
                }
                Wait(MilliSeconds(250));
            }
        });
        EXPECT_EQ(std::count(text.begin(), text.end(), '\n'), seconds == 8 ? 0 : 1);
        EXPECT_EQ(text.find("BBR") == std::string::npos, seconds == 8);
    }
}

TEST_P(Marker, WarnsAlsoIfWhatIsLostIsAFirstFragment)
{
    Make("15500B"); // room for ten segments, and for the end of an eleventh
    const std::string text = ErrorsOf([&] {
        for (int burst = 0; burst < 440; burst++)
        {
            const uint32_t id = 1 + burst % 2;
            for (int n = 0; n < 11; n++)
            {
                disc->Enqueue(TcpPackets{id, false, 2, 6, true}.Next(1500));
                disc->Enqueue(LastFragment(id));
            }
            Drain();
            Wait(MilliSeconds(50));
        }
    });
    EXPECT_NE(text.find("keeps being lost"), std::string::npos);
}

TEST_P(Marker, WarnsAlsoIfWhatIsLostIsPushedOutAndOfSmallFlows)
{
    Take(MakeDisc("jobs", {{"Regulator", GetParam()}, {"MaxSize", "10p"}}));
    const std::string text = ErrorsOf([&] {
        for (uint32_t burst = 0; burst < 440; burst++)
        {
            for (uint32_t n = 0; n < 10; n++)
            {
                disc->Enqueue(TcpPackets{10 * burst + n}.Next(100));
            }
            disc->Enqueue(MakePacket(0));
            Drain();
            Wait(MilliSeconds(50));
        }
    });
    EXPECT_EQ(disc->GetStats().nTotalDroppedPacketsAfterDequeue, 440U);
    EXPECT_NE(text.find("keeps being lost"), std::string::npos);
}

} // namespace
} // namespace ns3::test
