//! The times or ranks of a trace: integers until the first that is not, then floats, unless floats
//! would merge two of them.

use std::collections::HashMap;

use pes_core::Time;

use super::decimal::Decimal;
use super::number::{Parsed, Scale};
use super::{Notice, Number};

#[derive(Clone, Debug)]
pub(super) struct Column {
    values: Values,
    pub scale: Scale,
}

#[derive(Clone, Debug)]
enum Values {
    Integers(Vec<i128>),
    Floats(Vec<f64>),
}

impl Column {
    pub fn integers(values: Vec<i128>, scale: Scale) -> Self {
        let values = Values::Integers(values);
        Self { values, scale }
    }

    pub fn empty() -> Self {
        Self::integers(Vec::new(), Scale(0))
    }

    pub fn len(&self) -> usize {
        match &self.values {
            Values::Integers(values) => values.len(),
            Values::Floats(values) => values.len(),
        }
    }

    pub fn get(&self, index: u32) -> Number {
        match &self.values {
            Values::Integers(values) => Number::Integer(values[index as usize]),
            Values::Floats(values) => Number::Float(values[index as usize]),
        }
    }

    /// The values at these indices.
    pub fn select(&self, indices: impl Iterator<Item = u32>) -> Self {
        let indices = indices.map(|index| index as usize);
        let values = match &self.values {
            Values::Integers(all) => Values::Integers(indices.map(|index| all[index]).collect()),
            Values::Floats(all) => Values::Floats(indices.map(|index| all[index]).collect()),
        };
        Self { values, ..*self }
    }
}

pub(super) struct ColumnBuilder {
    /// What errors call a value.
    name: &'static str,
    pub column: Column,
    /// The line of the first integer that must not become a float.
    exact_since: Option<u32>,
    /// The line of the first value that is no integer.
    floats_since: Option<u32>,
    /// By rising index, the values that differ from the shortest decimal of their float.
    unrounded: Vec<(usize, Decimal)>,
}

impl ColumnBuilder {
    pub fn new(name: &'static str) -> Self {
        Self {
            name,
            column: Column::empty(),
            exact_since: None,
            floats_since: None,
            unrounded: Vec::new(),
        }
    }

    /// Whether `number` is the value of `event`, as nearly as floats tell if there are any.
    pub fn holds(&self, event: u32, number: Number) -> bool {
        match self.column.get(event) {
            Number::Float(float) => float == number.to_f64(),
            integer => integer == number,
        }
    }

    pub fn push(&mut self, parsed: Parsed, line: u32) -> Result<(), String> {
        let is_float = matches!(parsed.number, Number::Float(_));
        self.exact_since = self.exact_since.or(parsed.must_stay_exact.then_some(line));
        self.floats_since = self.floats_since.or(is_float.then_some(line));
        if let (Some(integer_line), Some(float_line)) = (self.exact_since, self.floats_since) {
            return Err(format!(
                "the {} on line {integer_line} is an integer that a float would round, and on line \
                 {float_line} is not an integer; no one type holds both exactly",
                self.name
            ));
        }
        // Once the column must stay integers, no float can round anything.
        if let (Some(exact), None) = (parsed.unrounded, self.exact_since) {
            self.unrounded.push((self.column.len(), exact));
        }
        match (&mut self.column.values, parsed.number) {
            (Values::Floats(values), number) => values.push(number.to_f64()),
            (Values::Integers(values), Number::Integer(integer)) => values.push(integer),
            (Values::Integers(values), Number::Float(float)) => {
                let earlier = values.iter().map(|&integer| integer as f64);
                self.column.values = Values::Floats(earlier.chain([float]).collect());
            }
        }
        Ok(())
    }

    pub fn finish(self, notices: &mut Vec<Notice>) -> Column {
        let Values::Floats(floats) = &self.column.values else {
            return self.column;
        };
        if !self.merges_any(floats) {
            return self.column;
        }
        self.exact(floats).unwrap_or_else(|| {
            notices.push(Notice::Rounded { column: self.name });
            self.column
        })
    }

    /// Each float, with what was written if that is not its shortest decimal.
    fn written(&self, floats: &[f64]) -> impl Iterator<Item = (f64, Option<Decimal>)> {
        let mut unrounded = self.unrounded.iter().peekable();
        floats.iter().enumerate().map(move |(index, &float)| {
            let exact = unrounded.next_if(|&&(at, _)| at == index);
            (float, exact.map(|&(_, exact)| exact))
        })
    }

    fn merges_any(&self, floats: &[f64]) -> bool {
        let unrounded = self.unrounded.iter();
        let meanings: HashMap<_, _> = unrounded
            .map(|&(index, exact)| (floats[index].ordinal(), exact))
            .collect();
        self.written(floats).any(|(float, exact)| {
            let meaning = meanings.get(&float.ordinal());
            meaning.is_some_and(|&meaning| Some(meaning) != exact)
        })
    }

    /// The values as multiples of the smallest decimal place, if they all fit.
    fn exact(&self, floats: &[f64]) -> Option<Column> {
        let decimals = || {
            let decimal =
                |(float, exact): (_, Option<_>)| exact.or_else(|| Decimal::shortest(float));
            self.written(floats).map(decimal)
        };
        let places = decimals().flatten().map(Decimal::places).max();
        let places = places.filter(|&places| places <= Scale::MAX_PLACES)?;
        let units = decimals()
            .zip(floats)
            .map(|(decimal, float)| match decimal {
                Some(decimal) => decimal.in_units(places),
                None => Some(Scale::INFINITY * float.signum() as i128),
            });
        Some(Column::integers(
            units.collect::<Option<_>>()?,
            Scale(places),
        ))
    }
}
