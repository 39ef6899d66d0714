// SPDX-License-Identifier: GPL-2.0-only

#ifndef RENO_H
#define RENO_H

#include "ns3/core-module.h"

namespace ns3
{

/**
 * Gives all later flows a TCP of the papers' time: NewReno without SACK or timestamps.
 * \param packetBytes the IP length of a full segment
 * \param windowPackets the most that a flow has in flight
 */
inline void
UseReno(uint32_t packetBytes, uint32_t windowPackets)
{
    const uint32_t segmentBytes = packetBytes - 40;
    Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue("ns3::TcpNewReno"));
    Config::SetDefault("ns3::TcpL4Protocol::RecoveryType", StringValue("ns3::TcpClassicRecovery"));
    Config::SetDefault("ns3::TcpSocketBase::Sack", BooleanValue(false));
    Config::SetDefault("ns3::TcpSocketBase::Timestamp", BooleanValue(false));
    Config::SetDefault("ns3::TcpSocketBase::MinRto", TimeValue(MilliSeconds(200)));
    // At ns-3's 200 ms, a window of one segment would time out again and again.
    Config::SetDefault("ns3::TcpSocket::DelAckTimeout", TimeValue(MilliSeconds(100)));
    Config::SetDefault("ns3::TcpSocket::InitialCwnd", UintegerValue(1));
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(segmentBytes));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(windowPackets * segmentBytes));
}

} // namespace ns3

#endif // RENO_H
