// Prints the scheduler that ns-3 makes, and again after Config::Reset. Built with and without our
// header.

#ifdef WITH_HEADER
#include <radix-wheel-scheduler.h>
#endif

#include <ns3/command-line.h>
#include <ns3/config.h>
#include <ns3/default-simulator-impl.h>
#include <ns3/global-value.h>
#include <ns3/simulator.h>
#include <ns3/string.h>

#include <iostream>

using namespace ns3;

namespace {

class TellingSimulator : public DefaultSimulatorImpl {
  public:
    static TypeId GetTypeId() {
        static const TypeId tid = TypeId("TellingSimulator")
                                      .SetParent<DefaultSimulatorImpl>()
                                      .AddConstructor<TellingSimulator>();
        return tid;
    }

    void SetScheduler(ObjectFactory factory) override {
        std::cout << factory.GetTypeId().GetName() << '\n';
        DefaultSimulatorImpl::SetScheduler(factory);
    }
};

void Simulate() {
    GlobalValue::Bind("SimulatorImplementationType",
                      StringValue(TellingSimulator::GetTypeId().GetName()));
    Simulator::Stop(Seconds(1));
    Simulator::Run();
    Simulator::Destroy();
}

} // namespace

int main(int argc, char** argv) {
    CommandLine().Parse(argc, argv);
    Simulate();
    Config::Reset();
    Simulate();
    return 0;
}
