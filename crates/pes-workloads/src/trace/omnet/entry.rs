//! One line of an event log: a code, then pairs of a key and a value.

use std::str::FromStr;

use crate::trace::decimal::Decimal;
use crate::trace::error::quoted;
use crate::trace::field::{between_quotes, trim_blanks};

/// OMNeT++'s finest resolution is the attosecond.
pub(super) const PLACES: u32 = 18;

pub(super) type Attoseconds = i128;

pub(super) struct Entry<'a> {
    pub code: &'a [u8],
    pairs: &'a [u8],
}

impl<'a> Entry<'a> {
    pub fn new(line: &'a [u8]) -> Self {
        let (code, pairs) = bare_word(trim_blanks(line));
        Self { code, pairs }
    }

    /// Walks the pairs in order, since a value such as a message's name can look like a key.
    pub fn text(&self, key: &str) -> Result<Option<&'a [u8]>, String> {
        let mut rest = self.pairs;
        while let Some(name) = next_word(&mut rest)? {
            let value = next_word(&mut rest)?;
            let value = value.ok_or_else(|| format!("the key {} has no value", quoted(name)))?;
            if name == key.as_bytes() {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    pub fn integer<N: FromStr>(&self, key: &str) -> Result<Option<N>, String> {
        self.value(key, "a whole number in range", |text| text.parse().ok())
    }

    pub fn time(&self, key: &str) -> Result<Option<Attoseconds>, String> {
        let kind = "a time in seconds, with up to 18 decimals";
        self.value(key, kind, |text| Decimal::parse(text)?.in_units(PLACES))
    }

    /// What one of the methods above gives for `key`, or an error if the line lacks it.
    pub fn required<V>(
        &self,
        key: &str,
        get: fn(&Self, &str) -> Result<Option<V>, String>,
    ) -> Result<V, String> {
        get(self, key)?.ok_or_else(|| format!("the {} entry has no `{key}`", quoted(self.code)))
    }

    fn value<V>(
        &self,
        key: &str,
        kind: &str,
        parse: fn(&str) -> Option<V>,
    ) -> Result<Option<V>, String> {
        let parse = |text| {
            let value = str::from_utf8(text).ok().and_then(parse);
            value.ok_or_else(|| format!("the value {} of `{key}` is not {kind}", quoted(text)))
        };
        self.text(key)?.map(parse).transpose()
    }
}

fn next_word<'a>(rest: &mut &'a [u8]) -> Result<Option<&'a [u8]>, &'static str> {
    let word;
    (word, *rest) = match rest.trim_ascii_start() {
        [] => return Ok(None),
        text @ [b'"', ..] => {
            let inside = between_quotes(text).ok_or("a quote is never closed")?;
            (&text[inside.clone()], &text[inside.end + 1..])
        }
        text => bare_word(text),
    };
    Ok(Some(word))
}

fn bare_word(text: &[u8]) -> (&[u8], &[u8]) {
    let end = text.iter().position(u8::is_ascii_whitespace);
    text.split_at(end.unwrap_or(text.len()))
}
