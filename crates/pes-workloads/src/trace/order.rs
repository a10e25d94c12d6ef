//! Checks a trace's own pops against time, rank and push order.

use std::collections::BTreeSet;
use std::fmt;

use super::{Op, Row, Trace};

/// The trace's simulator orders events differently from the queues.
#[derive(Clone, Debug, PartialEq)]
pub struct Disorder {
    line: u32,
    pops: usize,
    popped: Pushed,
    due: Pushed,
    reason: Reason,
}

/// What puts the event that was due before the one that was popped.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Reason {
    Time,
    Rank,
    PushOrder,
}

#[derive(Clone, Debug, PartialEq)]
struct Pushed {
    line: u32,
    time: String,
    rank: String,
}

impl Disorder {
    pub(super) fn find(trace: &Trace) -> Option<Self> {
        let mut pending = BTreeSet::new();
        let (mut first, mut pops) = (None, 0);
        for &Row { op, event, line } in trace.rows() {
            let place = (
                trace.time(event).ordinal(),
                trace.rank(event).ordinal(),
                event,
            );
            if op == Op::Push {
                pending.insert(place);
                continue;
            }
            let &(.., due) = pending.first()?;
            if op == Op::Pop && due != event {
                first.get_or_insert((line, event, due));
                pops += 1;
            }
            pending.remove(&place);
        }

        let (line, popped, due) = first?;
        let pushed = |event| {
            let push = trace.rows().iter().find(|row| row.event == event)?;
            Some(Pushed {
                line: push.line,
                time: trace.times.scale.show(trace.time(event)),
                rank: trace.ranks.scale.show(trace.rank(event)),
            })
        };
        let reason = if trace.time(due) != trace.time(popped) {
            Reason::Time
        } else if trace.rank(due) != trace.rank(popped) {
            Reason::Rank
        } else {
            Reason::PushOrder
        };
        Some(Self {
            reason,
            line,
            pops,
            popped: pushed(popped)?,
            due: pushed(due)?,
        })
    }

    /// The line of the first pop that passed over an event.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// How many pops did.
    pub fn pops(&self) -> usize {
        self.pops
    }
}

impl fmt::Display for Disorder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            line,
            pops,
            popped,
            due,
            reason,
        } = self;
        write!(
            f,
            "the trace's simulator orders differently, first at line {line} and in {pops} of its \
             pops. That line pops the event pushed on line {} for time {}, but the one pushed on \
             line {} is pending and ",
            popped.line, popped.time, due.line
        )?;
        match reason {
            Reason::Time => write!(f, "has the earlier time {}", due.time),
            Reason::Rank => write!(
                f,
                "has the same time and a lower rank, {} against {}",
                due.rank, popped.rank
            ),
            Reason::PushOrder => write!(f, "ties with it, and was pushed first"),
        }
    }
}
