//! The formulae in the page's text, such as `least([hold/*/heap] / [hold/*/calendar])`.
//! `xtask/papers/README.md` describes them.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};

use crate::estimate::{Estimate, Rounds};
use crate::measurements::Measurements;
use crate::textbook_heap::{TEXTBOOK, TUNED};

/// One of the figures that a formula gives.
#[derive(Clone)]
pub struct Figure {
    /// The names that its path has where the formula left a choice.
    pub labels: Vec<String>,
    pub estimate: Estimate,
    /// Lost once figures are combined.
    rounds: Option<Rounds>,
}

impl Figure {
    fn of_rounds(labels: Vec<String>, rounds: Rounds) -> Self {
        Self {
            labels,
            estimate: rounds.estimate(),
            rounds: Some(rounds),
        }
    }

    fn combined(labels: Vec<String>, estimate: Estimate) -> Self {
        Self {
            labels,
            estimate,
            rounds: None,
        }
    }
}

/// What a formula can refer to.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub measurements: &'a Measurements,
    /// Formulae by name.
    pub names: &'a HashMap<String, String>,
    /// Whether the tuned heap stands in for the textbook heap.
    pub tuned: bool,
}

impl Scope<'_> {
    pub fn evaluate(self, mut formula: &str) -> Result<Vec<Figure>> {
        let figures = self.quotient(&mut formula)?;
        ensure!(formula.trim().is_empty(), "`{formula}` is left over");
        Ok(figures)
    }

    /// For a formula that must give one figure.
    pub fn single(self, formula: &str) -> Result<Estimate> {
        match &self.evaluate(formula)?[..] {
            [only] => Ok(only.estimate),
            several => bail!("it gives {} figures, not one", several.len()),
        }
    }

    fn quotient(self, rest: &mut &str) -> Result<Vec<Figure>> {
        let mut figures = self.term(rest)?;
        while skip(rest, '/') {
            figures = divide(&figures, &self.term(rest)?)?;
        }
        Ok(figures)
    }

    fn term(self, rest: &mut &str) -> Result<Vec<Figure>> {
        if skip(rest, '[') {
            let pattern;
            (pattern, *rest) = rest.split_once(']').context("a `]` is missing")?;
            return self.select(pattern);
        }
        let ends_word = |c: char| !(c.is_alphanumeric() || "_.".contains(c));
        let word;
        (word, *rest) = rest.split_at(rest.find(ends_word).unwrap_or(rest.len()));
        if let Ok(number) = word.parse() {
            return Ok(vec![Figure::combined(vec![], Estimate::exact(number))]);
        }
        if !skip(rest, '(') {
            let formula = self.names.get(word);
            return self.evaluate(formula.with_context(|| format!("`{word}` is not defined"))?);
        }
        let mut figures = self.quotient(rest)?;
        while skip(rest, ',') {
            figures.extend(self.quotient(rest)?);
        }
        ensure!(skip(rest, ')'), "a `)` is missing");
        apply(word, figures)
    }

    /// The cells whose paths fit `pattern`, in the order in which it lists its choices.
    fn select(self, pattern: &str) -> Result<Vec<Figure>> {
        let parts = pattern
            .split('/')
            .map(|part| part.split(';').map(str::trim));
        let parts: Vec<Vec<_>> = parts.map(Iterator::collect).collect();
        let fits = |choice: &str, name: &str| match choice {
            "*" => true,
            TEXTBOOK if self.tuned => name == TUNED,
            _ => name == choice,
        };
        let mut found = Vec::new();
        for (path, rounds) in &self.measurements.cells {
            let names: Vec<_> = path.split('/').collect();
            let pairs = || parts.iter().zip(&names);
            let places: Option<Vec<_>> = pairs()
                .map(|(choices, name)| choices.iter().position(|choice| fits(choice, name)))
                .collect();
            if let Some(places) = places.filter(|_| names.len() == parts.len()) {
                let open = pairs().filter(|(choices, _)| choices.len() > 1 || choices[0] == "*");
                let labels = open.map(|(_, &name)| name.to_owned()).collect();
                found.push((places, Figure::of_rounds(labels, rounds.clone())));
            }
        }
        for (part, choices) in parts.iter().enumerate() {
            for (place, choice) in choices.iter().enumerate() {
                let is_found = found.iter().any(|(places, _)| places[part] == place);
                ensure!(
                    is_found,
                    "nothing was measured for `{choice}` in [{pattern}]"
                );
            }
        }
        found.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(found.into_iter().map(|(_, figure)| figure).collect())
    }
}

/// Passes any space, and then `symbol` if it comes next.
fn skip(rest: &mut &str, symbol: char) -> bool {
    *rest = rest.trim_start();
    let after = rest.strip_prefix(symbol);
    after.map(|after| *rest = after).is_some()
}

/// Each figure on the side with more labels meets the one on the other whose labels it has.
fn divide(dividends: &[Figure], divisors: &[Figure]) -> Result<Vec<Figure>> {
    let divisors_lead = divisors[0].labels.len() > dividends[0].labels.len();
    let (leaders, others) = match divisors_lead {
        true => (divisors, dividends),
        false => (dividends, divisors),
    };
    let ratio = |leader: &Figure| {
        let labels = leader.labels.clone();
        let is_partner = |other: &&Figure| other.labels.iter().all(|own| labels.contains(own));
        let [partner] = Vec::from_iter(others.iter().filter(is_partner))[..] else {
            bail!("{labels:?} needs exactly one partner in the division");
        };
        let (above, below) = match divisors_lead {
            true => (partner, leader),
            false => (leader, partner),
        };
        Ok(match (&above.rounds, &below.rounds) {
            (Some(above), Some(below)) => Figure::of_rounds(labels, above.over(below)),
            _ => Figure::combined(labels, above.estimate / below.estimate),
        })
    };
    leaders.iter().map(ratio).collect()
}

fn apply(function: &str, mut figures: Vec<Figure>) -> Result<Vec<Figure>> {
    let reduce: fn(&[Estimate]) -> Estimate = match function.trim_start_matches("row_") {
        "least" => Estimate::least,
        "greatest" => Estimate::greatest,
        "median" => Estimate::median,
        "spread" => Estimate::spread,
        "apart" => {
            let apart = |figure: Figure| Figure::combined(figure.labels, figure.estimate.apart());
            return Ok(figures.into_iter().map(apart).collect());
        }
        "transposed" => {
            figures.iter_mut().for_each(|own| own.labels.reverse());
            return Ok(figures);
        }
        _ => bail!("there is no function `{function}`"),
    };
    if !function.starts_with("row_") {
        figures.iter_mut().for_each(|own| own.labels.clear());
    }
    let reduced = |(labels, row): Row| {
        let estimates = Vec::from_iter(row.into_iter().map(|(_, estimate)| estimate));
        Figure::combined(labels, reduce(&estimates))
    };
    Ok(rows(figures).into_iter().map(reduced).collect())
}

/// Figures that differ only in their last label: the labels they share, and each with its last.
pub type Row = (Vec<String>, Vec<(String, Estimate)>);

pub fn rows(figures: Vec<Figure>) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for mut figure in figures {
        let entry = (figure.labels.pop().unwrap_or_default(), figure.estimate);
        match rows.iter_mut().find(|(labels, _)| *labels == figure.labels) {
            Some((_, row)) => row.push(entry),
            None => rows.push((figure.labels, vec![entry])),
        }
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    fn evaluate(formula: &str, tuned: bool) -> Result<String> {
        let measurements = &Measurements::of_counts(&[
            ("hold/10/textbook heap", 8.0),
            ("hold/10/tuned heap", 4.0),
            ("hold/10/list", 2.0),
            ("hold/1,000/textbook heap", 20.0),
            ("hold/1,000/tuned heap", 10.0),
            ("hold/1,000/list", 100.0),
        ]);
        let names = &HashMap::from([("heap".to_owned(), "[hold/*/textbook heap]".to_owned())]);
        let scope = Scope {
            measurements,
            names,
            tuned,
        };
        let show = |figure: &Figure| format!("{} {}", figure.labels.join(" "), figure.estimate);
        let shown = Vec::from_iter(scope.evaluate(formula)?.iter().map(show));
        Ok(shown.join("; ").trim().to_owned())
    }

    #[test]
    fn formulae_select_pair_and_combine() {
        for (formula, figures) in [
            ("[hold/1,000;10/list]", "1,000 100; 10 2"),
            ("heap / [hold/*/list]", "10 4; 1,000 0.20"),
            ("[hold/10/list] / heap / 0.5", "10 0.50; 1,000 0.20"),
            ("greatest(apart(heap / [hold/*/list]))", "5"),
            ("row_least([hold/*/*] / heap)", "10 0.25; 1,000 0.50"),
            ("least(heap, 9)", "8"),
            ("spread(row_median(transposed([hold/*/*])))", "2.24"),
        ] {
            assert_eq!(evaluate(formula, false).unwrap(), figures, "{formula}");
        }
        assert_eq!(evaluate("least(heap)", true).unwrap(), "4");
    }

    #[test]
    fn a_slip_in_a_formula_is_an_error_and_not_a_smaller_selection() {
        for (formula, cause) in [
            ("[hold/10/list;lsit]", "`lsit`"),
            ("[hold/10]", "nothing was measured"),
            ("heap / [hold/10/*]", "partner"),
            ("most(heap)", "`most`"),
            ("least(heap", "`)`"),
            ("heap heap", "left over"),
            ("haep", "`haep`"),
        ] {
            let error = evaluate(formula, false).unwrap_err().to_string();
            assert!(error.contains(cause), "{formula}: {error}");
        }
    }
}
