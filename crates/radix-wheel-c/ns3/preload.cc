// libradix_wheel_ns3, which runs an ns-3 program that is already built on our scheduler:
//
//     LD_PRELOAD=/path/to/libradix_wheel_ns3.so ./model
//
// It changes only the default, so a scheduler that the program or its user asks for still wins.

#include <radix-wheel-scheduler.h>

namespace {

const struct ChangesDefault {
    ChangesDefault() {
        if (ns3::radix_wheel_detail::SchedulerInEnvironment().empty()) {
            ns3::radix_wheel_detail::BecomeDefault();
        }
    }
} g_changesDefault;

} // namespace
