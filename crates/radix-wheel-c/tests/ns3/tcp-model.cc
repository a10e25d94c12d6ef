// senders ── router ══ bottleneck ══ receiver

#include "models.h"

#include <ns3/bulk-send-helper.h>
#include <ns3/inet-socket-address.h>
#include <ns3/internet-stack-helper.h>
#include <ns3/ipv4-address-helper.h>
#include <ns3/ipv4-global-routing-helper.h>
#include <ns3/packet-sink-helper.h>
#include <ns3/packet-sink.h>
#include <ns3/point-to-point-helper.h>
#include <ns3/string.h>

using namespace ns3;

namespace {

class Tcp : public Model {
  public:
    explicit Tcp(uint32_t flows) {
        NodeContainer nodes;
        nodes.Create(flows + 2);
        InternetStackHelper().Install(nodes);
        const Ptr<Node> router = nodes.Get(flows);
        const Ptr<Node> receiver = nodes.Get(flows + 1);
        const Ipv4Address receiverAddress = Link(router, receiver, "10ms");

        for (uint32_t flow = 0; flow < flows; flow++) {
            Link(nodes.Get(flow), router, "1ms");
            const InetSocketAddress sink(receiverAddress, static_cast<uint16_t>(5000 + flow));
            BulkSendHelper("ns3::TcpSocketFactory", sink).Install(nodes.Get(flow));
            m_sinks.Add(PacketSinkHelper("ns3::TcpSocketFactory", sink).Install(receiver));
        }
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    }

    uint64_t Digest() const override {
        uint64_t digest = 0;
        for (uint32_t flow = 0; flow < m_sinks.GetN(); flow++) {
            digest = Fold(digest, DynamicCast<PacketSink>(m_sinks.Get(flow))->GetTotalRx());
        }
        return digest;
    }

  private:
    /// Returns the address of `to` on the new link.
    Ipv4Address Link(const Ptr<Node>& from, const Ptr<Node>& to, const char* delay) {
        PointToPointHelper link;
        link.SetDeviceAttribute("DataRate", StringValue("100Mbps"));
        link.SetChannelAttribute("Delay", StringValue(delay));
        m_addresses.NewNetwork();
        return m_addresses.Assign(link.Install(from, to)).GetAddress(1);
    }

    Ipv4AddressHelper m_addresses{"10.0.0.0", "255.255.255.0"};
    ApplicationContainer m_sinks;
};

} // namespace

std::unique_ptr<Model> StartTcp(uint32_t flows) {
    return std::make_unique<Tcp>(flows);
}
