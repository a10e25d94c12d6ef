//! Turns a table's rows into a [`Trace`], and refuses those that cannot be right.

use std::collections::hash_map::{Entry, HashMap};

use super::column::ColumnBuilder;
use super::error::quoted;
use super::field::Record;
use super::header::Columns;
use super::number::{self, Hint, Parsed};
use super::table::{Table, op};
use super::{DecimalMark, Op, ReadError, ReadOptions, Row, Trace};

/// How far to search for a number that shows what `1,234` means.
const ROWS_TO_LOOK_AHEAD: usize = 10_000;

pub(super) fn read(mut table: Table, options: ReadOptions) -> Result<Trace, ReadError> {
    let mut builder = Builder::new(table.columns);
    let mut spelling = Spelling {
        mark: options.decimal_mark,
        is_ungrouped: false,
    };
    let mut record = Record::default();
    while table.next(&mut record)? {
        let mark = spelling.settle(&record, &mut table)?;
        let added = builder.add(&record, mark, table.lines.ends_within(record.line));
        added.map_err(|cause| table.lines.error(record.line, cause))?;
    }
    if builder.rows.is_empty() {
        let line = table.lines.number + 1;
        return Err(ReadError::new(line, "no row follows the header"));
    }
    let mut notices = Vec::new();
    Ok(Trace {
        rows: builder.rows,
        times: builder.times.finish(&mut notices),
        ranks: builder.ranks.finish(&mut notices),
        notices,
    })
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
    rows: Vec<Row>,
    times: ColumnBuilder,
    ranks: ColumnBuilder,
    /// The row that pushed each pending event.
    pending: HashMap<Id, Row>,
}

impl Builder {
    fn new(columns: Columns) -> Self {
        Self {
            columns,
            rows: Vec::new(),
            times: ColumnBuilder::new("time"),
            ranks: ColumnBuilder::new("rank"),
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
