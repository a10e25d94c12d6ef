//! One paper's raw measurements, and the CSV file that keeps them.
//!
//! The first row gives the conditions. Each other row is a cell: its path, `time` or `count`, and
//! its value in each round, which is empty where the cell sat that round out.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use crate::estimate::Rounds;

pub struct Measurements {
    pub paper: String,
    /// The machine, the compiler, the commit and the seed.
    pub conditions: String,
    /// In the order in which they were first measured. A path is names with `/` between them.
    pub cells: Vec<(String, Rounds)>,
}

impl Measurements {
    pub fn write(&self, folder: &Path) -> Result<()> {
        let mut file = csv::WriterBuilder::new().flexible(true).from_writer(vec![]);
        file.write_record(["conditions", &self.conditions])?;
        for (path, rounds) in &self.cells {
            let kind = if rounds.is_timed { "time" } else { "count" };
            let values = rounds.values.iter().map(|&value| short(value));
            file.write_record([path.clone(), kind.to_owned()].into_iter().chain(values))?;
        }
        let text = String::from_utf8(file.into_inner()?)?;
        crate::report::save(&folder.join(format!("{}.csv", self.paper)), &text)
    }

    pub fn read(folder: &Path, paper: &str) -> Result<Self> {
        let path = folder.join(format!("{paper}.csv"));
        Self::parse(&path, paper).with_context(|| format!("cannot read {}", path.display()))
    }

    fn parse(path: &Path, paper: &str) -> Result<Self> {
        let mut reader = csv::ReaderBuilder::new();
        let mut reader = reader.flexible(true).from_path(path)?;
        let conditions = match Vec::from_iter(reader.headers()?)[..] {
            ["conditions", conditions] => conditions.to_owned(),
            _ => bail!("its first row does not give the conditions"),
        };
        let mut cells = Vec::new();
        for (line, row) in (2..).zip(reader.records()) {
            cells.push(cell(&Vec::from_iter(&row?)).with_context(|| format!("row {line}"))?);
        }
        Ok(Self {
            paper: paper.to_owned(),
            conditions,
            cells,
        })
    }

    pub fn rounds(&self) -> usize {
        let lengths = self.cells.iter().map(|(_, rounds)| rounds.values.len());
        lengths.max().unwrap_or(0)
    }
}

fn cell(row: &[&str]) -> Result<(String, Rounds)> {
    let [path, kind @ ("time" | "count"), values @ ..] = row else {
        bail!("a path must be followed by `time` or `count`");
    };
    let parse = |text: &&str| {
        let value = text.parse().unwrap_or(f64::NAN);
        let is_valid = text.is_empty() || (0.0..f64::INFINITY).contains(&value);
        ensure!(is_valid, "`{text}` is not a measurement");
        Ok(value)
    };
    let rounds = Rounds {
        values: values.iter().map(parse).collect::<Result<_>>()?,
        is_timed: *kind == "time",
    };
    Ok(((*path).to_owned(), rounds))
}

/// Whole numbers in full, and others to four digits.
fn short(value: f64) -> String {
    if value.is_nan() {
        String::new()
    } else if value.fract() == 0.0 {
        value.to_string()
    } else {
        let decimals = (3.0 - value.log10().floor()) as usize;
        format!("{value:.decimals$}")
    }
}

#[cfg(test)]
impl Measurements {
    /// Counts that are the same in each of three rounds.
    pub fn of_counts(cells: &[(&str, f64)]) -> Self {
        let cell = |&(path, value): &(&str, f64)| {
            let (values, is_timed) = (vec![value; 3], false);
            (path.to_owned(), Rounds { values, is_timed })
        };
        Self {
            paper: "test".to_owned(),
            conditions: "a \"machine\", or two".to_owned(),
            cells: cells.iter().map(cell).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn measurements_come_back_to_four_digits_with_their_gaps() {
        let folder = tempfile::tempdir().unwrap();
        let mut saved = Measurements::of_counts(&[("hold/1,000", 0.0)]);
        saved.cells[0].1 = Rounds {
            values: vec![150_773_661.0, f64::NAN, 0.012_345_6, 0.0],
            is_timed: true,
        };
        saved.write(folder.path()).unwrap();
        let read = Measurements::read(folder.path(), "test").unwrap();
        let (path, rounds) = &read.cells[0];
        assert_eq!(read.conditions, saved.conditions);
        assert_eq!((&**path, rounds.is_timed), ("hold/1,000", true));
        let values = format!("{:?}", rounds.values);
        assert_eq!(values, "[150773661.0, NaN, 0.01235, 0.0]");
    }

    #[test]
    fn a_damaged_file_is_refused_with_the_cause() {
        let folder = tempfile::tempdir().unwrap();
        for (text, cause) in [
            ("", "conditions"),
            ("conditions,x\na,time,1\nb,speed,1", "row 3"),
            ("conditions,x\na,time,fast", "`fast`"),
            ("conditions,x\na,time,-1", "`-1`"),
        ] {
            std::fs::write(folder.path().join("test.csv"), text).unwrap();
            let error = Measurements::read(folder.path(), "test").err().unwrap();
            assert!(format!("{error:#}").contains(cause), "{error:#}");
        }
    }
}
