//! Turns a file as it was saved into lines that end in `\n`: unpacked, decoded and within limits.
//!
//! Anything that is not UTF-16 or UTF-32 passes as bytes. Only ids and ignored columns can be
//! outside ASCII, so the code page never matters.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use flate2::read::MultiGzDecoder;

use super::{MAX_LINE_BYTES, MAX_LINES, ReadError};

pub(super) type Input<'a> = Box<dyn Read + 'a>;

pub(super) struct Text<'a> {
    input: Input<'a>,
    /// The line being read, from 1.
    line: u32,
    line_bytes: usize,
    /// Bytes other than line ends since [`Self::start_row`].
    row_bytes: usize,
    row_line: u32,
    after_carriage_return: bool,
    /// The last line, if it had no line end.
    pub unterminated_line: Option<u32>,
    pub is_exhausted: bool,
}

impl<'a> Text<'a> {
    pub fn open(input: Input<'a>) -> Result<BufReader<Self>, ReadError> {
        let input = unpack(input).and_then(decode);
        Ok(BufReader::new(Self {
            input: input.map_err(|error| ReadError::from_io(1, &error))?,
            line: 1,
            line_bytes: 0,
            row_bytes: 0,
            row_line: 0,
            after_carriage_return: false,
            unterminated_line: None,
            is_exhausted: false,
        }))
    }

    /// Limits a row that begins at `line`, since a stray quote can make it swallow the file.
    pub fn start_row(&mut self, line: u32) {
        (self.row_line, self.row_bytes) = (line, 0);
    }

    /// Makes every line end a `\n`, in place, and returns the new length.
    fn unify_line_ends(&mut self, bytes: &mut [u8]) -> Result<usize, ReadError> {
        let mut kept = 0;
        for index in 0..bytes.len() {
            let byte = bytes[index];
            let follows_return = std::mem::replace(&mut self.after_carriage_return, byte == b'\r');
            if follows_return && byte == b'\n' {
                continue;
            }
            if self.line > MAX_LINES || self.line_bytes > MAX_LINE_BYTES {
                return Err(self.over_limit());
            }
            if matches!(byte, b'\r' | b'\n') {
                (bytes[kept], self.line_bytes) = (b'\n', 0);
                self.line += 1;
            } else {
                bytes[kept] = byte;
                self.line_bytes += 1;
                self.row_bytes += 1;
            }
            kept += 1;
        }
        // Twice, since buffers read ahead of the row.
        if self.row_line > 0 && self.row_bytes > 2 * MAX_LINE_BYTES {
            let cause = format!("a quote is not closed within the limit of {MAX_LINE_BYTES} bytes");
            return Err(ReadError::new(self.row_line, cause));
        }
        Ok(kept)
    }

    #[cold]
    fn over_limit(&self) -> ReadError {
        let cause = match self.line > MAX_LINES {
            true => format!("the file is longer than the limit of {MAX_LINES} lines"),
            false => format!("the line is longer than the limit of {MAX_LINE_BYTES} bytes"),
        };
        ReadError::new(self.line, cause)
    }
}

impl Read for Text<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            let length = match self.input.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => Err(io::Error::other(ReadError::from_io(self.line, &error)))?,
                Ok(0) if self.line_bytes == 0 => break,
                Ok(0) => {
                    self.unterminated_line = Some(self.line);
                    buffer[0] = b'\n';
                    1
                }
                Ok(length) => length,
            };
            match self.unify_line_ends(&mut buffer[..length]) {
                Ok(0) => {}
                kept => return kept.map_err(io::Error::other),
            }
        }
        self.is_exhausted = !buffer.is_empty();
        Ok(0)
    }
}

/// Reads line `number` into `line`, and returns whether there was one.
pub(super) fn next_line(
    text: &mut impl BufRead,
    number: u32,
    line: &mut Vec<u8>,
) -> Result<bool, ReadError> {
    line.clear();
    let length = text.read_until(b'\n', line);
    Ok(length.map_err(|error| ReadError::from_io(number, &error))? > 0)
}

fn first_bytes(input: &mut Input, count: u64) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    input.take(count).read_to_end(&mut start)?;
    Ok(start)
}

fn unpack(mut input: Input) -> io::Result<Input> {
    let start = first_bytes(&mut input, 4)?;
    let refuse = |what| Err(io::Error::other(format!("this is {what}")));
    match start[..] {
        [0x1f, 0x8b, ..] => Ok(Box::new(MultiGzDecoder::new(
            Cursor::new(start).chain(input),
        ))),
        [b'P', b'K', 3, 4] | [0xd0, 0xcf, 0x11, 0xe0] => {
            refuse("a workbook or a zip archive; save the table as CSV")
        }
        [0x28, 0xb5, 0x2f, 0xfd] | [0xfd, b'7', b'z', b'X'] | [b'B', b'Z', b'h', b'1'..=b'9'] => {
            refuse("compressed, but not with gzip; unpack it first")
        }
        _ => Ok(Box::new(Cursor::new(start).chain(input))),
    }
}

/// Without a byte-order mark, the zero bytes of an ASCII first character tell the encoding.
fn decode(mut input: Input) -> io::Result<Input> {
    let mut start = first_bytes(&mut input, 4)?;
    let (unit_bytes, big_endian, mark_bytes) = match start[..] {
        [0xef, 0xbb, 0xbf, ..] => (1, false, 3),
        [0xff, 0xfe, 0, 0] => (4, false, 4),
        [0, 0, 0xfe, 0xff] => (4, true, 4),
        [0xff, 0xfe, ..] => (2, false, 2),
        [0xfe, 0xff, ..] => (2, true, 2),
        [1..=255, 0, 0, 0] => (4, false, 0),
        [0, 0, 0, 1..=255] => (4, true, 0),
        [1..=255, 0, ..] => (2, false, 0),
        [0, 1..=255, ..] => (2, true, 0),
        _ => (1, false, 0),
    };
    let input = Box::new(Cursor::new(start.split_off(mark_bytes)).chain(input));
    Ok(match unit_bytes {
        1 => input,
        _ => Box::new(WideText {
            input: BufReader::new(input),
            unit_bytes,
            big_endian,
            decoded: Cursor::default(),
            failure: None,
        }),
    })
}

/// UTF-16 or UTF-32, read as UTF-8.
struct WideText<'a> {
    input: BufReader<Input<'a>>,
    unit_bytes: usize,
    big_endian: bool,
    decoded: Cursor<Vec<u8>>,
    /// Held back until the text before it is read, so that it gets the right line.
    failure: Option<io::Error>,
}

impl WideText<'_> {
    fn unit(&mut self) -> io::Result<u32> {
        let mut bytes = [0; 4];
        self.input.read_exact(&mut bytes[..self.unit_bytes])?;
        if self.big_endian {
            bytes[..self.unit_bytes].reverse();
        }
        Ok(u32::from_le_bytes(bytes))
    }

    fn character(&mut self) -> io::Result<char> {
        let character = match self.unit()? {
            high @ 0xd800..0xdc00 => {
                let pair = [high as u16, self.unit()? as u16];
                char::decode_utf16(pair).next().and_then(Result::ok)
            }
            unit => char::from_u32(unit),
        };
        let bits = 8 * self.unit_bytes;
        character.ok_or_else(|| io::Error::other(format!("the text is not valid UTF-{bits}")))
    }

    fn decode_some(&mut self) -> io::Result<()> {
        while self.decoded.get_ref().len() < 4096 && !self.input.fill_buf()?.is_empty() {
            let mut utf8 = [0; 4];
            let utf8 = self.character()?.encode_utf8(&mut utf8);
            self.decoded.get_mut().extend(utf8.bytes());
        }
        Ok(())
    }
}

impl Read for WideText<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.fill_buf()?.is_empty() && self.failure.is_none() {
            self.decoded = Cursor::default();
            self.failure = self.decode_some().err();
        }
        match self.decoded.read(buffer)? {
            0 => self.failure.take().map_or(Ok(0), Err),
            length => Ok(length),
        }
    }
}
