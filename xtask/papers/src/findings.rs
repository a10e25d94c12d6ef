//! What one paper's experiments showed.

use pes_lab::report::table::Table;

use crate::estimate::{Estimate, Verdict};
use crate::plot::Plot;
use crate::textbook_heap::{TEXTBOOK, TUNED};

pub struct Findings {
    /// The paper's name for `--paper`.
    pub name: &'static str,
    pub title: &'static str,
    pub tables: Vec<Table>,
    /// The first is the most telling, and goes on the page.
    pub plots: Vec<Plot>,
    claims: Vec<Claim>,
}

pub struct Claim {
    text: String,
    measure: String,
    limit: String,
    found: Estimate,
    verdict: Verdict,
    with_tuned_heap: Option<Estimate>,
    cause: Option<String>,
}

impl Claim {
    /// The same figure with our heap in the textbook heap's place. It has no part in the verdict.
    pub fn with_tuned_heap(&mut self, figure: Estimate) -> &mut Self {
        self.with_tuned_heap = Some(figure);
        self
    }

    /// Why it fails, with this run's figures as the evidence. Shown only if it does fail.
    pub fn because(&mut self, cause: impl Into<String>) {
        self.cause = Some(cause.into());
    }
}

impl Findings {
    pub fn new(name: &'static str, title: &'static str) -> Self {
        Self {
            name,
            title,
            tables: Vec::new(),
            plots: Vec::new(),
            claims: Vec::new(),
        }
    }

    /// `claim` holds if `found`, which is the value of `measure`, reaches `limit`.
    pub fn at_least(
        &mut self,
        claim: &str,
        measure: &str,
        limit: f64,
        found: Estimate,
    ) -> &mut Claim {
        self.add(
            [claim, measure, &format!("≥ {limit}")],
            found,
            found.at_least(limit),
        )
    }

    pub fn at_most(
        &mut self,
        claim: &str,
        measure: &str,
        limit: f64,
        found: Estimate,
    ) -> &mut Claim {
        self.add(
            [claim, measure, &format!("≤ {limit}")],
            found,
            found.at_most(limit),
        )
    }

    /// `claim` holds if `ratio`, given the name of the textbook heap, is at least 1.
    pub fn against_heap(
        &mut self,
        claim: &str,
        measure: &str,
        ratio: impl Fn(&str) -> Estimate,
    ) -> &mut Claim {
        self.at_least(claim, measure, 1.0, ratio(TEXTBOOK))
            .with_tuned_heap(ratio(TUNED))
    }

    fn add(&mut self, texts: [&str; 3], found: Estimate, verdict: Verdict) -> &mut Claim {
        let [text, measure, limit] = texts.map(String::from);
        let index = self.claims.len();
        self.claims.push(Claim {
            text,
            measure,
            limit,
            found,
            verdict,
            with_tuned_heap: None,
            cause: None,
        });
        &mut self.claims[index]
    }

    pub fn claims_table(&self) -> Table {
        let mut table = Table::new(
            "Claims",
            &["claim", "we measure", "it needs", "found", "verdict"],
        );
        for claim in &self.claims {
            let (mut found, verdict) = (format!("{:#}", claim.found), claim.verdict.to_string());
            found.extend(
                claim
                    .with_tuned_heap
                    .map(|figure| format!("; tuned {figure}")),
            );
            table.push_row(
                &claim.text,
                [&claim.measure, &claim.limit, &found, &verdict],
            );
        }
        table
    }

    /// Each claim that does not hold, and why.
    pub fn causes(&self) -> impl Iterator<Item = (&str, &str)> {
        let failed = self
            .claims
            .iter()
            .filter(|claim| claim.verdict == Verdict::DoesNotHold);
        failed.map(|claim| {
            (
                &*claim.text,
                claim.cause.as_deref().unwrap_or("The cause is not known."),
            )
        })
    }
}
