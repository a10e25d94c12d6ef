// Models whose handlers do next to nothing, so that the scheduler's share of the time is large.

#include "models.h"

// A second source file with this header, which shows that the type is registered only once.
#include <radix-wheel-scheduler.h>

#include <ns3/simulator.h>

#include <random>
#include <vector>

using namespace ns3;

namespace {

class Hold : public Model {
  public:
    Hold(uint32_t events, uint32_t timeouts, int64_t meanDelayNs)
        : m_delay(1.0 / static_cast<double>(meanDelayNs)), m_timeouts(timeouts),
          m_timeout(NanoSeconds(5 * meanDelayNs * timeouts / events)) {
        for (uint32_t id = 0; id < events; id++) {
            ScheduleHold(id);
        }
        for (uint32_t id = 0; id < timeouts; id++) {
            SetTimeout(id);
        }
    }

    uint64_t Digest() const override { return m_digest; }

  private:
    void ScheduleHold(uint32_t id) {
        const auto delay = static_cast<int64_t>(m_delay(m_random));
        Simulator::Schedule(TimeStep(delay), &Hold::OnHold, this, id);
    }

    void OnHold(uint32_t id) {
        m_digest = Fold(m_digest, id);
        ScheduleHold(id);
        if (!m_timeouts.empty()) {
            const auto timeout = static_cast<uint32_t>(m_random() % m_timeouts.size());
            Simulator::Remove(m_timeouts[timeout]);
            SetTimeout(timeout);
        }
    }

    void SetTimeout(uint32_t id) {
        m_timeouts[id] = Simulator::Schedule(m_timeout, &Hold::OnTimeout, this, id);
    }

    void OnTimeout(uint32_t id) {
        m_digest = Fold(m_digest, ~id);
        SetTimeout(id);
    }

    std::mt19937_64 m_random{1};
    std::exponential_distribution<double> m_delay;
    std::vector<EventId> m_timeouts;
    Time m_timeout;
    uint64_t m_digest = 0;
};

} // namespace

std::unique_ptr<Model> StartHold(uint32_t events, int64_t meanDelayNs) {
    return std::make_unique<Hold>(events, 0, meanDelayNs);
}

std::unique_ptr<Model> StartTimeouts(uint32_t packets, uint32_t timeouts, int64_t meanDelayNs) {
    return std::make_unique<Hold>(packets, timeouts, meanDelayNs);
}
