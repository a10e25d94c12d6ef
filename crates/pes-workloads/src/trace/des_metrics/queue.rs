//! Infers pops from the times and places of pushes.

use std::cmp::Reverse;
use std::collections::hash_map::{Entry, HashMap};
use std::collections::{BinaryHeap, HashSet, VecDeque};

use crate::trace::{Op, Row};

/// A node or logical process, numbered in order of appearance.
pub(super) type Process = u32;

/// A time's ordinal, and the process that acts then.
type Turn = (u128, Process);

#[derive(Clone, Copy)]
pub(super) struct Sending {
    pub from: Turn,
    pub to: Turn,
    /// Its place among the file's events.
    pub index: u32,
    pub line: u32,
}

/// The queue that a sequential simulator would have had.
#[derive(Default)]
pub(super) struct Queue {
    pub rows: Vec<Row>,
    /// The index of each push's sending.
    pub pushed: Vec<u32>,
    /// Time, event, receiver and line.
    pending: BinaryHeap<Reverse<(u128, u32, Process, u32)>>,
    pending_by_turn: HashMap<Turn, u32>,
    /// The last pop's turn, or before the first pop that of the code which sets the model up.
    running: Option<Turn>,
}

impl Queue {
    /// Pops up to the event whose handler sends, which is one that the sender receives at the send
    /// time, and then pushes. Returns false if there is no such event though the run is under way.
    pub fn send_next(&mut self, sending: Sending) -> bool {
        let sender = sending.from;
        self.running.get_or_insert(sender);
        self.pop_before(sender.0);
        while self.running != Some(sender) && self.pending_by_turn.contains_key(&sender) {
            self.pop();
        }
        self.push(sending);
        self.running == Some(sender) || self.pending.len() == self.pushed.len()
    }

    /// Takes all the sendings of one time, whose order tells nothing between senders. Each follows
    /// a pop for its sender, and a sender with several pops spreads its sendings over them.
    pub fn send_as_popped(&mut self, sendings: &[Sending]) {
        let Some(first) = sendings.first() else {
            return;
        };
        let now = first.from.0;
        self.pop_before(now);
        let without_delay = sendings.iter().map(|one| one.to).filter(|to| to.0 == now);
        let without_delay: HashSet<_> = without_delay.collect();
        let (waiting, unprompted): (Vec<Sending>, _) = sendings.iter().partition(|one| {
            self.pending_by_turn.contains_key(&one.from) || without_delay.contains(&one.from)
        });
        unprompted.into_iter().for_each(|one| self.push(one));

        let mut by_sender = HashMap::<Turn, VecDeque<Sending>>::new();
        for &one in &waiting {
            by_sender.entry(one.from).or_default().push_back(one);
        }
        for one in waiting {
            self.pop_and_send(now, &mut by_sender);
            // Senders that wait only for each other must be started.
            if let Some(unsent) = by_sender.get_mut(&one.from)
                && unsent.front().is_some_and(|next| next.index == one.index)
            {
                unsent.pop_front();
                self.push(one);
            }
        }
    }

    fn pop_and_send(&mut self, now: u128, by_sender: &mut HashMap<Turn, VecDeque<Sending>>) {
        while let Some(turn) = self.next_turn().filter(|turn| turn.0 == now) {
            let pops_left = self.pending_by_turn[&turn] as usize;
            self.pop();
            if let Some(unsent) = by_sender.get_mut(&turn) {
                let share = unsent.len().div_ceil(pops_left);
                unsent.drain(..share).for_each(|one| self.push(one));
            }
        }
    }

    fn next_turn(&self) -> Option<Turn> {
        let &Reverse((time, _, dest, _)) = self.pending.peek()?;
        Some((time, dest))
    }

    fn pop_before(&mut self, time: u128) {
        while self.next_turn().is_some_and(|turn| turn.0 < time) {
            self.pop();
        }
    }

    fn push(&mut self, sending: Sending) {
        let (turn @ (time, dest), line) = (sending.to, sending.line);
        let (op, event) = (Op::Push, self.pushed.len() as u32);
        self.pushed.push(sending.index);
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
