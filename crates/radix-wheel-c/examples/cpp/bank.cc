// Customers wait for one teller. Each leaves unserved if the wait lasts longer than its patience.

#include <radix_wheel.hpp>

#include <cstdio>
#include <deque>
#include <string>

namespace {

enum class Kind { Arrives, GivesUp, IsServed };

struct Event {
    Kind kind;
    std::string customer;
};

constexpr double SERVICE = 4;
constexpr double PATIENCE = 5;

} // namespace

int main() { // NOLINT(bugprone-exception-escape)
    radix_wheel::Queue<double, Event> queue;
    queue.push(0, {Kind::Arrives, "first"});
    queue.push(1, {Kind::Arrives, "second"});
    queue.push(2, {Kind::Arrives, "third"});

    // A customer is in the line for as long as its GivesUp event is pending.
    std::deque<radix_wheel::Handle> line;
    bool teller_is_busy = false;
    while (!queue.empty()) {
        const auto next = queue.pop();
        const std::string& customer = next.event.customer;
        switch (next.event.kind) {
        case Kind::Arrives:
            line.push_back(queue.schedule(next.time + PATIENCE, {Kind::GivesUp, customer}));
            break;
        case Kind::GivesUp:
            std::printf("%.0f: the %s customer gives up\n", next.time, customer.c_str());
            break;
        case Kind::IsServed:
            std::printf("%.0f: the %s customer is served\n", next.time, customer.c_str());
            teller_is_busy = false;
            break;
        }
        for (; !teller_is_busy && !line.empty(); line.pop_front()) {
            if (queue.contains(line.front())) {
                const Event served{Kind::IsServed, queue.get(line.front()).event.customer};
                queue.cancel(line.front());
                queue.push(next.time + SERVICE, served);
                teller_is_busy = true;
            }
        }
    }
    return 0;
}
