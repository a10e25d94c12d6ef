//! Reads DES Metrics JSON, which lists each event's sender, receiver and their times.
//!
//! ```text
//! { "simulator_name": "ns-3", "events": [ ["0", "10", "1", "25"], ... ] }
//! { "events": [ { "source": "A", "send_time": 10, "dest": "B", "receive_time": 25 }, ... ] }
//! ```

mod queue;

use std::collections::HashMap;
use std::mem;

use super::column::{Column, ColumnBuilder};
use super::field::trim_blanks;
use super::json::Json;
use super::number::{self, Parsed};
use super::text::Lines;
use super::{DecimalMark, MAX_LINE_BYTES, MAX_LINES, Notice, ReadError, Trace};
use queue::{Process, Queue};

/// Each makes two rows, and one line can hold many.
const MAX_EVENTS: usize = MAX_LINES as usize / 2;

/// An event's members, in the order of its form as an array.
const MEMBERS: [&str; 4] = ["source", "send_time", "dest", "receive_time"];

/// Looks for an object with an array named `events`.
#[derive(Default)]
pub(super) struct Search {
    start: Vec<u8>,
    /// The same without white space.
    marks: Vec<u8>,
}

impl Search {
    /// All the lines so far, once they show the format.
    pub fn try_line(&mut self, line: &[u8]) -> Option<Vec<u8>> {
        const SIGN: &[u8] = br#""events":["#;
        if self.start.len() > MAX_LINE_BYTES {
            return None;
        }
        let searched = self.marks.len().saturating_sub(SIGN.len());
        self.start.extend(line);
        self.marks
            .extend(line.iter().filter(|byte| !byte.is_ascii_whitespace()));
        let mut windows = self.marks[searched..].windows(SIGN.len());
        (self.marks.starts_with(b"{") && windows.any(|window| window == SIGN))
            .then(|| mem::take(&mut self.start))
    }
}

struct Event {
    source: Process,
    dest: Process,
    line: u32,
}

struct Log {
    events: Vec<Event>,
    /// Each event's send time, then its receive time. One column, so that they compare.
    times: ColumnBuilder,
    processes: HashMap<Box<[u8]>, Process>,
}

pub(super) fn read(start: Vec<u8>, lines: Lines) -> Result<Trace, ReadError> {
    let mut json = Json::new(start, lines);
    let mut log = Log {
        events: Vec::new(),
        times: ColumnBuilder::new("time"),
        processes: HashMap::new(),
    };
    let mut is_ns3 = false;
    let outcome = json.object(|json, name| match name {
        b"events" => json.array(|json| log.add(json)),
        b"simulator_name" => json.scalar().map(|name| is_ns3 = name.starts_with(b"ns-3")),
        _ => json.skip_value(),
    });
    match (outcome.and_then(|()| json.expect_end()), log.events.len()) {
        (Ok(()), 0) => Err(ReadError::new(1, "the file lists no events").with_formats()),
        (Err(error), 0) => Err(error.with_formats()),
        (Err(error), _) => Err(error),
        (Ok(()), _) => log.into_trace(is_ns3),
    }
}

impl Log {
    fn add(&mut self, json: &mut Json) -> Result<(), ReadError> {
        let (first, line) = (json.peek()?, json.line);
        if self.events.len() == MAX_EVENTS {
            return Err(json.error(format!(
                "there are more events than the limit of {MAX_EVENTS}"
            )));
        }
        let (mut processes, mut times) = ([None; 2], [None; 2]);
        let mut read_member = |json: &mut Json, member: Option<usize>| {
            match member {
                Some(member @ (0 | 2)) => {
                    processes[member / 2] = Some(self.process(json.scalar()?))
                }
                Some(member @ (1 | 3)) => times[member / 2] = Some(time(json)?),
                _ => json.skip_value()?,
            }
            Ok(())
        };
        if first == Some(b'{') {
            let place = |name: &[u8]| MEMBERS.iter().position(|known| known.as_bytes() == name);
            json.object(|json, name| read_member(json, place(name)))?;
        } else {
            let mut places = 0..;
            json.array(|json| read_member(json, places.next()))?;
        }
        for (time, member) in times.into_iter().zip([MEMBERS[1], MEMBERS[3]]) {
            let time = time.ok_or_else(|| format!("the event has no `{member}`"));
            let added = time.and_then(|time| self.times.push(time, line));
            added.map_err(|cause| ReadError::new(line, cause))?;
        }
        let [source, dest] = processes.map(|process| process.unwrap_or(Process::MAX));
        self.events.push(Event { source, dest, line });
        Ok(())
    }

    fn process(&mut self, name: &[u8]) -> Process {
        self.processes.get(name).copied().unwrap_or_else(|| {
            let process = self.processes.len() as Process;
            self.processes.insert(name.into(), process);
            process
        })
    }

    /// ns-3 writes events as they are scheduled. Others write them as they run, or by process.
    fn into_trace(self, is_in_push_order: bool) -> Result<Trace, ReadError> {
        let mut notices = vec![Notice::PopsInferred];
        let times = self.times.finish(&mut notices);
        let sent = |index: u32| times.get(2 * index);
        let received = |index: u32| times.get(2 * index + 1);
        let mut order: Vec<_> = (0..self.events.len() as u32).collect();
        if !is_in_push_order {
            order.sort_by_key(|&index| sent(index).ordinal());
        }

        let (mut queue, mut runs) = (Queue::default(), 0);
        for run in order.chunk_by(|&one, &next| sent(one).ordinal() <= sent(next).ordinal()) {
            runs += 1;
            for &index in run {
                let Event { source, dest, line } = self.events[index as usize];
                let [sent, received] = [sent(index), received(index)];
                if received.ordinal() < sent.ordinal() {
                    let [sent, received] = [sent, received].map(|time| times.scale.show(time));
                    let cause = format!("the event is sent at {sent}, but received at {received}");
                    return Err(ReadError::new(line, cause));
                }
                queue.run_until((sent.ordinal(), source));
                queue.push((received.ordinal(), dest), line);
            }
            queue.end_run();
        }
        notices.extend((runs > 1).then_some(Notice::SeveralRuns { runs }));
        Ok(Trace {
            rows: queue.rows,
            times: times.select(order.iter().map(|index| 2 * index + 1)),
            ranks: Column::empty(),
            notices,
        })
    }
}

fn time(json: &mut Json) -> Result<Parsed, ReadError> {
    let parsed = number::parse(trim_blanks(json.scalar()?), DecimalMark::Point);
    parsed.map_err(|fault| json.error(format!("the time {fault}")))
}
