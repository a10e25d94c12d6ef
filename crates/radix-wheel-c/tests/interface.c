// Tests the C functions that release 1.0 had. It must build against that release's header too.

#include "times.h"

#include <string.h>

enum { EVENTS = 1500 };

// What the queue should hold. Each record's address is its event.
typedef struct {
    Time time;
    RadixWheelHandle handle;
    unsigned arrival;
    bool pending;
} Record;

static void an_empty_queue_gives_a_status_and_writes_nothing(Queue* queue) {
    Time time = 7;
    void* event = &time;
    GIVES(EMPTY, pop(queue, &time, &event));
    GIVES(EMPTY, peek(queue, &time, &event));
    GIVES(EMPTY, pop_until(queue, LATEST, &time, &event));
    CHECK(time == 7 && event == &time && len_of(queue) == 0);
}

static void extreme_times_and_null_events_come_back(Queue* queue) {
    GIVES(OK, push(queue, LATEST, NULL));
    GIVES(OK, push(queue, EARLIEST, queue));
    check_pop(queue, EARLIEST, queue);
    check_pop(queue, LATEST, NULL);
}

static void pop_until_includes_its_limit(Queue* queue) {
    Time time = 0;
    void* event = NULL;
    GIVES(OK, push(queue, 5, queue));
    GIVES(NOT_DUE, pop_until(queue, 4, &time, &event));
    GIVES(OK, pop_until(queue, 5, &time, &event));
    CHECK(time == 5 && event == queue && len_of(queue) == 0);
}

static void null_pointers_give_a_status_and_lose_nothing(Queue* queue) {
    Time time = 0;
    void* event = NULL;
    size_t len = 0;
    RadixWheelHandle handle = 0;
    GIVES(OK, schedule(queue, 1, queue, &handle));

    GIVES(NULL_POINTER, push(NULL, 1, queue));
    GIVES(NULL_POINTER, pop(NULL, &time, &event));
    GIVES(NULL_POINTER, pop(queue, NULL, &event));
    GIVES(NULL_POINTER, pop(queue, &time, NULL));
    GIVES(NULL_POINTER, pop_until(NULL, 1, &time, &event));
    GIVES(NULL_POINTER, pop_until(queue, 1, &time, NULL));
    GIVES(NULL_POINTER, peek(NULL, &time, &event));
    GIVES(NULL_POINTER, peek(queue, NULL, &event));
    GIVES(NULL_POINTER, len(NULL, &len));
    GIVES(NULL_POINTER, len(queue, NULL));
    GIVES(NULL_POINTER, schedule(NULL, 1, queue, &handle));
    GIVES(NULL_POINTER, schedule(queue, 1, queue, NULL));
    GIVES(NULL_POINTER, cancel(NULL, handle, &event));
    GIVES(NULL_POINTER, cancel(queue, handle, NULL));
    GIVES(NULL_POINTER, reschedule(NULL, handle, 2));
    GIVES(NULL_POINTER, get(NULL, handle, &time, &event));
    GIVES(NULL_POINTER, get(queue, handle, &time, NULL));
    WHEEL(free)(NULL);

    CHECK(len_of(queue) == 1);
    check_pop(queue, 1, queue);
}

static void made_up_handles_are_not_pending(Queue* queue) {
    const RadixWheelHandle made_up[] = {0, 1, UINT32_MAX, UINT64_MAX};
    Time time = 0;
    void* event = NULL;
    GIVES(OK, push(queue, 1, queue));
    for (size_t i = 0; i < sizeof made_up / sizeof *made_up; i++) {
        GIVES(NOT_PENDING, cancel(queue, made_up[i], &event));
        GIVES(NOT_PENDING, reschedule(queue, made_up[i], 2));
        GIVES(NOT_PENDING, get(queue, made_up[i], &time, &event));
    }
    check_pop(queue, 1, queue);
}

#ifdef DOUBLE_TIMES
static void nan_gives_a_status_and_loses_nothing(Queue* queue) {
    Time time = 0;
    void* event = NULL;
    RadixWheelHandle handle = 0;
    GIVES(NAN, push(queue, NAN, queue));
    GIVES(OK, schedule(queue, 1.5, queue, &handle));
    GIVES(NAN, schedule(queue, NAN, queue, &handle));
    GIVES(NAN, reschedule(queue, handle, NAN));
    GIVES(NAN, pop_until(queue, NAN, &time, &event));
    CHECK(len_of(queue) == 1);
    check_pop(queue, 1.5, queue);
}
#endif

static unsigned random_below(unsigned bound) {
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)(state >> 33) % bound;
}

static bool pop_earliest(Queue* queue, Record* records) {
    Record* earliest = NULL;
    size_t pending = 0;
    for (Record* record = records; record < records + EVENTS; record++) {
        pending += record->pending;
        if (record->pending &&
            (!earliest || record->time < earliest->time ||
             (record->time == earliest->time && record->arrival < earliest->arrival))) {
            earliest = record;
        }
    }
    CHECK(len_of(queue) == pending);
    if (earliest) {
        check_pop(queue, earliest->time, earliest);
        earliest->pending = false;
    }
    return earliest != NULL;
}

static void cancel_or_move(Queue* queue, Record* record, Time new_time, unsigned arrival) {
    Time time = 0;
    void* event = NULL;
    GIVES(OK, get(queue, record->handle, &time, &event));
    CHECK(time == record->time && event == record);
    if (random_below(2)) {
        GIVES(OK, reschedule(queue, record->handle, new_time));
        *record = (Record){new_time, record->handle, arrival, true};
    } else {
        event = NULL;
        GIVES(OK, cancel(queue, record->handle, &event));
        CHECK(event == record);
        record->pending = false;
    }
}

// Handles start late, so that the first one meets a queue full of ties.
static void random_steps_agree_with_a_list(Queue* queue) {
    Record records[EVENTS] = {0};
    for (unsigned step = 0; step < 8 * EVENTS; step++) {
        Record* record = &records[random_below(EVENTS)];
        const unsigned tick = step / 16 + random_below(200);
        const Time time = tick;
        if (random_below(5) == 0) {
            pop_earliest(queue, records);
        } else if (!record->pending) {
            GIVES(NOT_PENDING, reschedule(queue, record->handle, time));
            *record = (Record){time, 0, step, true};
            if (step > 2 * EVENTS && random_below(4) != 0) {
                GIVES(OK, schedule(queue, time, record, &record->handle));
                CHECK(record->handle != 0);
            } else {
                GIVES(OK, push(queue, time, record));
            }
        } else if (record->handle != 0) {
            cancel_or_move(queue, record, time, step);
        }
    }
    while (pop_earliest(queue, records)) {
    }
}

static void freeing_a_full_queue_leaks_nothing(Queue* queue) {
    for (unsigned i = 0; i < EVENTS; i++) {
        GIVES(OK, push(queue, i, NULL));
    }
    CHECK(len_of(queue) == EVENTS);
}

int main(void) {
    run(an_empty_queue_gives_a_status_and_writes_nothing);
    run(extreme_times_and_null_events_come_back);
    run(pop_until_includes_its_limit);
    run(null_pointers_give_a_status_and_lose_nothing);
    run(made_up_handles_are_not_pending);
#ifdef DOUBLE_TIMES
    run(nan_gives_a_status_and_loses_nothing);
#endif
    run(random_steps_agree_with_a_list);
    run(freeing_a_full_queue_leaks_nothing);
    CHECK(strcmp(radix_wheel_status_message(RADIX_WHEEL_STATUS_NAN), "the time is NaN") == 0);
    CHECK(strcmp(radix_wheel_status_message(-1), "unknown status") == 0);
    return EXIT_SUCCESS;
}
