// SPDX-License-Identifier: GPL-2.0-only

#include "qos-source.h"

#include "ns3/ipv4.h"
#include "ns3/node.h"
#include "ns3/qos-refusal.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3
{

using namespace detail;

NS_OBJECT_ENSURE_REGISTERED(QosSource);

TypeId
QosSource::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::QosSource")
            .SetParent<Application>()
            .SetGroupName("PerHopQos")
            .AddTraceSource("Received",
                            "The receiver has read so many bytes of payload",
                            MakeTraceSourceAccessor(&QosSource::m_received),
                            "ns3::QosSource::ReceivedCallback")
            .AddTraceSource(
                "Transferred",
                "A page or a file has arrived in full: when it was asked for, and its size",
                MakeTraceSourceAccessor(&QosSource::m_transferred),
                "ns3::QosSource::TransferredCallback");
    return tid;
}

QosSource::QosSource()
    : m_uniform(CreateObject<UniformRandomVariable>())
{
}

void
QosSource::Install(const Ends& ends)
{
    if (m_ends.sender)
    {
        Stop("QosSource::Install: the source already serves a flow; make one for each flow");
    }
    if (!ends.sender || !ends.receiver || !ends.sender->GetObject<Ipv4>() ||
        !ends.receiver->GetObject<Ipv4>() || ends.port == 0)
    {
        Stop("QosSource::Install: an end is missing; give two nodes that have the internet stack, "
             "and a port");
    }
    m_ends = ends;
    ends.sender->AddApplication(this);
    Open();
}

void
QosSource::SetStream(int64_t stream)
{
    m_uniform->SetStream(stream);
}

Ptr<Socket>
QosSource::GetSocket() const
{
    return m_socket;
}

uint64_t
QosSource::GetReceivedBytes() const
{
    return m_receivedBytes;
}

std::vector<Time>
QosSource::GetUnfinishedTransfers() const
{
    return {};
}

void
QosSource::DoDispose()
{
    m_socket = nullptr;
    m_listener = nullptr;
    m_ends = {};
    Application::DoDispose();
}

bool
QosSource::IsActive() const
{
    return m_active;
}

const QosSource::Ends&
QosSource::GetEnds() const
{
    return m_ends;
}

double
QosSource::DrawUniform()
{
    return m_uniform->GetValue(0, 1);
}

double
QosSource::DrawExponential(double mean)
{
    return -mean * std::log(DrawUniform());
}

Ptr<Socket>
QosSource::MakeTcpSocket(Ptr<Node> node)
{
    // By default ns-3 gives a connection up after six tries, and a starved class would lose its
    // flows for good. A SYN's wait doubles each time, so 24 tries outlast any run.
    auto socket = Socket::CreateSocket(node, TcpSocketFactory::GetTypeId());
    socket->SetAttribute("ConnCount", UintegerValue(24));
    socket->SetAttribute("DataRetries", UintegerValue(UINT32_MAX));
    return socket;
}

void
QosSource::BindToPort(Ptr<Socket> socket) const
{
    if (socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), m_ends.port)) != 0)
    {
        Refuse("QosSource::Install",
               "port",
               Concat(m_ends.port),
               "in use; give each flow a port of its own");
    }
}

uint32_t
QosSource::Drain(Ptr<Socket> socket)
{
    uint32_t bytes = 0;
    while (socket->GetRxAvailable() != 0)
    {
        bytes += socket->Recv()->GetSize();
    }
    m_receivedBytes += bytes;
    m_received(bytes);
    return bytes;
}

void
QosSource::StartApplication()
{
    m_active = true;
    Begin();
}

void
QosSource::StopApplication()
{
    m_active = false;
}

void
detail::RequireAbove(const char* function, const char* parameter, double value, double floor)
{
    if (!std::isfinite(value) || value <= floor)
    {
        Refuse(function,
               parameter,
               Concat(value),
               Concat("out of range; give a value above ", floor));
    }
}

void
detail::RequireNotNegative(const char* function, const char* parameter, Time value)
{
    if (value.IsStrictlyNegative())
    {
        Refuse(function,
               parameter,
               Concat(value.As()),
               "out of range; give a time of zero or more");
    }
}

} // namespace ns3
