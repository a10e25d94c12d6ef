//! Tells whether a race had a core to itself.

use std::time::{Duration, Instant};

use cpu_time::ThreadTime;

/// Some systems count a thread's time in steps of 16 ms.
const RESOLUTION: Duration = Duration::from_millis(20);

/// Compares the time that this thread runs with the time that passes.
pub struct CoreWatch {
    wall: Instant,
    running: Option<ThreadTime>,
}

impl CoreWatch {
    pub fn start() -> Self {
        Self {
            wall: Instant::now(),
            running: ThreadTime::try_now().ok(),
        }
    }

    /// Whether the thread has waited for over a tenth of the time.
    pub fn was_shared(&self) -> bool {
        let running = self.running.and_then(|start| start.try_elapsed().ok());
        running.is_some_and(|running| is_short(running, self.wall.elapsed()))
    }
}

fn is_short(running: Duration, passed: Duration) -> bool {
    passed.saturating_sub(running) > RESOLUTION.max(passed / 10)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thread_that_waits_is_noticed() {
        let watch = CoreWatch::start();
        std::thread::sleep(3 * RESOLUTION);
        assert!(watch.was_shared());
    }

    #[test]
    fn a_brief_wait_is_not() {
        let short = |running, passed| {
            is_short(
                Duration::from_millis(running),
                Duration::from_millis(passed),
            )
        };
        assert!(!short(950, 1000) && !short(0, 16) && short(850, 1000));
    }
}
