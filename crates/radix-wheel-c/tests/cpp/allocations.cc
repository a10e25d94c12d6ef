// Counts what radix_wheel::Queue allocates for its events. Built without exceptions, to try that.

#include "../check.h"

#include <radix_wheel.hpp>

#include <array>
#include <memory>

namespace {

int allocations = 0;

/// The calls of `new` while 1,000 events are pushed, and then popped and pushed 10 times over.
template <class Event> int allocations_of_a_hold() {
    const int before = allocations;
    radix_wheel::Queue<double, Event> queue;
    for (int time = 0; time < 1000; time++) {
        queue.push(time, Event());
    }
    for (int hold = 0; hold < 10000; hold++) {
        auto next = queue.pop();
        queue.push(next.time + 1000, std::move(next.event));
    }
    return allocations - before;
}

} // namespace

void* operator new(std::size_t size) {
    allocations++;
    return malloc(size);
}

void operator delete(void* memory) noexcept {
    free(memory);
}

int main() {
    CHECK(allocations_of_a_hold<int>() == 0);
    CHECK(allocations_of_a_hold<const char*>() == 0);
    CHECK(allocations_of_a_hold<std::unique_ptr<int>>() == 0);
    const int of_large_events = allocations_of_a_hold<std::array<int, 8>>();
    CHECK(0 < of_large_events && of_large_events < 30);
    return 0;
}
