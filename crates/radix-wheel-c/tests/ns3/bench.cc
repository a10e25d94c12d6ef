// Times whole simulations on each of ns-3's schedulers and ours, and prints a Markdown table.
// Each timing has a process of its own, so that none inherits another's heap or random streams.

#include "../check.h"
#include "models.h"

#include <radix-wheel-scheduler.h>

#include <ns3/command-line.h>
#include <ns3/simulator.h>

#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <functional>
#include <vector>

using namespace ns3;

namespace {

/// Ours, then ns-3's default, then its others.
constexpr std::array SCHEDULERS{"RadixWheel", "Map", "Heap", "PriorityQueue", "Calendar", "List"};
constexpr size_t OURS = 0;
constexpr size_t MAP = 1;

constexpr int64_t MEAN_DELAY_NS = 1'000'000;
/// A run is cut into slices of simulated time, so that a very slow scheduler can be stopped.
constexpr int64_t SLICES = 2000;
constexpr double PATIENCE_SECONDS = 1.0;
constexpr unsigned SETUP_LIMIT_SECONDS = 2;
constexpr unsigned ROUNDS_OF_OTHERS = 3;

struct Work {
    std::string name;
    std::function<std::unique_ptr<Model>()> start;
    /// The simulated time of the warm-up, and again of the timed part.
    int64_t spanNs;
};

std::vector<Work> AllWork() {
    const auto spanOf = [](int64_t holds, int64_t events) {
        return MEAN_DELAY_NS * holds / events;
    };
    const auto hold = [&](const char* name, uint32_t events) {
        return Work{name, [=] { return StartHold(events, MEAN_DELAY_NS); },
                    spanOf(400'000, events)};
    };
    const auto timeouts = [&](const char* name, uint32_t packets) {
        return Work{name, [=] { return StartTimeouts(packets, 20'000, MEAN_DELAY_NS); },
                    spanOf(200'000, packets)};
    };
    return {hold("hold, 10 events", 10),
            hold("hold, 1,000 events", 1000),
            hold("hold, 100,000 events", 100'000),
            timeouts("20,000 timeouts, 10 other events", 10),
            timeouts("20,000 timeouts, 20,000 other events", 20'000),
            {"TCP, 20 flows", [] { return StartTcp(20); }, 200'000'000}};
}

struct Timing {
    /// 0 if the model could not even be set up in time.
    double nsPerEvent = 0;
    bool complete = false;
    uint64_t digest = 0;
};

Timing RunFor(int64_t spanNs, bool mayStopEarly) {
    const auto start = std::chrono::steady_clock::now();
    const uint64_t eventsBefore = Simulator::GetEventCount();
    std::chrono::duration<double> elapsed{};
    int64_t slices = 0;
    for (; slices < SLICES && !(mayStopEarly && elapsed.count() > PATIENCE_SECONDS); slices++) {
        Simulator::Stop(NanoSeconds(spanNs / SLICES));
        Simulator::Run();
        elapsed = std::chrono::steady_clock::now() - start;
    }
    const uint64_t events = Simulator::GetEventCount() - eventsBefore - slices;
    return {elapsed.count() * 1e9 / static_cast<double>(events), slices == SLICES, events};
}

Timing TimeHere(const Work& work, size_t scheduler) {
    const bool mayStopEarly = scheduler > MAP;
    Simulator::SetScheduler(
        ObjectFactory(std::string("ns3::") + SCHEDULERS[scheduler] + "Scheduler"));
    alarm(mayStopEarly ? SETUP_LIMIT_SECONDS : 0);
    const auto model = work.start();
    alarm(0);
    const Timing warmUp = RunFor(work.spanNs, mayStopEarly);
    if (!warmUp.complete) {
        return warmUp;
    }
    Timing timing = RunFor(work.spanNs, mayStopEarly);
    timing.digest = Fold(timing.digest, model->Digest());
    return timing;
}

Timing TimeInChild(const Work& work, size_t scheduler) {
    void* shared =
        mmap(nullptr, sizeof(Timing), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    CHECK(shared != MAP_FAILED);
    auto* result = new (shared) Timing;
    const pid_t child = fork();
    if (child == 0) {
        *result = TimeHere(work, scheduler);
        _exit(0);
    }
    int status = 0;
    CHECK(child > 0 && waitpid(child, &status, 0) == child);
    CHECK(status == 0 || (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM));
    const Timing timing = *result;
    munmap(shared, sizeof(Timing));
    return timing;
}

double Median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

void PrintCell(const std::vector<Timing>& timings, uint64_t mapDigest) {
    std::vector<double> times;
    bool sameResult = true;
    for (const Timing& timing : timings) {
        times.push_back(timing.nsPerEvent);
        sameResult &= !timing.complete || timing.digest == mapDigest;
    }
    if (timings.back().nsPerEvent == 0) {
        printf(" – |");
    } else {
        printf(" %.0f%s%s |", Median(times), timings.back().complete ? "" : "†",
               sameResult ? "" : " (wrong order)");
    }
}

void PrintRow(const Work& work, size_t schedulers, unsigned rounds) {
    std::vector<std::vector<Timing>> timings(schedulers);
    std::vector<double> ratios;
    for (unsigned round = 0; round < rounds; round++) {
        for (size_t turn = 0; turn < schedulers; turn++) {
            const size_t scheduler = round % 2 == 0 ? turn : schedulers - 1 - turn;
            const bool wanted = scheduler <= MAP || round < ROUNDS_OF_OTHERS;
            if (wanted && (round == 0 || timings[scheduler].back().complete)) {
                timings[scheduler].push_back(TimeInChild(work, scheduler));
            }
        }
        CHECK(timings[OURS].back().digest == timings[MAP].back().digest);
        ratios.push_back(timings[MAP].back().nsPerEvent / timings[OURS].back().nsPerEvent);
    }
    const auto [least, most] = std::minmax_element(ratios.begin(), ratios.end());
    printf("| %s | %.2f (%.2f to %.2f) |", work.name.c_str(), Median(ratios), *least, *most);
    for (const auto& ofScheduler : timings) {
        PrintCell(ofScheduler, timings[MAP].back().digest);
    }
    printf("\n");
    fflush(stdout);
}

} // namespace

int main(int argc, char** argv) {
    unsigned rounds = 5;
    bool others = true;
    CommandLine commandLine;
    commandLine.AddValue("rounds", "How often ours and MapScheduler run each model", rounds);
    commandLine.AddValue("others", "Whether to time more than ours and MapScheduler", others);
    commandLine.Parse(argc, argv);
    CHECK(rounds > 0);
    const size_t schedulers = others ? SCHEDULERS.size() : MAP + 1;

    std::string names;
    std::string rule;
    for (size_t scheduler = 0; scheduler < schedulers; scheduler++) {
        names += std::string(" ") + SCHEDULERS[scheduler] + " |";
        rule += "--:|";
    }
    printf("| Model | Map ÷ RadixWheel |%s\n|---|--:|%s\n", names.c_str(), rule.c_str());
    for (const Work& work : AllWork()) {
        PrintRow(work, schedulers, rounds);
    }
    printf("\nNanoseconds per event, handlers included: medians of %u rounds (at most %u after "
           "Map), with the ratio's range.\n† Stopped after %.0f s, perhaps while warming up. "
           "– Not set up within %u s.\n",
           rounds, ROUNDS_OF_OTHERS, PATIENCE_SECONDS, SETUP_LIMIT_SECONDS);
    return 0;
}
