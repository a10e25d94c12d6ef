//! Numbers as programs and spreadsheets spell them.

use std::fmt;

use pes_core::Time;

use super::decimal::Decimal;
use super::error::quoted;

/// A time or a rank.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// A whole number, however it was spelled, kept exactly. Also an exact decimal, in units of its
    /// last place: see [`Trace::time_decimals`](super::Trace::time_decimals).
    Integer(i128),
    /// Any other. It is never NaN.
    Float(f64),
}

impl Number {
    /// The nearest float.
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Integer(integer) => integer as f64,
            Self::Float(float) => float,
        }
    }

    /// The number's place in the order of its kind: integers and floats do not compare.
    pub fn ordinal(self) -> u128 {
        match self {
            Self::Integer(integer) => integer.ordinal(),
            Self::Float(float) => float.ordinal().into(),
        }
    }

    fn since(self, origin: Self) -> f64 {
        match (self, origin) {
            (Self::Integer(time), Self::Integer(origin)) => time.since(origin),
            _ => self.to_f64().since(origin.to_f64()),
        }
    }
}

/// With every digit that it takes to read the same number back.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) => write!(f, "{integer}"),
            Self::Float(float) => write!(f, "{float:?}"),
        }
    }
}

/// How many decimal places a column's integers stand for: at 3, the integer 1500 is 1.5.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Scale(pub u32);

impl Scale {
    /// As many as 127 bits have digits.
    pub const MAX_PLACES: u32 = 38;
    /// Stands for infinity among exact decimals.
    pub const INFINITY: i128 = i128::MAX;

    /// The number as the file has it.
    pub fn show(self, number: Number) -> String {
        let places = self.0 as usize;
        match self.reveal_infinity(number) {
            Number::Integer(units) if places > 0 => {
                let digits = format!("{:0>1$}", units.unsigned_abs(), places + 1);
                let (whole, fraction) = digits.split_at(digits.len() - places);
                let sign = if units < 0 { "-" } else { "" };
                let fraction = fraction.trim_end_matches('0');
                let point = if fraction.is_empty() { "" } else { "." };
                format!("{sign}{whole}{point}{fraction}")
            }
            number => number.to_string(),
        }
    }

    /// A distance, in the file's own unit.
    pub fn since(self, time: Number, origin: Number) -> f64 {
        let [time, origin] = [time, origin].map(|number| self.reveal_infinity(number));
        time.since(origin) / 10f64.powi(self.0 as i32)
    }

    fn reveal_infinity(self, number: Number) -> Number {
        match number {
            Number::Integer(units) if self.0 > 0 && units.checked_abs() == Some(Self::INFINITY) => {
                Number::Float(f64::INFINITY.copysign(units as f64))
            }
            _ => number,
        }
    }
}

/// What stands before a number's fraction. The other mark may separate thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl DecimalMark {
    fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }

    fn character(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }
}

/// What one number tells of its file's decimal mark.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hint {
    Nothing,
    /// It has four digits in a row, so the file does not separate thousands.
    Ungrouped,
    Decimal(DecimalMark),
    /// As in `1,234`, this mark could be either.
    Ambiguous(DecimalMark),
}

impl Hint {
    pub fn of(field: &[u8]) -> Self {
        let is_mark = |byte: &u8| matches!(byte, b'.' | b',');
        let sign = field
            .iter()
            .take_while(|b| !b.is_ascii_digit() && !is_mark(b));
        let field = &field[sign.count()..];
        let Some(last) = field.iter().rposition(is_mark) else {
            let is_long = field.len() > 3 && field.iter().all(u8::is_ascii_digit);
            return if is_long {
                Self::Ungrouped
            } else {
                Self::Nothing
            };
        };
        let mark = match field[last] {
            b'.' => DecimalMark::Point,
            _ => DecimalMark::Comma,
        };
        let (before, after) = (&field[..last], &field[last + 1..]);
        let all_digits = |part: &[u8]| part.iter().all(u8::is_ascii_digit);
        let could_lead = before.len() <= 3 && all_digits(before) && before.first() > Some(&b'0');
        if before.contains(&field[last]) {
            Self::Decimal(mark.other())
        } else if could_lead && after.len() == 3 && all_digits(after) {
            Self::Ambiguous(mark)
        } else {
            Self::Decimal(mark)
        }
    }
}

/// A number as it was read.
#[derive(Clone, Copy)]
pub(super) struct Parsed {
    pub number: Number,
    /// Whether it is an integer, written out in full, that no float stands for.
    pub must_stay_exact: bool,
    /// What was written, if the nearest float stands for another decimal.
    pub unrounded: Option<Decimal>,
}

impl Parsed {
    pub const ZERO: Self = Self {
        number: Number::Integer(0),
        must_stay_exact: false,
        unrounded: None,
    };
}

/// The error says what is wrong with the field, after the name of its column.
pub(super) fn parse(field: &[u8], mark: DecimalMark) -> Result<Parsed, String> {
    let fault = |what| format!("{} {what}", quoted(field));
    let text = str::from_utf8(field).map_err(|_| fault("is not a number"))?;
    if let Some(number) = parse_quickly(text, mark) {
        return Ok(Parsed {
            number,
            unrounded: Decimal::if_rounded(text, number.to_f64()),
            ..Parsed::ZERO
        });
    }
    let read = |mark| {
        let text = plain_spelling(text, mark)?;
        Some((text.parse::<f64>().ok()?, text))
    };
    let (float, text) = read(mark).ok_or_else(|| match read(mark.other()) {
        Some(_) => fault("has another decimal mark than the rest of the file"),
        None => fault("is not a number"),
    })?;
    if float.is_nan() {
        return Err(fault("is NaN, which has no place in the order"));
    }
    if float.is_infinite() && text.ends_with(|last: char| last.is_ascii_digit()) {
        return Err(fault("is too large for a float"));
    }
    let digits = text.trim_start_matches(['+', '-']).trim_start_matches('0');
    // A float may have been printed in full, or as its shortest digits and then zeros.
    let must_stay_exact = digits.len() > 15
        && digits.bytes().all(|byte| byte.is_ascii_digit())
        && digits != format!("{:.0}", float.abs())
        && digits != float.abs().to_string();
    let number = match Decimal::parse(&text).and_then(|exact| exact.in_units(0)) {
        Some(integer) => Number::Integer(integer),
        None if must_stay_exact => return Err(fault("is beyond the 127 bits of an integer")),
        None => Number::Float(float),
    };
    Ok(Parsed {
        number,
        must_stay_exact,
        unrounded: Decimal::if_rounded(&text, float),
    })
}

/// The usual cases, which need no allocation: a short integer, or a plain fraction.
fn parse_quickly(text: &str, mark: DecimalMark) -> Option<Number> {
    if let Ok(short @ ..0x20_0000_0000_0000) = text.parse::<u64>() {
        return Some(Number::Integer(short.into()));
    }
    let float: f64 = text.parse().ok()?;
    let is_fraction = float.is_finite() && float.fract() != 0.0;
    (is_fraction && mark == DecimalMark::Point).then_some(Number::Float(float))
}

/// Rust's spelling: a decimal point, and nothing between thousands.
fn plain_spelling(text: &str, mark: DecimalMark) -> Option<String> {
    let separators = [
        mark.other().character(),
        ' ',
        '\u{a0}',
        '\u{202f}',
        '\'',
        '’',
        '_',
    ];
    // A spreadsheet is told to keep every digit by `'123` or `="123"`.
    let formula = text.strip_prefix("=\"").and_then(|t| t.strip_suffix('"'));
    let text = formula.or(text.strip_prefix('\'')).unwrap_or(text);
    let text = text.replace('\u{2212}', "-");
    let (whole, fraction) = match text.split_once(mark.character()) {
        Some((whole, fraction)) => (whole, Some(fraction)),
        None => (&*text, None),
    };

    let mut groups = whole.split(separators);
    let mut plain = groups.next()?.to_owned();
    let lead = plain.trim_start_matches(['+', '-']);
    let leads_well = (1..=3).contains(&lead.len()) && !lead.starts_with('0');
    for group in groups {
        let is_thousand = group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
        (leads_well && is_thousand).then(|| plain.push_str(group))?;
    }
    plain.extend(fraction.into_iter().flat_map(|fraction| [".", fraction]));
    Some(plain)
}
