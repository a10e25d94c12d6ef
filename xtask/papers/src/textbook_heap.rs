//! The papers' baseline: the implicit binary heap as Bentley (1985) gives it.

use pes_core::Time;
use pes_lab::race::Racer;

pub const TEXTBOOK: &str = "textbook heap";
/// Our own, which moves each entry once, picks a child without a branch, and prefetches.
pub const TUNED: &str = "tuned heap";

struct Entry<T> {
    time: T,
    /// Makes ties stable, as they are in every queue that it is compared with.
    sequence: u64,
    event: u64,
}

/// Swaps an entry with its parent or its earlier child until it is in order.
#[derive(Default)]
pub struct TextbookHeap<T> {
    entries: Vec<Entry<T>>,
    pushes: u64,
}

impl<T: Time> TextbookHeap<T> {
    #[inline]
    fn precedes(&self, a: usize, b: usize) -> bool {
        let (a, b) = (&self.entries[a], &self.entries[b]);
        a.time.precedes(b.time) || !b.time.precedes(a.time) && a.sequence < b.sequence
    }

    #[inline]
    pub fn push(&mut self, time: T, event: u64) {
        let (mut at, sequence) = (self.entries.len(), self.pushes);
        self.entries.push(Entry {
            time,
            sequence,
            event,
        });
        self.pushes += 1;
        while at > 0 && self.precedes(at, (at - 1) / 2) {
            self.entries.swap(at, (at - 1) / 2);
            at = (at - 1) / 2;
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(T, u64)> {
        let len = self.entries.len().checked_sub(1)?;
        let first = self.entries.swap_remove(0);
        let (mut at, mut child) = (0, 1);
        while child < len {
            if child + 1 < len && self.precedes(child + 1, child) {
                child += 1;
            }
            if self.precedes(at, child) {
                break;
            }
            self.entries.swap(at, child);
            (at, child) = (child, 2 * child + 1);
        }
        Some((first.time, first.event))
    }
}

impl Racer for TextbookHeap<f64> {
    type Time = f64;
    type Event = u64;

    #[inline(always)]
    fn schedule(&mut self, time: f64, event: u64) {
        self.push(time, event);
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(f64, u64)> {
        self.pop()
    }
}

#[cfg(test)]
mod tests {
    use pes_workloads::Increment;

    use crate::loads::Load;
    use crate::queue::Queue;

    #[test]
    fn it_pops_in_order_with_ties_as_they_were_pushed() {
        let ties = Increment::EXPONENTIAL.draws(1).map(f64::floor);
        let (script, [textbook, _]) = (Load::up_down(50, ties).script(), Queue::heaps());
        assert_eq!(textbook.contender.follows(&script), Some(true));
    }
}
