//! Learns from a table's numbers which decimal mark it uses.

use super::DecimalMark;
use super::field::Record;
use super::header::Columns;
use super::number::{Hint, Parsed, parse};

/// What is known so far of how the file writes numbers.
pub(super) struct Spelling {
    pub mark: Option<DecimalMark>,
    is_ungrouped: bool,
}

impl Spelling {
    pub fn new(mark: Option<DecimalMark>) -> Self {
        let is_ungrouped = false;
        Self { mark, is_ungrouped }
    }

    /// Returns the column of an ambiguous number of `record`, if it has one, and the mark in it.
    pub fn learn(&mut self, record: &Record, columns: Columns) -> Option<(DecimalMark, usize)> {
        let mut ambiguous = None;
        for column in columns.numeric() {
            match Hint::of(record.field(column)) {
                Hint::Nothing => {}
                Hint::Ungrouped => self.is_ungrouped = true,
                Hint::Decimal(mark) => self.mark = self.mark.or(Some(mark)),
                Hint::Ambiguous(mark) => ambiguous = Some((mark, column)),
            }
        }
        ambiguous
    }

    /// Takes the mark `written` in an ambiguous number as the decimal mark, if that is safe.
    pub fn assume(&mut self, written: DecimalMark, delimiter: u8) {
        // Spreadsheets use semicolons exactly where the comma is the decimal mark.
        let is_usual = (written == DecimalMark::Comma) == (delimiter == b';');
        let assumed = (self.is_ungrouped || is_usual).then_some(written);
        self.mark = self.mark.or(assumed);
    }
}

/// `None` if `field` is empty. An error calls it `name`.
pub(super) fn number(
    name: &str,
    field: &[u8],
    mark: DecimalMark,
) -> Result<Option<Parsed>, String> {
    let parsed = (!field.is_empty()).then(|| parse(field, mark)).transpose();
    parsed.map_err(|fault| format!("the {name} {fault}"))
}
