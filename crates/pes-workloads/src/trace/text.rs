//! Hands out a file's lines, within the limits on size, whatever ends them.

use std::io::{self, BufRead, BufReader, Read};

use super::decode::{Input, plain_text};
use super::{MAX_LINE_BYTES, MAX_LINES, ReadError};

pub(super) struct Lines<'a> {
    text: BufReader<Text<'a>>,
    /// The current line, which ends in `\n`.
    pub line: Vec<u8>,
    /// Its number, from 1.
    pub number: u32,
}

impl<'a> Lines<'a> {
    /// Stands before the first line.
    pub fn open(input: Input<'a>) -> Result<Self, ReadError> {
        let text = Text {
            input: plain_text(input).map_err(|error| ReadError::from_io(1, &error))?,
            line: 1,
            line_bytes: 0,
            after_carriage_return: false,
            unterminated_line: None,
        };
        Ok(Self {
            text: BufReader::new(text),
            line: Vec::new(),
            number: 0,
        })
    }

    /// Moves to the next line, and returns whether there was one.
    pub fn advance(&mut self) -> Result<bool, ReadError> {
        self.line.clear();
        let length = self.text.read_until(b'\n', &mut self.line);
        let is_line = length.map_err(|error| ReadError::from_io(self.number + 1, &error))? > 0;
        self.number += u32::from(is_line);
        Ok(is_line)
    }

    /// Like [`advance`](Self::advance), but passes over empty lines.
    pub fn advance_to_content(&mut self) -> Result<bool, ReadError> {
        while self.advance()? {
            if self.line.len() > 1 {
                return Ok(true);
            }
            let empty = self.text.buffer().iter().take_while(|&&byte| byte == b'\n');
            let empty = empty.count();
            self.text.consume(empty);
            self.number += empty as u32;
        }
        Ok(false)
    }

    /// Whether the file ends in this line, with no line end.
    pub fn ends_within(&self, number: u32) -> bool {
        self.text.get_ref().unterminated_line == Some(number)
    }

    /// An error in a line, with a hint if the line may be incomplete.
    pub fn error(&self, number: u32, mut cause: String) -> ReadError {
        if self.ends_within(number) {
            cause += "; the file ends within this line, and may be cut off";
        }
        ReadError::new(number, cause)
    }
}

/// Text in which every line ends in `\n`.
struct Text<'a> {
    input: Input<'a>,
    /// The line being read, from 1.
    line: u32,
    line_bytes: usize,
    after_carriage_return: bool,
    /// The last line, if it had no line end.
    unterminated_line: Option<u32>,
}

impl Text<'_> {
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
            }
            kept += 1;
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
        Ok(0)
    }
}
