//! Turns rows into a [`Trace`], and refuses those that cannot be right.

use std::collections::hash_map::{Entry, HashMap};

use super::error::quoted;
use super::number::{self, Hint, Parsed};
use super::table::{Columns, Record, Table};
use super::text::Input;
use super::{Column, DecimalMark, Op, ReadError, ReadOptions, Row, Trace};

/// How far to search for a number that shows what `1,234` means.
const ROWS_TO_LOOK_AHEAD: usize = 10_000;

pub(super) fn trace(input: Input, options: ReadOptions) -> Result<Trace, ReadError> {
    let mut table = Table::open(input)?;
    let mut builder = Builder::new(table.columns);
    let mut spelling = Spelling {
        mark: options.decimal_mark,
        is_ungrouped: false,
    };
    let mut record = Record::default();
    while table.next(&mut record)? {
        let mark = spelling.settle(&record, &mut table)?;
        let is_last = table.ends_within(&record);
        builder.add(&record, mark, is_last).map_err(|cause| {
            let cut = if is_last {
                "; the file ends within this line, and may be cut off"
            } else {
                ""
            };
            ReadError::new(record.line, cause + cut)
        })?;
    }
    if builder.trace.rows.is_empty() {
        return Err(ReadError::new(
            table.next_line(),
            "no row follows the header",
        ));
    }
    Ok(builder.trace)
}

pub(super) fn op(field: &[u8]) -> Option<Op> {
    let names = [("push", Op::Push), ("pop", Op::Pop), ("cancel", Op::Cancel)];
    let is_it = |(name, _): &(&str, _)| field.eq_ignore_ascii_case(name.as_bytes());
    names.into_iter().find(is_it).map(|(_, op)| op)
}

/// What is known so far of how the file writes numbers.
struct Spelling {
    mark: Option<DecimalMark>,
    is_ungrouped: bool,
}

impl Spelling {
    /// The decimal mark to read `record` with.
    fn settle(&mut self, record: &Record, table: &mut Table) -> Result<DecimalMark, ReadError> {
        let columns = table.columns;
        if self.mark.is_none()
            && let Some((written, field)) = self.learn(record, columns)
        {
            for distance in 0..ROWS_TO_LOOK_AHEAD {
                match table.look_ahead(distance)? {
                    Some(later) if self.mark.is_none() => _ = self.learn(later, columns),
                    _ => break,
                }
            }
            // Spreadsheets use semicolons exactly where the comma is the decimal mark.
            let is_usual = (written == DecimalMark::Comma) == (table.delimiter == b';');
            self.mark = self
                .mark
                .or((self.is_ungrouped || is_usual).then_some(written));
            if self.mark.is_none() {
                return Err(ReadError::ambiguous_number(record.line, field));
            }
        }
        Ok(self.mark.unwrap_or(DecimalMark::Point))
    }

    /// Returns an ambiguous number of `record`, if it has one, and the mark in it.
    fn learn<'a>(
        &mut self,
        record: &'a Record,
        columns: Columns,
    ) -> Option<(DecimalMark, &'a [u8])> {
        let mut ambiguous = None;
        for column in [columns.time].into_iter().chain(columns.rank) {
            let field = record.field(column);
            match Hint::of(field) {
                Hint::Nothing => {}
                Hint::Ungrouped => self.is_ungrouped = true,
                Hint::Decimal(mark) => self.mark = self.mark.or(Some(mark)),
                Hint::Ambiguous(mark) => ambiguous = Some((mark, field)),
            }
        }
        ambiguous
    }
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
    columns: Columns,
    trace: Trace,
    /// The row that pushed each pending event.
    pending: HashMap<Id, Row>,
}

impl Builder {
    fn new(columns: Columns) -> Self {
        let trace = Trace {
            rows: Vec::new(),
            times: Column::new(),
            ranks: Column::new(),
        };
        Self {
            columns,
            trace,
            pending: HashMap::new(),
        }
    }

    fn add(&mut self, record: &Record, mark: DecimalMark, is_last: bool) -> Result<(), String> {
        let (columns, line) = (self.columns, record.line);
        let has_surplus = (columns.count..record.len()).any(|at| !record.field(at).is_empty());
        if has_surplus || is_last && record.len() < columns.count {
            let (found, count) = (record.len(), columns.count);
            return Err(format!(
                "the header has {count} fields, and this row {found}"
            ));
        }
        let op = match record.field(columns.op) {
            [] => Err("the op is missing".to_owned()),
            name => op(name)
                .ok_or_else(|| format!("the op {} is not `push`, `pop` or `cancel`", quoted(name))),
        }?;
        let number = |name, column: Option<usize>| {
            let field = column.map(|column| record.field(column));
            let parsed = field.filter(|field| !field.is_empty());
            let parsed = parsed.map(|field| number::parse(field, mark)).transpose();
            parsed.map_err(|fault| format!("the {name} {fault}"))
        };
        let (time, rank) = (
            number("time", Some(columns.time))?,
            number("rank", columns.rank)?,
        );
        let id = record.field(columns.id);
        if id.is_empty() {
            return Err("the id is missing".into());
        }
        let event = match op {
            Op::Push => self.push(id, time.ok_or("the time is missing")?, rank, line)?,
            Op::Pop => self.take("pop", id, time)?,
            // Logs differ on whether a cancel gives the event's time or the present.
            Op::Cancel => self.take("cancel", id, None)?,
        };
        self.trace.rows.push(Row { op, event, line });
        Ok(())
    }

    fn push(
        &mut self,
        id: &[u8],
        time: Parsed,
        rank: Option<Parsed>,
        line: u32,
    ) -> Result<u32, String> {
        let (op, event) = (Op::Push, self.trace.events().end);
        match self.pending.entry(Id::new(id)) {
            Entry::Vacant(place) => place.insert(Row { op, event, line }),
            Entry::Occupied(earlier) => {
                let (id, line) = (quoted(id), earlier.get().line);
                return Err(format!(
                    "the id {id} is repeated: it is pending since line {line}"
                ));
            }
        };
        let Trace { times, ranks, .. } = &mut self.trace;
        times
            .push(time, line)
            .map_err(|fault| format!("the time {fault}"))?;
        if self.columns.rank.is_some() {
            let rank = rank.unwrap_or(Parsed::ZERO);
            ranks
                .push(rank, line)
                .map_err(|fault| format!("the rank {fault}"))?;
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
            Some(Parsed { number, .. }) if !self.trace.times.holds(event, number) => {
                let (id, due) = (quoted(id), self.trace.time(event));
                Err(format!(
                    "a {verb} at time {number}, but line {line} pushed the id {id} for {due}"
                ))
            }
            _ => Ok(event),
        }
    }
}
