/*
 * Event queues for discrete-event simulation. Link libradix_wheel_c.
 *
 * Events leave in order of time, and those of one time in the order in which they came.
 * An event is any pointer, NULL included; a queue never follows or frees it.
 * Any other NULL argument gives RADIX_WHEEL_STATUS_NULL_POINTER.
 * Outputs are written only on RADIX_WHEEL_STATUS_OK.
 * Queues share nothing. Each may be used by one thread at a time.
 */

#ifndef RADIX_WHEEL_H
#define RADIX_WHEEL_H

/* Made by cbindgen from the Rust source. Renew it with `.ci/c-and-ns3 --write-header`. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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
 * Adds an event, behind all others at that time. The time may be earlier than past pops.
 */
enum RadixWheelStatus radix_wheel_f64_push(struct RadixWheelF64 *queue, double time, void *event);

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
 * Takes out an event and gives it back, or gives `NOT_PENDING`.
 */
enum RadixWheelStatus radix_wheel_f64_cancel(struct RadixWheelF64 *queue,
                                             RadixWheelHandle handle,
                                             void **event);

/**
 * Moves an event behind all others at `time`, or gives `NOT_PENDING`. The handle stays valid.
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
 * An empty queue; never NULL.
 */
struct RadixWheelU64 *radix_wheel_u64_new(void);

/**
 * Frees a queue, but not what its events point to. Does nothing with NULL.
 */
void radix_wheel_u64_free(struct RadixWheelU64 *queue);

/**
 * Adds an event, behind all others at that time. The time may be earlier than past pops.
 */
enum RadixWheelStatus radix_wheel_u64_push(struct RadixWheelU64 *queue, uint64_t time, void *event);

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
 * Takes out an event and gives it back, or gives `NOT_PENDING`.
 */
enum RadixWheelStatus radix_wheel_u64_cancel(struct RadixWheelU64 *queue,
                                             RadixWheelHandle handle,
                                             void **event);

/**
 * Moves an event behind all others at `time`, or gives `NOT_PENDING`. The handle stays valid.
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
 * A status in words. The string is static, and never NULL.
 */
const char *radix_wheel_status_message(int status);

#ifdef __cplusplus
} // extern "C"
#endif // __cplusplus

#endif /* RADIX_WHEEL_H */
