//! A plain list of delays, the input of ns-3's `bench-scheduler --file`.

use std::io::Read;

use super::error::quoted;
use super::field::trim;
use super::number::{self, Hint};
use super::text::Lines;
use super::{DecimalMark, ReadError};

/// Reads finite numbers from 0 up, separated by white space. `#` starts a comment.
///
/// It takes the encodings and limits of a trace. Decimal commas are read if the first number with
/// a comma can mean nothing else, as `0,25` can and `1,250` cannot.
pub fn read_delays(input: impl Read) -> Result<Vec<f64>, ReadError> {
    let mut lines = Lines::open(Box::new(input))?;
    let (mut delays, mut mark) = (Vec::new(), None);
    while lines.advance_to_content()? {
        let Lines { line, number, .. } = &lines;
        let content = line.split(|&byte| byte == b'#').take(1);
        let words = content.flat_map(|content| content.split(u8::is_ascii_whitespace));
        for word in words.map(trim).filter(|word| !word.is_empty()) {
            let delay = delay(word, &mut mark);
            delays.push(
                delay.map_err(|fault| ReadError::new(*number, format!("the delay {fault}")))?,
            );
        }
    }
    match delays.is_empty() {
        true => Err(ReadError::new(1, "the file lists no delays")),
        false => Ok(delays),
    }
}

fn delay(word: &[u8], mark: &mut Option<DecimalMark>) -> Result<f64, String> {
    match Hint::of(word) {
        Hint::Decimal(found) | Hint::Ambiguous(found @ DecimalMark::Point) => {
            mark.get_or_insert(found);
        }
        Hint::Ambiguous(_) if mark.is_none() => {
            let word = quoted(word);
            return Err(format!(
                "{word} is ambiguous; use a decimal point and no other mark"
            ));
        }
        _ => {}
    }
    let parsed = number::parse(word, mark.unwrap_or(DecimalMark::Point))?;
    match parsed.number.to_f64() {
        delay @ 0.0..f64::INFINITY => Ok(delay),
        _ => Err(format!("{} is negative or infinite", quoted(word))),
    }
}
