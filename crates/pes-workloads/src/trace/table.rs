//! Hands out the rows below a table's header.

use std::collections::VecDeque;

use super::field::{Record, Splitter};
use super::header::{Columns, Header, OpColumns, is_named};
use super::spelling::Spelling;
use super::text::Lines;
use super::{DecimalMark, MAX_LINE_BYTES, Op, ReadError, ReadOptions};

/// How far to search for a number that shows what `1,234` means.
const ROWS_TO_LOOK_AHEAD: usize = 10_000;

pub(super) struct Table<'a> {
    lines: Lines<'a>,
    header: Header,
    splitter: Splitter,
    spelling: Spelling,
    /// Rows that were read only for their spelling, and are still to be handed out.
    ahead: VecDeque<Record>,
}

impl<'a> Table<'a> {
    /// `lines` stands at the header.
    pub fn new(lines: Lines<'a>, header: Header, options: ReadOptions) -> Self {
        Self {
            lines,
            header,
            splitter: Splitter::new(header.delimiter),
            spelling: Spelling::new(options.decimal_mark),
            ahead: VecDeque::new(),
        }
    }

    /// Gives `add` each row that has content, and the decimal mark to read it with.
    pub fn for_each_row(
        mut self,
        mut add: impl FnMut(&Record, DecimalMark) -> Result<(), String>,
    ) -> Result<(), ReadError> {
        let (mut record, mut has_rows) = (Record::default(), false);
        while self.next(&mut record)? {
            let mark = self.decimal_mark(&record)?;
            let added = self.check_length(&record).and_then(|()| add(&record, mark));
            added.map_err(|cause| self.lines.error(record.line, cause))?;
            has_rows = true;
        }
        let no_rows = || ReadError::new(self.lines.number + 1, "no row follows the header");
        has_rows.then_some(()).ok_or_else(no_rows)
    }

    fn next(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        match self.ahead.pop_front() {
            Some(buffered) => {
                *record = buffered;
                Ok(true)
            }
            None => self.read(record),
        }
    }

    /// Looks ahead at most once, as that settles the mark or fails.
    fn decimal_mark(&mut self, record: &Record) -> Result<DecimalMark, ReadError> {
        let columns = self.header.columns;
        if self.spelling.mark.is_none()
            && let Some((written, column)) = self.spelling.learn(record, columns)
        {
            let mut later = Record::default();
            while self.spelling.mark.is_none()
                && self.ahead.len() < ROWS_TO_LOOK_AHEAD
                && self.read(&mut later)?
            {
                self.spelling.learn(&later, columns);
                self.ahead.push_back(std::mem::take(&mut later));
            }
            self.spelling.assume(written, self.header.delimiter);
            let ambiguous = || ReadError::ambiguous_number(record.line, record.field(column));
            return self.spelling.mark.ok_or_else(ambiguous);
        }
        Ok(self.spelling.mark.unwrap_or(DecimalMark::Point))
    }

    /// A row may leave out its last fields, unless that may be because the file is cut off.
    fn check_length(&self, record: &Record) -> Result<(), String> {
        let (found, count) = (record.len(), self.header.field_count);
        let has_surplus = (count..found).any(|at| !record.field(at).is_empty());
        if has_surplus || found < count && self.lines.ends_within(record.line) {
            return Err(format!(
                "the header has {count} fields, and this row {found}"
            ));
        }
        Ok(())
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
        if !record.field(0).starts_with(b"#") {
            return false;
        }
        // The first column may hold an id or a name such as `#7`.
        match self.header.columns {
            Columns::Ops(OpColumns { op: at, time, .. }) => {
                let op_may_follow = !is_whole && record.len() < at && record.len() != time;
                time == 0 || op(record.field(at)).is_none() && !op_may_follow
            }
            Columns::Sends(_) => {
                let is_time = |at| record.field(at).first().is_some_and(u8::is_ascii_digit);
                !self.header.columns.numeric().all(is_time)
            }
        }
    }

    /// A blank row, or the header again where files were joined.
    fn is_filler(&self, record: &Record) -> bool {
        (0..record.len()).all(|column| record.field(column).is_empty())
            || self.header.columns.are_named_by(record)
    }
}

pub(super) fn op(field: &[u8]) -> Option<Op> {
    let names = [("push", Op::Push), ("pop", Op::Pop), ("cancel", Op::Cancel)];
    let named = names.into_iter().find(|(name, _)| is_named(field, name));
    named.map(|(_, op)| op)
}
