//! Finds a table's header and delimiter.

use super::ReadError;
use super::error::quoted;
use super::field::{Record, Splitter};
use super::text::Lines;

const DELIMITERS: [u8; 4] = *b",;\t|";
const OP_NAMES: [&str; 3] = ["op", "time", "id"];
const SEND_NAMES: [&str; 4] = ["Source", "Send Time", "Destination", "Receive Time"];

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub delimiter: u8,
    pub columns: Columns,
    pub field_count: usize,
}

/// Which field of a row holds what.
#[derive(Clone, Copy)]
pub(super) enum Columns {
    Ops(OpColumns),
    Sends(SendColumns),
}

/// Of a table with a row for each push, pop and cancel.
#[derive(Clone, Copy)]
pub(super) struct OpColumns {
    pub op: usize,
    pub time: usize,
    pub id: usize,
    pub rank: Option<usize>,
}

/// Of WARPED's table, which has a row for each event.
#[derive(Clone, Copy)]
pub(super) struct SendColumns {
    pub source: usize,
    pub send_time: usize,
    pub dest: usize,
    pub receive_time: usize,
}

impl Columns {
    /// Those that hold numbers.
    pub fn numeric(self) -> impl Iterator<Item = usize> {
        let (first, second) = match self {
            Self::Ops(columns) => (columns.time, columns.rank),
            Self::Sends(columns) => (columns.send_time, Some(columns.receive_time)),
        };
        [first].into_iter().chain(second)
    }

    /// Whether `record` is the header again.
    pub fn are_named_by(self, record: &Record) -> bool {
        match self {
            Self::Ops(OpColumns { op, time, .. }) => {
                is_named(record.field(op), OP_NAMES[0]) && is_named(record.field(time), OP_NAMES[1])
            }
            Self::Sends(columns) => is_roughly(record.field(columns.send_time), SEND_NAMES[1]),
        }
    }
}

pub(super) struct HeaderSearch {
    splitters: [Splitter; DELIMITERS.len()],
    names: Record,
    /// About the first line that lacked only one column.
    pub near_miss: Option<ReadError>,
}

impl HeaderSearch {
    pub fn new() -> Self {
        Self {
            splitters: DELIMITERS.map(Splitter::new),
            names: Record::default(),
            near_miss: None,
        }
    }

    /// The header, if the current line names the columns that one kind of table needs.
    pub fn try_line(&mut self, lines: &Lines) -> Result<Option<Header>, ReadError> {
        let (line, names) = (&lines.line, &mut self.names);
        for splitter in &mut self.splitters {
            let delimiter = splitter.delimiter;
            if !line.contains(&delimiter) {
                continue;
            }
            splitter.start(names, lines.number);
            if !splitter.feed(line, names) {
                splitter.feed(&[], names);
            }
            for outcome in [op_columns(names), send_columns(names)] {
                match outcome {
                    Ok(columns) => {
                        let field_count = names.len();
                        return Ok(Some(Header {
                            delimiter,
                            columns,
                            field_count,
                        }));
                    }
                    Err(Mismatch::Repeats(name)) => {
                        let cause = format!("more than one column is named `{name}`");
                        return Err(ReadError::new(lines.number, cause));
                    }
                    Err(Mismatch::Lacks(name)) if self.near_miss.is_none() => {
                        let header = quoted(line.trim_ascii());
                        let cause = format!("the header {header} has no `{name}` column");
                        self.near_miss = Some(ReadError::new(lines.number, cause));
                    }
                    Err(_) => {}
                }
            }
        }
        Ok(None)
    }
}

/// Why a line is not the header of one kind of table.
enum Mismatch {
    Repeats(&'static str),
    /// Just this one column.
    Lacks(&'static str),
    Unlike,
}

/// Whether a field is a name.
type Naming = fn(&[u8], &str) -> bool;

fn op_columns(names: &Record) -> Result<Columns, Mismatch> {
    // This is a comment. A lone `#` heads a column of row numbers.
    if matches!(names.field(0), [b'#', _, ..]) {
        return Err(Mismatch::Unlike);
    }
    let [op, time, id] = find_all(names, OP_NAMES, is_named)?;
    let rank = find(names, "rank", is_named)?;
    Ok(Columns::Ops(OpColumns { op, time, id, rank }))
}

fn send_columns(names: &Record) -> Result<Columns, Mismatch> {
    let naming: Naming =
        |field, name| is_roughly(field, name) || name == SEND_NAMES[2] && is_roughly(field, "dest");
    let [source, send_time, dest, receive_time] = find_all(names, SEND_NAMES, naming)?;
    Ok(Columns::Sends(SendColumns {
        source,
        send_time,
        dest,
        receive_time,
    }))
}

fn find_all<const N: usize>(
    names: &Record,
    wanted: [&'static str; N],
    naming: Naming,
) -> Result<[usize; N], Mismatch> {
    let found = wanted.map(|name| find(names, name, naming));
    let mut missing = (0..N).filter(|&index| matches!(found[index], Ok(None)));
    match (missing.next(), missing.next()) {
        (None, _) => {}
        (Some(index), None) => return Err(Mismatch::Lacks(wanted[index])),
        _ => return Err(Mismatch::Unlike),
    }
    let mut columns = [0; N];
    for (column, found) in columns.iter_mut().zip(found) {
        *column = found?.unwrap_or_default();
    }
    Ok(columns)
}

fn find(names: &Record, name: &'static str, naming: Naming) -> Result<Option<usize>, Mismatch> {
    let mut found = (0..names.len()).filter(|&column| naming(names.field(column), name));
    match (found.next(), found.next()) {
        (only, None) => Ok(only),
        _ => Err(Mismatch::Repeats(name)),
    }
}

pub(super) fn is_named(field: &[u8], name: &str) -> bool {
    field.eq_ignore_ascii_case(name.as_bytes())
}

/// WARPED puts `#` before its first name, and writes `Send Time` as `send_time` in JSON.
fn is_roughly(field: &[u8], name: &str) -> bool {
    fn letters(text: &[u8]) -> impl Iterator<Item = u8> {
        let kept = text.iter().filter(|byte| !b"# _".contains(byte));
        kept.map(u8::to_ascii_lowercase)
    }
    letters(field).eq(letters(name.as_bytes()))
}
