//! Reads DES Metrics, which lists each event's sender, receiver and their times, as JSON or as a
//! table.

mod json;
mod queue;

use std::collections::HashMap;

use super::column::{Column, ColumnBuilder};
use super::header::SendColumns;
use super::number::Parsed;
use super::spelling::number;
use super::table::Table;
use super::{MAX_LINES, Notice, ReadError, Trace};
pub(super) use json::{Search, read_json};
use queue::{Process, Queue, Sending};

/// Each makes two rows, and one line can hold many.
const MAX_EVENTS: usize = MAX_LINES as usize / 2;

pub(super) fn read_table(table: Table, columns: SendColumns) -> Result<Trace, ReadError> {
    let mut log = Log::new();
    table.for_each_row(|record, mark| {
        let time = |name, column| {
            let time = number(name, record.field(column), mark)?;
            time.ok_or_else(|| format!("the {name} is missing"))
        };
        let sent = time("send time", columns.send_time)?;
        let received = time("receive time", columns.receive_time)?;
        let mut process = |name, column| match record.id(column) {
            [] => Err(format!("the {name} is missing")),
            id => Ok(log.process(id)),
        };
        let processes = [
            process("source", columns.source)?,
            process("destination", columns.dest)?,
        ];
        log.add(processes, [sent, received], record.line)
    })?;
    log.into_trace(false)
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

impl Log {
    fn new() -> Self {
        Self {
            events: Vec::new(),
            times: ColumnBuilder::new("time"),
            processes: HashMap::new(),
        }
    }

    fn add(
        &mut self,
        [source, dest]: [Process; 2],
        [sent, received]: [Parsed; 2],
        line: u32,
    ) -> Result<(), String> {
        if self.events.len() == MAX_EVENTS {
            return Err(format!(
                "there are more events than the limit of {MAX_EVENTS}"
            ));
        }
        self.times.push(sent, line)?;
        self.times.push(received, line)?;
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
        let sent = |index: u32| times.get(2 * index).ordinal();
        let sending = |&index: &u32| {
            let Event { source, dest, line } = self.events[index as usize];
            Sending {
                from: (sent(index), source),
                to: (times.get(2 * index + 1).ordinal(), dest),
                index,
                line,
            }
        };
        let mut order: Vec<_> = (0..self.events.len() as u32).collect();
        let mut sendings = order.iter().map(sending);
        if let Some(Sending { index, line, .. }) = sendings.find(|one| one.to.0 < one.from.0) {
            let [sent, received] = [0, 1].map(|at| times.scale.show(times.get(2 * index + at)));
            let cause = format!("the event is sent at {sent}, but received at {received}");
            return Err(ReadError::new(line, cause));
        }
        if !is_in_push_order {
            order.sort_by_key(|&index| sent(index));
        }

        let (mut queue, mut runs, mut order_fits) = (Queue::default(), 0, true);
        for run in order.chunk_by(|&one, &next| sent(one) <= sent(next)) {
            runs += 1;
            for index in run {
                order_fits &= queue.send_next(sending(index));
            }
            queue.end_run();
        }
        if !order_fits && !is_in_push_order {
            queue = Queue::default();
            for moment in order.chunk_by(|&one, &next| sent(one) == sent(next)) {
                queue.send_as_popped(&Vec::from_iter(moment.iter().map(sending)));
            }
            queue.end_run();
        }
        notices.extend((runs > 1).then_some(Notice::SeveralRuns { runs }));
        Ok(Trace {
            rows: queue.rows,
            times: times.select(queue.pushed.iter().map(|index| 2 * index + 1)),
            ranks: Column::empty(),
            notices,
        })
    }
}
