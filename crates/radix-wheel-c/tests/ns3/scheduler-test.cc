// Tests the scheduler by itself, and what it does to the lifetime of events. Runs under valgrind.

#include "../check.h"

#include <radix-wheel-scheduler.h>

#include <ns3/map-scheduler.h>
#include <ns3/simulator.h>

#include <random>
#include <vector>

using namespace ns3;

namespace {

bool Same(const Scheduler::Event& a, const Scheduler::Event& b) {
    return a.impl == b.impl && a.key.m_ts == b.key.m_ts && a.key.m_uid == b.key.m_uid &&
           a.key.m_context == b.key.m_context;
}

void Ignore(const std::shared_ptr<int>& /*held*/) {}

/// Each uid is the last one plus `uidStep`, modulo 2^32.
void AgreesWithMapScheduler(uint32_t uid, uint32_t uidStep) {
    const Ptr<Scheduler> ours = CreateObject<RadixWheelScheduler>();
    const Ptr<Scheduler> map = CreateObject<MapScheduler>();
    std::mt19937 random(1);
    std::vector<Ptr<EventImpl>> actions;
    std::vector<Scheduler::Event> toRemove;
    for (uint32_t step = 0; step < 3000; step++, uid += uidStep) {
        actions.emplace_back(MakeEvent(&Ignore, std::shared_ptr<int>()), false);
        const Scheduler::Event event{PeekPointer(actions.back()), {random() % 100, uid, step}};
        ours->Insert(event);
        map->Insert(event);
        if (random() % 3 != 0) {
            toRemove.push_back(event);
        }
    }
    for (const Scheduler::Event& event : toRemove) {
        ours->Remove(event);
        map->Remove(event);
        CHECK(Same(ours->PeekNext(), map->PeekNext()));
    }
    while (!map->IsEmpty()) {
        CHECK(!ours->IsEmpty());
        CHECK(Same(ours->RemoveNext(), map->RemoveNext()));
    }
    CHECK(ours->IsEmpty());
}

void RemoveAndDestroyReleaseEachEventOnce() {
    Simulator::SetScheduler(ObjectFactory("ns3::RadixWheelScheduler"));
    const auto held = std::make_shared<int>();
    const auto eventsAlive = [&] { return held.use_count() - 1; };
    for (int delay = 1; delay <= 500; delay++) {
        Simulator::Schedule(NanoSeconds(delay), &Ignore, held);
        Simulator::Remove(Simulator::Schedule(NanoSeconds(delay), &Ignore, held));
    }
    CHECK(eventsAlive() == 500);
    Simulator::Stop(NanoSeconds(100));
    Simulator::Run();
    CHECK(eventsAlive() == 400);
    Simulator::Destroy();
    CHECK(eventsAlive() == 0);
}

void ARemovedEventNeitherCountsNorMovesTheClock() {
    Simulator::SetScheduler(ObjectFactory("ns3::RadixWheelScheduler"));
    Simulator::Schedule(Seconds(1), &Ignore, std::shared_ptr<int>());
    Simulator::Remove(Simulator::Schedule(Seconds(2), &Ignore, std::shared_ptr<int>()));
    Simulator::Run();
    CHECK(Simulator::Now() == Seconds(1) && Simulator::GetEventCount() == 1);
    Simulator::Destroy();
}

} // namespace

int main() {
    AgreesWithMapScheduler(4, 1);
    AgreesWithMapScheduler(UINT32_MAX - 1000, 1); // The uid wraps around.
    AgreesWithMapScheduler(4, 0x9e3779b9);        // The uids are in no order.
    RemoveAndDestroyReleaseEachEventOnce();
    ARemovedEventNeitherCountsNorMovesTheClock();
    return 0;
}
