//! Finds what a user means by a name.

use std::fmt;

use anyhow::{Result, anyhow, bail};

/// A name that is not among the known ones.
#[derive(Debug)]
struct Unknown(String);

impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Adds to the error about an unknown name that `command` lists the names.
pub fn point_to(command: &str, outcome: Result<()>) -> Result<()> {
    outcome.map_err(|error| match error.is::<Unknown>() {
        true => anyhow!("{error} `{command}` has the names"),
        false => error,
    })
}

/// Whether two names are equal but for case, hyphens and underscores.
pub fn same(a: &str, b: &str) -> bool {
    fold(a) == fold(b)
}

/// An error that suggests the nearest name, unless `wanted` is among the `known`. `kind` is what
/// they name, such as "queue".
pub fn require<'a>(kind: &str, wanted: &str, known: impl Iterator<Item = &'a str>) -> Result<()> {
    let folded = fold(wanted);
    let likeness = |name| strsim::jaro_winkler(&folded, &fold(name));
    match known.max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) if same(nearest, wanted) => Ok(()),
        Some(nearest) => bail!(Unknown(format!(
            "no {kind} is named `{wanted}`; did you mean `{nearest}`?"
        ))),
        None => bail!("no {kind} is named `{wanted}`"),
    }
}

/// Keeps the items that `wanted` names, or all of them if it is empty.
pub fn select<T>(
    kind: &str,
    wanted: &[String],
    mut items: Vec<T>,
    name: impl Fn(&T) -> &str,
) -> Result<Vec<T>> {
    for wanted in wanted {
        require(kind, wanted, items.iter().map(&name))?;
    }
    items.retain(|item| is_wanted(wanted, name(item)));
    Ok(items)
}

/// Whether a filter lets `name` through. An empty one lets everything through.
pub fn is_wanted(wanted: &[String], name: &str) -> bool {
    wanted.is_empty() || wanted.iter().any(|wanted| same(wanted, name))
}

fn fold(name: &str) -> String {
    name.replace(['-', '_'], "").to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pick(wanted: &[&str]) -> Result<Vec<&'static str>> {
        let wanted: Vec<_> = wanted.iter().map(|name| name.to_string()).collect();
        let queues = vec!["RadixWheel", "SkewHeap", "SkipList"];
        select("queue", &wanted, queues, |name| name)
    }

    #[test]
    fn case_hyphens_and_underscores_do_not_matter() {
        let picked = pick(&["skip_list", "radix-wheel", "RADIXWHEEL"]).unwrap();
        assert_eq!(picked, ["RadixWheel", "SkipList"]);
    }

    #[test]
    fn no_filter_keeps_everything() {
        assert_eq!(pick(&[]).unwrap().len(), 3);
    }

    #[test]
    fn a_mistyped_name_gets_the_nearest() {
        let error = pick(&["SkipList", "skewhaep"]).unwrap_err().to_string();
        assert!(error.contains("`skewhaep`; did you mean `SkewHeap`"));
    }
}
