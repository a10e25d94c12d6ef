//! Walks JSON a line at a time.
//!
//! A general parser would round long numbers, lose their lines, and refuse what simulators write by
//! hand: names in a code page, a path's bare backslashes, a comma after the last item.

use super::ReadError;
use super::error::quoted;
use super::field::{between_quotes, trim_blanks};
use super::text::Lines;

/// Far beyond any real file, and well within the stack.
const MAX_DEPTH: usize = 64;

pub(super) struct Json<'a> {
    lines: Lines<'a>,
    /// The place in `lines.line`, which at first holds several lines.
    at: usize,
    pub line: u32,
    depth: usize,
}

impl<'a> Json<'a> {
    /// `start` is the file up to and including the current line.
    pub fn new(start: Vec<u8>, mut lines: Lines<'a>) -> Self {
        lines.line = start;
        Self {
            lines,
            at: 0,
            line: 1,
            depth: 0,
        }
    }

    pub fn error(&self, cause: String) -> ReadError {
        self.lines.error(self.line, cause)
    }

    /// The next byte that is not white space.
    pub fn peek(&mut self) -> Result<Option<u8>, ReadError> {
        loop {
            match &self.lines.line[self.at..] {
                [] | [b'\n'] => {
                    self.at = 0;
                    if !self.lines.advance_to_content()? {
                        return Ok(None);
                    }
                    self.line = self.lines.number;
                }
                [byte @ (b' ' | b'\t' | b'\n'), ..] => {
                    self.line += u32::from(*byte == b'\n');
                    self.at += 1;
                }
                [byte, ..] => return Ok(Some(*byte)),
            }
        }
    }

    /// Calls `member` at each value of an object, with its name.
    pub fn object(
        &mut self,
        mut member: impl FnMut(&mut Self, &[u8]) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let mut name = Vec::new();
        self.list(*b"{}", &mut |json| {
            json.scalar()?.clone_into(&mut name);
            json.expect(b':')?;
            member(json, &name)
        })
    }

    /// Calls `item` at each value of an array.
    pub fn array(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        self.list(*b"[]", &mut item)
    }

    /// A string, number or literal as it is written, but for the quotes around it.
    pub fn scalar(&mut self) -> Result<&[u8], ReadError> {
        self.peek()?;
        let rest = &self.lines.line[self.at..];
        let (text, length) = match rest {
            [b'"', ..] => {
                let unclosed = || self.error("a quote is never closed".into());
                let text = between_quotes(rest).ok_or_else(unclosed)?;
                (text.clone(), text.end + 1)
            }
            _ => {
                let is_bare = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
                let length = rest.iter().take_while(is_bare).count();
                (0..length, length)
            }
        };
        if length == 0 {
            return Err(self.unexpected("a string or a number"));
        }
        self.at += length;
        Ok(&rest[text])
    }

    pub fn skip_value(&mut self) -> Result<(), ReadError> {
        match self.peek()? {
            Some(b'{') => self.object(|json, _| json.skip_value()),
            Some(b'[') => self.array(Self::skip_value),
            _ => self.scalar().map(drop),
        }
    }

    pub fn expect_end(&mut self) -> Result<(), ReadError> {
        while self.peek()?.is_some() {
            if !trim_blanks(&self.lines.line[self.at..]).is_empty() {
                return Err(self.unexpected("the end of the file"));
            }
            self.at = self.lines.line.len();
        }
        Ok(())
    }

    fn list(
        &mut self,
        [open, close]: [u8; 2],
        item: &mut dyn FnMut(&mut Self) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        self.expect(open)?;
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.error(format!("the JSON is nested over {MAX_DEPTH} deep")));
        }
        while self.peek()? != Some(close) {
            item(self)?;
            if self.peek()? != Some(close) {
                self.expect(b',')?;
            }
        }
        self.depth -= 1;
        self.expect(close)
    }

    fn expect(&mut self, mark: u8) -> Result<(), ReadError> {
        if self.peek()? != Some(mark) {
            return Err(self.unexpected(&quoted(&[mark])));
        }
        self.at += 1;
        Ok(())
    }

    fn unexpected(&self, expected: &str) -> ReadError {
        let mut rest = self.lines.line[self.at..].split(|&byte| byte == b'\n');
        match rest.next().unwrap_or_default() {
            [] => ReadError::new(self.line, "the file is cut off: its JSON is not closed"),
            found => self.error(format!("expected {expected}, and found {}", quoted(found))),
        }
    }
}
