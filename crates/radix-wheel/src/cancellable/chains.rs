//! Ties, linked in a ring in the order in which they were set.
//!
//! A chain on a seat of the tournament has that seat's *anchor* in its ring, so taking out any
//! member is the same few stores. A chain in the tree has no anchor, and at least two members.
#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::{iter, mem};

use super::{SEATS, capacity_bytes};

/// Links are numbered from the anchors on, and then come those of the places.
const ANCHORS: u32 = SEATS as u32;
const FULL: &str = "the queue is full: it has 4,294,967,231 events";

#[derive(Clone, Copy)]
struct Link {
    previous: u32,
    next: u32,
}

impl Link {
    /// The anchor of an empty seat.
    fn alone(seat: usize) -> Self {
        let (previous, next) = (seat as u32, seat as u32);
        Self { previous, next }
    }
}

/// The `next` of an event that is in no chain.
const NONE: u32 = u32::MAX;
const UNLINKED: Link = Link {
    previous: NONE,
    next: NONE,
};

/// What is left of a chain that has lost a member.
pub(super) struct Rest(Link);

impl Rest {
    /// For a chain on a seat: that seat, if it is now empty.
    #[inline]
    pub fn empty_seat(&self) -> Option<usize> {
        (self.0.previous == self.0.next).then_some(self.0.next as usize)
    }

    /// For a chain in the tree: the member that came next in the ring.
    #[inline]
    pub fn next(&self) -> u32 {
        self.0.next - ANCHORS
    }
}

#[derive(Clone)]
pub(super) struct Chains {
    /// None, or all anchors and some places. No link of a ring leads beyond the end.
    links: Vec<Link>,
}

impl Chains {
    pub const fn new() -> Self {
        Self { links: Vec::new() }
    }

    pub fn allocated_bytes(&self) -> usize {
        capacity_bytes(&self.links)
    }

    pub fn cover(&mut self, places: u32) {
        let needed = places.checked_add(ANCHORS).expect(FULL);
        if needed as usize > self.links.len() {
            let len = needed.saturating_add(places / 2) as usize;
            self.links.reserve_exact(len - self.links.len());
            self.links
                .extend((self.links.len()..SEATS).map(Link::alone));
            self.links.resize(len, UNLINKED);
        }
    }

    /// Adds an event that is in no chain to the end of that on the seat that `take_seat` gives.
    /// Fails if it gives none, or without asking it if the place is not covered.
    #[inline(always)]
    pub fn try_push(&mut self, place: u32, take_seat: impl FnOnce() -> Option<usize>) -> bool {
        let (links, own) = (&mut self.links[..], place as usize + SEATS);
        if own >= links.len() {
            return false;
        }
        let Some(seat) = take_seat() else {
            return false;
        };
        let anchor = seat % SEATS;
        // SAFETY: `own` exists, and so do the anchors before it. No link leads beyond the end.
        unsafe {
            let previous = mem::replace(&mut links.get_unchecked_mut(anchor).previous, own as u32);
            links.get_unchecked_mut(previous as usize).next = own as u32;
            let next = anchor as u32;
            *links.get_unchecked_mut(own) = Link { previous, next };
        }
        true
    }

    /// Takes out the first event on `seat`, and tells whether it was the last.
    #[inline]
    pub fn pop(&mut self, seat: usize) -> (u32, bool) {
        let (links, anchor) = (&mut self.links[..], seat % SEATS);
        let head = links[anchor].next;
        // SAFETY: an anchor is always in a ring, and no link of a ring leads beyond the end.
        let next = unsafe {
            let next = mem::replace(&mut links.get_unchecked_mut(head as usize).next, NONE);
            links.get_unchecked_mut(next as usize).previous = anchor as u32;
            next
        };
        links[anchor].next = next;
        (head - ANCHORS, next == anchor as u32)
    }

    /// Takes an event out of its chain, if it is in one.
    #[inline]
    pub fn remove(&mut self, place: u32) -> Option<Rest> {
        let links = &mut self.links[..];
        let own = links
            .get_mut(place as usize + SEATS)
            .filter(|own| own.next != NONE)?;
        let link = *own;
        own.next = NONE;
        // SAFETY: no link leads beyond the end.
        unsafe {
            links.get_unchecked_mut(link.previous as usize).next = link.next;
            links.get_unchecked_mut(link.next as usize).previous = link.previous;
        }
        Some(Rest(link))
    }

    /// Ends the chain of `place`, which has no anchor, if that is its only member.
    #[inline]
    pub fn end_if_alone(&mut self, place: u32) {
        let own = &mut self.links[place as usize + SEATS];
        if own.next == place + ANCHORS {
            own.next = NONE;
        }
    }

    /// Empties `seat`. Returns its first event, and whether that is still in a chain with others.
    #[inline]
    pub fn unanchor(&mut self, seat: usize) -> (u32, bool) {
        let links = &mut self.links[..];
        let Link { previous, next } = mem::replace(&mut links[seat], Link::alone(seat));
        let is_shared = previous != next;
        links[next as usize].previous = previous;
        links[previous as usize].next = if is_shared { next } else { NONE };
        (next - ANCHORS, is_shared)
    }

    /// Adds `head`, and the rest of its chain if it has one, to the end of that on `seat`.
    #[inline]
    pub fn append(&mut self, seat: usize, head: u32) {
        let links = &mut self.links[..];
        let first = head + ANCHORS;
        let last = match links[first as usize] {
            Link { next: NONE, .. } => first,
            link => link.previous,
        };
        let tail = mem::replace(&mut links[seat].previous, last);
        links[tail as usize].next = first;
        links[first as usize].previous = tail;
        links[last as usize].next = seat as u32;
    }

    /// The first event on `seat`.
    #[inline]
    pub fn head(&self, seat: usize) -> u32 {
        self.links[seat].next - ANCHORS
    }

    /// The event after `place` in its ring, unless the anchor is there or it has none.
    #[inline]
    pub fn after(&self, place: u32) -> Option<u32> {
        let next = self.links.get(place as usize + SEATS)?.next;
        (ANCHORS..NONE).contains(&next).then(|| next - ANCHORS)
    }

    /// `head`, and the rest of its chain if it has one.
    pub fn members(&self, head: u32) -> impl Iterator<Item = u32> {
        iter::successors(Some(head), move |&place| {
            self.after(place).filter(|&next| next != head)
        })
    }
}
