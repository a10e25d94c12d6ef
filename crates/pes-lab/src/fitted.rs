//! Fits a trace's times, in the same order, to a type that the contenders are compiled for.

use std::fmt;

use pes_workloads::trace::{Number, Op, Row, Trace};

use crate::race::{Script, ScriptBuilder, ScriptTime};

/// What a trace is played with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TimeType {
    Float,
    RankedFloat,
    Integer,
    RankedInteger,
    /// Each time's place among the distinct times, and a rank. It holds any order, but no distance.
    Places,
}

impl fmt::Display for TimeType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Float => "f64 times",
            Self::RankedFloat => "(f64, i8) times",
            Self::Integer => "i64 times",
            Self::RankedInteger => "(i64, i32) times",
            Self::Places => "its times numbered in order, as they fit no type that is raced here",
        })
    }
}

/// A trace, and what it takes to fit its times to their type.
pub struct Fitted<'a> {
    trace: &'a Trace,
    ranks: Places,
    offset: Option<u128>,
}

impl<'a> Fitted<'a> {
    pub fn of(trace: &'a Trace) -> Self {
        Self {
            trace,
            ranks: Places::of(trace, Trace::rank),
            offset: offset(trace),
        }
    }

    pub fn time_type(&self) -> TimeType {
        match (self.trace.time(0), self.ranks.count(), self.offset) {
            (Number::Float(_), 1, _) => TimeType::Float,
            (Number::Float(_), ..=256, _) => TimeType::RankedFloat,
            (Number::Integer(_), 1, Some(_)) => TimeType::Integer,
            (Number::Integer(_), _, Some(_)) => TimeType::RankedInteger,
            _ => TimeType::Places,
        }
    }

    pub fn script(&self) -> Script {
        self.script_of(self.trace.rows())
    }

    /// A script of the trace's first few `rows`.
    pub fn script_of(&self, rows: &[Row]) -> Script {
        self.script_and_swaps(rows).0
    }

    fn script_and_swaps(&self, rows: &[Row]) -> (Script, usize) {
        let (trace, offset) = (self.trace, self.offset.unwrap_or(0));
        let rank = |event| self.ranks.place(trace.rank(event));
        let float = |event| trace.time(event).to_f64();
        let integer = |event| trace.time(event).ordinal().wrapping_sub(offset) as i64;
        match self.time_type() {
            TimeType::Float => play(rows, float),
            TimeType::RankedFloat => {
                let lowest = if self.ranks.count() > 128 { i8::MIN } else { 0 };
                let narrow = |event| lowest.wrapping_add(rank(event) as i8);
                play(rows, |event| (float(event), narrow(event)))
            }
            TimeType::Integer => play(rows, integer),
            TimeType::RankedInteger => play(rows, |event| (integer(event), rank(event))),
            TimeType::Places => {
                let times = Places::of(trace, Trace::time);
                let place = |event| i64::from(times.place(trace.time(event)));
                play(rows, |event| (place(event), rank(event)))
            }
        }
    }
}

/// Where the simulator popped another event than the queues do, the two swap roles, so that the
/// sizes stay as recorded and every later cancel finds an event. Also returns how often.
fn play<T: ScriptTime>(rows: &[Row], time: impl Fn(u32) -> T) -> (Script, usize) {
    let mut script = ScriptBuilder::absolute();
    if rows.iter().any(|row| row.op == Op::Cancel) {
        script = script.with_handles();
    }
    // For each of the trace's events the script's that stands in for it, and the reverse.
    let (mut stand_ins, mut roles) = (Vec::new(), Vec::new());
    let mut swaps = 0;
    for &Row { op, event, .. } in rows {
        match op {
            Op::Push => {
                let id = script.push(time(event));
                stand_ins.push(id);
                // With handles, ids are used again.
                match roles.get_mut(id as usize) {
                    Some(role) => *role = event,
                    None => roles.push(event),
                }
            }
            Op::Pop => {
                let (_, popped) = script.pop();
                let (role, spared) = (roles[popped as usize], stand_ins[event as usize]);
                stand_ins[role as usize] = spared;
                roles[spared as usize] = role;
                swaps += usize::from(role != event);
            }
            _ => script.cancel(stand_ins[event as usize]),
        }
    }
    (script.finish(), swaps)
}

/// The ordinal that becomes 0 as an `i64`: that of 0 itself if the times allow. `None` if they span
/// more than 64 bits.
fn offset(trace: &Trace) -> Option<u128> {
    let ordinals = || trace.events().map(|event| trace.time(event).ordinal());
    let (earliest, latest) = (ordinals().min()?, ordinals().max()?);
    let narrow = [i64::MIN, i64::MAX].map(|end| Number::Integer(end.into()).ordinal());
    match narrow[0] <= earliest && latest <= narrow[1] {
        true => Some(Number::Integer(0).ordinal()),
        false => (latest - earliest < 1 << 64).then(|| earliest.wrapping_add(1 << 63)),
    }
}

/// The distinct values of a column, in order.
struct Places(Vec<u128>);

impl Places {
    fn of(trace: &Trace, value: fn(&Trace, u32) -> Number) -> Self {
        let mut ordinals = Vec::new();
        for ordinal in trace.events().map(|event| value(trace, event).ordinal()) {
            if ordinals.last() != Some(&ordinal) {
                ordinals.push(ordinal);
            }
        }
        ordinals.sort_unstable();
        ordinals.dedup();
        Self(ordinals)
    }

    fn count(&self) -> usize {
        self.0.len()
    }

    /// A trace has too few rows to overflow it.
    fn place(&self, number: Number) -> i32 {
        let ordinal = number.ordinal();
        self.0.partition_point(|&other| other < ordinal) as i32
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::race::peers;

    /// Pushes rising `(time, rank)` pairs in reverse, so that two that were merged would swap.
    fn falling(times: &[(String, i64)]) -> Trace {
        let row = |op: &str, (id, (time, rank)): (usize, &(String, i64))| {
            format!("{op},{time},{id},{rank}\n")
        };
        let pushes = times
            .iter()
            .enumerate()
            .rev()
            .map(|event| row("push", event));
        let pops = times.iter().enumerate().map(|event| row("pop", event));
        let rows: String = pushes.chain(pops).collect();
        Trace::read(format!("op,time,id,rank\n{rows}").as_bytes()).unwrap()
    }

    #[test]
    fn every_kind_of_time_keeps_its_order() {
        let unranked = |times: &[&str]| times.iter().map(|&time| (time.to_owned(), 7)).collect();
        let ranked = |time: &str, ranks| {
            (0..ranks)
                .map(|rank| (time.to_owned(), rank << 40))
                .collect()
        };
        let cases: [(Vec<_>, _); 8] = [
            (unranked(&["-inf", "0.5", "inf"]), TimeType::Float),
            (
                unranked(&["-1", "9007199254740992", "9007199254740993"]),
                TimeType::Integer,
            ),
            (
                unranked(&["0", "18446744073709551614", "18446744073709551615"]),
                TimeType::Integer,
            ),
            (
                unranked(&["-1", "18446744073709551614", "18446744073709551615"]),
                TimeType::Places,
            ),
            (ranked("0.5", 128), TimeType::RankedFloat),
            (ranked("0.5", 256), TimeType::RankedFloat),
            (ranked("0.5", 257), TimeType::Places),
            (ranked("5", 300), TimeType::RankedInteger),
        ];
        for (times, time_type) in cases {
            let trace = falling(&times);
            let fitted = Fitted::of(&trace);
            assert_eq!((fitted.time_type(), trace.disorder()), (time_type, None));
            assert_eq!(fitted.script_and_swaps(trace.rows()).1, 0, "{times:?}");
        }
    }

    #[test]
    fn a_trace_in_another_order_can_still_be_raced() {
        let lifo = "op,time,id\npush,1,a\npush,1,b\npush,1,c\npop,1,c\npop,1,b\ncancel,1,a\n";
        let trace = Trace::read(lifo.as_bytes()).unwrap();
        let (script, swaps) = Fitted::of(&trace).script_and_swaps(trace.rows());
        assert!(swaps > 0);
        let follows = peers::for_traces()
            .into_iter()
            .filter_map(|peer| peer.follows(&script));
        assert_eq!(follows.min(), Some(true));
    }
}
