// SPDX-License-Identifier: GPL-2.0-only

#include "trace-testing.h"

#include "ns3/ipv4-header.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/qos-bench.h"
#include "ns3/qos-monitor.h"
#include "ns3/qos-trace-file.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::test
{
namespace
{

using namespace detail;
using Trace = TraceTest;

TEST_F(Trace, GivesTheBenchEachPacketAtItsTimeAndInItsClass)
{
    // At 1 Mbps, 1000 bytes take 8 ms: the second packet waits for 6, and the third for 12.
    const QosTrace trace(Write("time,size,class\n7,1000,1\n7.002,1000,6\n7.004,500,2\n"));
    QosBench bench(trace.CreateDisc(PerHopQosHelper("fifo")), DataRate("1Mbps"));
    bench.AddSource(trace.MakeSource(bench.GetQueueDisc()));
    QosMonitor monitor;
    monitor.Watch(bench.GetQueueDisc());
    Simulator::Run();
    std::ostringstream unread;
    monitor.Finish(unread);

    const auto totals = monitor.GetTotals();
    EXPECT_EQ(trace.GetDuration(), MilliSeconds(4));
    ASSERT_EQ(totals.size(), 6U);
    EXPECT_NEAR(totals[5].meanDelaySeconds, 0.006, 1e-8);
    EXPECT_NEAR(totals[1].meanDelaySeconds, 0.012, 1e-8);
    EXPECT_EQ(totals[1].sentBytes, 500U);
}

TEST_F(Trace, ReadsTheCaptureOfAPointToPointDevice)
{
    {
        NodeContainer nodes;
        nodes.Create(2);
        PointToPointHelper link;
        const Ptr<NetDevice> device = link.Install(nodes).Get(0);
        link.EnablePcap(m_path, device, false, true);
        Ipv4Header header;
        header.SetDscp(Ipv4Header::DSCP_AF31);
        header.SetPayloadSize(480);
        const auto packet = Create<Packet>(480);
        packet->AddHeader(header);
        device->Send(packet, device->GetBroadcast(), 0x0800);
    }
    Simulator::Destroy(); // closes the file

    TraceFile file(m_path);
    const TraceRecord record = file.GetReader().Next().value_or(TraceRecord{});
    EXPECT_EQ(record.bytes, 500U);
    EXPECT_EQ(record.label, 26U);
}

TEST_F(Trace, RulesGoBeforeCodePointsAndSeeThePayload)
{
    const std::string rtp = "\x80";
    Write(
        Pcap(RAW_IP, {Udp(200, 0, 5004, rtp), Udp(300, 0, 5004), Udp(400, 46, 9), Udp(500, 0, 9)}));
    const std::string classified = "0/200/2 10/300/6 20/400/1 30/500/6 ";
    const std::string warning = "no code point or rule leads to class 4, 5 of 6";
    const std::string rules = "2=udp[8] = 0x80;6=port 5004";
    const std::string replay = Replay({"--class=" + rules});
    EXPECT_EQ(replay.substr(0, classified.size()), classified);
    EXPECT_NE(replay.find(warning), std::string::npos);
    EXPECT_EQ(Replay({"--set=ClassRules=" + rules, "--disc=jobs"}), classified);
    EXPECT_NE(Replay({"--class=2=tcp"}).find("'2=tcp' takes no packet"), std::string::npos);
}

TEST_F(Trace, RulesWorkOnAnExportOrSayWhatTheyCannotSee)
{
    Write(
        "time,size,dscp,src,dst,proto,sport,dport\n0,100,0,192.0.2.1,192.0.2.2,17,1,5004\n"
        "0.001,200,0,2001:db8::1,2001:db8::2,udp,1,5004\n0.002,300,0,192.0.2.1,192.0.2.2,6,1,5004\n"
        "0.003,400,0,192.0.2.3,192.0.2.2,6,1,80\n");
    EXPECT_EQ(Replay({"--class=1=udp port 5004", "--filter=not host 192.0.2.3"}),
              "0/100/1 1/200/1 2/300/4 ");
    Write("time,size,dscp\n0,100,46\n0.001,200,0\n");
    EXPECT_NE(Replay({"--filter=not port 53"}).find("the rules cannot see: 2"), std::string::npos);
}

TEST_F(Trace, WarnsOfASingleClass)
{
    Write(Pcap(RAW_IP, {Udp(200, 26), Udp(300, 26)}));
    EXPECT_NE(Replay({}).find("a single class, class 2"), std::string::npos);
}

TEST_F(Trace, WarnsOfBothDirectionsUntilOneIsFiltered)
{
    std::string reply = Udp(300, 46);
    std::swap_ranges(&reply[12], &reply[16], &reply[16]);
    Write(Pcap(RAW_IP, {Udp(200, 46), reply, Udp(400, 0)}));
    EXPECT_NE(Replay({}).find("--filter 'src host 192.0.2.1'"), std::string::npos);
    EXPECT_EQ(Replay({"--filter=src host 192.0.2.1"}), "0/200/1 20/400/4 ");
    EXPECT_REFUSAL(Load({"--filter=tcp"}), "no packet passes");
}

TEST_F(Trace, WarnsOfPacketsSeenTwiceUntilAnInterfaceIsPicked)
{
    const auto cooked = [](uint32_t interface, uint32_t type) {
        return Be(0x0800, 2) + Be(0, 2) + Be(interface, 4) + Be(1, 2) + Be(type, 1) +
               std::string(9, 0);
    };
    std::vector<std::string> frames;
    for (std::string packet : {Udp(200, 46), Udp(900, 0)})
    {
        frames.push_back(cooked(2, 0) + packet);
        packet[12] = 10; // NAT
        frames.push_back(cooked(7, 4) + packet);
    }
    Write(Pcap(276, frames));
    const std::string both = Replay({});
    EXPECT_NE(both.find("twice: 2, first at packet 2"), std::string::npos);
    EXPECT_NE(both.find("--interface 2 or --interface 7"), std::string::npos);
    for (const char* option : {"--interface=7", "--interface=in"})
    {
        EXPECT_EQ(Replay({option}), "0/200/1 20/900/4 ");
    }
    Write(Pcap(RAW_IP, {Udp(200, 46)}));
    EXPECT_REFUSAL(Load({"--interface=0"}), "does not tell its interface");
}

TEST_F(Trace, CutsOffloadedPacketsIntoSegmentsThatRepeatTheHeaders)
{
    // TCP with timestamps has 52 bytes of headers, which leave 1448 for data.
    const auto tcp = [](uint32_t dataBytes) {
        std::string packet = Udp(52 + dataBytes, 0);
        packet.replace(2, 2, Be(0, 2));
        packet[9] = 6;
        packet[32] = '\x80';
        return packet;
    };
    Write(Pcap(RAW_IP, {tcp(2 * 1448 + 100), Udp(28 + 1472 + 1, 46)}));
    EXPECT_NE(Replay({}).find("up to 3048, which look like offload"), std::string::npos);
    EXPECT_EQ(Replay({"--mtu=1500"}), "0/1500/4 0/1500/4 0/152/4 10/1500/1 10/29/1 ");

    Write(Pcap(RAW_IP, {tcp(8 * 8948), Udp(100, 46)}));
    EXPECT_REFUSAL(Load({}), "packet 1: [^;]*71636 bytes[^;]*;[^;]*--mtu 1500");
    std::string segments;
    for (int n = 0; n < 8; n++)
    {
        segments += "0/9000/4 ";
    }
    EXPECT_EQ(Replay({"--mtu=9000"}), segments + "10/100/1 ");
}

TEST_F(Trace, MergesFilesInClassesOfTheirOwnAndScalesTheLoad)
{
    Write("time,size,dscp\n5.000,100,0\n5.020,101,0\n");
    const std::string second =
        "--trace=" + Write("time,size,dscp\n5.030,200,0\n5.040,201,26\n", "second");
    EXPECT_EQ(Replay({second, "--file-classes=1,-"}), "0/100/1 0/200/4 10/201/2 20/101/1 ");
    EXPECT_EQ(Replay({second, "--file-classes=2,1", "--same-clock", "--scale=2"}),
              "0/100/2 10/101/2 15/200/1 20/201/1 ");
    EXPECT_REFUSAL(Load({second, "--file-classes=1"}), "each of the 2 traces");
    EXPECT_REFUSAL(Load({second, "--file-classes=1,0"}), "from 1 to 64");
    EXPECT_REFUSAL(Load({"--scale=0"}), "out of range");
    EXPECT_REFUSAL(Load({"--mtu=40"}), "out of range");
}

TEST_F(Trace, WarnsOfFilesThatSeemNotToShareAClock)
{
    Write("time,size,dscp\n0,100,46\n");
    const std::string second = "--trace=" + Write("time,size,dscp\n1700000000,200,0\n", "second");
    EXPECT_NE(Replay({second, "--same-clock"}).find("second: warning: it begins over a day after"),
              std::string::npos);
    EXPECT_EQ(Replay({second}), "0/100/1 0/200/4 ");
}

TEST_F(Trace, FqCoDelSeesTheFlows)
{
    Write(Pcap(RAW_IP,
               {Udp(200, 0, 1), Udp(200, 0, 2), Udp(200, 0, 1), Udp6(200, 0, 1), Udp6(200, 0, 2)}));
    const QosTrace trace(m_path);
    QosBench bench(trace.CreateDisc(PerHopQosHelper("ns3::FqCoDelQueueDisc")), DataRate("1Mbps"));
    const Ptr<QueueDisc> disc = bench.GetQueueDisc();
    bench.AddSource(trace.MakeSource(disc));
    trace.RunUntilEmpty(disc, DataRate("1Mbps"));
    EXPECT_EQ(disc->GetNQueueDiscClasses(), 4U);
    EXPECT_EQ(disc->GetStats().nTotalReceivedBytes, 1000U);
}

TEST_F(Trace, ASpoolReplaysLikeItsSourceWhichItOutlives)
{
    const std::string spool = m_folder + "/spool";
    const std::string rules = "--set=ClassRules=1=udp[8] = 0x80;2=port 5004";
    Write(Pcap(RAW_IP, {Udp(200, 0, 5004, "\x80"), Udp6(300, 26), Udp(2000, 0, 5004)}));
    const std::string direct = Replay({rules, "--spool=" + spool});
    std::filesystem::rename(spool, m_path);
    EXPECT_EQ(Replay({rules}), direct);
    EXPECT_EQ(Replay({rules, "--filter=less 300", "--scale=0.5"}).substr(0, 17),
              "0/200/1 20/300/2 ");

    const std::string whole = Slurp(m_path);
    Write(whole.substr(0, whole.size() - 1));
    EXPECT_REFUSAL(Load({}), "the spool is cut off");
    Write(std::string(whole).replace(8, 1, "\2"));
    EXPECT_REFUSAL(Load({}), "a spool of version 2");
}

TEST_F(Trace, ASpoolOverwritesNoOtherFileAndIsWholeOrAbsent)
{
    const std::string csv = "time,size,dscp\n0,100,0\n2,100,0\n4,big,0\n";
    Write(csv);
    EXPECT_REFUSAL(Load({"--spool=" + m_path}), "is not overwritten");
    EXPECT_REFUSAL(Load({"--spool=" + m_folder + "/spool"}), "line 4");
    EXPECT_EQ(Slurp(m_path), csv);
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(m_folder), {}), 1);
}

TEST_F(Trace, TellsItsRatesItsClassesAndItsLargestFlows)
{
    // 4000 bytes in 2 s, of which 2500 in the first tenth of a second.
    Write("time,size,dscp,src,dst,proto,sport,dport\n0,1000,46,192.0.2.1,192.0.2.2,udp,1,2\n"
          "0.05,1500,0,192.0.2.3,192.0.2.2,tcp,3,4\n2,1500,0,192.0.2.3,192.0.2.2,tcp,3,4\n");
    const std::string rule =
        "src 192.0.2.3 and dst 192.0.2.2 and tcp and src port 3 and dst port 4";
    const std::string said = Replay({"--describe", "--out=" + m_folder, "--set=Classes=2"});
    EXPECT_NE(said.find("in 2 s; mean 0.016 Mbps, peak 0.200 Mbps"), std::string::npos);
    const auto rowsOf = [this](const std::string& name) {
        const std::string text = Slurp(m_folder + "/trace-" + name + ".csv");
        return text.substr(text.find('\n') + 1);
    };
    EXPECT_EQ(rowsOf("summary"), "3,4000,2,16000,200000,0.1\n");
    EXPECT_EQ(rowsOf("classes"), "1,1,1000,0.25,4000,80000\n2,2,3000,0.75,12000,120000\n");
    const std::string largest = "2,tcp,192.0.2.3,3,192.0.2.2,4,2,3000,0.75,12000," + rule;
    EXPECT_EQ(rowsOf("flows").substr(0, largest.size()), largest);
    EXPECT_EQ(Replay({"--class=3=" + rule}), "0/1000/1 50/1500/3 2000/1500/3 ");
}

TEST_F(Trace, CountsALargeFlowExactlyAmongMoreFlowsThanItRemembers)
{
    std::string csv = "time,size,dscp,proto,sport,dport\n";
    for (int port = 1; port <= 20000; port++)
    {
        csv += Concat("0,100,0,udp,", port % 1000 == 0 ? 1000 : port, ",9\n");
    }
    Write(csv);
    Load({"--describe", "--out=" + m_folder, "--set=Classes=1"});
    EXPECT_NE(
        Slurp(m_folder + "/trace-flows.csv").find("rule\n1,udp,0.0.0.0,1000,0.0.0.0,9,20,2000,"),
        std::string::npos);
}

TEST_F(Trace, ChoosesAboutAHundredWindows)
{
    const QosTrace trace(Write("time,size,class\n0,100,1\n43,100,1\n"));
    EXPECT_EQ(trace.ChooseWindow(DataRate("1Mbps")), MilliSeconds(500));
    EXPECT_EQ(trace.ChooseWindow(DataRate("1Mbps"), MilliSeconds(3)), MilliSeconds(3));
    EXPECT_REFUSAL(trace.ChooseWindow(DataRate("1Mbps"), MicroSeconds(1)), "at least 0.0005s");
}

TEST_F(Trace, RefusesWhatCannotBeReplayed)
{
    EXPECT_REFUSAL(QosTrace{m_path}, "No such file");
    EXPECT_REFUSAL(QosTrace{::testing::TempDir()}, "a folder");
    EXPECT_REFUSAL(QosTrace{Write("time,size,class\n")}, "no IP packets");
    EXPECT_REFUSAL(QosTrace{Write("PK\3\4")}, "save the sheet as CSV");
    EXPECT_REFUSAL(QosTrace{Write(std::string("snoop\0\0\0", 8))}, "another format.*editcap");
    const QosTrace trace(Write("time,size,class\n0,100,3\n"));
    EXPECT_REFUSAL(trace.CreateDisc(MakeHelper("brd", {{"LossBounds", "1%,-"}})),
                   "class 3, but the service has 2 classes");
}

} // namespace
} // namespace ns3::test
