// Runs random steps on radix_wheel::Queue and on a std::map, and checks that they agree.
// An argument gives another seed.

#include "../check.h"

#include <radix_wheel.hpp>

#include <map>
#include <memory>
#include <random>
#include <string>
#include <tuple>
#include <vector>

namespace {

// Each kind of event carries a number.

struct Integers {
    using Event = int;
    static Event make(int id) { return id; }
    static int id(int event) { return event; }
};

struct Pointers {
    using Event = std::unique_ptr<int>;
    static Event make(int id) { return Event(new int(id)); }
    template <class Pointer> static int id(const Pointer& event) { return *event; }
};

struct Strings {
    using Event = std::string;
    // Too long to lie within the string itself.
    static Event make(int id) { return std::to_string(id) + std::string(40, ' '); }
    static int id(const Event& event) { return std::stoi(event); }
};

template <class Time, class Kind> class Checked {
  public:
    explicit Checked(unsigned seed) : random_(seed) {}

    /// Handles and priorities start at given steps, so that the first of each meets a full queue.
    void run(int first_handle, int first_priority) {
        for (step_ = 0; step_ < steps; step_++) {
            const bool growing = step_ / 1500 % 2 == 0;
            const int draw = below(1000);
            if (draw < (growing ? 600 : 350)) {
                add(step_ >= first_handle && below(2) == 0,
                    step_ >= first_priority ? below(4) - 1 : 0);
            } else if (draw < 750) {
                pop();
            } else if (draw < 996) {
                use_a_handle();
            } else if (step_ >= first_handle && below(2) == 0) {
                find_and_cancel();
            } else {
                scan_and_remove();
            }
            if (step_ == steps * 3 / 4) {
                queue_.clear();
                map_.clear();
            }
            CHECK(queue_.size() == map_.size() && queue_.empty() == map_.empty());
        }
        // The destructor has these to free.
        CHECK(!queue_.empty());
    }

    static constexpr int steps = 7000;

  private:
    using Event = typename Kind::Event;
    /// Time, priority and arrival.
    using Key = std::tuple<Time, std::int64_t, int>;
    using Seen = std::tuple<Time, std::int64_t, int>;

    struct Timer {
        radix_wheel::Handle handle;
        Key key;
    };

    int below(std::size_t bound) { return static_cast<int>(random_() % bound); }

    /// Many tie, and some are earlier than the last pop. Signed times start below zero.
    Time draw_time() {
        const int tick = step_ / 16 + below(60) - (std::is_signed<Time>::value ? 200 : 0);
        return static_cast<Time>(tick);
    }

    void add(bool with_handle, std::int64_t priority) {
        const Time time = draw_time();
        const Key key(time, priority, step_);
        map_[key] = step_;
        if (with_handle) {
            timers_.push_back({queue_.schedule(time, Kind::make(step_), priority), key});
        } else {
            queue_.push(time, Kind::make(step_), priority);
        }
    }

    void pop() {
        if (map_.empty()) {
            return;
        }
        const Seen expected = seen(*map_.begin());
        map_.erase(map_.begin());
        const std::int64_t priority = queue_.peek_priority();
        CHECK(Seen(queue_.peek().time, priority, Kind::id(queue_.peek().event)) == expected);
        const auto next = queue_.pop();
        CHECK(Seen(next.time, priority, Kind::id(next.event)) == expected);
        queue_.preview([&](Time time, const Event& event) {
            const int id = Kind::id(event);
            auto entry = map_.lower_bound(Key(time, INT64_MIN, 0));
            while (entry != map_.end() && entry->second != id) {
                ++entry;
            }
            CHECK(entry != map_.end() && std::get<0>(entry->first) == time);
        });
    }

    void use_a_handle() {
        if (timers_.empty()) {
            return;
        }
        // Mostly a recent one, as the old ones are stale.
        Timer& timer = timers_[timers_.size() - 1 - below(1 + below(timers_.size()))];
        const auto found = map_.find(timer.key);
        CHECK(queue_.contains(timer.handle) == (found != map_.end()));
        if (found == map_.end()) {
            CHECK(!queue_.cancel(timer.handle) && !queue_.reschedule(timer.handle, draw_time()));
            return;
        }
        const int id = found->second;
        const auto shown = queue_.get(timer.handle);
        CHECK(shown.time == std::get<0>(timer.key) && Kind::id(shown.event) == id);
        map_.erase(found);
        if (below(2) == 0) {
            CHECK(queue_.cancel(timer.handle));
        } else {
            timer.key = Key(draw_time(), std::get<1>(timer.key), step_);
            CHECK(queue_.reschedule(timer.handle, std::get<0>(timer.key)));
            map_[timer.key] = id;
        }
    }

    void scan_and_remove() {
        std::vector<Seen> visited;
        queue_.for_each([&](Time time, const Event& event, std::int64_t priority) {
            visited.emplace_back(time, priority, Kind::id(event));
        });
        const int doomed = below(10);
        const std::size_t removed = queue_.remove_if(
            [&](Time /*time*/, const Event& event) { return Kind::id(event) % 10 == doomed; });

        std::vector<Seen> expected;
        for (auto entry = map_.begin(); entry != map_.end();) {
            expected.push_back(seen(*entry));
            entry = entry->second % 10 == doomed ? map_.erase(entry) : std::next(entry);
        }
        CHECK(visited == expected && removed == expected.size() - map_.size());
    }

    void find_and_cancel() {
        const Time doomed = draw_time();
        const auto is_doomed = [&](Time time, const Event& /*event*/) { return time == doomed; };
        for (const radix_wheel::Handle handle : queue_.find_all(is_doomed)) {
            CHECK(queue_.cancel(handle));
        }
        map_.erase(map_.lower_bound(Key(doomed, INT64_MIN, 0)),
                   map_.lower_bound(Key(doomed + 1, INT64_MIN, 0)));
    }

    static Seen seen(const std::pair<const Key, int>& entry) {
        return Seen(std::get<0>(entry.first), std::get<1>(entry.first), entry.second);
    }

    radix_wheel::Queue<Time, Event> queue_;
    std::map<Key, int> map_;
    std::vector<Timer> timers_;
    std::mt19937 random_;
    int step_ = 0;
};

template <class Time, class Kind> void run(unsigned seed) {
    const int never = Checked<Time, Kind>::steps;
    for (const int first_handle : {700, never}) {
        for (const int first_priority : {400, 1000, never}) {
            Checked<Time, Kind>(seed).run(first_handle, first_priority);
        }
    }
}

} // namespace

int main(int argc, char** argv) { // NOLINT(bugprone-exception-escape): that fails the test.
    const auto seed = static_cast<unsigned>(argc > 1 ? std::stoul(argv[1]) : 1);
    fprintf(stderr, "To repeat this run: %s %u\n", argv[0], seed);
    run<std::uint64_t, Integers>(seed);
    run<std::int64_t, Pointers>(seed);
    run<double, Strings>(seed);
    return 0;
}
