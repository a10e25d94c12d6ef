// Tests priorities, `clear` and the functions that call back. The C++ tests run them at random.

#include "times.h"

#include <string.h>

// Each letter's address is an event.
static char letters[] = "abcdef";

// In pop order they are "fcadbe".
static void push_letters(Queue* queue) {
    GIVES(OK, push(queue, 2, &letters[0]));
    GIVES(OK, push_with_priority(queue, 2, &letters[1], INT64_MAX));
    GIVES(OK, push_with_priority(queue, 2, &letters[2], INT64_MIN));
    GIVES(OK, push_with_priority(queue, 2, &letters[3], 0));
    GIVES(OK, push_with_priority(queue, LATEST, &letters[4], -1));
    GIVES(OK, push_with_priority(queue, EARLIEST, &letters[5], 1));
}

// Appends the letter to the string `context`, and stops after "b".
static bool spell(void* context, Time time, void* event, int64_t priority) {
    (void)time;
    char* word = context;
    word[strlen(word)] = *(char*)event;
    return priority != INT64_MAX;
}

static bool is_at(void* context, Time time, void* event, int64_t priority) {
    (void)event;
    return time == *(Time*)context && priority >= 0;
}

static bool note_handle(void* context, Time time, void* event, int64_t priority,
                        RadixWheelHandle handle) {
    (void)time, (void)priority;
    ((RadixWheelHandle*)context)[(char*)event - letters] = handle;
    return true;
}

// The event is a flag.
static void mark_shown(void* context, Time time, void* event) {
    CHECK(time >= *(Time*)context);
    radix_wheel_prefetch(event);
    *(bool*)event = true;
}

static void priorities_order_only_the_events_of_one_time(Queue* queue) {
    Time time = 0;
    void* event = NULL;
    int64_t priority = 0;
    GIVES(EMPTY, peek_priority(queue, &priority));
    push_letters(queue);
    GIVES(OK, peek_priority(queue, &priority));
    CHECK(priority == 1);
    for (const char* letter = "fcadb"; *letter != '\0'; letter++) {
        GIVES(OK, pop_until(queue, 2, &time, &event));
        CHECK(*(char*)event == *letter);
    }
    GIVES(NOT_DUE, pop_until(queue, 2, &time, &event));
    check_pop(queue, LATEST, &letters[4]);
}

static void handles_outlast_the_first_priority_and_a_move_keeps_the_priority(Queue* queue) {
    RadixWheelHandle ordinary = 0;
    RadixWheelHandle urgent = 0;
    GIVES(OK, schedule(queue, 1, &letters[0], &ordinary));
    GIVES(OK, schedule_with_priority(queue, 2, &letters[1], -1, &urgent));
    GIVES(OK, reschedule(queue, ordinary, 3));
    GIVES(OK, reschedule(queue, urgent, 3));
    check_pop(queue, 3, &letters[1]);
    check_pop(queue, 3, &letters[0]);
}

static void for_each_goes_in_pop_order_until_it_is_stopped(Queue* queue) {
    char word[sizeof letters] = "";
    push_letters(queue);
    GIVES(OK, for_each(queue, spell, word));
    CHECK(strcmp(word, "fcadb") == 0 && len_of(queue) == 6);
}

static void a_scan_gives_handles_to_pushed_events(Queue* queue) {
    RadixWheelHandle handles[6] = {0};
    push_letters(queue);
    GIVES(OK, for_each_with_handle(queue, note_handle, handles));
    for (size_t letter = 0; letter < 6; letter++) {
        void* event = NULL;
        GIVES(OK, cancel(queue, handles[letter], &event));
        CHECK(event == &letters[letter]);
    }
}

static void remove_if_takes_out_what_matches(Queue* queue) {
    char word[sizeof letters] = "";
    Time time = 2;
    push_letters(queue);
    GIVES(OK, remove_if(queue, is_at, &time));
    GIVES(OK, for_each(queue, spell, word));
    CHECK(strcmp(word, "fce") == 0);
}

static void preview_shows_most_events_before_they_leave(Queue* queue) {
    enum { EVENTS = 3000 };
    for (int64_t priority = 0; priority < 2; priority++) {
        bool shown[EVENTS] = {false};
        for (unsigned i = 0; i < EVENTS; i++) {
            GIVES(OK, push_with_priority(queue, i * 7919 % EVENTS, &shown[i], priority));
        }
        Time now = 0;
        void* event = NULL;
        unsigned shown_in_time = 0;
        while (WHEEL(pop)(queue, &now, &event) == RADIX_WHEEL_STATUS_OK) {
            shown_in_time += *(bool*)event;
            GIVES(OK, preview(queue, mark_shown, &now));
        }
        CHECK(shown_in_time > EVENTS / 2);
    }
}

static void handles_from_before_a_clear_stay_stale(Queue* queue) {
    for (int64_t priority = 0; priority < 2; priority++) {
        RadixWheelHandle before = 0;
        RadixWheelHandle after = 0;
        GIVES(OK, schedule_with_priority(queue, 1, NULL, priority, &before));
        GIVES(OK, clear(queue));
        CHECK(len_of(queue) == 0);
        GIVES(OK, schedule_with_priority(queue, 1, NULL, priority, &after));
        GIVES(NOT_PENDING, reschedule(queue, before, 2));
    }
}

static void bad_arguments_give_a_status_and_lose_nothing(Queue* queue) {
    RadixWheelHandle handle = 0;
    int64_t priority = 0;
    push_letters(queue);
    GIVES(NULL_POINTER, push_with_priority(NULL, 1, NULL, 1));
    GIVES(NULL_POINTER, schedule_with_priority(NULL, 1, NULL, 1, &handle));
    GIVES(NULL_POINTER, schedule_with_priority(queue, 1, NULL, 1, NULL));
    GIVES(NULL_POINTER, peek_priority(NULL, &priority));
    GIVES(NULL_POINTER, peek_priority(queue, NULL));
    GIVES(NULL_POINTER, clear(NULL));
    GIVES(NULL_POINTER, for_each(NULL, spell, NULL));
    GIVES(NULL_POINTER, for_each(queue, NULL, NULL));
    GIVES(NULL_POINTER, for_each_with_handle(NULL, note_handle, NULL));
    GIVES(NULL_POINTER, for_each_with_handle(queue, NULL, NULL));
    GIVES(NULL_POINTER, remove_if(NULL, is_at, NULL));
    GIVES(NULL_POINTER, remove_if(queue, NULL, NULL));
    GIVES(NULL_POINTER, preview(NULL, mark_shown, NULL));
    GIVES(NULL_POINTER, preview(queue, NULL, NULL));
#ifdef DOUBLE_TIMES
    GIVES(NAN, push_with_priority(queue, NAN, NULL, 1));
    GIVES(NAN, schedule_with_priority(queue, NAN, NULL, 1, &handle));
#endif
    CHECK(len_of(queue) == 6);
}

int main(void) {
    run(priorities_order_only_the_events_of_one_time);
    run(handles_outlast_the_first_priority_and_a_move_keeps_the_priority);
    run(for_each_goes_in_pop_order_until_it_is_stopped);
    run(a_scan_gives_handles_to_pushed_events);
    run(remove_if_takes_out_what_matches);
    run(preview_shows_most_events_before_they_leave);
    run(handles_from_before_a_clear_stay_stale);
    run(bad_arguments_give_a_status_and_lose_nothing);
    CHECK(strcmp(radix_wheel_version(), RADIX_WHEEL_VERSION) == 0);
    return EXIT_SUCCESS;
}
