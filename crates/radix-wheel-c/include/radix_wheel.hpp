// radix_wheel::Queue<Time, Event>, an event queue for discrete-event simulation in C++11 and later.
// Link libradix_wheel_c.
//
//     radix_wheel::Queue<double, std::string> queue;
//     queue.push(1.5, "departure");
//     while (!queue.empty()) {
//         auto next = queue.pop(); // next.time, next.event
//     }

#ifndef RADIX_WHEEL_HPP
#define RADIX_WHEEL_HPP

#include "radix_wheel.h"
#include "radix_wheel/callback.hpp"
#include "radix_wheel/store.hpp"

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

// The C function for a Queue's type of time.
#define RADIX_WHEEL_C(name)                                                                        \
    detail::choose(CTime(), radix_wheel_f64_##name, radix_wheel_i64_##name, radix_wheel_u64_##name)

namespace radix_wheel {

/// Names one scheduled event while it is pending, and no other afterwards. It has meaning only in
/// the queue that gave it. `Handle()` names no event.
class Handle {
  public:
    constexpr Handle() noexcept = default;
    constexpr explicit Handle(RadixWheelHandle bits) noexcept : bits_(bits) {}

    /// The handle as a number, for a table or a hash.
    constexpr RadixWheelHandle bits() const noexcept { return bits_; }

    friend constexpr bool operator==(Handle a, Handle b) noexcept { return a.bits_ == b.bits_; }
    friend constexpr bool operator!=(Handle a, Handle b) noexcept { return a.bits_ != b.bits_; }

  private:
    RadixWheelHandle bits_ = 0;
};

/// An event and its time.
// NOLINTNEXTLINE(bugprone-exception-escape): its move is noexcept only if the event's is.
template <class Time, class Event> struct Entry {
    Time time;
    Event event;
};

/// Asks the CPU for the cache line at `address`, and returns at once. See `Queue::preview`.
inline void prefetch(const void* address) noexcept {
    radix_wheel_prefetch(address);
}

namespace detail {

template <class F, class I, class U> F choose(double /*time*/, F f64, I /*i64*/, U /*u64*/) {
    return f64;
}
template <class F, class I, class U> I choose(std::int64_t /*time*/, F /*f64*/, I i64, U /*u64*/) {
    return i64;
}
template <class F, class I, class U> U choose(std::uint64_t /*time*/, F /*f64*/, I /*i64*/, U u64) {
    return u64;
}

/// Reads the bits, since -ffast-math turns std::isnan into false.
template <class Time> bool is_nan(Time time) noexcept {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &time, sizeof bits);
    return std::is_floating_point<Time>::value && bits << 1U > UINT64_C(0x7ff) << 53U;
}

} // namespace detail

/// Events leave in order of time, then of priority, lowest first, and then in the order in which
/// they came. The queue owns its events, and destroys those that it still holds.
///
/// `Time` is `double`, `int64_t` or `uint64_t`. `Event` is any type that can be moved.
///
/// A call that throws leaves the queue as it was, unless its comment says otherwise. A NaN time
/// throws `std::invalid_argument`. An event's destructor may use the queue. A visitor or predicate
/// may call only `size` and `empty`; any other call throws `std::logic_error`.
template <class Time, class Event> class Queue {
    static_assert(std::is_arithmetic<Time>::value && sizeof(Time) == sizeof(std::uint64_t),
                  "Time must be double, int64_t or uint64_t");

    // Not Time itself, which may be `long long` where int64_t is `long`.
    using CTime = detail::If<std::is_floating_point<Time>::value, double,
                             detail::If<std::is_signed<Time>::value, std::int64_t, std::uint64_t>>;
    using Store = detail::Store<Event>;

  public:
    using Handle = radix_wheel::Handle;
    /// What `pop` gives.
    using Popped = Entry<Time, Event>;
    /// What `peek` and `get` give. Its `event` is a copy if that fits in a pointer, the plain
    /// pointer of a `unique_ptr`, and else a const reference that lasts while the event is pending.
    using Shown = Entry<Time, typename Store::View>;

    Queue() noexcept = default;
    Queue(const Queue&) = delete;
    Queue& operator=(const Queue&) = delete;

    /// Handles follow their events. `other` is left as a new queue.
    Queue(Queue&& other) noexcept { swap(other); }

    Queue& operator=(Queue&& other) noexcept {
        Queue(std::move(other)).swap(*this);
        return *this;
    }

    ~Queue() {
        destroy_events();
        RADIX_WHEEL_C(free)(raw_);
    }

    void swap(Queue& other) noexcept {
        std::swap(raw_, other.raw_);
        std::swap(size_, other.size_);
        std::swap(store_, other.store_);
    }

    std::size_t size() const noexcept { return size_; }
    bool empty() const noexcept { return size_ == 0; }

    /// Adds an event, at any time, even one before the last pop.
    void push(Time time, Event&& event, std::int64_t priority = 0) {
        push_word(time, admit(time, std::move(event)), priority);
    }
    void push(Time time, const Event& event, std::int64_t priority = 0) {
        push_word(time, admit(time, event), priority);
    }

    /// Like `push`, and gives a handle. The first call makes the queue keep a handle for every
    /// event, which is slower, so use `push` throughout if you never cancel.
    Handle schedule(Time time, Event&& event, std::int64_t priority = 0) {
        return schedule_word(time, admit(time, std::move(event)), priority);
    }
    Handle schedule(Time time, const Event& event, std::int64_t priority = 0) {
        return schedule_word(time, admit(time, event), priority);
    }

    /// Takes out the earliest event. Throws `std::out_of_range` if there is none.
    Popped pop() { return pop(typename std::is_nothrow_move_constructible<Event>::type()); }

    /// Shows the earliest event. Throws `std::out_of_range` if there is none.
    Shown peek() const {
        const Word next = peek_word();
        return {next.time, Store::view(next.event)};
    }

    /// The priority of the earliest event. Throws `std::out_of_range` if there is none.
    std::int64_t peek_priority() const {
        std::int64_t priority = 0;
        detail::check(RADIX_WHEEL_C(peek_priority)(raw(), &priority));
        return priority;
    }

    /// Destroys an event. False if it is not pending.
    bool cancel(Handle handle) {
        void* word = nullptr;
        if (!detail::was_pending(RADIX_WHEEL_C(cancel)(raw(), handle.bits(), &word))) {
            return false;
        }
        size_--;
        store_.destroy(word);
        return true;
    }

    /// Moves an event to `time`, behind the others of its priority there. The handle stays valid.
    /// False if the event is not pending.
    bool reschedule(Handle handle, Time time) {
        return detail::was_pending(RADIX_WHEEL_C(reschedule)(raw(), handle.bits(), time));
    }

    /// Whether an event is pending.
    bool contains(Handle handle) const {
        Word found{};
        return detail::was_pending(get_word(handle, found));
    }

    /// Shows an event. Throws `std::out_of_range` if it is not pending.
    Shown get(Handle handle) const {
        Word found{};
        detail::check(get_word(handle, found));
        return {found.time, Store::view(found.event)};
    }

    /// Destroys all events, in the order in which they would have left.
    void clear() {
        refuse_if_busy();
        destroy_events();
        detail::check(RADIX_WHEEL_C(clear)(raw_));
        size_ = 0;
        // Else a destructor may be the caller, and still be running in its cell.
        if (!Store::needs_destroy) {
            store_ = Store();
        }
    }

    /// Calls `visit(time, event)` or `visit(time, event, priority)` on each event, in the order in
    /// which they would leave.
    template <class Visit> void for_each(Visit&& visit) const {
        call_back(RADIX_WHEEL_C(for_each), [&](CTime time, void* word, std::int64_t priority) {
            show(visit, time, word, priority);
            return true;
        });
    }

    /// The handles of the events for which `matches(time, event)` or `matches(time, event,
    /// priority)` is true, in any order. Events that were pushed get handles too, as at the first
    /// `schedule`.
    template <class Matches> std::vector<Handle> find_all(Matches&& matches) {
        std::vector<Handle> found;
        call_back(RADIX_WHEEL_C(for_each_with_handle),
                  [&](CTime time, void* word, std::int64_t priority, RadixWheelHandle bits) {
                      if (show(matches, time, word, priority)) {
                          found.emplace_back(bits);
                      }
                      return true;
                  });
        return found;
    }

    /// Destroys the events for which `matches(time, event)` or `matches(time, event, priority)` is
    /// true, and counts them. It sees each event once, in any order. If it throws, the events that
    /// had matched by then are destroyed, and the others stay.
    template <class Matches> std::size_t remove_if(Matches&& matches) {
        Removed removed(*this);
        call_back(RADIX_WHEEL_C(remove_if), [&](CTime time, void* word, std::int64_t priority) {
            if (!show(matches, time, word, priority)) {
                return false;
            }
            removed.add(word);
            return true;
        });
        return removed.count();
    }

    /// Calls `visit(time, event)` on events that will leave soon and have not been shown yet, so
    /// that it can `prefetch` their state. Call it after each pop. It is a hint: it may skip an
    /// event or show one again, and it never changes a result.
    template <class Visit> void preview(Visit&& visit) {
        call_back(RADIX_WHEEL_C(preview), [&](CTime time, void* word) {
            visit(Time(time), typename Store::Loan(word).event());
        });
    }

  private:
    using Raw = decltype(RADIX_WHEEL_C(new)());
    /// An event as the C queue holds it.
    using Word = Entry<CTime, void*>;

    /// Destroys the events of a `remove_if` once it is over, as their destructors may use the
    /// queue.
    class Removed {
      public:
        explicit Removed(Queue& queue) : queue_(queue) {}
        void add(void* word) { words_.push_back(word); }
        std::size_t count() const { return words_.size(); }

        ~Removed() {
            queue_.size_ -= count();
            for (void* word : words_) {
                queue_.store_.destroy(word);
            }
        }

      private:
        Queue& queue_;
        std::vector<void*> words_;
    };

    void refuse_if_busy() const {
        if (busy_) {
            detail::fail<std::logic_error>("a visitor or predicate has called its own queue");
        }
    }

    Raw raw() const {
        refuse_if_busy();
        return raw_;
    }

    /// Makes every check before the event is moved, so that a refused one stays with the caller.
    template <class From> void* admit(Time time, From&& event) {
        refuse_if_busy();
        if (detail::is_nan(time)) {
            detail::check(RADIX_WHEEL_STATUS_NAN);
        }
        return store_.put(std::forward<From>(event));
    }

    void push_word(Time time, void* word, std::int64_t priority) {
        detail::check(priority == 0
                          ? RADIX_WHEEL_C(push)(raw_, time, word)
                          : RADIX_WHEEL_C(push_with_priority)(raw_, time, word, priority));
        size_++;
    }

    Handle schedule_word(Time time, void* word, std::int64_t priority) {
        RadixWheelHandle bits = 0;
        detail::check(RADIX_WHEEL_C(schedule_with_priority)(raw_, time, word, priority, &bits));
        size_++;
        return Handle(bits);
    }

    Word peek_word() const {
        Word next{};
        detail::check(RADIX_WHEEL_C(peek)(raw(), &next.time, &next.event));
        return next;
    }

    Word pop_word() {
        Word next{};
        detail::check(RADIX_WHEEL_C(pop)(raw(), &next.time, &next.event));
        size_--;
        return next;
    }

    RadixWheelStatus get_word(Handle handle, Word& found) const {
        return RADIX_WHEEL_C(get)(raw(), handle.bits(), &found.time, &found.event);
    }

    Popped pop(std::true_type /*cannot_throw*/) {
        const Word next = pop_word();
        return {next.time, store_.take(next.event)};
    }

    /// Moves the event before it leaves the queue, so that it stays there if the move throws.
    Popped pop(std::false_type /*cannot_throw*/) {
        const Word next = peek_word();
        Popped popped{next.time, std::move(Store::at(next.event))};
        store_.destroy(pop_word().event);
        return popped;
    }

    /// One at a time, so that the queue is whole while each destructor runs.
    void destroy_events() noexcept {
        Word next{};
        while (Store::needs_destroy &&
               RADIX_WHEEL_C(pop)(raw_, &next.time, &next.event) == RADIX_WHEEL_STATUS_OK) {
            size_--;
            store_.destroy(next.event);
        }
    }

    template <class Function, class Body> void call_back(Function function, Body body) const {
        auto* const queue = raw();
        detail::Callback<Body> callback(body);
        busy_ = true;
        const RadixWheelStatus status = function(queue, &detail::Callback<Body>::call, &callback);
        busy_ = false;
        callback.rethrow();
        detail::check(status);
    }

    template <class Visit>
    static auto show(Visit& visit, Time time, void* word, std::int64_t priority)
        -> decltype(visit(time, std::declval<const Event&>(), priority)) {
        return visit(time, typename Store::Loan(word).event(), priority);
    }

    template <class Visit>
    static auto show(Visit& visit, Time time, void* word, std::int64_t /*priority*/)
        -> decltype(visit(time, std::declval<const Event&>())) {
        return visit(time, typename Store::Loan(word).event());
    }

    Raw raw_ = RADIX_WHEEL_C(new)();
    /// Counted here too, so that a loop on `empty` makes no call.
    std::size_t size_ = 0;
    /// Whether the C queue is running a callback.
    mutable bool busy_ = false;
    Store store_;
};

} // namespace radix_wheel

#undef RADIX_WHEEL_C

#endif // RADIX_WHEEL_HPP
