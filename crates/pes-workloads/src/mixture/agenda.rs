//! A mixture's own event list, which notes down what is asked of it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// One operation on a queue. An event is the number of its timer, and a timer has at most one event
/// pending. Timers are numbered from 0, in the order of their first push.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the variants' docs cover their fields")]
pub enum Operation {
    /// Set `timer`. Of equal times the lowest `rank` leaves first, and then the first pushed. The
    /// rank is 0 unless the mixture is [ranked](super::Form::Ranked).
    Push { timer: u32, time: f64, rank: u16 },
    /// Pop, which must give `timer` at `time`.
    Pop { timer: u32, time: f64 },
    /// Cancel `timer`, which is pending.
    Cancel { timer: u32 },
    /// Move `timer`, which is pending, behind the events at `time`.
    Reschedule { timer: u32, time: f64 },
}

/// The bits of the time, which is never negative, then the rank, then the operation's number.
type Place = u128;

#[derive(Default)]
pub(super) struct Agenda {
    /// An entry is dead once its timer has another place.
    heap: BinaryHeap<Reverse<(Place, u32)>>,
    places: Vec<Option<Place>>,
    pub operations: Vec<Operation>,
}

impl Agenda {
    /// The number of a timer that has never been pushed.
    pub fn next_timer(&self) -> u32 {
        self.places.len() as u32
    }

    pub fn is_pending(&self, timer: u32) -> bool {
        matches!(self.places.get(timer as usize), Some(Some(_)))
    }

    /// Pushes `timer`, or reschedules it if it is pending.
    pub fn set(&mut self, timer: u32, time: f64, rank: u16) {
        if timer == self.next_timer() {
            self.places.push(None);
        }
        let number = self.operations.len() as u128;
        let place = u128::from(time.to_bits()) << 64 | u128::from(rank) << 48 | number;
        self.heap.push(Reverse((place, timer)));
        let operation = match self.places[timer as usize].replace(place) {
            Some(_) => Operation::Reschedule { timer, time },
            None => Operation::Push { timer, time, rank },
        };
        self.operations.push(operation);
    }

    /// Whether `timer` was pending.
    pub fn cancel(&mut self, timer: u32) -> bool {
        let was_pending = self.places[timer as usize].take().is_some();
        if was_pending {
            self.operations.push(Operation::Cancel { timer });
        }
        was_pending
    }

    pub fn pop(&mut self) -> Option<(f64, u32)> {
        loop {
            let Reverse((place, timer)) = self.heap.pop()?;
            let own = &mut self.places[timer as usize];
            if own.take_if(|own| *own == place).is_some() {
                let time = f64::from_bits((place >> 64) as u64);
                self.operations.push(Operation::Pop { timer, time });
                return Some((time, timer));
            }
        }
    }
}
