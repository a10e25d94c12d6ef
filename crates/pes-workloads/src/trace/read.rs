//! Tells a file's format from its first lines, and hands it to that format's reader.

use super::decode::Input;
use super::header::{Columns, HeaderSearch};
use super::table::Table;
use super::text::Lines;
use super::{ReadError, ReadOptions, Trace, des_metrics, omnet, rows};

/// So that a large file which is no trace is refused at once.
const LINES_TO_FIND_FORMAT: u32 = 10_000;

enum Format {
    Table(u8, Columns),
    Omnet,
    /// With the text that has been read so far.
    DesMetrics(Vec<u8>),
}

pub(super) fn trace(input: Input, options: ReadOptions) -> Result<Trace, ReadError> {
    let mut lines = Lines::open(input).map_err(ReadError::with_formats)?;
    match recognise(&mut lines).map_err(ReadError::with_formats)? {
        Format::Table(delimiter, columns) => {
            rows::read(Table::new(lines, delimiter, columns), options)
        }
        Format::Omnet => omnet::read(lines),
        Format::DesMetrics(start) => des_metrics::read(start, lines),
    }
}

/// Leaves `lines` at the line that tells.
fn recognise(lines: &mut Lines) -> Result<Format, ReadError> {
    let (mut header, mut json) = (HeaderSearch::new(), des_metrics::Search::default());
    while lines.number < LINES_TO_FIND_FORMAT && lines.advance()? {
        if let Some((delimiter, columns)) = header.try_line(lines)? {
            return Ok(Format::Table(delimiter, columns));
        }
        if omnet::is_entry(&lines.line) {
            return Ok(Format::Omnet);
        }
        if let Some(start) = json.try_line(&lines.line) {
            return Ok(Format::DesMetrics(start));
        }
    }
    let cause = match lines.number {
        0 => "the file is empty".into(),
        _ => format!(
            "there is no header of a known format in the first {LINES_TO_FIND_FORMAT} lines"
        ),
    };
    Err(header.near_miss.unwrap_or(ReadError::new(1, cause)))
}
