//! The times or ranks of a trace: integers until the first that is not.

use super::Number;
use super::number::Parsed;

#[derive(Clone, Debug)]
pub(super) enum Column {
    Integers {
        values: Vec<i128>,
        /// The line of the first value that a float would round.
        exact_since: Option<u32>,
    },
    Floats {
        values: Vec<f64>,
        /// The line of the first value that is no integer.
        since: u32,
    },
}

impl Column {
    pub fn new() -> Self {
        Self::Integers {
            values: Vec::new(),
            exact_since: None,
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Integers { values, .. } => values.len(),
            Self::Floats { values, .. } => values.len(),
        }
    }

    pub fn get(&self, event: u32) -> Number {
        match self {
            Self::Integers { values, .. } => Number::Integer(values[event as usize]),
            Self::Floats { values, .. } => Number::Float(values[event as usize]),
        }
    }

    /// Whether `number` is the value of `event`.
    pub fn holds(&self, event: u32, number: Number) -> bool {
        match self.get(event) {
            Number::Float(float) => float == number.to_f64(),
            integer => integer == number,
        }
    }

    pub fn push(&mut self, parsed: Parsed, line: u32) -> Result<(), String> {
        let clash = |integer_line, float_line| {
            format!(
                "on line {integer_line} is an integer that a float would round, and on line \
                 {float_line} is not an integer; no one type holds both exactly"
            )
        };
        match (&mut *self, parsed.number) {
            (Self::Floats { since, .. }, _) if parsed.must_stay_exact => Err(clash(line, *since))?,
            (Self::Floats { values, .. }, number) => values.push(number.to_f64()),
            (
                Self::Integers {
                    values,
                    exact_since,
                },
                Number::Integer(integer),
            ) => {
                values.push(integer);
                *exact_since = exact_since.or(parsed.must_stay_exact.then_some(line));
            }
            (
                Self::Integers {
                    values,
                    exact_since,
                },
                Number::Float(float),
            ) => {
                if let Some(since) = *exact_since {
                    return Err(clash(since, line));
                }
                let earlier = values.iter().map(|&integer| integer as f64);
                *self = Self::Floats {
                    values: earlier.chain([float]).collect(),
                    since: line,
                };
            }
        }
        Ok(())
    }
}
