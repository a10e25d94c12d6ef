// Part of radix_wheel.hpp, and no interface of its own: how an event becomes the one `void *`, or
// *word*, that the C queue holds for it. Each store has the same members:
//
//     put(event)            makes the word       take(word)   gives the event back
//     destroy(word)         destroys the event   view(word)   shows it, as a View
//     Loan(word).event()    shows it as a const Event&, while the Loan lives
//     needs_destroy         false if dropping the whole store does as well as `destroy` on each
//     word

#ifndef RADIX_WHEEL_STORE_HPP
#define RADIX_WHEEL_STORE_HPP

#include <cstddef>
#include <cstring>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>
#include <vector>

namespace radix_wheel {
namespace detail {

template <bool Condition, class Then, class Else>
using If = typename std::conditional<Condition, Then, Else>::type;

/// The word is the event's own bytes.
template <class Event> class WordStore {
  public:
    using View = Event;
    static constexpr bool needs_destroy = false;

    class Loan {
      public:
        explicit Loan(void* word) : event_(take(word)) {}
        const Event& event() const { return event_; }

      private:
        Event event_;
    };

    static void* put(const Event& event) noexcept {
        void* word = nullptr;
        std::memcpy(&word, std::addressof(event), size);
        return word;
    }

    static Event take(void* word) noexcept {
        // A union, since Event need not have a default constructor.
        union Bytes {
            Bytes() : none() {}
            char none;
            Event event;
        } bytes;
        std::memcpy(static_cast<void*>(std::addressof(bytes.event)), &word, size);
        return std::move(bytes.event);
    }

    static View view(void* word) noexcept { return take(word); }
    static void destroy(void* /*word*/) noexcept {}

  private:
    // NOLINTNEXTLINE(bugprone-sizeof-expression): Event may well be a pointer.
    static constexpr std::size_t size = sizeof(Event);
};

/// The word is the pointer that a `unique_ptr` has released.
template <class Event> class PointerStore {
  public:
    using View = typename Event::pointer;
    static constexpr bool needs_destroy = true;

    class Loan {
      public:
        explicit Loan(void* word) : event_(take(word)) {}
        ~Loan() { put(std::move(event_)); }
        const Event& event() const { return event_; }

      private:
        Event event_;
    };

    static void* put(Event&& event) noexcept { return WordStore<View>::put(event.release()); }
    static Event take(void* word) noexcept { return Event(view(word)); }
    static View view(void* word) noexcept { return WordStore<View>::take(word); }
    static void destroy(void* word) noexcept { take(word); }
};

/// The word points to a cell of a pool. Cells never move, and are used again, so a queue allocates
/// only while it grows.
template <class Event> class PoolStore {
  public:
    using View = const Event&;
    static constexpr bool needs_destroy = !std::is_trivially_destructible<Event>::value;

    class Loan {
      public:
        explicit Loan(void* word) : word_(word) {}
        const Event& event() const { return at(word_); }

      private:
        void* word_;
    };

    template <class From> void* put(From&& event) {
        if (first_vacant_ == nullptr) {
            grow();
        }
        // Gives the cell back if the event's constructor throws.
        const auto give_back = [this](void* cell) { vacate(cell); };
        std::unique_ptr<void, decltype(give_back)> cell(first_vacant_, give_back);
        first_vacant_ = first_vacant_->next;
        ::new (cell.get()) Event(std::forward<From>(event));
        return cell.release();
    }

    Event take(void* word) noexcept {
        Event event(std::move(at(word)));
        destroy(word);
        return event;
    }

    void destroy(void* word) noexcept {
        at(word).~Event();
        vacate(word);
    }

    static View view(void* word) noexcept { return at(word); }
    static Event& at(void* word) noexcept { return *static_cast<Event*>(word); }

  private:
    struct Vacant {
        Vacant* next;
    };

    union Cell {
        Vacant vacant;
        alignas(Event) unsigned char event[sizeof(Event)];
    };

    void vacate(void* cell) noexcept { first_vacant_ = ::new (cell) Vacant{first_vacant_}; }

    void grow() {
        const std::size_t cells = capacity_ / 2 + 4;
        // Aligned by hand, since before C++17 `new` ignores an `alignas` beyond malloc's.
        std::size_t bytes = cells * sizeof(Cell) + alignof(Cell);
        std::unique_ptr<unsigned char[]> block(new unsigned char[bytes]);
        void* start = block.get();
        blocks_.push_back(std::move(block));
        std::align(alignof(Cell), cells * sizeof(Cell), start, bytes);
        for (std::size_t cell = cells; cell > 0; cell--) {
            vacate(static_cast<Cell*>(start) + (cell - 1));
        }
        capacity_ += cells;
    }

    std::vector<std::unique_ptr<unsigned char[]>> blocks_;
    Vacant* first_vacant_ = nullptr;
    std::size_t capacity_ = 0;
};

template <class Event> struct StoreFor {
    // NOLINTNEXTLINE(bugprone-sizeof-expression): Event may well be a pointer.
    using Type = If<sizeof(Event) <= sizeof(void*) && std::is_trivially_copyable<Event>::value &&
                        std::is_nothrow_move_constructible<Event>::value,
                    WordStore<Event>, PoolStore<Event>>;
};

template <class Pointee> struct StoreFor<std::unique_ptr<Pointee>> {
    using Type = PointerStore<std::unique_ptr<Pointee>>;
};

template <class Event> using Store = typename StoreFor<Event>::Type;

} // namespace detail
} // namespace radix_wheel

#endif // RADIX_WHEEL_STORE_HPP
