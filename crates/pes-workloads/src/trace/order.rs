//! Checks a trace's own pops against time, rank and push order.

use std::collections::BTreeSet;
use std::fmt;

use super::{Number, Op, Row, Trace};

/// The trace's simulator orders events differently from the queues.
#[derive(Clone, Debug, PartialEq)]
pub struct Disorder {
    line: u32,
    pops: usize,
    popped: Pushed,
    due: Pushed,
}

#[derive(Clone, Debug, PartialEq)]
struct Pushed {
    line: u32,
    time: Number,
    rank: Number,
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
                time: trace.time(event),
                rank: trace.rank(event),
            })
        };
        Some(Self {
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
        } = self;
        write!(
            f,
            "the trace's simulator orders differently, first at line {line} and in {pops} of its \
             pops. That line pops the event pushed on line {} for time {}, but the one pushed on \
             line {} is pending and ",
            popped.line, popped.time, due.line
        )?;
        if due.time != popped.time {
            write!(f, "has the earlier time {}", due.time)
        } else if due.rank != popped.rank {
            let (due, popped) = (due.rank, popped.rank);
            write!(
                f,
                "has the same time and a lower rank, {due} against {popped}"
            )
        } else {
            write!(f, "ties with it, and was pushed first")
        }
    }
}
