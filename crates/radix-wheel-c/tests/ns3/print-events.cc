// Runs a model and prints each event as it fires, so that two schedulers can be compared.

#include "models.h"

#include <radix-wheel-scheduler.h>

#include <ns3/command-line.h>
#include <ns3/default-simulator-impl.h>
#include <ns3/global-value.h>
#include <ns3/simulator.h>
#include <ns3/string.h>

#include <iostream>

using namespace ns3;

namespace {

class PrintingSimulator : public DefaultSimulatorImpl {
  public:
    static TypeId GetTypeId() {
        static const TypeId tid = TypeId("PrintingSimulator")
                                      .SetParent<DefaultSimulatorImpl>()
                                      .AddConstructor<PrintingSimulator>();
        return tid;
    }

    void SetScheduler(ObjectFactory factory) override {
        std::cout << "scheduler " << factory.GetTypeId().GetName() << '\n';
        DefaultSimulatorImpl::SetScheduler(factory);
    }

    void PreEventHook(const EventId& id) override {
        std::cout << id.GetTs() << ' ' << id.GetUid() << ' ' << id.GetContext() << '\n';
    }
};

/// Called from inside an event. Goes to the other scheduler, and back, and so on.
void KeepSwitching(const ObjectFactory& next, const ObjectFactory& afterNext, const Time& period) {
    Simulator::SetScheduler(next);
    Simulator::Schedule(period, &KeepSwitching, afterNext, next, period);
}

} // namespace

int main(int argc, char** argv) {
    std::string modelName;
    std::string switchTo;
    CommandLine commandLine;
    commandLine.AddValue("model", "tcp or timeouts", modelName);
    commandLine.AddValue("switchTo", "A scheduler to take turns with", switchTo);
    commandLine.Parse(argc, argv);
    if (modelName != "tcp" && modelName != "timeouts") {
        std::cerr << "--model must be tcp or timeouts\n";
        return 1;
    }
    GlobalValue::Bind("SimulatorImplementationType",
                      StringValue(PrintingSimulator::GetTypeId().GetName()));

    // With delays of 50 ns, most of the timeouts model's events are ties.
    const bool tcp = modelName == "tcp";
    const auto model = tcp ? StartTcp(8) : StartTimeouts(300, 1000, 50);
    const Time duration = tcp ? MilliSeconds(600) : NanoSeconds(10000);
    if (!switchTo.empty()) {
        StringValue first;
        GlobalValue::GetValueByName("SchedulerType", first);
        const Time period = duration / 7;
        Simulator::Schedule(period, &KeepSwitching, ObjectFactory(switchTo),
                            ObjectFactory(first.Get()), period);
    }
    Simulator::Stop(duration);
    Simulator::Run();
    std::cout << "digest " << model->Digest() << '\n';
    Simulator::Destroy();
    return 0;
}
