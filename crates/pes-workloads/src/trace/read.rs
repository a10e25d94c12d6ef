//! Tells a file's format from its first lines, and hands it to that format's reader.

use super::decode::{IF_PACKED, Input};
use super::header::{Columns, Header, HeaderSearch};
use super::table::Table;
use super::text::Lines;
use super::{ReadError, ReadOptions, Trace, des_metrics, omnet, rows};

/// So that a large file which is no trace is refused at once.
const LINES_TO_FIND_FORMAT: u32 = 10_000;

enum Format {
    Table(Header),
    Omnet,
    /// With the text that has been read so far.
    DesMetrics(Vec<u8>),
}

pub(super) fn trace(input: Input, options: ReadOptions) -> Result<Trace, ReadError> {
    let mut lines = Lines::open(input).map_err(ReadError::with_formats)?;
    match recognise(&mut lines).map_err(ReadError::with_formats)? {
        Format::Table(header) => match (header.columns, Table::new(lines, header, options)) {
            (Columns::Ops(columns), table) => rows::read(table, columns),
            (Columns::Sends(columns), table) => des_metrics::read_table(table, columns),
        },
        Format::Omnet => omnet::read(lines),
        Format::DesMetrics(start) => des_metrics::read_json(start, lines),
    }
}

/// Leaves `lines` at the line that tells.
fn recognise(lines: &mut Lines) -> Result<Format, ReadError> {
    let (mut header, mut json) = (HeaderSearch::new(), des_metrics::Search::default());
    let mut is_binary = false;
    while lines.number < LINES_TO_FIND_FORMAT && lines.advance()? {
        // The text of a file in a tar archive follows a header with this mark.
        if lines.number == 1 && lines.line.get(257..262) == Some(b"ustar") {
            return Err(ReadError::new(1, "this is a tar archive; unpack it first"));
        }
        is_binary |= lines.line.iter().any(|&byte| byte < b'\t');
        if let Some(header) = header.try_line(lines)? {
            return Ok(Format::Table(header));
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
        _ if is_binary => return Err(ReadError::new(1, format!("this is not text; {IF_PACKED}"))),
        _ => format!(
            "there is no header of a known format in the first {LINES_TO_FIND_FORMAT} lines"
        ),
    };
    Err(header.near_miss.unwrap_or(ReadError::new(1, cause)))
}
