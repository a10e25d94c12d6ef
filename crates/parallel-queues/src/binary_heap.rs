//! Rao and Kumar's concurrent binary heap.
//!
//! Slots are numbered from 1, and slot `i` has the children `2i` and `2i + 1`. A thread only ever
//! waits for a slot with a higher number than those it holds, so there is no deadlock. The one
//! other wait, of a pop for a hand-over, is for a push that is already past the root.

use std::mem;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;

use pes_core::{SharedEventSet, Time};

use crate::entry::{Entry, Priority, Tally};
use crate::sync::{AtomicUsize, Condvar, Mutex, MutexGuard, POISONED, PaddedMutex, couple, lock};

enum Slot<T: Time, E> {
    Present(Entry<T, E>),
    /// Reserved by a push that is on its way down.
    Pending,
    /// Was pending, and a pop now waits for the entry that was to come here.
    Wanted,
    Absent,
}

/// Slot 1. Its lock guards the counts too.
struct Root<T: Time, E> {
    slot: Slot<T, E>,
    tally: Tally,
}

type Level<T, E> = OnceLock<Box<[Mutex<Slot<T, E>>]>>;

/// Rao and Kumar's implicit binary heap, with a lock in each slot.
///
/// Pushes go down from the root as pops do, so up to one operation per level can be under way on
/// each path. A push reserves the last slot and heads for it. If a pop needs that slot first, the
/// push hands its entry over.
///
/// Equal times leave in the order in which their pushes locked the root.
pub struct ParallelBinaryHeap<T: Time, E> {
    root: PaddedMutex<Root<T, E>>,
    /// `levels[d]` has the 2ᵈ slots at depth d ≥ 1. It is made on first use and never moves.
    levels: [Level<T, E>; usize::BITS as usize],
    /// The number of the wanted slot, or 0, so that a push can check without a lock. There is at
    /// most one, as the pop that wants it holds the root. Only a hint: the slot's state decides.
    wanted: AtomicUsize,
    hand_over: Mutex<Option<Entry<T, E>>>,
    handed_over: Condvar,
}

impl<T: Time, E> ParallelBinaryHeap<T, E> {
    /// An empty heap. Allocates nothing.
    pub fn new() -> Self {
        Self {
            root: PaddedMutex::new(Root {
                slot: Slot::Absent,
                tally: Tally::default(),
            }),
            levels: [const { OnceLock::new() }; _],
            wanted: AtomicUsize::new(0),
            hand_over: Mutex::new(None),
            handed_over: Condvar::new(),
        }
    }

    /// Locks a slot below the root, making its level if need be.
    #[inline]
    fn slot(&self, number: usize) -> MutexGuard<'_, Slot<T, E>> {
        let depth = number.ilog2() as usize;
        let width = 1 << depth;
        let absent_slots = || (0..width).map(|_| Mutex::new(Slot::Absent)).collect();
        lock(&self.levels[depth].get_or_init(absent_slots)[number - width])
    }

    /// Ends a push at the slot it reserved.
    fn deliver(&self, target: &mut Slot<T, E>, entry: Entry<T, E>) {
        if let Slot::Wanted = target {
            *target = Slot::Absent;
            *lock(&self.hand_over) = Some(entry);
            self.handed_over.notify_one();
        } else {
            *target = Slot::Present(entry);
        }
    }

    /// Takes the entry that is in the last slot, or on its way there. The caller holds the root.
    fn take_last(&self, last: usize) -> Entry<T, E> {
        let mut slot = self.slot(last);
        if let Some(entry) = slot.take() {
            return entry;
        }
        *slot = Slot::Wanted;
        self.wanted.store(last, Relaxed);
        drop(slot);

        let mut hand_over = lock(&self.hand_over);
        loop {
            if let Some(entry) = hand_over.take() {
                self.wanted.store(0, Relaxed);
                return entry;
            }
            hand_over = self.handed_over.wait(hand_over).expect(POISONED);
        }
    }

    /// Fills the empty root from below until `entry` fits.
    fn sift_down(&self, root: MutexGuard<'_, Root<T, E>>, entry: Entry<T, E>) {
        let len = root.tally.len;
        let (priority, mut entry, mut number) = (entry.priority, Some(entry), 1);
        couple(root, |hole: &mut Slot<T, E>| {
            // Slots reserved since this pop began count as absent: their pushes are behind it.
            let child = |number| {
                let slot = (number <= len).then(|| self.slot(number))?;
                Some((slot.priority().filter(|own| *own < priority)?, number, slot))
            };
            let children = [child(2 * number), child(2 * number + 1)];
            let earliest = children.into_iter().flatten().min_by_key(|child| child.0);
            let Some((_, below, mut child)) = earliest else {
                *hole = Slot::Present(entry.take()?);
                return None;
            };
            mem::swap(hole, &mut child);
            number = below;
            Some(child)
        });
    }
}

impl<T: Time, E> SharedEventSet for ParallelBinaryHeap<T, E> {
    type Time = T;
    type Event = E;

    #[track_caller]
    fn push(&self, time: T, event: E) {
        let entry = Entry::new(time, event);
        let mut root = lock(&self.root);
        let mut carried = Some(root.tally.admit(entry));
        let target = root.tally.len;
        if target > 1 {
            *self.slot(target) = Slot::Pending;
        }
        // The target's leading bits number the slots on the way to it.
        let mut steps_left = target.ilog2();
        couple(root, |slot: &mut Slot<T, E>| {
            let Slot::Present(resident) = slot else {
                debug_assert_eq!(steps_left, 0, "the slots above a reserved one are filled");
                self.deliver(slot, carried.take()?);
                return None;
            };
            let carried = carried.as_mut()?;
            if carried.priority < resident.priority {
                mem::swap(carried, resident);
            }
            let is_wanted = self.wanted.load(Relaxed) == target;
            steps_left = if is_wanted { 0 } else { steps_left - 1 };
            Some(self.slot(target >> steps_left))
        });
    }

    fn pop(&self) -> Option<(T, E)> {
        let mut root = lock(&self.root);
        let earliest = root.slot.take()?;
        let last = root.tally.len;
        root.tally.len -= 1;
        if last > 1 {
            self.sift_down(root, self.take_last(last));
        }
        Some((earliest.time, earliest.event))
    }

    fn len(&self) -> usize {
        lock(&self.root).tally.len
    }
}

impl<T: Time, E> Slot<T, E> {
    fn priority(&self) -> Option<Priority<T>> {
        match self {
            Self::Present(entry) => Some(entry.priority),
            _ => None,
        }
    }

    /// Leaves the slot absent.
    fn take(&mut self) -> Option<Entry<T, E>> {
        match mem::replace(self, Self::Absent) {
            Self::Present(entry) => Some(entry),
            _ => None,
        }
    }
}

impl<T: Time, E> AsMut<Self> for Slot<T, E> {
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}

impl<T: Time, E> AsMut<Slot<T, E>> for Root<T, E> {
    fn as_mut(&mut self) -> &mut Slot<T, E> {
        &mut self.slot
    }
}
