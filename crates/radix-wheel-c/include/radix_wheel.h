/*
 * Event queues for discrete-event simulation. Link libradix_wheel_c.
 *
 * Events leave in order of time, then of priority, lowest first, and then in the order in which
 * they came. An event's priority is 0 unless one is given.
 * An event is any pointer, NULL included; a queue never follows or frees it.
 * A `context` is passed on to its callback. Any other NULL gives RADIX_WHEEL_STATUS_NULL_POINTER.
 * A callback must not use the queue that calls it, and must return: no longjmp, and no exception.
 * Outputs are written only on RADIX_WHEEL_STATUS_OK.
 * Queues share nothing. Each may be used by one thread at a time.
 */

#ifndef RADIX_WHEEL_H
#define RADIX_WHEEL_H

/* Made by cbindgen from the Rust source. Renew it with `.ci/c-and-ns3 --write-header`. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define RADIX_WHEEL_VERSION "1.1.0"
#define RADIX_WHEEL_VERSION_MAJOR 1
#define RADIX_WHEEL_VERSION_MINOR 1
#define RADIX_WHEEL_VERSION_PATCH 0

/**
 * Asks the CPU for the cache line at `address`, which need not be valid, and returns at once. It
 * does nothing with compilers other than GCC and Clang.
 */
static inline void radix_wheel_prefetch(const void *address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#else
  (void)address;
#endif
}

/**
 * How a call ended. Later releases may add values.
 */
typedef enum RadixWheelStatus {
  /**
   * It worked.
   */
  RADIX_WHEEL_STATUS_OK = 0,
  /**
   * The queue has no events.
   */
  RADIX_WHEEL_STATUS_EMPTY = 1,
  /**
   * The earliest event is later than the limit.
   */
  RADIX_WHEEL_STATUS_NOT_DUE = 2,
  /**
   * The handle names no pending event: it has fired or was cancelled.
   */
  RADIX_WHEEL_STATUS_NOT_PENDING = 3,
  /**
   * A time is NaN. The queue is unchanged.
   */
  RADIX_WHEEL_STATUS_NAN = 4,
  /**
   * A pointer is NULL. The queue is unchanged.
   */
  RADIX_WHEEL_STATUS_NULL_POINTER = 5,
  /**
   * The queue passed a limit of its own or met a bug, and told stderr. Free it.
   */
  RADIX_WHEEL_STATUS_FAILED = 6,
} RadixWheelStatus;

/**
 * A queue with `double` times. Infinities are allowed, -0.0 ties with 0.0, and NaN gives `NAN`.
 */
typedef struct RadixWheelF64 RadixWheelF64;

/**
 * A queue with `int64_t` times.
 */
typedef struct RadixWheelI64 RadixWheelI64;

/**
 * The queue of `ns3::RadixWheelScheduler`, ordered by timestamp and then by uid.
 */
typedef struct RadixWheelNs3 RadixWheelNs3;

/**
 * A queue with `uint64_t` times.
 */
typedef struct RadixWheelU64 RadixWheelU64;

/**
 * Names one scheduled event while it is pending, and no other afterwards. It has meaning only in
 * the queue that gave it. No event has the handle 0.
 */
typedef uint64_t RadixWheelHandle;

/**
 * The fields of an `ns3::Scheduler::Event`.
 */
typedef struct RadixWheelNs3Event {
  /**
   * Its `EventImpl`.
   */
  void *action;
  /**
   * When it is due.
   */
  uint64_t timestamp;
  /**
   * Breaks ties.
   */
  uint32_t uid;
  /**
   * The node that it runs on.
   */
  uint32_t context;
} RadixWheelNs3Event;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * An empty queue; never NULL.
 */
struct RadixWheelF64 *radix_wheel_f64_new(void);

/**
 * Frees a queue, but not what its events point to. Does nothing with NULL.
 */
void radix_wheel_f64_free(struct RadixWheelF64 *queue);

/**
 * Adds an event of priority 0. The time may be earlier than past pops.
 */
enum RadixWheelStatus radix_wheel_f64_push(struct RadixWheelF64 *queue, double time, void *event);

/**
 * Adds an event with a priority. Among the events of one time, the lowest priority leaves first.
 */
enum RadixWheelStatus radix_wheel_f64_push_with_priority(struct RadixWheelF64 *queue,
                                                         double time,
                                                         void *event,
                                                         int64_t priority);

/**
 * Takes out the earliest event, or gives `EMPTY`.
 */
enum RadixWheelStatus radix_wheel_f64_pop(struct RadixWheelF64 *queue, double *time, void **event);

/**
 * Takes out the earliest event if its time is at most `limit`, or gives `NOT_DUE` or `EMPTY`.
 */
enum RadixWheelStatus radix_wheel_f64_pop_until(struct RadixWheelF64 *queue,
                                                double limit,
                                                double *time,
                                                void **event);

/**
 * Shows the earliest event, or gives `EMPTY`.
 */
enum RadixWheelStatus radix_wheel_f64_peek(const struct RadixWheelF64 *queue,
                                           double *time,
                                           void **event);

/**
 * Shows the priority of the earliest event, or gives `EMPTY`.
 */
enum RadixWheelStatus radix_wheel_f64_peek_priority(const struct RadixWheelF64 *queue,
                                                    int64_t *priority);

/**
 * Counts the pending events.
 */
enum RadixWheelStatus radix_wheel_f64_len(const struct RadixWheelF64 *queue, size_t *len);

/**
 * Pushes an event and gives its handle. A queue's first call moves all its events once.
 */
enum RadixWheelStatus radix_wheel_f64_schedule(struct RadixWheelF64 *queue,
                                               double time,
                                               void *event,
                                               RadixWheelHandle *handle);

/**
 * Pushes an event with a priority, and gives its handle.
 */
enum RadixWheelStatus radix_wheel_f64_schedule_with_priority(struct RadixWheelF64 *queue,
                                                             double time,
                                                             void *event,
                                                             int64_t priority,
                                                             RadixWheelHandle *handle);

/**
 * Takes out an event and gives it back, or gives `NOT_PENDING`.
 */
enum RadixWheelStatus radix_wheel_f64_cancel(struct RadixWheelF64 *queue,
                                             RadixWheelHandle handle,
                                             void **event);

/**
 * Moves an event to `time`, behind the others of its priority there, or gives `NOT_PENDING`. The
 * handle stays valid.
 */
enum RadixWheelStatus radix_wheel_f64_reschedule(struct RadixWheelF64 *queue,
                                                 RadixWheelHandle handle,
                                                 double time);

/**
 * Shows an event and its time, or gives `NOT_PENDING`.
 */
enum RadixWheelStatus radix_wheel_f64_get(const struct RadixWheelF64 *queue,
                                          RadixWheelHandle handle,
                                          double *time,
                                          void **event);

/**
 * Takes out all events. Their handles become stale.
 */
enum RadixWheelStatus radix_wheel_f64_clear(struct RadixWheelF64 *queue);

/**
 * Shows the events to `visit` in the order in which they would leave, until it returns false.
 */
enum RadixWheelStatus radix_wheel_f64_for_each(const struct RadixWheelF64 *queue,
                                               bool (*visit)(void *context, double time, void *event, int64_t priority),
                                               void *context);

/**
 * Shows the events and their handles to `visit` in any order, until it returns false. Events that
 * were pushed get handles too, which moves them once, as a queue's first `schedule` does.
 */
enum RadixWheelStatus radix_wheel_f64_for_each_with_handle(struct RadixWheelF64 *queue,
                                                           bool (*visit)(void *context, double time, void *event, int64_t priority, RadixWheelHandle handle),
                                                           void *context);

/**
 * Shows each event to `matches` once, in any order, and takes out those for which it returns true.
 * It may free these at once.
 */
enum RadixWheelStatus radix_wheel_f64_remove_if(struct RadixWheelF64 *queue,
                                                bool (*matches)(void *context, double time, void *event, int64_t priority),
                                                void *context);

/**
 * Shows events to `visit` that will leave soon and have not been shown yet, so that it can call
 * `radix_wheel_prefetch` on their state. Call it after each pop. It is a hint: it may skip an
 * event or show one again, and it never changes a result.
 */
enum RadixWheelStatus radix_wheel_f64_preview(struct RadixWheelF64 *queue,
                                              void (*visit)(void *context, double time, void *event),
                                              void *context);

/**
 * An empty queue; never NULL.
 */
struct RadixWheelI64 *radix_wheel_i64_new(void);

/**
 * Frees a queue, but not what its events point to. Does nothing with NULL.
 */
void radix_wheel_i64_free(struct RadixWheelI64 *queue);

/**
 * Adds an event of priority 0. The time may be earlier than past pops.
 */
enum RadixWheelStatus radix_wheel_i64_push(struct RadixWheelI64 *queue, int64_t time, void *event);

/**
 * Adds an event with a priority. Among the events of one time, the lowest priority leaves first.
 */
enum RadixWheelStatus radix_wheel_i64_push_with_priority(struct RadixWheelI64 *queue,
                                                         int64_t time,
                                                         void *event,
                                                         int64_t priority);

/**
 * Takes out the earliest event, or gives `EMPTY`.
 */
enum RadixWheelStatus radix_wheel_i64_pop(struct RadixWheelI64 *queue, int64_t *time, void **event);

/**
 * Takes out the earliest event if its time is at most `limit`, or gives `NOT_DUE` or `EMPTY`.
 */
enum RadixWheelStatus radix_wheel_i64_pop_until(struct RadixWheelI64 *queue,
                                                int64_t limit,
                                                int64_t *time,
                                                void **event);

/**
 * Shows the earliest event, or gives `EMPTY`.
 */
enum RadixWheelStatus radix_wheel_i64_peek(const struct RadixWheelI64 *queue,
                                           int64_t *time,
                                           void **event);

/**
 * Shows the priority of the earliest event, or gives `EMPTY`.
 */
enum RadixWheelStatus radix_wheel_i64_peek_priority(const struct RadixWheelI64 *queue,
                                                    int64_t *priority);

/**
 * Counts the pending events.
 */
enum RadixWheelStatus radix_wheel_i64_len(const struct RadixWheelI64 *queue, size_t *len);

/**
 * Pushes an event and gives its handle. A queue's first call moves all its events once.
 */
enum RadixWheelStatus radix_wheel_i64_schedule(struct RadixWheelI64 *queue,
                                               int64_t time,
                                               void *event,
                                               RadixWheelHandle *handle);

/**
 * Pushes an event with a priority, and gives its handle.
 */
enum RadixWheelStatus radix_wheel_i64_schedule_with_priority(struct RadixWheelI64 *queue,
                                                             int64_t time,
                                                             void *event,
                                                             int64_t priority,
                                                             RadixWheelHandle *handle);

/**
 * Takes out an event and gives it back, or gives `NOT_PENDING`.
 */
enum RadixWheelStatus radix_wheel_i64_cancel(struct RadixWheelI64 *queue,
                                             RadixWheelHandle handle,
                                             void **event);

/**
 * Moves an event to `time`, behind the others of its priority there, or gives `NOT_PENDING`. The
 * handle stays valid.
 */
enum RadixWheelStatus radix_wheel_i64_reschedule(struct RadixWheelI64 *queue,
                                                 RadixWheelHandle handle,
                                                 int64_t time);

/**
 * Shows an event and its time, or gives `NOT_PENDING`.
 */
enum RadixWheelStatus radix_wheel_i64_get(const struct RadixWheelI64 *queue,
                                          RadixWheelHandle handle,
                                          int64_t *time,
                                          void **event);

/**
 * Takes out all events. Their handles become stale.
 */
enum RadixWheelStatus radix_wheel_i64_clear(struct RadixWheelI64 *queue);

/**
 * Shows the events to `visit` in the order in which they would leave, until it returns false.
 */
enum RadixWheelStatus radix_wheel_i64_for_each(const struct RadixWheelI64 *queue,
                                               bool (*visit)(void *context, int64_t time, void *event, int64_t priority),
                                               void *context);

/**
 * Shows the events and their handles to `visit` in any order, until it returns false. Events that
 * were pushed get handles too, which moves them once, as a queue's first `schedule` does.
 */
enum RadixWheelStatus radix_wheel_i64_for_each_with_handle(struct RadixWheelI64 *queue,
                                                           bool (*visit)(void *context, int64_t time, void *event, int64_t priority, RadixWheelHandle handle),
                                                           void *context);

/**
 * Shows each event to `matches` once, in any order, and takes out those for which it returns true.
 * It may free these at once.
 */
enum RadixWheelStatus radix_wheel_i64_remove_if(struct RadixWheelI64 *queue,
                                                bool (*matches)(void *context, int64_t time, void *event, int64_t priority),
                                                void *context);

/**
 * Shows events to `visit` that will leave soon and have not been shown yet, so that it can call
 * `radix_wheel_prefetch` on their state. Call it after each pop. It is a hint: it may skip an
 * event or show one again, and it never changes a result.
 */
enum RadixWheelStatus radix_wheel_i64_preview(struct RadixWheelI64 *queue,
                                              void (*visit)(void *context, int64_t time, void *event),
                                              void *context);

/**
 * An empty queue; never NULL.
 */
struct RadixWheelU64 *radix_wheel_u64_new(void);

/**
 * Frees a queue, but not what its events point to. Does nothing with NULL.
 */
void radix_wheel_u64_free(struct RadixWheelU64 *queue);

/**
 * Adds an event of priority 0. The time may be earlier than past pops.
 */
enum RadixWheelStatus radix_wheel_u64_push(struct RadixWheelU64 *queue, uint64_t time, void *event);

/**
 * Adds an event with a priority. Among the events of one time, the lowest priority leaves first.
 */
enum RadixWheelStatus radix_wheel_u64_push_with_priority(struct RadixWheelU64 *queue,
                                                         uint64_t time,
                                                         void *event,
                                                         int64_t priority);

/**
 * Takes out the earliest event, or gives `EMPTY`.
 */
enum RadixWheelStatus radix_wheel_u64_pop(struct RadixWheelU64 *queue,
                                          uint64_t *time,
                                          void **event);

/**
 * Takes out the earliest event if its time is at most `limit`, or gives `NOT_DUE` or `EMPTY`.
 */
enum RadixWheelStatus radix_wheel_u64_pop_until(struct RadixWheelU64 *queue,
                                                uint64_t limit,
                                                uint64_t *time,
                                                void **event);

/**
 * Shows the earliest event, or gives `EMPTY`.
 */
enum RadixWheelStatus radix_wheel_u64_peek(const struct RadixWheelU64 *queue,
                                           uint64_t *time,
                                           void **event);

/**
 * Shows the priority of the earliest event, or gives `EMPTY`.
 */
enum RadixWheelStatus radix_wheel_u64_peek_priority(const struct RadixWheelU64 *queue,
                                                    int64_t *priority);

/**
 * Counts the pending events.
 */
enum RadixWheelStatus radix_wheel_u64_len(const struct RadixWheelU64 *queue, size_t *len);

/**
 * Pushes an event and gives its handle. A queue's first call moves all its events once.
 */
enum RadixWheelStatus radix_wheel_u64_schedule(struct RadixWheelU64 *queue,
                                               uint64_t time,
                                               void *event,
                                               RadixWheelHandle *handle);

/**
 * Pushes an event with a priority, and gives its handle.
 */
enum RadixWheelStatus radix_wheel_u64_schedule_with_priority(struct RadixWheelU64 *queue,
                                                             uint64_t time,
                                                             void *event,
                                                             int64_t priority,
                                                             RadixWheelHandle *handle);

/**
 * Takes out an event and gives it back, or gives `NOT_PENDING`.
 */
enum RadixWheelStatus radix_wheel_u64_cancel(struct RadixWheelU64 *queue,
                                             RadixWheelHandle handle,
                                             void **event);

/**
 * Moves an event to `time`, behind the others of its priority there, or gives `NOT_PENDING`. The
 * handle stays valid.
 */
enum RadixWheelStatus radix_wheel_u64_reschedule(struct RadixWheelU64 *queue,
                                                 RadixWheelHandle handle,
                                                 uint64_t time);

/**
 * Shows an event and its time, or gives `NOT_PENDING`.
 */
enum RadixWheelStatus radix_wheel_u64_get(const struct RadixWheelU64 *queue,
                                          RadixWheelHandle handle,
                                          uint64_t *time,
                                          void **event);

/**
 * Takes out all events. Their handles become stale.
 */
enum RadixWheelStatus radix_wheel_u64_clear(struct RadixWheelU64 *queue);

/**
 * Shows the events to `visit` in the order in which they would leave, until it returns false.
 */
enum RadixWheelStatus radix_wheel_u64_for_each(const struct RadixWheelU64 *queue,
                                               bool (*visit)(void *context, uint64_t time, void *event, int64_t priority),
                                               void *context);

/**
 * Shows the events and their handles to `visit` in any order, until it returns false. Events that
 * were pushed get handles too, which moves them once, as a queue's first `schedule` does.
 */
enum RadixWheelStatus radix_wheel_u64_for_each_with_handle(struct RadixWheelU64 *queue,
                                                           bool (*visit)(void *context, uint64_t time, void *event, int64_t priority, RadixWheelHandle handle),
                                                           void *context);

/**
 * Shows each event to `matches` once, in any order, and takes out those for which it returns true.
 * It may free these at once.
 */
enum RadixWheelStatus radix_wheel_u64_remove_if(struct RadixWheelU64 *queue,
                                                bool (*matches)(void *context, uint64_t time, void *event, int64_t priority),
                                                void *context);

/**
 * Shows events to `visit` that will leave soon and have not been shown yet, so that it can call
 * `radix_wheel_prefetch` on their state. Call it after each pop. It is a hint: it may skip an
 * event or show one again, and it never changes a result.
 */
enum RadixWheelStatus radix_wheel_u64_preview(struct RadixWheelU64 *queue,
                                              void (*visit)(void *context, uint64_t time, void *event),
                                              void *context);

/**
 * An empty queue; never NULL.
 */
struct RadixWheelNs3 *radix_wheel_ns3_new(void);

/**
 * Frees a queue, but not what its events point to. Does nothing with NULL.
 */
void radix_wheel_ns3_free(struct RadixWheelNs3 *queue);

/**
 * Adds an event. No pending one may have both its timestamp and its uid.
 */
enum RadixWheelStatus radix_wheel_ns3_insert(struct RadixWheelNs3 *queue,
                                             void *action,
                                             uint64_t timestamp,
                                             uint32_t uid,
                                             uint32_t context);

/**
 * Whether there are no events. True of NULL.
 */
bool radix_wheel_ns3_is_empty(const struct RadixWheelNs3 *queue);

/**
 * Shows the earliest event, or gives `EMPTY`.
 */
enum RadixWheelStatus radix_wheel_ns3_peek(const struct RadixWheelNs3 *queue,
                                           struct RadixWheelNs3Event *event);

/**
 * Takes out the earliest event, or gives `EMPTY`.
 */
enum RadixWheelStatus radix_wheel_ns3_pop(struct RadixWheelNs3 *queue,
                                          struct RadixWheelNs3Event *event);

/**
 * Takes out an event, which must be pending.
 */
enum RadixWheelStatus radix_wheel_ns3_remove(struct RadixWheelNs3 *queue,
                                             uint64_t timestamp,
                                             uint32_t uid);

/**
 * Shows `visit` the `action` of events that will leave soon, for it to prefetch. It may also show
 * those of removed events, so `visit` must not follow the pointer.
 */
enum RadixWheelStatus radix_wheel_ns3_preview(struct RadixWheelNs3 *queue,
                                              void (*visit)(const void *action));

/**
 * A status in words. The string is static, and never NULL.
 */
const char *radix_wheel_status_message(int status);

/**
 * The version of the library that is linked, such as "1.1.0". The string is static.
 */
const char *radix_wheel_version(void);

#ifdef __cplusplus
} // extern "C"
#endif // __cplusplus

#endif /* RADIX_WHEEL_H */
