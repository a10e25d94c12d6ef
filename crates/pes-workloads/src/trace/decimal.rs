//! Decimal numbers, exactly as they were written.

/// `digits` times ten to the `exponent`. Equal numbers have equal fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Decimal {
    digits: i128,
    exponent: i32,
}

impl Decimal {
    /// Reads Rust's spelling of a finite number, with up to 38 significant digits.
    pub fn parse(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (sign, mantissa) = match mantissa.strip_prefix('-') {
            Some(magnitude) => (-1, magnitude),
            None => (1, mantissa.strip_prefix('+').unwrap_or(mantissa)),
        };
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let (mut digits, mut zeros) = (0i128, 0);
        for byte in whole.bytes().chain(fraction.bytes()) {
            match char::from(byte).to_digit(10)? {
                0 => zeros += u32::from(digits != 0),
                digit => {
                    let shifted = digits.checked_mul(10i128.checked_pow(zeros + 1)?)?;
                    (digits, zeros) = (shifted.checked_add(sign * i128::from(digit))?, 0);
                }
            }
        }
        let shift = zeros as i32 - fraction.len() as i32;
        let exponent = exponent.parse::<i32>().ok()?.checked_add(shift)?;
        let exponent = if digits == 0 { 0 } else { exponent };
        (whole.len() + fraction.len() > 0).then_some(Self { digits, exponent })
    }

    /// The shortest decimal that reads as `float`, if that is finite.
    pub fn shortest(float: f64) -> Option<Self> {
        Self::parse(&format!("{float:e}"))
    }

    /// The value of `text`, unless it is the [`shortest`](Self::shortest) of its nearest `float`.
    pub fn if_rounded(text: &str, float: f64) -> Option<Self> {
        if text.len() <= f64::DIGITS as usize && float.is_normal() {
            return None;
        }
        Self::parse(text).filter(|&exact| Some(exact) != Self::shortest(float))
    }

    /// The places that it needs after the point.
    pub fn places(self) -> u32 {
        self.exponent.min(0).unsigned_abs()
    }

    /// As a multiple of ten to the minus `places`, if it is one and fits.
    pub fn in_units(self, places: u32) -> Option<i128> {
        let shift = self.exponent.checked_add_unsigned(places)?;
        self.digits
            .checked_mul(10i128.checked_pow(shift.try_into().ok()?)?)
    }
}
