//! Hold on a user's list of delays, the input of ns-3's `bench-scheduler --file`.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use rand::seq::SliceRandom;

use super::catalogue::{SWEEP, Workload};
use super::scripts::{hold_on, random};
use crate::results::Group;

pub fn workload(path: &Path) -> Result<Workload> {
    let read = || parse(BufReader::new(File::open(path)?));
    let delays = read().with_context(|| format!("cannot read delays from {}", path.display()))?;
    let name = path.file_name().unwrap_or(path.as_os_str());
    Ok(Workload {
        name: format!("increments/{}", name.display()),
        about: "hold on your own delays",
        group: Group::Custom,
        sizes: SWEEP,
        script: Box::new(move |size, seed| Ok(hold_on(size, endless(delays.clone(), seed)))),
    })
}

/// Numbers between white space. `#` starts a comment.
fn parse(input: impl BufRead) -> Result<Vec<f64>> {
    let mut delays = Vec::new();
    for (number, line) in (1..).zip(input.lines()) {
        let line = line.with_context(|| format!("line {number}"))?;
        let content = line.trim_start_matches('\u{feff}').split('#').next();
        for word in content.unwrap_or_default().split_whitespace() {
            let delay = word
                .parse()
                .ok()
                .filter(|delay| (0.0..f64::INFINITY).contains(delay));
            delays.push(delay.with_context(|| {
                format!(
                    "line {number}: `{word:.40}` is not a delay, which is a finite number from 0 up"
                )
            })?);
        }
    }
    ensure!(!delays.is_empty(), "it lists no delays");
    Ok(delays)
}

/// The list in its own order, then shuffled anew each time, or a short one would be learnt by the
/// branch predictor.
fn endless(mut delays: Vec<f64>, seed: u64) -> impl Iterator<Item = f64> {
    let mut random = random(seed);
    (0..delays.len()).cycle().map(move |index| {
        let delay = delays[index];
        if index + 1 == delays.len() {
            delays.shuffle(&mut random);
        }
        delay
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_white_space_separates_and_comments_are_skipped() {
        let text = "\u{feff}# seconds\r\n0.5 1e-3\t2\r\n\r\n0 # a tie";
        assert_eq!(parse(text.as_bytes()).unwrap(), [0.5, 0.001, 2.0, 0.0]);
    }

    #[test]
    fn what_is_no_delay_is_refused_with_its_line() {
        for word in ["NaN", "inf", "-1", "soon", "1e999"] {
            let error = parse(format!("1\n2 {word}\n").as_bytes()).unwrap_err();
            assert!(
                error.to_string().starts_with(&format!("line 2: `{word}`")),
                "{error}"
            );
        }
        assert!(parse("# nothing\n".as_bytes()).is_err());
    }

    #[test]
    fn the_list_comes_in_order_and_then_shuffled() {
        let list: Vec<_> = (0..20).map(f64::from).collect();
        let mut drawn: Vec<_> = endless(list.clone(), 1).take(40).collect();
        let mut again = drawn.split_off(20);
        assert_eq!(drawn, list);
        assert_ne!(again, list);
        again.sort_by(f64::total_cmp);
        assert_eq!(again, list);
    }
}
