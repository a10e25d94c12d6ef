//! Reads an OMNeT++ event log, as its manual's appendix "Eventlog File Format" describes it.
//!
//! ```text
//! BS id 7 ... p 2           begins a send; up to release 5, only it names the message
//! ES id 7 ... p 2 at 1.5    ends the send: a push. Up to release 5 it is just `ES t 1.5`
//! ES id 7 ... p 2           from a module with `activity()`: the pop tells the time
//! CE id 7 ...               a cancel
//! DM id 7 ...               deletes the message: a cancel, if it was still scheduled
//! E # 31 t 1.5 ... msg 7    event number 31: a pop
//! ```

mod entry;
mod queue;

use super::text::Lines;
use super::{ReadError, Trace};
use entry::Entry;
use queue::{Message, Queue};

/// Whether a line can only be from an event log. One cut from a longer log may start anywhere.
pub(super) fn is_entry(line: &[u8]) -> bool {
    let entry = Entry::new(line);
    let has = |key| matches!(entry.text(key), Ok(Some(_)));
    match entry.code {
        b"SB" => has("rid"),
        b"E" => has("#") && has("t") && has("msg"),
        b"BS" => has("id") && has("tid"),
        b"ES" => has("id") && (has("tid") || has("at")),
        _ => false,
    }
}

/// `lines` stands at the first entry.
pub(super) fn read(mut lines: Lines) -> Result<Trace, ReadError> {
    let mut log = Log::default();
    loop {
        let added = log.add(&Entry::new(&lines.line), lines.number);
        added.map_err(|cause| lines.error(lines.number, cause))?;
        if !lines.advance_to_content()? {
            break;
        }
    }
    let trace = log.queue.into_trace();
    trace.map_err(|cause| ReadError::new(lines.number, cause))
}

#[derive(Default)]
struct Log {
    queue: Queue,
    run_id: Option<Vec<u8>>,
    /// The message of a send that has begun and not ended.
    sending: Option<Message>,
    event_number: Option<i64>,
}

impl Log {
    fn add(&mut self, entry: &Entry, line: u32) -> Result<(), String> {
        let id = || entry.required("id", Entry::integer);
        match entry.code {
            b"SB" => {
                let run_id = entry.text("rid")?.unwrap_or_default();
                if self.run_id.get_or_insert_with(|| run_id.into()) != run_id {
                    return Err("a second run begins; give each run's log by itself".into());
                }
            }
            b"BS" => {
                let (id, priority) = (id()?, entry.integer("p")?.unwrap_or(0));
                self.sending = Some(Message { id, priority });
            }
            b"ES" => self.end_send(entry, line)?,
            b"CE" => self.queue.cancel(id()?, line),
            b"DM" => _ = self.queue.delete(id()?, line),
            b"E" => self.event(entry, line)?,
            _ => {}
        }
        Ok(())
    }

    fn end_send(&mut self, entry: &Entry, line: u32) -> Result<(), String> {
        let begun = self.sending.take();
        let own_id = entry.integer("id")?;
        let id = own_id.or(begun.map(|message| message.id));
        let id = id.ok_or("the `ES` entry has no `id`, and follows no `BS` entry")?;
        let begun = begun.filter(|message| message.id == id);
        let priority = entry
            .integer("p")?
            .or(begun.map(|message| message.priority));
        let priority = priority.unwrap_or(0);
        let time = match (entry.time("t")?, own_id) {
            (None, Some(_)) => entry.time("at")?,
            _ => Some(entry.required("t", Entry::time)?),
        };
        self.queue.push(Message { id, priority }, time, line)
    }

    fn event(&mut self, entry: &Entry, line: u32) -> Result<(), String> {
        let number: i64 = entry.required("#", Entry::integer)?;
        let last = self.event_number.replace(number);
        if last.is_some_and(|last| number > last.saturating_add(1)) {
            self.queue.mark_gap();
        }
        self.sending = None;
        let time = entry.required("t", Entry::time)?;
        match entry.required("msg", Entry::integer)? {
            // Setting up the network is an event with no message.
            ..0 => Ok(()),
            id => self.queue.pop(id, time, line),
        }
    }
}
