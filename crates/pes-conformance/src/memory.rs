//! Counts the heap memory that a piece of code uses.
//!
//! Counts are per thread, so tests that run side by side do not disturb each other.
//!
//! ```
//! use pes_conformance::memory::Meter;
//!
//! pes_conformance::count_allocations!();
//!
//! let meter = Meter::start();
//! drop(std::hint::black_box(vec![0u8; 1000]));
//! assert_eq!((meter.peak(), meter.held(), meter.allocations()), (1000, 0, 1));
//! ```
#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;
use std::marker::PhantomData;

use pes_core::PendingEventSet;

use crate::token::scramble;

/// Makes [`CountingAllocator`] the global allocator. Write it once in a program or test file.
///
/// To keep an allocator of your own, give its type and value:
/// `count_allocations!(MyAllocator = MyAllocator::new());`.
#[macro_export]
macro_rules! count_allocations {
    () => {
        $crate::count_allocations!(::std::alloc::System = ::std::alloc::System);
    };
    ($allocator:ty = $value:expr) => {
        #[global_allocator]
        static COUNTING_ALLOCATOR: $crate::memory::CountingAllocator<$allocator> =
            $crate::memory::CountingAllocator($value);
    };
}

#[derive(Clone, Copy)]
struct Counts {
    /// Negative if the thread has freed another's memory.
    held: isize,
    peak: isize,
    allocations: usize,
}

thread_local! {
    // Constant and without a destructor, so that reaching it never allocates or fails.
    static COUNTS: Cell<Counts> = const { Cell::new(Counts { held: 0, peak: 0, allocations: 0 }) };
}

#[inline]
fn record(old_size: usize, new_size: usize) {
    let mut counts = COUNTS.get();
    counts.held = counts
        .held
        .wrapping_add(new_size as isize - old_size as isize);
    counts.peak = counts.peak.max(counts.held);
    counts.allocations = counts.allocations.wrapping_add(usize::from(new_size > 0));
    COUNTS.set(counts);
}

#[inline]
fn record_if_granted(block: *mut u8, old_size: usize, new_size: usize) -> *mut u8 {
    if !block.is_null() {
        record(old_size, new_size);
    }
    block
}

/// Wraps an allocator and keeps the counts that [`Meter`] reads.
///
/// [`count_allocations!`](crate::count_allocations) installs it.
#[derive(Debug, Default)]
pub struct CountingAllocator<A = System>(pub A);

// SAFETY: every call goes to `A` unchanged, and counting neither allocates nor unwinds.
unsafe impl<A: GlobalAlloc> GlobalAlloc for CountingAllocator<A> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that `A` asks for.
        record_if_granted(unsafe { self.0.alloc(layout) }, 0, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        record_if_granted(unsafe { self.0.alloc_zeroed(layout) }, 0, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `alloc`; `block` came from `A`.
        let moved = unsafe { self.0.realloc(block, layout, size) };
        record_if_granted(moved, layout.size(), size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(layout.size(), 0);
        // SAFETY: as in `realloc`.
        unsafe { self.0.dealloc(block, layout) }
    }
}

/// This thread's use of the heap since [`Meter::start`], in bytes as requested.
#[derive(Debug)]
pub struct Meter {
    held_before: isize,
    allocations_before: usize,
    _this_thread: PhantomData<*const ()>,
}

impl Meter {
    /// Starts counting. A thread has one peak, so this also restarts that of an earlier meter.
    ///
    /// # Panics
    ///
    /// If the program lacks [`count_allocations!`](crate::count_allocations).
    pub fn start() -> Self {
        let before_probe = COUNTS.get().allocations;
        drop(black_box(Box::new(0u8)));
        let mut counts = COUNTS.get();
        assert!(
            counts.allocations != before_probe,
            "memory cannot be measured without a counting allocator: \
             write `pes_conformance::count_allocations!();` once in this program or test file"
        );
        counts.peak = counts.held;
        COUNTS.set(counts);
        Self {
            held_before: counts.held,
            allocations_before: counts.allocations,
            _this_thread: PhantomData,
        }
    }

    /// The bytes held now.
    pub fn held(&self) -> usize {
        self.above_start(COUNTS.get().held)
    }

    /// The most bytes held at once. A reallocation counts as a change of size.
    pub fn peak(&self) -> usize {
        self.above_start(COUNTS.get().peak)
    }

    /// The number of allocations and reallocations.
    pub fn allocations(&self) -> usize {
        let allocations = COUNTS.get().allocations;
        allocations.wrapping_sub(self.allocations_before)
    }

    fn above_start(&self, bytes: isize) -> usize {
        bytes.wrapping_sub(self.held_before).max(0) as usize
    }
}

/// A queue's peak memory over `events`, while it fills to that size with exponential delays and
/// then replaces a tenth of them.
///
/// # Panics
///
/// As [`Meter::start`].
pub fn bytes_per_event<Q>(new: impl FnOnce() -> Q, events: u64) -> f64
where
    Q: PendingEventSet<Time = f64, Event = u64>,
{
    let delay = |id: u64| -((1 + scramble(id) % (1 << 32)) as f64 / (1u64 << 32) as f64).ln();
    let meter = Meter::start();
    let mut queue = new();
    (0..events).for_each(|id| queue.push(delay(id), id));
    for id in events..events + events / 10 {
        let now = queue.pop().map_or(0.0, |(time, _)| time);
        queue.push(now + delay(id), id);
    }
    meter.peak() as f64 / events as f64
}
