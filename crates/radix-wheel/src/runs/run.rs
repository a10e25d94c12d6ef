//! A first-in, first-out list that can be read while it grows.
//!
//! ```text
//! | key, head, tail | 12 items | link |──►| 32 items | link |──►| 32 items |
//! ```
//!
//! The first few items lie with the run itself, and the others in segments. Nothing in here looks
//! at an item, so soundness does not depend on a `Time` behaving.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::hint::select_unpredictable;
use core::iter;
use core::mem::{self, MaybeUninit};
use core::ptr::{self, NonNull};

use crate::prefetch::prefetch_all;
use crate::slabs::Slabs;

const OWN_ITEMS: usize = 12;
const SEGMENT_ITEMS: usize = 32;

/// Where the next segment starts. It lies right behind the items, and so may be unaligned.
type Link<X> = *mut X;

#[repr(C)]
struct Places<X, const N: usize> {
    items: [MaybeUninit<X>; N],
    link: MaybeUninit<[u8; size_of::<usize>()]>,
}

/// The items from `head` to `tail` are initialised and owned. Each end is that of the places which
/// the pointer is in. Dropping a run leaks its items.
#[repr(C)]
pub(super) struct Run<K, X> {
    pub key: K,
    tail: *const X,
    tail_end: *const X,
    head: *const X,
    head_end: *const X,
    /// For the table's chains, and the stack of spare runs.
    pub next: Option<NonNull<Self>>,
}

#[repr(C)]
struct Home<K, X> {
    run: Run<K, X>,
    places: Places<X, OWN_ITEMS>,
}

// SAFETY: `&self` gives only `&K` and `&X`.
unsafe impl<K: Sync, X: Sync> Sync for Run<K, X> {}

/// Owns the memory of every run and segment that it has given out.
pub(super) struct Pool<K, X> {
    spare_run: Option<NonNull<Run<K, X>>>,
    /// The start of a segment, whose link leads to the next; or null.
    spare_segment: *const X,
    runs: Slabs,
    segments: Slabs,
}

impl<K, X> Pool<K, X> {
    pub const fn new() -> Self {
        Self {
            spare_run: None,
            spare_segment: ptr::null(),
            runs: Slabs::new(),
            segments: Slabs::new(),
        }
    }

    pub fn allocated_bytes(&self) -> usize {
        self.runs.allocated_bytes() + self.segments.allocated_bytes()
    }

    /// An empty run, which lives as long as the pool.
    #[inline]
    pub fn open(&mut self, key: K, next: Option<NonNull<Run<K, X>>>) -> NonNull<Run<K, X>> {
        // SAFETY: the pool owns the memory, which is a `Home`, and a spare run is initialised.
        unsafe {
            let run = match self.spare_run {
                Some(run) => {
                    self.spare_run = run.as_ref().next;
                    run
                }
                None => self.runs.cut(Layout::new::<Home<K, X>>()).cast(),
            };
            let start = Self::own_places(run);
            let end = start.add(OWN_ITEMS);
            run.write(Run {
                key,
                tail: start,
                tail_end: end,
                head: start,
                head_end: end,
                next,
            });
            run
        }
    }

    #[inline]
    fn own_places(run: NonNull<Run<K, X>>) -> *const X {
        let offset = mem::offset_of!(Home<K, X>, places);
        run.as_ptr().wrapping_byte_add(offset).cast()
    }

    /// # Safety
    /// The run is from this pool, is empty, and is not used again.
    #[inline]
    pub unsafe fn close(&mut self, mut run: NonNull<Run<K, X>>) {
        // SAFETY: the caller's promise.
        unsafe {
            self.release_head(run);
            run.as_mut().next = self.spare_run.replace(run);
        }
    }

    /// Keeps the places that the head is in, if they are a segment, for another run.
    #[inline]
    unsafe fn release_head(&mut self, run: NonNull<Run<K, X>>) {
        // SAFETY: the callers have a run of this pool, which has finished with these places.
        unsafe {
            let end = run.as_ref().head_end;
            if end != Self::own_places(run).add(OWN_ITEMS) {
                set_link(end, self.spare_segment);
                self.spare_segment = end.sub(SEGMENT_ITEMS);
            }
        }
    }

    /// Appends an item.
    ///
    /// # Safety
    /// The run is from this pool.
    #[inline]
    pub unsafe fn push(&mut self, run: &mut Run<K, X>, item: X) {
        if !run.has_room() {
            // SAFETY: the pool owns the segment, and a spare one has its link.
            unsafe {
                let mut start = self.spare_segment;
                if start.is_null() {
                    let layout = Layout::new::<Places<X, SEGMENT_ITEMS>>();
                    start = self.segments.cut(layout).as_ptr().cast();
                } else {
                    self.spare_segment = link(start.add(SEGMENT_ITEMS));
                }
                set_link(run.tail_end, start);
                (run.tail, run.tail_end) = (start, start.add(SEGMENT_ITEMS));
            }
        }
        run.push_quickly(item);
    }

    /// Gives up the oldest items that lie together, which are none only if the run is empty.
    ///
    /// # Safety
    /// The run is from this pool, and nothing else refers to it. The items that it gave up before
    /// are gone.
    #[inline]
    pub unsafe fn take_span(&mut self, mut address: NonNull<Run<K, X>>) -> Span<X> {
        // SAFETY: the caller's promise. Places that the tail has left have their link.
        unsafe {
            let run = address.as_ref();
            if run.head == run.head_end && run.head != run.tail {
                let start = link(run.head_end);
                self.release_head(address);
                let run = address.as_mut();
                (run.head, run.head_end) = (start, start.add(SEGMENT_ITEMS));
                if run.head_end != run.tail_end {
                    let bytes = size_of::<Places<X, SEGMENT_ITEMS>>();
                    prefetch_all(link(run.head_end).cast(), bytes);
                }
            }
            let run = address.as_mut();
            let end = select_unpredictable(run.head_end == run.tail_end, run.tail, run.head_end);
            Span(mem::replace(&mut run.head, end), end)
        }
    }
}

/// `end` is that of some places whose link has been set.
#[inline]
unsafe fn link<X>(end: *const X) -> *const X {
    // SAFETY: the caller's promise.
    unsafe { end.cast::<Link<X>>().read_unaligned() }
}

/// `end` is that of some places.
#[inline]
unsafe fn set_link<X>(end: *const X, start: *const X) {
    // SAFETY: the caller's promise.
    unsafe { (end.cast_mut().cast::<Link<X>>()).write_unaligned(start.cast_mut()) }
}

impl<K, X> Run<K, X> {
    #[inline]
    pub fn has_room(&self) -> bool {
        self.tail != self.tail_end
    }

    /// There must be room.
    #[inline]
    pub fn push_quickly(&mut self, item: X) {
        assert!(self.has_room());
        let place = self.tail;
        // SAFETY: the place is the run's, and free.
        unsafe {
            self.tail = place.add(1);
            place.cast_mut().write(item);
        }
    }

    /// The items, oldest first. Only the first slice may be empty.
    #[inline]
    pub fn slices(&self) -> impl Iterator<Item = &[X]> {
        // SAFETY: the items are initialised, and the run stays borrowed.
        self.spans().map(|span| unsafe { &*span.as_slice() })
    }

    /// Where the items lie.
    #[inline]
    pub fn spans(&self) -> impl Iterator<Item = Span<X>> {
        let mut next = Some(Span(self.head, self.head_end));
        iter::from_fn(move || {
            let Span(start, end) = next.take()?;
            if end == self.tail_end {
                return Some(Span(start, self.tail));
            }
            // SAFETY: places that the tail has left are full, and have their link.
            next = Some(unsafe { Span(link(end), link(end).add(SEGMENT_ITEMS)) });
            Some(Span(start, end))
        })
    }
}

/// The start and the end of some places.
pub(super) struct Span<X>(*const X, *const X);

impl<X> Span<X> {
    pub const EMPTY: Self = Self(ptr::dangling(), ptr::dangling());

    /// # Safety
    /// The places hold items, which the span owns.
    #[inline]
    pub unsafe fn pop(&mut self) -> Option<X> {
        let place = self.0;
        if place == self.1 {
            return None;
        }
        // SAFETY: the caller's promise; the place leaves the span.
        unsafe {
            self.0 = place.add(1);
            Some(place.read())
        }
    }

    #[inline]
    pub fn as_slice(&self) -> *mut [X] {
        let len = (self.1.addr() - self.0.addr()) / size_of::<X>();
        ptr::slice_from_raw_parts_mut(self.0.cast_mut(), len)
    }
}

// SAFETY: it is used only beside a reference to the run.
unsafe impl<X> Send for Span<X> {}
// SAFETY: as above.
unsafe impl<X> Sync for Span<X> {}
