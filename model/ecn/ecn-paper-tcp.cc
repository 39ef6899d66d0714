// SPDX-License-Identifier: GPL-2.0-only

#include "ecn-paper-tcp.h"

#include "ns3/config.h"
#include "ns3/string.h"
#include "ns3/tcp-congestion-ops.h"

namespace ns3
{
namespace detail
{

/**
 * NewReno that halves its window down to one segment. ns-3's stops at two, and with hundreds of
 * flows that floor alone decides how long the queue is.
 */
class EcnPaperNewReno : public TcpNewReno
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::detail::EcnPaperNewReno")
                                .SetParent<TcpNewReno>()
                                .SetGroupName("PerHopQos")
                                .AddConstructor<EcnPaperNewReno>()
                                .HideFromDocumentation();
        return tid;
    }

    std::string GetName() const override
    {
        return "EcnPaperNewReno";
    }

    uint32_t GetSsThresh(Ptr<const TcpSocketState> state, uint32_t bytesInFlight) override
    {
        return std::max(state->m_segmentSize, bytesInFlight / 2);
    }

    Ptr<TcpCongestionOps> Fork() override
    {
        return CopyObject<EcnPaperNewReno>(this);
    }
};

NS_OBJECT_ENSURE_REGISTERED(EcnPaperNewReno);

} // namespace detail

void
UseEcnPaperTcp()
{
    const std::pair<const char*, const char*> defaults[] = {
        {"ns3::TcpL4Protocol::SocketType", "ns3::detail::EcnPaperNewReno"},
        {"ns3::TcpL4Protocol::RecoveryType", "ns3::TcpClassicRecovery"},
        {"ns3::TcpSocketBase::UseEcn", "On"},
        {"ns3::TcpSocketBase::Sack", "false"},
        {"ns3::TcpSocketBase::Timestamp", "false"},
        {"ns3::TcpSocketBase::LimitedTransmit", "false"},
        {"ns3::TcpSocketBase::MinRto", "200ms"},
        // With ns-3's 1 ms, a steady RTT above MinRto causes timeouts where nothing was lost.
        {"ns3::TcpSocketBase::ClockGranularity", "100ms"},
        {"ns3::TcpSocket::InitialCwnd", "1"},
        {"ns3::TcpSocket::DelAckCount", "1"},
        {"ns3::TcpSocket::DataRetries", "100"},
        {"ns3::TcpSocket::SegmentSize", "460"}};
    for (const auto& [attribute, value] : defaults)
    {
        Config::SetDefault(attribute, StringValue(value));
    }
}

} // namespace ns3
