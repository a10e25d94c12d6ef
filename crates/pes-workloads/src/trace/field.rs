//! Splits lines into fields, and trims them.

use std::ops::Range;

use csv_core::{ReadRecordResult, Reader, ReaderBuilder, Terminator};

/// The fields of a row. The buffers are longer than their content.
#[derive(Default)]
pub(super) struct Record {
    bytes: Vec<u8>,
    byte_count: usize,
    ends: Vec<usize>,
    field_count: usize,
    /// Where it starts in the file.
    pub line: u32,
}

impl Record {
    /// Trimmed, and empty if the row is too short.
    pub fn field(&self, column: usize) -> &[u8] {
        trim(self.untrimmed(column))
    }

    /// Like [`field`](Self::field), but quotes other than the table's own are part of an id.
    pub fn id(&self, column: usize) -> &[u8] {
        let untrimmed = self.untrimmed(column);
        match trim_blanks(untrimmed) {
            // A space before the table's quotes kept the splitter from seeing them.
            [b'"', quoted @ .., b'"'] if untrimmed[0] != b'"' => trim_blanks(quoted),
            id => id,
        }
    }

    /// The number of complete fields.
    pub fn len(&self) -> usize {
        self.field_count
    }

    fn untrimmed(&self, column: usize) -> &[u8] {
        let Some(&end) = self.ends[..self.field_count].get(column) else {
            return &[];
        };
        let start = column.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.bytes[start..end]
    }
}

/// A CSV reader that is fed a line at a time, so that a row can be given up as a comment.
pub(super) struct Splitter {
    reader: Reader,
    pub delimiter: u8,
}

impl Splitter {
    pub fn new(delimiter: u8) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(delimiter);
        let reader = builder.terminator(Terminator::Any(b'\n')).build();
        Self { reader, delimiter }
    }

    pub fn start(&mut self, record: &mut Record, line: u32) {
        self.reader.reset();
        (record.byte_count, record.field_count, record.line) = (0, 0, line);
    }

    /// Adds a line to `record`, and returns false if it ends within quotes. An empty slice ends the
    /// record regardless.
    pub fn feed(&mut self, line: &[u8], record: &mut Record) -> bool {
        let delimiters = line.iter().filter(|&&byte| byte == self.delimiter);
        make_room(&mut record.bytes, record.byte_count + line.len() + 1);
        make_room(
            &mut record.ends,
            record.field_count + delimiters.count() + 1,
        );
        let (result, _, bytes, fields) = self.reader.read_record(
            line,
            &mut record.bytes[record.byte_count..],
            &mut record.ends[record.field_count..],
        );
        record.byte_count += bytes;
        record.field_count += fields;
        // A line of only a byte-order mark is no record, and opens no quote either.
        result != ReadRecordResult::InputEmpty || record.byte_count == 0
    }
}

fn make_room<T: Clone + Default>(buffer: &mut Vec<T>, length: usize) {
    if buffer.len() < length {
        buffer.resize(length, T::default());
    }
}

/// Strips white space and quotes of either kind.
pub(super) fn trim(mut field: &[u8]) -> &[u8] {
    loop {
        field = match trim_blanks(field) {
            [b'"', quoted @ .., b'"'] | [b'\'', quoted @ .., b'\''] => quoted,
            bare => return bare,
        };
    }
}

/// Strips white space, seen or unseen.
pub(super) fn trim_blanks(mut field: &[u8]) -> &[u8] {
    // The last is the end-of-file mark of DOS.
    const UNSEEN: [&str; 5] = ["\u{a0}", "\u{feff}", "\u{200b}", "\u{202f}", "\x1a"];
    loop {
        field = field.trim_ascii();
        let is_plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
        if is_plain(field.first()) && is_plain(field.last()) {
            return field;
        }
        let strip = |mark: &[u8]| field.strip_prefix(mark).or(field.strip_suffix(mark));
        match UNSEEN.iter().find_map(|mark| strip(mark.as_bytes())) {
            Some(rest) => field = rest,
            None => return field,
        }
    }
}

/// The inside of the string that `text` starts with, if that ends on its line. A backslash escapes
/// the byte after it.
pub(super) fn between_quotes(text: &[u8]) -> Option<Range<usize>> {
    let mut end = 1;
    loop {
        match text.get(end..)? {
            [] | [b'\n', ..] | [b'\\', b'\n', ..] => return None,
            [b'"', ..] => return Some(1..end),
            [b'\\', ..] => end += 2,
            _ => end += 1,
        }
    }
}
