// The ns-3 models that the tests and the benchmark run. None ends by itself.

#ifndef MODELS_H
#define MODELS_H

#include <cstdint>
#include <memory>

class Model {
  public:
    virtual ~Model() = default;
    /// A number that depends on what has happened so far, and in what order.
    virtual uint64_t Digest() const = 0;
};

inline uint64_t Fold(uint64_t digest, uint64_t value) {
    return (digest ^ value) * 0x100000001b3U + (digest >> 32U);
}

/// Each of `events` events schedules itself again after an exponential delay.
std::unique_ptr<Model> StartHold(uint32_t events, int64_t meanDelayNs);

/// A hold of `packets` events, each of which also removes and sets one of `timeouts` timeouts,
/// chosen at random. A timeout lasts five times the mean gap between its resets.
std::unique_ptr<Model> StartTimeouts(uint32_t packets, uint32_t timeouts, int64_t meanDelayNs);

/// Bulk TCP flows from `flows` hosts, through one 100 Mbit/s bottleneck.
std::unique_ptr<Model> StartTcp(uint32_t flows);

#endif // MODELS_H
