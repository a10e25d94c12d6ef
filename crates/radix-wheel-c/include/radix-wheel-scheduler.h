// An ns-3 scheduler on the radix wheel. Include this in the file that has `main`, link
// libradix_wheel_c, and run with --SchedulerType=ns3::RadixWheelScheduler.
//
// Including it registers the type. A file of a shared library will do too, but not one of a static
// archive that nothing refers to, as the linker leaves that file out.

#ifndef RADIX_WHEEL_SCHEDULER_H
#define RADIX_WHEEL_SCHEDULER_H

#include "radix_wheel.h"

#include <ns3/fatal-error.h>
#include <ns3/global-value.h>
#include <ns3/scheduler.h>

#include <cstdlib>
#include <memory>
#include <string>

namespace ns3 {

/// Gives events in the same order as ns-3's own schedulers: by timestamp, then by uid.
/// Remove is amortised O(1). Like the others, it does not own the events' EventImpl.
class RadixWheelScheduler : public Scheduler {
  public:
    static TypeId GetTypeId() {
        static const TypeId tid = Register();
        return tid;
    }

    void Insert(const Event& event) override {
        Check(radix_wheel_ns3_insert(m_queue.get(), event.impl, event.key.m_ts, event.key.m_uid,
                                     event.key.m_context));
        m_size++;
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
        m_size--;
        Prefetch();
        return ToEvent(next);
    }

    void Remove(const Event& event) override {
        Check(radix_wheel_ns3_remove(m_queue.get(), event.key.m_ts, event.key.m_uid));
        m_size--;
    }

  private:
    /// In a large model, the cache miss on an event's EventImpl costs more than the queue does.
    void Prefetch() {
        // ns-3 spends so long on an event that looking one ahead hides most misses. With 100,000
        // events a preview cost more than it saved, and with a million it did not.
        constexpr std::size_t previewFrom = 500000;
        if (m_size >= previewFrom) {
            Check(radix_wheel_ns3_preview(m_queue.get(), radix_wheel_prefetch));
        }
        RadixWheelNs3Event next;
        if (radix_wheel_ns3_peek(m_queue.get(), &next) == RADIX_WHEEL_STATUS_OK) {
            radix_wheel_prefetch(next.action);
        }
    }

    static TypeId Register() {
        const char* const name = "ns3::RadixWheelScheduler";
        TypeId tid;
        // A program and a library that it loads may each have a copy of this class.
        if (TypeId::LookupByNameFailSafe(name, &tid)) {
            return tid;
        }
        return TypeId(name)
            .SetParent<Scheduler>()
            .SetGroupName("Core")
            .AddConstructor<RadixWheelScheduler>();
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
    std::size_t m_size = 0;
};

NS_OBJECT_ENSURE_REGISTERED(RadixWheelScheduler);

namespace radix_wheel_detail {
namespace {

// NS_GLOBAL_VALUE sets the value that Config::Reset goes back to, and GlobalValue has no method for
// that. An explicit instantiation is the one place where C++ lets us name the private member.
using ValueMember = Ptr<AttributeValue> GlobalValue::*;
inline ValueMember InitialValue();
template <ValueMember Member> struct DefinesInitialValue {
    friend ValueMember InitialValue() { return Member; }
};
template struct DefinesInitialValue<&GlobalValue::m_initialValue>;

/// Makes ours the default scheduler. A second call changes nothing, so it undoes no later choice.
inline void BecomeDefault() {
    const TypeId ours = RadixWheelScheduler::GetTypeId();
    for (auto global = GlobalValue::Begin(); global != GlobalValue::End(); ++global) {
        Ptr<AttributeValue>& initial = (*global)->*InitialValue();
        if ((*global)->GetName() == "SchedulerType" &&
            initial->SerializeToString((*global)->GetChecker()) != ours.GetName()) {
            initial = Create<TypeIdValue>(ours);
            (*global)->ResetInitialValue();
        }
    }
}

/// The SchedulerType in NS_GLOBAL_VALUE, or an empty string.
inline std::string SchedulerInEnvironment() {
    const char* const variable = std::getenv("NS_GLOBAL_VALUE");
    const std::string settings = std::string(";") + (variable != nullptr ? variable : "");
    const std::string key = ";SchedulerType=";
    const std::size_t found = settings.find(key);
    if (found == std::string::npos) {
        return "";
    }
    const std::string rest = settings.substr(found + key.size());
    return rest.substr(0, rest.find(';'));
}

/// ns-3 reads NS_GLOBAL_VALUE as it is loaded, and silently drops a type that it does not know yet.
const struct ReadsEnvironmentAgain {
    ReadsEnvironmentAgain() {
        if (SchedulerInEnvironment() == RadixWheelScheduler::GetTypeId().GetName()) {
            BecomeDefault();
        }
    }
} g_readsEnvironmentAgain; // NOLINT(misc-definitions-in-headers): each file may have its own.

} // namespace
} // namespace radix_wheel_detail
} // namespace ns3

#endif // RADIX_WHEEL_SCHEDULER_H
