//! Infers pops from the times and places of pushes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::{Entry, HashMap};

use crate::trace::{Op, Row};

/// A node or logical process, numbered in order of appearance.
pub(super) type Process = u32;

/// A time's ordinal, and the process that acts then.
type Turn = (u128, Process);

/// The queue that a sequential simulator would have had.
#[derive(Default)]
pub(super) struct Queue {
    pub rows: Vec<Row>,
    pushes: u32,
    /// Time, event, receiver and line.
    pending: BinaryHeap<Reverse<(u128, u32, Process, u32)>>,
    pending_by_turn: HashMap<Turn, u32>,
    /// The last pop's turn, or before the first pop that of the code which sets the model up.
    running: Option<Turn>,
}

impl Queue {
    /// Pops up to the event whose handler sends: one that the sender receives at the send time.
    pub fn run_until(&mut self, sender: Turn) {
        self.running.get_or_insert(sender);
        while let Some(&Reverse((time, ..))) = self.pending.peek()
            && (time < sender.0
                || self.running != Some(sender) && self.pending_by_turn.contains_key(&sender))
        {
            self.pop();
        }
    }

    pub fn push(&mut self, turn @ (time, dest): Turn, line: u32) {
        let (op, event) = (Op::Push, self.pushes);
        self.pushes += 1;
        self.pending.push(Reverse((time, event, dest, line)));
        *self.pending_by_turn.entry(turn).or_default() += 1;
        self.rows.push(Row { op, event, line });
    }

    pub fn end_run(&mut self) {
        while self.pop() {}
        self.running = None;
    }

    fn pop(&mut self) -> bool {
        let Some(Reverse((time, event, dest, line))) = self.pending.pop() else {
            return false;
        };
        if let Entry::Occupied(mut count) = self.pending_by_turn.entry((time, dest)) {
            *count.get_mut() -= 1;
            if *count.get() == 0 {
                count.remove();
            }
        }
        self.running = Some((time, dest));
        let op = Op::Pop;
        self.rows.push(Row { op, event, line });
        true
    }
}
