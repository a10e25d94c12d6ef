// What the C tests share. Each is built once for each time type; DOUBLE_TIMES or SIGNED_TIMES
// chooses.

#ifndef TIMES_H
#define TIMES_H

#include "check.h"

#include <radix_wheel.h>

#include <math.h>

#ifdef DOUBLE_TIMES
typedef double Time;
typedef RadixWheelF64 Queue;
#define WHEEL(function) radix_wheel_f64_##function
#define EARLIEST (-INFINITY)
#define LATEST INFINITY
#elif defined(SIGNED_TIMES)
typedef int64_t Time;
typedef RadixWheelI64 Queue;
#define WHEEL(function) radix_wheel_i64_##function
#define EARLIEST INT64_MIN
#define LATEST INT64_MAX
#else
typedef uint64_t Time;
typedef RadixWheelU64 Queue;
#define WHEEL(function) radix_wheel_u64_##function
#define EARLIEST 0
#define LATEST UINT64_MAX
#endif

#define GIVES(status, call) CHECK(WHEEL(call) == RADIX_WHEEL_STATUS_##status)

static inline size_t len_of(const Queue* queue) {
    size_t len = 0;
    GIVES(OK, len(queue, &len));
    return len;
}

static inline void check_pop(Queue* queue, Time expected_time, const void* expected_event) {
    Time time = 0;
    void* event = &time;
    GIVES(OK, peek(queue, &time, &event));
    CHECK(time == expected_time && event == expected_event);
    event = &time;
    GIVES(OK, pop(queue, &time, &event));
    CHECK(time == expected_time && event == expected_event);
}

// Runs a test on a new queue, and on one that has given a handle, which works differently inside.
static inline void run(void (*test)(Queue*)) {
    for (int handles = 0; handles < 2; handles++) {
        Queue* queue = WHEEL(new)();
        if (handles) {
            RadixWheelHandle handle = 0;
            GIVES(OK, schedule(queue, 0, NULL, &handle));
            check_pop(queue, 0, NULL);
        }
        test(queue);
        WHEEL(free)(queue);
    }
}

#endif // TIMES_H
