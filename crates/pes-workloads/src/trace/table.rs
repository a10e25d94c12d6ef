//! Finds a trace's header and delimiter, and hands out its rows.

use std::collections::VecDeque;
use std::io::{BufReader, Read};

use csv::{ByteRecord, Reader, ReaderBuilder, Terminator};

use super::ReadError;
use super::error::quoted;
use super::text::{Input, Text, next_line};

const DELIMITERS: [u8; 4] = *b",;\t|";
const REQUIRED: [&str; 3] = ["op", "time", "id"];
/// So that a large file which is no trace is refused at once.
const LINES_TO_FIND_HEADER: u32 = 10_000;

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

#[derive(Default)]
pub(super) struct Record {
    fields: ByteRecord,
    pub line: u32,
}

impl Record {
    /// Trimmed, and empty if the row is too short.
    pub fn field(&self, column: usize) -> &[u8] {
        trim(self.fields.get(column).unwrap_or_default())
    }

    pub fn len(&self) -> usize {
        self.fields.len()
    }
}

pub(super) struct Table<'a> {
    reader: Reader<BufReader<Text<'a>>>,
    header_line: u32,
    ahead: VecDeque<Record>,
    pub columns: Columns,
    pub delimiter: u8,
}

impl<'a> Table<'a> {
    pub fn open(input: Input<'a>) -> Result<Self, ReadError> {
        let mut text = Text::open(input)?;
        let (header_line, delimiter, names) = find_header(&mut text)?;
        let columns = columns(&names).map_err(|cause| ReadError::new(header_line, cause))?;
        Ok(Self {
            reader: csv_reader(delimiter, text),
            header_line,
            ahead: VecDeque::new(),
            columns,
            delimiter,
        })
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

    /// Whether the file ends in `record`, with no line end.
    pub fn ends_within(&self, record: &Record) -> bool {
        self.reader.get_ref().get_ref().unterminated_line == Some(record.line)
    }

    /// The line after those that the CSV reader has consumed.
    pub fn next_line(&self) -> u32 {
        self.header_line + self.reader.position().line() as u32
    }

    fn read(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        loop {
            let start = self.next_line();
            self.reader.get_mut().get_mut().start_row(start);
            let found = self.reader.read_byte_record(&mut record.fields);
            if !found.map_err(|error| from_csv(start, &error))? {
                return Ok(false);
            }
            // The reader's own start position lies before any blank lines that it skipped.
            let breaks = record.fields.as_slice().iter().filter(|&&b| b == b'\n');
            let breaks = breaks.count() as u32;
            // Every line has an end, so a row can reach the end of the text only inside quotes.
            if self.reader.get_ref().get_ref().is_exhausted {
                let cause = "a quote is never closed; the file may be cut off";
                return Err(ReadError::new(self.next_line() - breaks, cause));
            }
            record.line = self.next_line() - 1 - breaks;
            if !self.is_filler(record, breaks) {
                return Ok(true);
            }
        }
    }

    /// A blank row, a comment, or the header again where files were joined.
    fn is_filler(&self, record: &Record, breaks: u32) -> bool {
        let (op, time) = (self.columns.op, self.columns.time);
        if super::read::op(record.field(op)).is_some() {
            // Where the first column is an id such as `#7`, the row is no comment.
            return time == 0 && record.field(0).starts_with(b"#");
        }
        let is_header = || is_named(record.field(op), "op") && is_named(record.field(time), "time");
        record.fields.iter().all(|field| trim(field).is_empty())
            || record.field(0).starts_with(b"#") && breaks == 0
            || is_header()
    }
}

fn csv_reader<R: Read>(delimiter: u8, text: R) -> Reader<R> {
    ReaderBuilder::new()
        .delimiter(delimiter)
        .terminator(Terminator::Any(b'\n'))
        .has_headers(false)
        .flexible(true)
        .from_reader(text)
}

fn from_csv(line: u32, error: &csv::Error) -> ReadError {
    match error.kind() {
        csv::ErrorKind::Io(error) => ReadError::from_io(line, error),
        _ => ReadError::new(line, error.to_string()),
    }
}

/// The first line that names the required columns, with its delimiter and its fields.
fn find_header(text: &mut BufReader<Text>) -> Result<(u32, u8, ByteRecord), ReadError> {
    let (mut line, mut names) = (Vec::new(), ByteRecord::new());
    let mut near_miss = None;
    for number in 1..=LINES_TO_FIND_HEADER {
        if !next_line(text, number, &mut line)? {
            if number == 1 {
                return Err(ReadError::new(1, "the file is empty"));
            }
            break;
        }
        for delimiter in DELIMITERS.into_iter().filter(|d| line.contains(d)) {
            let parsed = csv_reader(delimiter, &line[..]).read_byte_record(&mut names);
            parsed.map_err(|error| from_csv(number, &error))?;
            // A lone `#` heads a column of row numbers.
            if matches!(names.get(0).map(trim), Some([b'#', _, ..])) {
                continue;
            }
            let mut missing = REQUIRED
                .iter()
                .filter(|&&name| find(&names, name).is_empty());
            match (missing.next(), missing.next()) {
                (None, _) => return Ok((number, delimiter, names)),
                (Some(name), None) if near_miss.is_none() => {
                    let header = quoted(line.trim_ascii());
                    let cause = format!("the header {header} has no `{name}` column");
                    near_miss = Some(ReadError::new(number, cause));
                }
                _ => {}
            }
        }
    }
    let cause = format!(
        "there is no header with the columns `op`, `time` and `id`, separated by commas, \
         semicolons, tabs or bars, in the first {LINES_TO_FIND_HEADER} lines"
    );
    Err(near_miss.unwrap_or(ReadError::new(1, cause)))
}

fn columns(names: &ByteRecord) -> Result<Columns, String> {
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

fn find(names: &ByteRecord, name: &str) -> Vec<usize> {
    let matches = |&column: &usize| is_named(trim(&names[column]), name);
    (0..names.len()).filter(matches).collect()
}

fn is_named(field: &[u8], name: &str) -> bool {
    field.eq_ignore_ascii_case(name.as_bytes())
}

/// Strips white space, seen or unseen, and quotes that a space kept the CSV reader from seeing.
pub(super) fn trim(mut field: &[u8]) -> &[u8] {
    // The last is the end-of-file mark of DOS.
    const UNSEEN: [&str; 5] = ["\u{a0}", "\u{feff}", "\u{200b}", "\u{202f}", "\x1a"];
    loop {
        field = field.trim_ascii();
        let is_plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_alphanumeric);
        if is_plain(field.first()) && is_plain(field.last()) {
            return field;
        }
        let strip = |mark: &[u8]| field.strip_prefix(mark).or(field.strip_suffix(mark));
        field = match (UNSEEN.iter().find_map(|mark| strip(mark.as_bytes())), field) {
            (Some(rest), _) | (_, [b'"', rest @ .., b'"'] | [b'\'', rest @ .., b'\'']) => rest,
            _ => return field,
        };
    }
}
