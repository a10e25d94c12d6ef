//! Why a file cannot be read.

use std::error::Error;
use std::{fmt, io};

/// A file is wrong or ambiguous, or could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    line: u32,
    cause: String,
    needs_decimal_mark: bool,
}

impl ReadError {
    pub(super) fn new(line: u32, cause: impl Into<String>) -> Self {
        Self {
            line,
            cause: cause.into(),
            needs_decimal_mark: false,
        }
    }

    pub(super) fn ambiguous_number(line: u32, field: &[u8]) -> Self {
        let cause = format!(
            "{} may have three decimals or a thousands separator, and no other number tells \
             which; name the decimal mark",
            quoted(field)
        );
        Self {
            needs_decimal_mark: true,
            ..Self::new(line, cause)
        }
    }

    /// Recovers an error that had to pass through [`io::Read`].
    pub(super) fn from_io(line: u32, error: &io::Error) -> Self {
        if let Some(own) = error.get_ref().and_then(|inner| inner.downcast_ref()) {
            return Self::clone(own);
        }
        match error.kind() {
            io::ErrorKind::UnexpectedEof => {
                Self::new(line, format!("the file is cut off ({error})"))
            }
            _ => Self::new(line, error.to_string()),
        }
    }

    /// For a file that may be no trace at all.
    pub(super) fn with_formats(mut self) -> Self {
        self.cause += ". The formats are a CSV table with the columns `op`, `time` and `id`, an \
                       OMNeT++ event log (.elog), and DES Metrics from ns-3 or WARPED as JSON or \
                       CSV; see docs/traces.md";
        self
    }

    /// The line at fault, from 1.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// What is wrong there.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// Whether [`ReadOptions::decimal_mark`](super::ReadOptions::decimal_mark) would settle it.
    pub fn needs_decimal_mark(&self) -> bool {
        self.needs_decimal_mark
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.cause)
    }
}

impl Error for ReadError {}

/// A field as a message shows it: short, and with no control character for a terminal to obey.
pub(super) fn quoted(field: &[u8]) -> String {
    const SHOWN: usize = 48;
    let text = String::from_utf8_lossy(field);
    let printable = |c: char| if c.is_control() { '\u{fffd}' } else { c };
    let start: String = text.chars().take(SHOWN).map(printable).collect();
    let rest = text.chars().nth(SHOWN).map_or("", |_| "...");
    format!("`{start}{rest}`")
}
