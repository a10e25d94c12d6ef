//! Runs a check on several threads, and survives their panics and deadlocks.

use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use crate::unwind::survive;

const PATIENCE: Duration = Duration::from_secs(120);

/// The results of `work(0)` to `work(threads - 1)`, in no particular order, or the first failure.
pub(super) fn on_threads<R: Send + 'static>(
    threads: u64,
    work: impl Fn(u64) -> Result<R, String> + Send + Sync + 'static,
) -> Result<Vec<R>, String> {
    on_threads_within(PATIENCE, threads, work)
}

fn on_threads_within<R: Send + 'static>(
    patience: Duration,
    threads: u64,
    work: impl Fn(u64) -> Result<R, String> + Send + Sync + 'static,
) -> Result<Vec<R>, String> {
    let (work, (sender, results)) = (Arc::new(work), mpsc::channel());
    // Not scoped, since a scope would wait for a thread that is stuck.
    let spawn = |index| {
        let (work, sender) = (work.clone(), sender.clone());
        thread::spawn(move || _ = sender.send(survive(|| work(index))))
    };
    let handles: Vec<_> = (0..threads).map(spawn).collect();
    let receive = |_| {
        let stuck = |_| format!("a thread is stuck: none finished in {patience:?}");
        let result = results.recv_timeout(patience).map_err(stuck)??;
        result.expect("no deliberate panic is set on a new thread")
    };
    let results = (0..threads).map(receive).collect::<Result<_, _>>()?;
    handles.into_iter().for_each(|handle| _ = handle.join());
    Ok(results)
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn a_stuck_thread_is_a_failure() {
        let barrier = Arc::new(Barrier::new(2));
        let theirs = barrier.clone();
        let outcome = on_threads_within(Duration::from_millis(10), 1, move |_| Ok(theirs.wait()));
        assert!(outcome.unwrap_err().contains("stuck"));
        barrier.wait();
    }
}
