// A ring of nodes, split over MPI ranks, with one scheduler in each rank.
//
// A node holds each packet for a random time and sends it on. It also has an idle timer, which
// every arrival removes and sets again. At the end, each node prints what it saw.
//
// ns-3 orders a packet from another rank among simultaneous events by when MPI delivered it. To
// give one result on every run, packets here arrive at even nanoseconds, and all else that a node
// does happens at odd ones.

#include <radix-wheel-scheduler.h>

#include <ns3/abort.h>
#include <ns3/command-line.h>
#include <ns3/global-value.h>
#include <ns3/mpi-interface.h>
#include <ns3/node-container.h>
#include <ns3/packet.h>
#include <ns3/point-to-point-helper.h>
#include <ns3/simulator.h>
#include <ns3/string.h>

#include <deque>
#include <iostream>
#include <random>

using namespace ns3;

namespace {

constexpr uint32_t NODES = 16;
constexpr uint32_t PACKETS_PER_NODE = 40;
constexpr uint32_t PACKET_BYTES = 123; // With its header, 1,000 ns on the wire.
constexpr uint16_t IPV4_PROTOCOL = 0x0800;

class Relay {
  public:
    explicit Relay(const Ptr<NetDevice>& output) : m_output(output), m_random(NodeId()) {
        output->GetNode()->RegisterProtocolHandler(MakeCallback(&Relay::Receive, this),
                                                   IPV4_PROTOCOL, nullptr);
        for (uint32_t packet = 0; packet < PACKETS_PER_NODE; packet++) {
            Simulator::ScheduleWithContext(NodeId(), HoldTime(), &Relay::Send, this);
        }
    }

    void Print() const {
        std::cout << "node " << NodeId() << ": " << m_received << " packets, " << m_idleSpells
                  << " idle spells, digest " << m_digest << std::endl;
    }

  private:
    uint32_t NodeId() const { return m_output->GetNode()->GetId(); }

    Time HoldTime() { return NanoSeconds(2 * (m_random() % 200'000) + 1); }

    void Send() {
        Note();
        m_output->Send(Create<Packet>(PACKET_BYTES), m_output->GetBroadcast(), IPV4_PROTOCOL);
    }

    // NOLINTNEXTLINE(performance-unnecessary-value-param): ns-3 fixes the signature.
    void Receive(Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&, const Address&,
                 NetDevice::PacketType) {
        NS_ABORT_MSG_IF(Simulator::Now().GetNanoSeconds() % 2 != 0, "an arrival could tie");
        Note();
        m_received++;
        Simulator::Schedule(HoldTime(), &Relay::Send, this);
        Simulator::Remove(m_idleTimer);
        m_idleTimer = Simulator::Schedule(NanoSeconds(20'001), &Relay::BecomeIdle, this);
    }

    void BecomeIdle() {
        Note();
        m_idleSpells++;
    }

    void Note() { m_digest = m_digest * 31 + Simulator::Now().GetNanoSeconds(); }

    Ptr<NetDevice> m_output;
    std::mt19937 m_random;
    EventId m_idleTimer;
    uint64_t m_received = 0;
    uint64_t m_idleSpells = 0;
    uint64_t m_digest = 0;
};

} // namespace

int main(int argc, char** argv) {
    CommandLine().Parse(argc, argv);
    GlobalValue::Bind("SimulatorImplementationType", StringValue("ns3::DistributedSimulatorImpl"));
    MpiInterface::Enable(&argc, &argv);

    // Every rank builds the whole ring, and runs the relays of its own arc.
    NodeContainer nodes;
    for (uint32_t node = 0; node < NODES; node++) {
        nodes.Create(1, node * MpiInterface::GetSize() / NODES);
    }
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
    link.SetChannelAttribute("Delay", TimeValue(NanoSeconds(100'001)));
    std::deque<Relay> relays;
    for (uint32_t node = 0; node < NODES; node++) {
        const auto devices = link.Install(nodes.Get(node), nodes.Get((node + 1) % NODES));
        if (nodes.Get(node)->GetSystemId() == MpiInterface::GetSystemId()) {
            relays.emplace_back(devices.Get(0));
        }
    }

    Simulator::Stop(NanoSeconds(10'000'001));
    Simulator::Run();
    for (const Relay& relay : relays) {
        relay.Print();
    }
    Simulator::Destroy();
    MpiInterface::Disable();
    return 0;
}
