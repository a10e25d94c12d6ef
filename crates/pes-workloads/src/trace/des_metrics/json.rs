//! DES Metrics as JSON.
//!
//! ```text
//! { "simulator_name": "ns-3", "events": [ ["0", "10", "1", "25"], ... ] }
//! { "events": [ { "source": "A", "send_time": 10, "dest": "B", "receive_time": 25 }, ... ] }
//! [ { "source": "A", "send_time": 10, "dest": "B", "receive_time": 25 }, ... ]
//! ```

use std::mem;

use super::Log;
use super::queue::Process;
use crate::trace::field::trim_blanks;
use crate::trace::json::Json;
use crate::trace::number::{self, Parsed};
use crate::trace::text::Lines;
use crate::trace::{DecimalMark, MAX_LINE_BYTES, ReadError, Trace};

/// An event's members, in the order of its form as an array.
const MEMBERS: [&str; 4] = ["source", "send_time", "dest", "receive_time"];

/// Looks for an object with an array named `events`, or an array of objects with a `send_time`.
#[derive(Default)]
pub(in crate::trace) struct Search {
    start: Vec<u8>,
    /// The same without white space.
    marks: Vec<u8>,
}

impl Search {
    /// All the lines so far, once they show the format.
    pub fn try_line(&mut self, line: &[u8]) -> Option<Vec<u8>> {
        if self.start.len() > MAX_LINE_BYTES {
            return None;
        }
        let searched = self.marks.len();
        self.start.extend(line);
        self.marks
            .extend(line.iter().filter(|byte| !byte.is_ascii_whitespace()));
        let sign: &[u8] = match self.marks[..] {
            [b'{', ..] => br#""events":["#,
            [b'[', b'{', ..] => br#""send_time":"#,
            _ => return None,
        };
        let mut windows = self.marks[searched.saturating_sub(sign.len())..].windows(sign.len());
        let is_found = windows.any(|window| window == sign);
        is_found.then(|| mem::take(&mut self.start))
    }
}

pub(in crate::trace) fn read_json(start: Vec<u8>, lines: Lines) -> Result<Trace, ReadError> {
    let (mut json, mut log, mut is_ns3) = (Json::new(start, lines), Log::new(), false);
    let outcome = match json.peek()? {
        Some(b'[') => json.array(|json| event(json, &mut log)),
        _ => json.object(|json, name| match name {
            b"events" => json.array(|json| event(json, &mut log)),
            b"simulator_name" => json.scalar().map(|name| is_ns3 = name.starts_with(b"ns-3")),
            _ => json.skip_value(),
        }),
    };
    match (outcome.and_then(|()| json.expect_end()), log.events.len()) {
        (Ok(()), 0) => Err(ReadError::new(1, "the file lists no events").with_formats()),
        (Err(error), 0) => Err(error.with_formats()),
        (Err(error), _) => Err(error),
        (Ok(()), _) => log.into_trace(is_ns3),
    }
}

fn event(json: &mut Json, log: &mut Log) -> Result<(), ReadError> {
    let (first, line) = (json.peek()?, json.line);
    let (mut processes, mut times) = ([Process::MAX; 2], [None; 2]);
    let mut read_member = |json: &mut Json, member: Option<usize>| {
        match member {
            Some(member @ (0 | 2)) => processes[member / 2] = log.process(json.scalar()?),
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
    let added = match times {
        [Some(sent), Some(received)] => log.add(processes, [sent, received], line),
        [None, _] => Err(format!("the event has no `{}`", MEMBERS[1])),
        [_, None] => Err(format!("the event has no `{}`", MEMBERS[3])),
    };
    added.map_err(|cause| ReadError::new(line, cause))
}

fn time(json: &mut Json) -> Result<Parsed, ReadError> {
    let parsed = number::parse(trim_blanks(json.scalar()?), DecimalMark::Point);
    parsed.map_err(|fault| json.error(format!("the time {fault}")))
}
