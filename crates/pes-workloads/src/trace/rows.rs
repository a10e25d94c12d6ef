//! Turns a table's rows into a [`Trace`], and refuses those that cannot be right.

use std::collections::hash_map::{Entry, HashMap};

use super::column::ColumnBuilder;
use super::error::quoted;
use super::field::Record;
use super::header::OpColumns;
use super::number::Parsed;
use super::spelling::number;
use super::table::{Table, op};
use super::{DecimalMark, Op, ReadError, Row, Trace};

pub(super) fn read(table: Table, columns: OpColumns) -> Result<Trace, ReadError> {
    let mut builder = Builder::new(columns);
    table.for_each_row(|record, mark| builder.add(record, mark))?;
    let mut notices = Vec::new();
    Ok(Trace {
        rows: builder.rows,
        times: builder.times.finish(&mut notices),
        ranks: builder.ranks.finish(&mut notices),
        notices,
    })
}

/// An id is text. Most are short, and need no allocation.
#[derive(PartialEq, Eq, Hash)]
enum Id {
    Short(u8, [u8; 22]),
    Long(Box<[u8]>),
}

impl Id {
    fn new(text: &[u8]) -> Self {
        let mut bytes = [0; 22];
        match bytes.get_mut(..text.len()) {
            Some(start) => start.copy_from_slice(text),
            None => return Self::Long(text.into()),
        }
        Self::Short(text.len() as u8, bytes)
    }
}

struct Builder {
    columns: OpColumns,
    rows: Vec<Row>,
    times: ColumnBuilder,
    ranks: ColumnBuilder,
    /// The row that pushed each pending event.
    pending: HashMap<Id, Row>,
}

impl Builder {
    fn new(columns: OpColumns) -> Self {
        Self {
            columns,
            rows: Vec::new(),
            times: ColumnBuilder::new("time"),
            ranks: ColumnBuilder::new("rank"),
            pending: HashMap::new(),
        }
    }

    fn add(&mut self, record: &Record, mark: DecimalMark) -> Result<(), String> {
        let (columns, line) = (self.columns, record.line);
        let op = match record.field(columns.op) {
            [] => Err("the op is missing".to_owned()),
            name => op(name)
                .ok_or_else(|| format!("the op {} is not `push`, `pop` or `cancel`", quoted(name))),
        }?;
        let time = number("time", record.field(columns.time), mark)?;
        let rank = columns.rank.map_or(&[][..], |column| record.field(column));
        let rank = number("rank", rank, mark)?;
        let id = record.id(columns.id);
        if id.is_empty() {
            return Err("the id is missing".into());
        }
        let event = match op {
            Op::Push => self.push(id, time.ok_or("the time is missing")?, rank, line)?,
            Op::Pop => self.take("pop", id, time)?,
            // Logs differ on whether a cancel gives the event's time or the present.
            Op::Cancel => self.take("cancel", id, None)?,
        };
        self.rows.push(Row { op, event, line });
        Ok(())
    }

    fn push(
        &mut self,
        id: &[u8],
        time: Parsed,
        rank: Option<Parsed>,
        line: u32,
    ) -> Result<u32, String> {
        let (op, event) = (Op::Push, self.times.column.len() as u32);
        match self.pending.entry(Id::new(id)) {
            Entry::Vacant(place) => place.insert(Row { op, event, line }),
            Entry::Occupied(earlier) => {
                let (id, line) = (quoted(id), earlier.get().line);
                return Err(format!(
                    "the id {id} is repeated: it is pending since line {line}"
                ));
            }
        };
        self.times.push(time, line)?;
        if self.columns.rank.is_some() {
            self.ranks.push(rank.unwrap_or(Parsed::ZERO), line)?;
        }
        Ok(event)
    }

    fn take(&mut self, verb: &str, id: &[u8], time: Option<Parsed>) -> Result<u32, String> {
        if self.pending.is_empty() {
            return Err(format!(
                "a {verb} of the id {} from an empty queue",
                quoted(id)
            ));
        }
        let Row { event, line, .. } = self.pending.remove(&Id::new(id)).ok_or_else(|| {
            let id = quoted(id);
            format!("a {verb} of the unknown id {id}: it was never pushed, or has left the queue")
        })?;
        match time {
            Some(Parsed { number, .. }) if !self.times.holds(event, number) => {
                let (id, due) = (quoted(id), self.times.column.get(event));
                Err(format!(
                    "a {verb} at time {number}, but line {line} pushed the id {id} for {due}"
                ))
            }
            _ => Ok(event),
        }
    }
}
