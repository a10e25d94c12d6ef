// Two packets are sent, each with a timeout. One is acknowledged, which cancels its timeout.

#include <radix_wheel.h>

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const char* name;
    RadixWheelHandle cancels; // 0 for none
} Event;

static void check(RadixWheelStatus status) {
    if (status != RADIX_WHEEL_STATUS_OK) {
        fprintf(stderr, "%s\n", radix_wheel_status_message(status));
        exit(EXIT_FAILURE);
    }
}

int main(void) {
    RadixWheelF64* queue = radix_wheel_f64_new();
    Event first_timeout = {"packet 1 timed out", 0};
    Event second_timeout = {"packet 2 timed out", 0};
    Event ack = {"packet 1 acknowledged", 0};

    check(radix_wheel_f64_schedule(queue, 1.0, &first_timeout, &ack.cancels));
    check(radix_wheel_f64_push(queue, 1.5, &second_timeout));
    check(radix_wheel_f64_push(queue, 0.25, &ack));

    double now;
    void* next;
    while (radix_wheel_f64_pop(queue, &now, &next) == RADIX_WHEEL_STATUS_OK) {
        const Event* event = next;
        printf("%.2f %s\n", now, event->name);
        if (event->cancels != 0) {
            void* cancelled;
            check(radix_wheel_f64_cancel(queue, event->cancels, &cancelled));
        }
    }
    radix_wheel_f64_free(queue);
    return EXIT_SUCCESS;
}
