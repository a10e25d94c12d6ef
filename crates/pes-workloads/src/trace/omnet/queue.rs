//! Follows the messages in the simulator's queue, as far as the log shows them.
//!
//! A log may start in mid-run, and has gaps where recording was off for a while or for a module. So
//! a message may leave that was never seen to come, and one that was pending in a gap may be gone.
//!
//! Release 6 logs the timer of a module with `activity()` before the timer has a time. Only its pop
//! tells the time, so one that is never popped must be left out.

use std::collections::{BTreeMap, HashMap};

use super::entry::{Attoseconds, PLACES};
use crate::trace::column::Column;
use crate::trace::number::Scale;
use crate::trace::{Notice, Number, Op, Row, Trace};

pub(super) type MessageId = i64;

#[derive(Clone, Copy)]
pub(super) struct Message {
    pub id: MessageId,
    pub priority: i64,
}

/// Time, priority and event: the order of leaving.
type Place = (Attoseconds, i128, u32);

/// Later than any time that a log can hold.
const UNTIMED: Attoseconds = Attoseconds::MAX;

#[derive(Default)]
pub(super) struct Queue {
    rows: Vec<Row>,
    times: Vec<Attoseconds>,
    priorities: Vec<i128>,
    /// The row that pushed each pending message.
    pushes: HashMap<MessageId, Row>,
    in_order: BTreeMap<Place, MessageId>,
    /// The events below this number were pushed before a gap.
    first_after_gap: u32,
    latest_popped: Option<Place>,
    skipped_pops: usize,
    skipped_cancels: usize,
    left_in_gaps: usize,
}

impl Queue {
    pub fn mark_gap(&mut self) {
        self.first_after_gap = self.times.len() as u32;
    }

    pub fn push(
        &mut self,
        message: Message,
        time: Option<Attoseconds>,
        line: u32,
    ) -> Result<(), String> {
        let Message { id, priority } = message;
        if let Some(&earlier) = self.pushes.get(&id) {
            if earlier.event >= self.first_after_gap {
                let since = earlier.line;
                return Err(format!(
                    "message {id} is sent again: it is pending since line {since}"
                ));
            }
            self.left_in_gap(Op::Cancel, id, line);
        }
        let (op, event) = (Op::Push, self.times.len() as u32);
        self.times.push(time.unwrap_or(UNTIMED));
        self.priorities.push(priority.into());
        self.pushes.insert(id, Row { op, event, line });
        self.in_order.insert(self.place(event), id);
        self.rows.push(Row { op, event, line });
        Ok(())
    }

    pub fn pop(&mut self, id: MessageId, time: Attoseconds, line: u32) -> Result<(), String> {
        let push = self.pushes.get(&id).copied();
        if let Some(push) = push {
            self.learn_time(push.event, id, time);
        }
        let place = push.map(|push| self.place(push.event));
        let place = place.filter(|&(due, ..)| due == time);
        if let Some(push) =
            push.filter(|push| place.is_none() && push.event >= self.first_after_gap)
        {
            let show = |time| Scale(PLACES).show(Number::Integer(time));
            let (time, due) = (show(time), show(self.place(push.event).0));
            return Err(format!(
                "message {id} arrives at time {time}, but line {} sent it for {due}",
                push.line
            ));
        }
        while let Some((&first @ (.., event), &passed_over)) = self.in_order.first_key_value()
            && first < place.unwrap_or((time, i128::MIN, 0))
            && event < self.first_after_gap
        {
            self.left_in_gap(Op::Pop, passed_over, line);
        }
        if place.is_some() {
            self.take(Op::Pop, id, line);
            self.latest_popped = self.latest_popped.max(place);
        } else {
            // If it seems to be pending, it was moved in a gap.
            self.left_in_gap(Op::Cancel, id, line);
            self.skipped_pops += 1;
        }
        Ok(())
    }

    pub fn cancel(&mut self, id: MessageId, line: u32) {
        self.skipped_cancels += usize::from(!self.delete(id, line));
    }

    /// Cancels a message if it is pending, and returns whether it was.
    pub fn delete(&mut self, id: MessageId, line: u32) -> bool {
        self.take(Op::Cancel, id, line)
    }

    pub fn into_trace(mut self) -> Result<Trace, &'static str> {
        if self.times.is_empty() {
            return Err(
                "the OMNeT++ event log has no `ES` entry, so nothing is pushed; if the run sets \
                 `eventlog-options`, they must include `message`",
            );
        }
        let untimed = self.leave_out_untimed();
        if self.times.is_empty() {
            return Err("no `ES` entry has a time, and the log ends before any of them is popped");
        }

        // The coarsest unit that keeps every time whole, so that times fit 64 bits as OMNeT++'s do.
        let (mut places, mut unit) = (0, 10i128.pow(PLACES));
        for time in &self.times {
            while time % unit != 0 {
                (places, unit) = (places + 1, unit / 10);
            }
        }
        self.times.iter_mut().for_each(|time| *time /= unit);

        let (pops, cancels, events) = (self.skipped_pops, self.skipped_cancels, self.left_in_gaps);
        let notices = [
            (pops + cancels > 0).then_some(Notice::Skipped { pops, cancels }),
            (events > 0).then_some(Notice::LeftInGaps { events }),
            (untimed > 0).then_some(Notice::Untimed { events: untimed }),
        ];
        Ok(Trace {
            rows: self.rows,
            times: Column::integers(self.times, Scale(places)),
            ranks: Column::integers(self.priorities, Scale(0)),
            notices: notices.into_iter().flatten().collect(),
        })
    }

    /// Gives an untimed event the time of its pop, unless that shows it to have left in a gap.
    fn learn_time(&mut self, event: u32, id: MessageId, time: Attoseconds) {
        let untimed @ (UNTIMED, priority, _) = self.place(event) else {
            return;
        };
        let timed = (time, priority, event);
        if event >= self.first_after_gap || Some(timed) > self.latest_popped {
            self.times[event as usize] = time;
            self.in_order.remove(&untimed);
            self.in_order.insert(timed, id);
        }
    }

    /// Renumbers the other events, and returns how many were left out.
    fn leave_out_untimed(&mut self) -> usize {
        let is_timed = |event: u32| self.times[event as usize] != UNTIMED;
        let events = 0..self.times.len() as u32;
        let untimed: Vec<_> = events.filter(|&event| !is_timed(event)).collect();
        self.rows.retain(|row| is_timed(row.event));
        for row in &mut self.rows {
            row.event -= untimed.partition_point(|&event| event < row.event) as u32;
        }
        let mut times = self.times.iter();
        self.priorities.retain(|_| times.next() != Some(&UNTIMED));
        self.times.retain(|&time| time != UNTIMED);
        untimed.len()
    }

    fn place(&self, event: u32) -> Place {
        let index = event as usize;
        (self.times[index], self.priorities[index], event)
    }

    fn left_in_gap(&mut self, op: Op, id: MessageId, line: u32) {
        self.left_in_gaps += usize::from(self.take(op, id, line));
    }

    fn take(&mut self, op: Op, id: MessageId, line: u32) -> bool {
        let Some(Row { event, .. }) = self.pushes.remove(&id) else {
            return false;
        };
        self.in_order.remove(&self.place(event));
        self.rows.push(Row { op, event, line });
        true
    }
}
