// An ns-3 scheduler on the radix wheel. Include this in any source file of a program, link
// libradix_wheel_c, and run with --SchedulerType=ns3::RadixWheelScheduler.

#ifndef RADIX_WHEEL_SCHEDULER_H
#define RADIX_WHEEL_SCHEDULER_H

#include "radix_wheel.h"

#include <ns3/fatal-error.h>
#include <ns3/scheduler.h>

#include <memory>

namespace ns3 {

/// Gives events in the same order as ns-3's own schedulers: by timestamp, then by uid.
/// Remove is amortised O(1). Like the others, it does not own the events' EventImpl.
class RadixWheelScheduler : public Scheduler {
  public:
    static TypeId GetTypeId() {
        static const TypeId tid = TypeId("ns3::RadixWheelScheduler")
                                      .SetParent<Scheduler>()
                                      .SetGroupName("Core")
                                      .AddConstructor<RadixWheelScheduler>();
        return tid;
    }

    void Insert(const Event& event) override {
        Check(radix_wheel_ns3_insert(m_queue.get(), event.impl, event.key.m_ts, event.key.m_uid,
                                     event.key.m_context));
    }

    bool IsEmpty() const override { return radix_wheel_ns3_is_empty(m_queue.get()); }

    Event PeekNext() const override {
        RadixWheelNs3Event next;
        Check(radix_wheel_ns3_peek(m_queue.get(), &next));
        return ToEvent(next);
    }

    Event RemoveNext() override {
        RadixWheelNs3Event next;
        Check(radix_wheel_ns3_pop(m_queue.get(), &next));
        PrefetchNext();
        return ToEvent(next);
    }

    void Remove(const Event& event) override {
        Check(radix_wheel_ns3_remove(m_queue.get(), event.key.m_ts, event.key.m_uid));
    }

  private:
    /// In a large model, the cache miss on an event's EventImpl costs more than the queue does.
    void PrefetchNext() const {
#ifdef __GNUC__
        RadixWheelNs3Event next;
        if (radix_wheel_ns3_peek(m_queue.get(), &next) == RADIX_WHEEL_STATUS_OK) {
            __builtin_prefetch(next.action);
        }
#endif
    }

    static Event ToEvent(const RadixWheelNs3Event& from) {
        Event event;
        event.impl = static_cast<EventImpl*>(from.action);
        event.key.m_ts = from.timestamp;
        event.key.m_uid = from.uid;
        event.key.m_context = from.context;
        return event;
    }

    static void Check(RadixWheelStatus status) {
        if (status != RADIX_WHEEL_STATUS_OK) {
            Fail(status);
        }
    }

    [[noreturn]] static void Fail(RadixWheelStatus status) {
        NS_FATAL_ERROR("RadixWheelScheduler: " << radix_wheel_status_message(status));
    }

    std::unique_ptr<RadixWheelNs3, void (*)(RadixWheelNs3*)> m_queue{radix_wheel_ns3_new(),
                                                                     radix_wheel_ns3_free};
};

NS_OBJECT_ENSURE_REGISTERED(RadixWheelScheduler);

} // namespace ns3

#endif // RADIX_WHEEL_SCHEDULER_H
