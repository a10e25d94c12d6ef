//! Finds a table's header and delimiter.

use super::ReadError;
use super::error::quoted;
use super::field::{Record, Splitter};
use super::text::Lines;

const DELIMITERS: [u8; 4] = *b",;\t|";
const REQUIRED: [&str; 3] = ["op", "time", "id"];

/// Which field of a row holds what.
#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub op: usize,
    pub time: usize,
    pub id: usize,
    pub rank: Option<usize>,
    /// The fields in the header.
    pub count: usize,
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

    /// The delimiter and the columns, if the current line names those that are required.
    pub fn try_line(&mut self, lines: &Lines) -> Result<Option<(u8, Columns)>, ReadError> {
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
            // A lone `#` heads a column of row numbers.
            if matches!(names.field(0), [b'#', _, ..]) {
                continue;
            }
            let mut missing = REQUIRED
                .iter()
                .filter(|&&name| find(names, name).is_empty());
            match (missing.next(), missing.next()) {
                (None, _) => {
                    let columns =
                        columns(names).map_err(|cause| ReadError::new(lines.number, cause));
                    return Ok(Some((delimiter, columns?)));
                }
                (Some(name), None) if self.near_miss.is_none() => {
                    let header = quoted(line.trim_ascii());
                    let cause = format!("the header {header} has no `{name}` column");
                    self.near_miss = Some(ReadError::new(lines.number, cause));
                }
                _ => {}
            }
        }
        Ok(None)
    }
}

fn columns(names: &Record) -> Result<Columns, String> {
    let only = |name| match find(names, name)[..] {
        [_, _, ..] => Err(format!("more than one column is named `{name}`")),
        ref found => Ok(found.first().copied()),
    };
    let [op, time, id] = REQUIRED.map(|name| only(name).map(Option::unwrap_or_default));
    Ok(Columns {
        op: op?,
        time: time?,
        id: id?,
        rank: only("rank")?,
        count: names.len(),
    })
}

fn find(names: &Record, name: &str) -> Vec<usize> {
    let matches = |&column: &usize| is_named(names.field(column), name);
    (0..names.len()).filter(matches).collect()
}

pub(super) fn is_named(field: &[u8], name: &str) -> bool {
    field.eq_ignore_ascii_case(name.as_bytes())
}
