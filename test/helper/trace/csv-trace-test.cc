// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/qos-csv-trace.h"
#include "ns3/qos-refusal.h"
#include "ns3/qos-trace-flows.h"
#include "ns3/qos-trace-order.h"

#include <gtest/gtest.h>

namespace ns3::test
{
namespace
{

using namespace detail;

/// \return each packet as "nanoseconds/bytes/label ", then any warnings; or the error
std::string
Read(const std::string& csv)
{
    std::istringstream in(csv);
    try
    {
        const auto reader = ReadCsvTrace(in);
        OrderedTrace trace(*reader);
        std::optional<int64_t> origin;
        std::string packets;
        while (const auto record = trace.Next())
        {
            origin = origin.value_or(record->nanoseconds);
            packets +=
                Concat(record->nanoseconds - *origin, "/", record->bytes, "/", +record->label, " ");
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
             "time,size,dscp\n28/02/2026 23:59:59.9,100,46\n01/03/2026 00:00:00.15,1500,0\n",
             "time,size,dscp\n2/28/26 11:59:59.9 PM,100,46\n3/1/26 12:00:00.15 AM,1500,0\n",
             "time,size,dscp\n01/03/2026 14:05:09,100,46\n01/03/2026 14:05:09.25,1500,0\n",
             "time;size;dscp\n01.03.2026 23:59:59,9;100;46\n02.03.2026 00:00:00,15;1500;0\n",
             "time,size,dscp\n2026/02/28 23:59:59.9,100,46\n1 Mar 2026 00:00:00.15,1500,0\n",
             "time,size,dscp\n1.5,100,46\n1.75,1500,0\nTotal,1600,46\n",
             "Time and size of packets\ntime,size,dscp\n,-,-\n1.5,100,46\n1.75,1500,0\n",
             "time,size,dscp\n[ms],[bytes],-\n1500,100,46\n1750,1500,0\n",
             "time_ms,size,dscp\n-,-,-\n1500,100,46\n1750,1500,0\n",
             "time,size,tos\n1.5,100,0xb9\n1.75,1500,2\n",
             "TIME,SIZE,TOS\n1.5,100,0XB9\n1.75,1500,2\n",
             "Packets by time size and class\ntime,size,dscp\n1.5,100,46\n1.75,1500,0\n",
             "Time and size\n2026-03-01 at 14:05\ntime,size,dscp\n1.5,100,46\n1.75,1500,0\n",
             "# time size dscp flow\n\n1.5e+00 1.0e+02 4.6e+01 1\n1.75 1500 0 1\n",
             "# time size dscp\ntime,size,dscp\n1.5,100,46\n1.75,1500,0\n",
             "# time size dscp\n1 1.5 100 46\n2 1.75 1500 0\n",
             ("time ip.len ipv6.plen ip.dsfield.dscp ipv6.tclass.dscp\n"
              "1.5 100  46 \n1.75  1460  0\n"),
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
        {"Time and size\ntime,size\n\n1,big\n", "line 4: 'big' is not a packet size"},
        {"time,size\n1/2/2026 23:59:59,100\n2/2/2026 0:00:00,100\n",
         "line 3: '2/2/2026 0:00:00' is ambiguous"},
        {"time,size\n2026-02-30 0:00:00,100\n", "line 2: '2026-02-30 0:00:00' is not a time"},
        {"time;size\n1:59:59 CET;100\n3:00:00 CEST;100\n", "line 3: '3:00:00 CEST' is in another"},
        {"time,ip.len,ip.dsfield.dscp,ipv6.plen\n1,60,40,46,0,\n", "line 2: 6 cells"},
        {"time,ip.len,ip.dsfield.dscp,ip.src,ip.dst\n1,60,40,46,0,,\n", "line 2: 7 cells"},
        {"time,size\n1,100\ntime,size,dscp\n2,100,0\n", "line 3: 3 cells"},
        {"time size\n1 100\nsize time\n100 2\n", "line 3: 'size' is not a time"},
        {"time,size,class\ns,bits,-\n1,800,1\n", "line 2: 's' is not a time"},
        {start + "soon,100,1\n", "line 4: 'soon' is not a time"},
        {start + "nan,100,1\n", "line 4: 'nan' is not a time"},
        {start + "1e30,100,1\n", "line 4: '1e30' is too large"},
        {start + "\"1,600\",100,1\n", "line 4: '1,600' is ambiguous"},
        {start + "2,-100,1\n", "line 4: '-100' is not a packet size"},
        {start + "2,19,1\n", "line 4: '19' is not a packet size"},
        {start + "2,1000001,1\n", "line 4: '1000001' is not a packet size"},
        {start + "2,100.5,1\n", "line 4: '100.5' is not a packet size"},
        {start + "2,40.000,1\n", "line 4: '40.000' may hold decimals or thousands"},
        {start + "2,100,0\n", "line 4: '0' is not a class"},
        {start + "2,100,65\n", "line 4: '65' is not a class"},
        {start + "2,100\n", "line 4: no value for class"},
        {start + "2,5,100,1\n", "line 4: 4 cells, but the header has 3"},
        {start + "\"2,100,1\n3,100,1\n", "line 4: a quote is not closed"},
        {start + "0.4,100,1\n", "line 4: time runs backwards by 1.1 s"},
        {start + std::string(70000, '1'), "line 4: too long"},
        {"time,size,dscp\n1,100,AF99\n", "line 2: 'AF99'"},
        {"time,size,dscp\n1,100,64\n", "line 2: '64'"},
    });
}

TEST(CsvTrace, WarnsOfWhatItMendsOrLeavesOut)
{
    ExpectBeginnings({
        {"time,size,class\n1,100,1\n0,200,2\n1,300,3\n",
         "0/200/1 1000000000/100/0 1000000000/300/2 warning: packets up to a second out of order"},
        {"time,size\n1,100\n", "0/100/0 warning: no class or dscp column"},
        {"time,payload_length,dscp\n1,100,0\n", "0/140/0 warning: the column 'payload_length'"},
        {"time,ipv6.plen,dscp\n1,0,0\n", "0/40/0 warning: rows with an IPv6 payload length of 0"},
        {"time,ip.len,ip.dsfield.dscp,ipv6.tclass.dscp\n1,100,0,46\n",
         "0/100/0 warning: rows with IPv4 and IPv6"},
        {"time,size,dscp\n46082.5,100,0\n46082.50001,100,0\n",
         "0/100/0 10000/100/0 warning: the times are taken as seconds"},
        {"frame.time_relative,ip.len,ip.dsfield.dscp\n0,,\n1,100,46\n",
         "0/100/46 warning: rows left out for want of an IP length or a DSCP: 1, first at line 2"},
        {"Time,Length,DSCP\n1,114,EF\n", "0/114/46 warning: the column 'Length' is taken as"},
        {"time,size,class,dscp\n1,100,2,46\n", "0/100/1 warning: the column 'dscp' is not used"},
    });
}

TEST(CsvTrace, WarnsOfTimesThatASpreadsheetHasRounded)
{
    const auto warns = [](const std::string& first, const std::string& second) {
        return Read(Concat("time,size,dscp\n", first, ",100,0\n", second, ",100,0\n"))
                   .find("whole seconds") != std::string::npos;
    };
    for (const char* time : {"1700000000", "1.7E+09", "2026-03-01 14:05:09", "14:05:09"})
    {
        EXPECT_TRUE(warns(time, time)) << time;
    }
    EXPECT_FALSE(warns("1700000000", "1700000001"));
    EXPECT_FALSE(warns("1700000000.5", "1700000000.5"));
    EXPECT_FALSE(warns("2", "2")); // a burst made by hand
}

TEST(CsvTrace, TakesTheOuterHeaderOfATunnel)
{
    const std::string header =
        "frame.time_epoch\tip.len\tipv6.plen\tip.dsfield.dscp\tipv6.tclass.dscp\n";
    EXPECT_EQ(Read(header + "1\t300\t300\t10\t46\n"), "0/340/46 "); // IPv4 in IPv6
    EXPECT_EQ(Read(header + "1\t360\t300\t10\t46\n"), "0/360/10 "); // IPv6 in IPv4
    // An ICMP error that quotes the latter
    EXPECT_EQ(Read(header + "1\t96,360\t300\t48,10\t46\n"), "0/96/48 ");
    EXPECT_NE(Read(header + "1\t96\t1000\t48\t46\n").find("inner header"), std::string::npos);
}

TEST(CsvTrace, KeepsAddressesProtocolAndPorts)
{
    const auto flowOf = [](const std::string& csv) {
        std::istringstream in(csv);
        return RuleFor(ReadCsvTrace(in)->Next().value_or(TraceRecord{}).endpoints);
    };
    const std::string header = "frame.time_epoch\tip.len\tipv6.plen\tip.src\tip.dst\tipv6.src\t"
                               "ipv6.dst\tip.proto\tipv6.nxt\tudp.srcport\tudp.dstport\n";
    const std::string hosts = "src 192.0.2.1 and dst 192.0.2.2 and ";
    EXPECT_EQ(flowOf(header + "1\t99\t\t192.0.2.1\t192.0.2.2\t\t\t17\t\t5\t6\n"),
              hosts + "udp and src port 5 and dst port 6");
    EXPECT_EQ(
        flowOf(header + "1\t99\t99\t192.0.2.1\t192.0.2.2\t2001:db8::1\t2001:db8::2\t17\t4\t5\t6\n"),
        "src 2001:db8::1 and dst 2001:db8::2 and proto 4");
    EXPECT_EQ(flowOf("time;size;Source;Destination;Protocol;Src Port;Dst Port\n"
                     "1;99;192.0.2.1;192.0.2.2;TCP;5;6\n"),
              hosts + "tcp and src port 5 and dst port 6");
}

TEST(CsvTrace, SaysSoWhenAPacketIsTooLateToBeSorted)
{
    std::string csv = "time,size,dscp\n";
    for (std::size_t n = 0; n < OrderedTrace::MAX_HELD; n++)
    {
        csv += "1.5,100,0\n";
    }
    EXPECT_NE(Read(csv + "1,200,0\n").find("which arrive late: 1"), std::string::npos);
}

} // namespace
} // namespace ns3::test
