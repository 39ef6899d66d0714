// SPDX-License-Identifier: GPL-2.0-only

#include "qos-testing.h"

#include "ns3/ipv4-header.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/qos-bench.h"
#include "ns3/qos-capture-frame.h"
#include "ns3/qos-csv-trace.h"
#include "ns3/qos-monitor.h"
#include "ns3/qos-trace-file.h"
#include "ns3/qos-trace.h"
#include "ns3/simulator.h"

#include <filesystem>
#include <fstream>
#include <unistd.h>

namespace ns3::test
{
namespace
{

using namespace detail;
using namespace std::string_literals;

/// \return each packet as "nanoseconds/bytes/label ", then any warnings; or the error
std::string
Read(const std::string& csv)
{
    std::istringstream in(csv);
    try
    {
        OrderedTrace trace(ReadCsvTrace(in));
        std::string packets;
        while (const auto record = trace.Next())
        {
            packets += Concat(record->nanoseconds, "/", record->bytes, "/", record->label, " ");
        }
        for (const std::string& warning : trace.GetWarnings())
        {
            packets += "warning: " + warning;
        }
        return packets;
    }
    catch (const InputError& error)
    {
        return error.what();
    }
}

void
ExpectBeginnings(const std::vector<std::pair<std::string, std::string>>& cases)
{
    for (const auto& [csv, beginning] : cases)
    {
        EXPECT_EQ(Read(csv).substr(0, beginning.size()), beginning) << csv.substr(0, 200);
    }
}

TEST(CsvTrace, ReadsLikeTheCleanFileHoweverItWasSaved)
{
    for (const char* csv : {
             "time,size,dscp\n1.5,100,46\n1.75,1500,0\n",
             "\xEF\xBB\xBFTime,Size,DSCP\r\n1.5,100,EF\r\n1.75,1500,be",
             "dscp;size;time\nef;100;1,5\nCS0;1.500;1,75\n",
             "sep=;\ntime;size;dscp;\n1,5;100;46;\n;;;\n1,75;1500;0;\n",
             "time\tsize\tdscp\n1.5\t100\t0x2e\n\n1.75\t1500.0\t0\n",
             "time  size dscp\n1.5   100  46\n1.75  1500 0\n",
             "B\xFCro, M\xE4rz\n\ntime (s),size (bytes),dscp\n1.5,100,46\n1.75,1500,0\n",
             "time,size,dscp\n\"1,5\",100,46\n\"1,75\",\"1,500\",0\n",
             "# a remark\ntime_ms, size, dscp\n1500, 100, 46\n# another\n1.75e3, 1500, 0\n",
             "time,size,dscp\n1.5,100,46\ntime,size,dscp\n1.75,1500,0\n",
             "note,time,size,dscp\n\"two\nlines, \"\"quoted\"\"\",1.5,100,46\n#2,1.75,1500,0\n",
             "time,size,dscp\n1700000000.000000001,100,46\n1700000000.250000001,1500,0\n",
             "time,size,dscp\n2026-02-28 23:59:59.9,100,46\n2026-03-01T01:00:00.15+01:00,1500,0\n",
             "time,size,dscp\n[ms],[bytes],-\n1500,100,46\n1750,1500,0\n",
             "time_ms,size,dscp\n-,-,-\n1500,100,46\n1750,1500,0\n",
             "time,size,tos\n1.5,100,0xb9\n1.75,1500,2\n",
             // tshark: IPv4 with a second header inside, and IPv6
             ("frame.time_epoch\tip.len\tipv6.plen\tip.dsfield.dscp\tipv6.tclass.dscp\n"
              "1.5\t100,72\t\t46,0\t\n1.75\t\t1460\t\t0\n"),
             ("\"No.\",\"Time\",\"Length\",\"Total Length\",\"DSCP\",\"Info\"\n"
              "\"1\",\"1.5\",\"114\",\"100\",\"Expedited Forwarding\",\"a, b\"\n"
              "\"2\",\"1.75\",\"1514\",\"1500\",\"Default\",\"\"\n"),
         })
    {
        EXPECT_EQ(Read(csv), "0/100/46 250000000/1500/0 ") << csv;
    }
}

TEST(CsvTrace, NamesTheLineAndTheCauseOfAFault)
{
    const std::string start = "time,size,class\n\n1.5,100,1\n";
    ExpectBeginnings({
        {"", "nothing in it"},
        {"1.5,100,1\n", "line 1: no header"},
        {"Title\ntime,class\n1,1\n", "line 2: no size column"},
        {"size,class\n100,1\n", "line 1: no time column"},
        {"time,size\n1,100\n", "line 1: no class or dscp column"},
        {"time,size,class\ns,bits,-\n1,800,1\n", "line 2: 's' is not a time"},
        {start + "soon,100,1\n", "line 4: 'soon' is not a time"},
        {start + "nan,100,1\n", "line 4: 'nan' is not a time"},
        {start + "1e30,100,1\n", "line 4: '1e30' is too large"},
        {start + "\"1,600\",100,1\n", "line 4: '1,600' is ambiguous"},
        {start + "2,-100,1\n", "line 4: '-100' is not a packet size"},
        {start + "2,19,1\n", "line 4: '19' is not a packet size"},
        {start + "2,65536,1\n", "line 4: '65536' is not a packet size"},
        {start + "2,100.5,1\n", "line 4: '100.5' is not a packet size"},
        {start + "2,40.000,1\n", "line 4: '40.000' may hold decimals or thousands"},
        {start + "2,100,0\n", "line 4: '0' is not a class"},
        {start + "2,100,65\n", "line 4: '65' is not a class"},
        {start + "2,100\n", "line 4: no value for class"},
        {start + "2,5,100,1\n", "line 4: 4 cells, but the header has 3"},
        {start + "\"2,100,1\n3,100,1\n", "line 4: a quote is not closed"},
        {start + "1.4,100,1\n", "line 4: time runs backwards by 0.1 s"},
        {start + std::string(70000, '1'), "line 4: too long"},
        {"time,size,dscp\n1,100,AF99\n", "line 2: 'AF99'"},
        {"time,size,dscp\n1,100,64\n", "line 2: '64'"},
    });
}

TEST(CsvTrace, WarnsOfWhatItMendsOrLeavesOut)
{
    ExpectBeginnings({
        {"time_us,size,class\n500,100,1\n0,200,2\n500,300,3\n",
         "0/200/1 500000/100/0 500000/300/2 warning: packets up to 1 ms out of order"},
        {"frame.time_relative,ip.len,ip.dsfield.dscp\n0,,\n1,100,46\n",
         "0/100/46 warning: rows left out for want of an IP length or a DSCP: 1, first at line 2"},
        {"Time,Length,DSCP\n1,114,EF\n", "0/114/46 warning: the column 'Length' is taken as"},
        {"time,size,class,dscp\n1,100,2,46\n", "0/100/1 warning: the column 'dscp' is not used"},
    });
}

TEST(CaptureFrame, FindsTheIpLengthAndDscpBehindEachLinkHeader)
{
    const std::string addresses(12, 'a');
    const std::vector<std::pair<LinkHeader, std::string>> links{
        {LinkHeader::NONE, ""},
        {LinkHeader::ETHERNET, addresses + "\x08\0"s},
        {LinkHeader::ETHERNET, addresses + "\x88\xa8\0\5\x81\0\0\6\x86\xdd"s},
        {LinkHeader::ETHERNET, addresses + "\x88\x47\0\1\0\x40\0\2\1\x40"s},
        {LinkHeader::ETHERNET, addresses + "\x88\x64\x11\0\0\1\5\0\0\x21"s},
        {LinkHeader::ETHERNET, addresses + "\5\0\xaa\xaa\3\0\0\0\x08\0"s},
        {LinkHeader::LINUX_COOKED, std::string(14, 'a') + "\x08\0"s},
        {LinkHeader::LINUX_COOKED_2, "\x08\0"s + std::string(18, 'a')},
        {LinkHeader::PPP, "\0\x21"s},
        {LinkHeader::PPP, "\xff\3\0\x57"s},
        {LinkHeader::BSD_LOOPBACK, "\2\0\0\0"s},
    };
    for (const auto& [link, header] : links)
    {
        for (const std::string& ip : {"\x45\xb9\x03\xe8"s, "\x6b\x90\0\0\x03\xc0"s})
        {
            const auto summary = ReadFrame(link, header + ip, 1100).value_or(IpSummary{0, 0});
            EXPECT_EQ(summary.bytes, 1000U) << header.size();
            EXPECT_EQ(summary.dscp, 46) << header.size();
        }
    }
}

TEST(CaptureFrame, TellsOtherProtocolsFromCapturesThatAreTooShort)
{
    const std::string addresses(12, 'a');
    EXPECT_FALSE(ReadFrame(LinkHeader::ETHERNET, addresses + "\x08\6\0\1"s, 60));
    EXPECT_FALSE(ReadFrame(LinkHeader::ETHERNET, "runt", 4));
    EXPECT_THROW(ReadFrame(LinkHeader::ETHERNET, addresses + "\x08\0\x45"s, 60), InputError);
}

TEST(CaptureFrame, TakesTheFramesLengthWhereOffloadLeftTheIpLengthZero)
{
    EXPECT_EQ(ReadFrame(LinkHeader::PPP, "\0\x21\x45\0\0\0"s, 9002).value_or(IpSummary{}).bytes,
              9000U);
    EXPECT_THROW(ReadFrame(LinkHeader::NONE, "\x45\0\0\0"s, 70000), InputError);
}

class Trace : public SimulationTest
{
  protected:
    void TearDown() override
    {
        std::filesystem::remove(m_path);
        SimulationTest::TearDown();
    }

    const std::string& Write(const std::string& content)
    {
        std::ofstream(m_path, std::ios::binary) << content;
        return m_path;
    }

    std::string m_path = Concat(::testing::TempDir(), "trace-", getpid());
};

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
    const TraceRecord record = file.GetPackets().Next().value_or(TraceRecord{});
    EXPECT_EQ(record.bytes, 500U);
    EXPECT_EQ(record.label, 26U);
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
    const QosTrace trace(Write("time,size,class\n0,100,3\n"));
    EXPECT_REFUSAL(trace.CreateDisc(MakeHelper("brd", {{"LossBounds", "1%,-"}})),
                   "class 3, but the service has 2 classes");
}

} // namespace
} // namespace ns3::test
