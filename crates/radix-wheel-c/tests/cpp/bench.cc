// Times a hold on radix_wheel::Queue and on the standard containers, and prints a Markdown table.
// A hold pops the earliest event and pushes it again, an exponential delay later.

#include "../check.h"

#include <radix_wheel.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <map>
#include <queue>
#include <random>
#include <vector>

namespace {

constexpr int ROUNDS = 5;
constexpr size_t HOLDS = 500'000;
constexpr double MEAN_DELAY = 1e6;

struct Job {
    uint64_t id;
};

/// An event that is too large to travel as a pointer does.
struct Message {
    uint64_t id;
    std::array<uint64_t, 2> body;
};

/// Makes events, and reads their numbers without following a pointer.
class Events {
  public:
    explicit Events(size_t count) : jobs_(count) {}
    void make(size_t id, Job*& event) { event = &jobs_[id]; }
    static void make(size_t id, Message& event) { event = {id, {}}; }
    uint64_t id(const Job* event) const { return event - jobs_.data(); }
    static uint64_t id(const Message& event) { return event.id; }

  private:
    std::vector<Job> jobs_;
};

// Each contender's `hold` gives the event that it has moved.

template <class Time, class Event> class Wheel {
  public:
    void push(Time time, const Event& event) { queue_.push(time, event); }

    Event hold(Time delay) {
        const auto next = queue_.pop();
        push(next.time + delay, next.event);
        return next.event;
    }

  private:
    radix_wheel::Queue<Time, Event> queue_;
};

template <class Time, class Event> class Heap {
  public:
    void push(Time time, const Event& event) { heap_.push({time, arrivals_++, event}); }

    Event hold(Time delay) {
        const Entry next = heap_.top();
        heap_.pop();
        push(next.time + delay, next.event);
        return next.event;
    }

  private:
    struct Entry {
        Time time;
        uint64_t arrival;
        Event event;
    };

    struct Later {
        bool operator()(const Entry& a, const Entry& b) const {
            return a.time != b.time ? a.time > b.time : a.arrival > b.arrival;
        }
    };

    std::priority_queue<Entry, std::vector<Entry>, Later> heap_;
    uint64_t arrivals_ = 0;
};

template <class Time, class Event> class Multimap {
  public:
    void push(Time time, const Event& event) { map_.emplace(time, event); }

    /// Uses the node again, which spares an allocation.
    Event hold(Time delay) {
        auto node = map_.extract(map_.begin());
        node.key() += delay;
        return map_.insert(std::move(node))->second;
    }

  private:
    std::multimap<Time, Event> map_;
};

struct Timing {
    double nanoseconds;
    /// Depends on the order in which the events left.
    uint64_t digest;
};

/// The delays fill the queue, then warm it up, and the last HOLDS of them are timed.
template <template <class, class> class Contender, class Event, class Time>
Timing time_holds(size_t size, const std::vector<Time>& delays) {
    Events events(size);
    Contender<Time, Event> queue;
    for (size_t id = 0; id < size; id++) {
        Event event{};
        events.make(id, event);
        queue.push(delays[id], event);
    }
    uint64_t digest = 0;
    const auto hold = [&](size_t from, size_t to) {
        for (size_t step = from; step < to; step++) {
            digest = digest * 31 + events.id(queue.hold(delays[step]));
        }
    };
    hold(size, delays.size() - HOLDS);
    const auto start = std::chrono::steady_clock::now();
    hold(delays.size() - HOLDS, delays.size());
    const std::chrono::duration<double, std::nano> took = std::chrono::steady_clock::now() - start;
    return {took.count() / HOLDS, digest};
}

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

template <class Time, class Event> void print_row(const char* name, size_t size) {
    std::mt19937_64 random(size);
    std::exponential_distribution<double> exponential(1 / MEAN_DELAY);
    std::vector<double> wheel;
    std::vector<double> heap;
    std::vector<double> multimap;
    std::vector<double> ratios;
    for (int round = 0; round < ROUNDS; round++) {
        std::vector<Time> delays(3 * size + HOLDS / 10 + HOLDS);
        for (Time& delay : delays) {
            delay = static_cast<Time>(exponential(random));
        }
        const std::array timings{time_holds<Wheel, Event>(size, delays),
                                 time_holds<Heap, Event>(size, delays),
                                 time_holds<Multimap, Event>(size, delays)};
        CHECK(timings[0].digest == timings[1].digest && timings[0].digest == timings[2].digest);
        wheel.push_back(timings[0].nanoseconds);
        heap.push_back(timings[1].nanoseconds);
        multimap.push_back(timings[2].nanoseconds);
        ratios.push_back(heap.back() / wheel.back());
    }
    const auto [least, most] = std::minmax_element(ratios.begin(), ratios.end());
    printf("| %s | %zu | %.1f | %.1f | %.1f | %.2f (%.2f to %.2f) |\n", name, size, median(wheel),
           median(heap), median(multimap), median(ratios), *least, *most);
    fflush(stdout);
}

} // namespace

int main() { // NOLINT(bugprone-exception-escape): that fails the run.
    printf("| Time and event | Events | `radix_wheel::Queue` | `std::priority_queue` | "
           "`std::multimap` | `priority_queue` ÷ ours |\n|---|--:|--:|--:|--:|--:|\n");
    for (const size_t size : {10, 100, 1000, 10'000, 100'000}) {
        print_row<double, Job*>("`double`, pointer", size);
    }
    for (const size_t size : {100, 10'000}) {
        print_row<int64_t, Job*>("`int64_t`, pointer", size);
    }
    for (const size_t size : {100, 10'000}) {
        print_row<double, Message>("`double`, 24-byte struct", size);
    }
    printf("\nNanoseconds per pop and push: medians of %d rounds, with the ratio's range.\n",
           ROUNDS);
    return 0;
}
