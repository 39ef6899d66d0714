// SPDX-License-Identifier: GPL-2.0-only

#include "trace-testing.h"

#include <array>
#include <boost/algorithm/hex.hpp>
#include <map>

namespace ns3::test
{
namespace
{

using Capture = TraceTest;

/// What most of the files below hold.
constexpr const char* TWO_PACKETS = "0/200/1 10/900/4 ";

std::string
Hex(const std::string& digits)
{
    return boost::algorithm::unhex(digits);
}

std::string
Ethernet(const std::string& typeAndMore)
{
    return Hex("42005e00530200005e005301" + typeAndMore);
}

/// \return an IEEE 802.11 header up to its sequence number
std::string
Wifi(const std::string& frameControl)
{
    return Hex(frameControl) + std::string(22, 'a');
}

TEST_F(Capture, RulesSeeTheIpPacketBehindEachLinkHeader)
{
    const std::string snap = Hex("aaaa030000000800");
    const std::string label = Ethernet("884700010140");
    const std::vector<std::pair<uint32_t, std::string>> links{
        {RAW_IP, ""},
        {1, Ethernet("0800")},
        {1, Ethernet("88a800058100000686dd")},
        {1, Ethernet("88470001004000020140")},
        {1, label + Ethernet("0800")}, // a pseudowire, whose address begins as IPv4 does
        {1, label + Be(0, 4) + Ethernet("810000050800")},
        {1, Ethernet("88641100000105000021")},
        {1, Ethernet("0500") + snap},
        {113, std::string(14, 'a') + Hex("0800")},
        {276, Hex("0800") + std::string(18, 'a')},
        {9, Hex("0021")},
        {9, Hex("21")},
        {9, Hex("ff03028100010140")},
        {50, Hex("ff030057")},
        {50, Hex("0f000800")},
        {104, Hex("8f000800")},
        {0, Hex("02000000")},
        {105, Wifi("0801") + snap},
        {105, Wifi("8883") + std::string(6 + 2 + 4, 0) + snap}, // four addresses, QoS, HT control
        {127, Hex("000009000200000020") + Wifi("8801") + Be(0, 2 + 2) + snap}, // padded
    };
    for (const auto& [link, header] : links)
    {
        Write(Pcap(link, {header + Udp(200, 0, 5004), header + Udp6(900, 0)}, 128));
        EXPECT_EQ(Replay({"--class=1=udp port 5004"}), TWO_PACKETS) << link << " " << header.size();
    }
}

TEST_F(Capture, GivesEachPacketOfAWifiAggregate)
{
    const auto subframe = [](const std::string& ip) {
        return std::string(12, 'a') + Be(8 + ip.size(), 2) + Hex("aaaa030000000800") + ip;
    };
    const std::string frame =
        Wifi("8801") + Hex("8000") + subframe(Udp(201, 46)) + Be(0, 1) + subframe(Udp(900, 0));
    Write(Pcap(105, {frame}));
    EXPECT_EQ(Replay({}), "0/201/1 0/900/4 ");
    Write(Pcap(105, {frame}, 128));
    EXPECT_REFUSAL(Load({}), "capture whole frames");
}

TEST_F(Capture, TellsOtherProtocolsFromCapturesThatAreTooShort)
{
    const std::string ip = Ethernet("0800");
    Write(Pcap(1,
               {ip + Udp(200, 46),
                ip + Udp(900, 0),
                Ethernet("08060001"),
                "runt",
                Ethernet("884700010140") + Ethernet("08060001")}));
    EXPECT_NE(Replay({}).find("valid IP header: 3, first at packet 3"), std::string::npos);
    Write(Pcap(1, {ip + Udp(200, 46)}, 15));
    EXPECT_REFUSAL(Load({}), "only 15 bytes were captured");
    Write(Pcap(105, {Wifi("0841") + std::string(100, 'x')}));
    EXPECT_REFUSAL(Load({}), "no IP packets.*encrypted");
}

TEST_F(Capture, TakesTheFramesLengthWhereOffloadLeavesThatOfIpv6AtZero)
{
    const std::string ip = Ethernet("86dd");
    const std::string padded = Udp6(40, 46) + std::string(6 + 4, 0); // with Ethernet's checksum
    Write(Pcap(1, {ip + padded, ip + Udp6(48 + 2 * 1452, 0).replace(4, 2, Be(0, 2))}, 128));
    EXPECT_EQ(Replay({"--mtu=1500"}), "0/40/1 10/1500/4 10/1500/4 ");
}

std::string
Block(uint32_t type, std::string body)
{
    body.resize((body.size() + 3) / 4 * 4);
    return Be(type, 4) + Be(body.size() + 12, 4) + body + Be(body.size() + 12, 4);
}

std::string
PacketBlock(uint32_t interface, uint64_t ticks, const std::string& frame)
{
    return Block(6,
                 Be(interface, 4) + Be(ticks, 8) + Be(frame.size(), 4) + Be(frame.size(), 4) +
                     frame);
}

TEST_F(Capture, EachInterfaceOfPcapngHasItsOwnLinkAndClock)
{
    const std::string section = Block(0x0a0d0d0a, Hex("1a2b3c4d00010000ffffffffffffffff"));
    const std::string ethernet = Block(1, Hex("000100000000ffff"));
    // Raw IP, with times in milliseconds, to which 5 s are added
    const std::string raw = Block(1, Hex("00650000000004000009000103000000000e0008") + Be(5, 8));
    const std::string first = PacketBlock(0, 7'000'000, Ethernet("0800") + Udp(200, 46));
    const std::string file = section + ethernet + raw + first + PacketBlock(1, 2010, Udp(900, 0));
    Write(file);
    EXPECT_EQ(Replay({}), TWO_PACKETS);
    EXPECT_EQ(Replay({"--interface=1", "--set=Classes=1"}), "0/900/1 ");
    Write(section + ethernet + first + section + raw + PacketBlock(0, 2010, Udp(900, 0)));
    EXPECT_EQ(Replay({}), TWO_PACKETS);

    Write(file + first.substr(0, 30));
    EXPECT_NE(Replay({}).find("cut off (truncated) at packet 3"), std::string::npos);
    Write(file + PacketBlock(2, 0, Udp(100, 0)));
    EXPECT_REFUSAL(Load({}), "packet 3: the pcapng file is damaged");
}

TEST_F(Capture, UnpacksEachCompressionAndNoticesDamage)
{
    // The CSV of TWO_PACKETS; for gzip in two members
    const std::map<std::string, std::string> files{
        {"gzip",
         "1f8b08000000000002032bc9cc4dd529ceac4ad549294e2ee032d0313230d03131e302009ca5fbe4"
         "180000001f8b080000000000020333d03330d4b13430d031e00200617f89010b000000"},
        {"bzip2",
         "425a68393141592653591da1b63d000010d9800010000575200e224c102000314d3231313106a7a8"
         "c464069cc280da1562c4c3ba2883d33e949f4df69f1772453850901da1b63d"},
        {"xz",
         "fd377a585a000004e6d6b4460200210116000000742fe5a301002274696d652c73697a652c647363"
         "700a302c3230302c34360a302e30312c3930302c300a00008b0ff60c56840c5700013b23612b53be"
         "1fb6f37d010000000004595a"},
        {"zstd",
         "28b52ffd045819010074696d652c73697a652c647363700a302c3230302c34360a302e30312c3930"
         "302c300a4c68fd04"},
    };
    for (const auto& [format, digits] : files)
    {
        std::string packed = Hex(digits);
        Write(packed);
        EXPECT_EQ(Replay({}), TWO_PACKETS) << format;
        Write(packed.substr(0, packed.size() - 6));
        EXPECT_REFUSAL(Load({}), "cut off") << format;
    }
    std::string wrongChecksum = Hex(files.at("gzip"));
    wrongChecksum[wrongChecksum.size() - 6] ^= 1;
    Write(wrongChecksum);
    EXPECT_REFUSAL(Load({}), "damaged");
}

TEST_F(Capture, MayComeThroughAPipe)
{
    std::array<int, 2> ends{};
    ASSERT_EQ(pipe(ends.data()), 0);
    const std::string file = Pcap(RAW_IP, {Udp(200, 46), Udp(900, 0)}, 64);
    ASSERT_EQ(write(ends[1], file.data(), file.size()), static_cast<ssize_t>(file.size()));
    close(ends[1]);
    m_path = detail::Concat("/dev/fd/", ends[0]);
    EXPECT_EQ(Replay({}), TWO_PACKETS);
    close(ends[0]);
}

} // namespace
} // namespace ns3::test
