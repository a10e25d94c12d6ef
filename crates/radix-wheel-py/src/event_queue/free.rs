//! Freeing queues that hold queues, to any depth, on a small stack.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use super::Wheel;

/// A queue that is nested deeper than this waits until the outermost one has been freed.
const DEEPEST: u32 = 16;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    /// Empty between calls. Without a destructor it can still be used while its thread ends.
    static WAITING: ManuallyDrop<RefCell<Vec<Wheel>>> =
        const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

pub fn free(wheel: Wheel) {
    let depth = DEPTH.get();
    if depth == DEEPEST {
        return WAITING.with(|waiting| waiting.borrow_mut().push(wheel));
    }
    DEPTH.set(depth + 1);
    drop(wheel);
    while depth == 0
        && let wheels = WAITING.with(|waiting| waiting.take())
        && !wheels.is_empty()
    {
        drop(wheels);
    }
    DEPTH.set(depth);
}
