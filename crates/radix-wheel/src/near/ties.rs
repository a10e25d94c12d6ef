//! Whether so many entries share each time that it pays to take the pile one time at a time.

use pes_core::Time;

use crate::Entry;

/// The refills that the mean looks back over.
const SPAN: u8 = 8;
/// From this many entries a time, a pass for each time is cheaper than a sort.
const MANY: u8 = 6;
/// The entries of the pile that are worth a pass, for each one that it yields.
const SCANNED: usize = 4;

/// [`SPAN`] times the recent mean of the entries for one time.
#[derive(Clone, Copy)]
pub(super) struct Ties(u8);

impl Ties {
    pub const FEW: Self = Self(0);

    #[inline(always)]
    pub fn are_many(self) -> bool {
        self.0 >= SPAN * MANY
    }

    /// Whether a pass over `len` entries for one time beats splitting a layer off first.
    #[inline(always)]
    pub fn pay_for_scanning(self, len: usize) -> bool {
        len <= (usize::from(self.0) * SCANNED / usize::from(SPAN)).max(32)
    }

    /// A refill has taken one time, with `entries`.
    #[inline(always)]
    pub fn note_time(&mut self, entries: usize) {
        let entries = entries.min(usize::from(u8::MAX / SPAN)) as u8;
        self.0 = self.0 - self.0 / SPAN + entries;
    }

    /// A refill has sorted `front`.
    #[inline(always)]
    pub fn note_sorted<T: Time, E>(&mut self, front: &[Entry<T, E>]) {
        if let Some(later) = front.get(usize::from(MANY))
            && !front[0].time.precedes(later.time)
        {
            self.0 = SPAN * (MANY + 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::Near;
    use super::*;
    use crate::cpu::Cpu;

    /// Does 5,000 holds, and returns the share of refills that took more than one time.
    fn mixed_refills(near: &mut Near<u64, ()>, delay: impl Fn(u64) -> u64) -> f64 {
        let (mut refills, mut mixed) = (0, 0);
        for step in 0..5000u64 {
            let now = near.pop().unwrap().time;
            if near.needs_refill() {
                let limit = near.next_batch_limit();
                near.refill(limit, true, Cpu::Portable);
                let front = near.front();
                assert_eq!(near.check_invariants(), Ok(()));
                refills += 1;
                mixed += u32::from(front[0].time != front[front.len() - 1].time);
            }
            let time = now + delay(step.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40);
            near.push(Entry { time, event: () });
        }
        f64::from(mixed) / f64::from(refills)
    }

    #[test]
    fn refills_take_one_time_each_only_while_most_times_tie() {
        let mut near = Near::new();
        (0..200).for_each(|time| near.push(Entry { time, event: () }));
        near.pile_up_front();
        let clocked = |noise| if noise % 16 == 0 { 200 } else { 1 + noise % 3 };
        assert!(mixed_refills(&mut near, clocked) < 0.2);
        assert!(mixed_refills(&mut near, |noise| noise) > 0.8);
    }
}
