// Tests what radix_wheel::Queue does on errors, and who owns an event when.

#include "../check.h"

#include <radix_wheel.hpp>

#include <climits>
#include <cmath>
#include <functional>
#include <limits>
#include <memory>
#include <string>

using radix_wheel::Handle;
using radix_wheel::Queue;

namespace {

template <class Error> bool throws(const std::function<void()>& call) {
    try {
        call();
    } catch (const Error&) {
        return true;
    }
    return false;
}

struct Refusal {};

/// Its constructors throw while `*refuses` is set. The count of that pointer counts the events.
class Touchy {
  public:
    explicit Touchy(std::shared_ptr<bool> refuses) : refuses_(std::move(refuses)) {}
    Touchy(const Touchy& other) : refuses_(other.refuses_) {
        if (*refuses_) {
            throw Refusal();
        }
    }

  private:
    std::shared_ptr<bool> refuses_;
};

void an_empty_queue_and_a_stale_handle_throw() {
    Queue<double, int> queue;
    CHECK(throws<std::out_of_range>([&] { queue.pop(); }));
    CHECK(throws<std::out_of_range>([&] { queue.peek(); }));
    CHECK(throws<std::out_of_range>([&] { queue.peek_priority(); }));
    CHECK(throws<std::out_of_range>([&] { queue.get(Handle()); }));
    CHECK(queue.empty() && !queue.cancel(Handle()));
}

void nan_throws_and_leaves_the_event_with_the_caller() {
    using Limits = std::numeric_limits<double>;
    Queue<double, std::unique_ptr<int>> queue;
    const Handle handle = queue.schedule(Limits::infinity(), nullptr);
    std::unique_ptr<int> event(new int(7));
    for (const double nan : {Limits::quiet_NaN(), -Limits::quiet_NaN()}) {
        CHECK(throws<std::invalid_argument>([&] { queue.push(nan, std::move(event)); }));
        CHECK(throws<std::invalid_argument>([&] { queue.schedule(nan, std::move(event), 1); }));
        CHECK(throws<std::invalid_argument>([&] { queue.reschedule(handle, nan); }));
    }
    CHECK(event && queue.size() == 1 && queue.pop().time == Limits::infinity());
}

void extreme_times_come_back() {
    Queue<long long, char> integers;
    for (const long long time : {LLONG_MAX, -1LL, LLONG_MIN}) {
        integers.push(time, 'x');
    }
    CHECK(integers.pop().time == LLONG_MIN && integers.pop().time == -1);

    Queue<double, char> floats;
    floats.push(-0.0, 'b', 1);
    floats.push(0.0, 'a');
    CHECK(floats.pop().event == 'a' && std::signbit(floats.pop().time));
}

void a_constructor_that_throws_changes_nothing() {
    const auto refuses = std::make_shared<bool>(false);
    const Touchy event(refuses);
    Queue<double, Touchy> queue;
    const Handle handle = queue.schedule(2, event);
    *refuses = true;
    CHECK(throws<Refusal>([&] { queue.push(1, event); }));
    CHECK(throws<Refusal>([&] { queue.schedule(1, Touchy(refuses)); }));
    CHECK(throws<Refusal>([&] { queue.pop(); }));
    CHECK(queue.size() == 1 && queue.contains(handle) && refuses.use_count() == 3);
    *refuses = false;
    CHECK(queue.pop().time == 2);
    CHECK(queue.empty() && refuses.use_count() == 2);
}

void a_predicate_that_throws_keeps_what_had_not_matched() {
    const auto event = std::make_shared<int>();
    Queue<double, std::shared_ptr<int>> queue;
    for (int i = 0; i < 10; i++) {
        queue.push(i, event, i % 2);
    }
    int calls = 0;
    const auto three_times = [&](double /*time*/, const std::shared_ptr<int>& /*event*/) {
        return ++calls <= 3 ? true : throw Refusal();
    };
    CHECK(throws<Refusal>([&] { queue.remove_if(three_times); }));
    CHECK(calls == 4 && queue.size() == 7 && event.use_count() == 8);
    CHECK(throws<Refusal>([&] { queue.for_each(three_times); }));
    CHECK(calls == 5 && queue.pop().event == event);
}

void a_visitor_that_calls_its_queue_gets_an_error() {
    Queue<double, int> queue;
    queue.push(1, 1);
    const std::function<void()> calls[] = {[&] { queue.push(2, 2); }, [&] { queue.pop(); },
                                           [&] { queue.clear(); }};
    for (const auto& call : calls) {
        const auto visit = [&](double /*time*/, int /*event*/) { call(); };
        CHECK(throws<std::logic_error>([&] { queue.for_each(visit); }));
    }
    CHECK(queue.size() == 1 && queue.pop().event == 1);
}

void an_events_destructor_may_use_the_queue() {
    using Guards = Queue<double, std::shared_ptr<void>>;
    const std::function<void(std::unique_ptr<Guards>&, Handle)> ways_to_destroy[] = {
        [](std::unique_ptr<Guards>& queue, Handle handle) { queue->cancel(handle); },
        [](std::unique_ptr<Guards>& queue, Handle /*handle*/) { queue->clear(); },
        [](std::unique_ptr<Guards>& queue, Handle /*handle*/) { queue.reset(); },
        [](std::unique_ptr<Guards>& queue, Handle /*handle*/) {
            queue->remove_if([](double time, const std::shared_ptr<void>&) { return time == 1; });
        }};
    for (const auto& destroy : ways_to_destroy) {
        std::unique_ptr<Guards> owner(new Guards);
        Guards& queue = *owner;
        const Handle timeout = queue.schedule(2, std::make_shared<int>());
        bool cancelled = false;
        const auto cancel = [&](void* /*null*/) {
            cancelled = queue.cancel(timeout) && queue.empty();
        };
        const Handle guard = queue.schedule(1, std::shared_ptr<void>(nullptr, cancel));
        destroy(owner, guard);
        CHECK(cancelled);
    }
}

void a_move_takes_the_events_and_handles_and_leaves_a_new_queue() {
    const auto old = std::make_shared<int>();
    Queue<double, std::shared_ptr<int>> first;
    const Handle handle = first.schedule(1, std::make_shared<int>(7));
    auto second = std::move(first);
    // NOLINTBEGIN(bugprone-use-after-move,clang-analyzer-cplusplus.Move)
    CHECK(first.empty());
    first.push(1, old);
    first = std::move(second);
    CHECK(second.empty() && old.use_count() == 1 && *first.get(handle).event == 7);
    // NOLINTEND(bugprone-use-after-move,clang-analyzer-cplusplus.Move)
}

void unusual_events_come_back() {
    struct alignas(128) Aligned {
        int id;
    };
    Queue<double, Aligned> aligned;
    for (int id = 0; id < 20; id++) {
        aligned.push(-id, {id});
        const Aligned& stored = aligned.peek().event;
        CHECK(stored.id == id && reinterpret_cast<std::uintptr_t>(&stored) % 128 == 0);
    }
    aligned.clear();
    aligned.push(0, {1});
    CHECK(aligned.pop().event.id == 1);

    // It fits in a pointer, and can be neither assigned nor made from nothing.
    int calls = 0;
    auto count = [&calls] { calls++; };
    Queue<double, decltype(count)> lambdas;
    lambdas.push(0, count);
    lambdas.pop().event();
    CHECK(calls == 1);

    Queue<double, std::unique_ptr<const int[]>> arrays;
    arrays.push(0, std::unique_ptr<const int[]>(new int[2]{1, 2}));
    CHECK(arrays.peek().event[1] == 2);
}

} // namespace

int main() { // NOLINT(bugprone-exception-escape): that fails the test.
    an_empty_queue_and_a_stale_handle_throw();
    nan_throws_and_leaves_the_event_with_the_caller();
    extreme_times_come_back();
    a_constructor_that_throws_changes_nothing();
    a_predicate_that_throws_keeps_what_had_not_matched();
    a_visitor_that_calls_its_queue_gets_an_error();
    an_events_destructor_may_use_the_queue();
    a_move_takes_the_events_and_handles_and_leaves_a_new_queue();
    unusual_events_come_back();
    return 0;
}
