//! The event type of the checks.

use std::cell::Cell;

use crate::unwind;

pub(crate) type Id = u64;

/// The event that the checks push. It notices being leaked or dropped twice.
#[derive(Debug)]
pub struct Token(Id);

/// Sums up this thread's live tokens, so that a leak and a double drop do not cancel out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Census {
    count: i64,
    checksum: u64,
}

thread_local! {
    static CENSUS: Cell<Census> = const { Cell::new(Census { count: 0, checksum: 0 }) };
    static DROPS_UNTIL_PANIC: Cell<Option<u8>> = const { Cell::new(None) };
}

impl Census {
    pub(crate) fn now() -> Self {
        CENSUS.get()
    }

    /// Checks that every token made since this census has been dropped once.
    pub(crate) fn check_unchanged(self) -> Result<(), String> {
        let now = Self::now();
        match now.count - self.count {
            _ if now == self => Ok(()),
            leaked @ 1.. => Err(format!("events never dropped: {leaked}")),
            _ => Err("an event was dropped twice".into()),
        }
    }

    fn record(id: Id, change: i64) {
        let Self { count, checksum } = Self::now();
        let weight = scramble(id).wrapping_mul(change as u64);
        CENSUS.set(Self {
            count: count + change,
            checksum: checksum.wrapping_add(weight),
        });
    }
}

/// Spreads neighbouring numbers over all 64 bits.
pub(crate) fn scramble(number: u64) -> u64 {
    let spread = number.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    spread ^ spread >> 29
}

/// Makes one destructor panic, after this many have run; `None` calls it off.
pub(crate) fn panic_after_drops(drops: Option<u8>) {
    DROPS_UNTIL_PANIC.set(drops);
}

impl Token {
    pub(crate) fn new(id: Id) -> Self {
        Census::record(id, 1);
        Self(id)
    }

    pub(crate) fn id(&self) -> Id {
        self.0
    }
}

impl Clone for Token {
    fn clone(&self) -> Self {
        Self::new(self.0)
    }
}

impl Drop for Token {
    fn drop(&mut self) {
        Census::record(self.0, -1);
        if let Some(drops) = DROPS_UNTIL_PANIC.get() {
            DROPS_UNTIL_PANIC.set(drops.checked_sub(1));
            if drops == 0 && !std::thread::panicking() {
                unwind::deliberately();
            }
        }
    }
}
