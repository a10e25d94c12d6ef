//! Hands out the rows below a table's header.

use std::collections::VecDeque;

use super::field::{Record, Splitter};
use super::header::{Columns, is_named};
use super::text::Lines;
use super::{MAX_LINE_BYTES, Op, ReadError};

pub(super) struct Table<'a> {
    pub lines: Lines<'a>,
    splitter: Splitter,
    ahead: VecDeque<Record>,
    pub columns: Columns,
    pub delimiter: u8,
}

impl<'a> Table<'a> {
    /// `lines` stands at the header.
    pub fn new(lines: Lines<'a>, delimiter: u8, columns: Columns) -> Self {
        Self {
            lines,
            splitter: Splitter::new(delimiter),
            ahead: VecDeque::new(),
            columns,
            delimiter,
        }
    }

    /// Reads the next row that has content, and returns whether there was one.
    pub fn next(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        match self.ahead.pop_front() {
            Some(buffered) => {
                *record = buffered;
                Ok(true)
            }
            None => self.read(record),
        }
    }

    /// The row that is `distance` after the next, which `next` will still hand out.
    pub fn look_ahead(&mut self, distance: usize) -> Result<Option<&Record>, ReadError> {
        let mut record = Record::default();
        while self.ahead.len() <= distance && self.read(&mut record)? {
            self.ahead.push_back(std::mem::take(&mut record));
        }
        Ok(self.ahead.get(distance))
    }

    fn read(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        while self.lines.advance_to_content()? {
            self.splitter.start(record, self.lines.number);
            let is_whole = self.splitter.feed(&self.lines.line, record);
            if self.is_comment(record, is_whole) {
                continue;
            }
            if !is_whole {
                self.read_quoted_lines(record)?;
            }
            if !self.is_filler(record) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn read_quoted_lines(&mut self, record: &mut Record) -> Result<(), ReadError> {
        let mut bytes = self.lines.line.len();
        // Limited, since a stray quote can make a row swallow the file.
        while bytes <= MAX_LINE_BYTES {
            if !self.lines.advance()? {
                let cause = "a quote is never closed; the file may be cut off";
                return Err(ReadError::new(record.line, cause));
            }
            if self.splitter.feed(&self.lines.line, record) {
                return Ok(());
            }
            bytes += self.lines.line.len();
        }
        let cause = format!("a quote is not closed within the limit of {MAX_LINE_BYTES} bytes");
        Err(ReadError::new(record.line, cause))
    }

    /// Judged by the first line alone, as a quote in a comment opens nothing.
    fn is_comment(&self, record: &Record, is_whole: bool) -> bool {
        let Columns { op: at, time, .. } = self.columns;
        let op_may_follow = !is_whole && record.len() < at && record.len() != time;
        // Where the first column is an id such as `#7`, a line with an op is a row.
        record.field(0).starts_with(b"#")
            && (time == 0 || op(record.field(at)).is_none() && !op_may_follow)
    }

    /// A blank row, or the header again where files were joined.
    fn is_filler(&self, record: &Record) -> bool {
        let Columns { op, time, .. } = self.columns;
        (0..record.len()).all(|column| record.field(column).is_empty())
            || is_named(record.field(op), "op") && is_named(record.field(time), "time")
    }
}

pub(super) fn op(field: &[u8]) -> Option<Op> {
    let names = [("push", Op::Push), ("pop", Op::Pop), ("cancel", Op::Cancel)];
    let named = names.into_iter().find(|(name, _)| is_named(field, name));
    named.map(|(_, op)| op)
}
