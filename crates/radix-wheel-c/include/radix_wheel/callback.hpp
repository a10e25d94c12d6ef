// Part of radix_wheel.hpp, and no interface of its own: errors on their way between C and C++.

#ifndef RADIX_WHEEL_CALLBACK_HPP
#define RADIX_WHEEL_CALLBACK_HPP

#include "../radix_wheel.h"

#include <cstdio>
#include <cstdlib>
#include <exception>
#include <stdexcept>
#include <string>

#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
#define RADIX_WHEEL_EXCEPTIONS
#endif

namespace radix_wheel {
namespace detail {

template <class Error> [[noreturn]] void fail(const char* cause) {
    const std::string message = std::string("radix_wheel: ") + cause;
#ifdef RADIX_WHEEL_EXCEPTIONS
    throw Error(message);
#else
    std::fprintf(stderr, "%s\n", message.c_str());
    std::abort();
#endif
}

[[noreturn]] inline void fail_with(RadixWheelStatus status) {
    const char* const cause = radix_wheel_status_message(status);
    if (status == RADIX_WHEEL_STATUS_EMPTY || status == RADIX_WHEEL_STATUS_NOT_PENDING) {
        fail<std::out_of_range>(cause);
    }
    if (status == RADIX_WHEEL_STATUS_NAN) {
        fail<std::invalid_argument>(cause);
    }
    fail<std::runtime_error>(cause);
}

inline void check(RadixWheelStatus status) {
    if (status != RADIX_WHEEL_STATUS_OK) {
        fail_with(status);
    }
}

inline bool was_pending(RadixWheelStatus status) {
    if (status == RADIX_WHEEL_STATUS_NOT_PENDING) {
        return false;
    }
    check(status);
    return true;
}

/// Lets C call `body`. No exception may pass through C, so the first is kept for `rethrow`, and
/// from then on `call` gives false without calling `body`.
template <class Body> class Callback {
  public:
    explicit Callback(Body& body) : body_(body) {}

    template <class Result, class... Arguments>
    static Result call(void* context, Arguments... arguments) {
        Callback& self = *static_cast<Callback*>(context);
#ifdef RADIX_WHEEL_EXCEPTIONS
        try {
            return self.failure_ ? Result() : self.body_(arguments...);
        } catch (...) {
            self.failure_ = std::current_exception();
            return Result();
        }
#else
        return self.body_(arguments...);
#endif
    }

    void rethrow() const {
        if (failure_) {
            std::rethrow_exception(failure_);
        }
    }

  private:
    Body& body_;
    std::exception_ptr failure_;
};

} // namespace detail
} // namespace radix_wheel

#undef RADIX_WHEEL_EXCEPTIONS

#endif // RADIX_WHEEL_CALLBACK_HPP
