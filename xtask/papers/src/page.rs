//! `--update-page`: rewrites what stands between `<!-- NAME -->` and `<!-- end -->` in
//! `docs/papers.md`, and the charts in `docs/papers/`.

use std::fmt::Write;
use std::fs;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};

use crate::Findings;
use crate::report::save;

/// Returns a line for each verdict that is not as the page had it.
pub fn update(papers: &[Findings], conditions: &str, docs: &Path) -> Result<Vec<String>> {
    let path = docs.join("papers.md");
    let mut page =
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let mut changes = Vec::new();
    for paper in papers {
        let place = find_block(&page, paper.name)?;
        changes.extend(changed_verdicts(paper, &page[place.clone()]));
        page.replace_range(place, &block(paper, conditions)?);
    }
    let charts = docs.join("papers");
    pes_lab::report::create_folder(&charts)?;
    for paper in papers {
        if let Some(plot) = paper.plots.first() {
            save(&charts.join(format!("{}.svg", paper.name)), &plot.svg()?)?;
        }
    }
    save(&path, &page)?;
    Ok(changes)
}

fn find_block(page: &str, name: &str) -> Result<Range<usize>> {
    let opening = format!("<!-- {name} -->");
    let find = || {
        let start = page.find(&opening)? + opening.len();
        let end = start + page[start..].find("<!-- ")?;
        page[end..]
            .starts_with("<!-- end -->")
            .then_some(start..end)
    };
    find().with_context(|| format!("papers.md lacks `{opening}`, or the `<!-- end -->` after it"))
}

fn changed_verdicts(paper: &Findings, old_block: &str) -> Vec<String> {
    let changed = |row: &Vec<String>| {
        let (claim, verdict) = (row.first()?, row.last()?);
        let old_row = old_block
            .lines()
            .find(|line| line.starts_with(&format!("| {claim} |")));
        let old = old_row
            .and_then(|line| line.rsplit('|').nth(1))
            .map_or("new", str::trim);
        (old != verdict).then(|| format!("{}: {claim}: {old} → {verdict}", paper.name))
    };
    paper
        .claims_table()
        .rows
        .iter()
        .filter_map(changed)
        .collect()
}

fn block(paper: &Findings, conditions: &str) -> Result<String> {
    let mut text = String::from("\n\n");
    if let Some(plot) = paper.plots.first() {
        writeln!(text, "![{}](papers/{}.svg)\n", plot.title, paper.name)?;
    }
    let claims = paper.claims_table();
    writeln!(
        text,
        "{}",
        claims
            .markdown()
            .trim_start_matches(&claims.title)
            .trim_start()
    )?;
    for (claim, cause) in paper.causes() {
        writeln!(text, "**Why not “{claim}”?** {cause}\n")?;
    }
    writeln!(
        text,
        "<details><summary>The measurements</summary>\n\n{conditions}\n"
    )?;
    for table in &paper.tables {
        writeln!(text, "{}", table.markdown())?;
    }
    Ok(text + "</details>\n\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Estimate;
    use crate::plot::Plot;

    fn paper(name: &'static str, found: f64) -> Findings {
        let (mut paper, found) = (Findings::new(name, "A paper"), Estimate::exact(found));
        paper
            .at_least("It is fast", "speed", 1.0, found)
            .because("Caches.");
        paper
            .plots
            .push(Plot::new("Speed", "size", ["1"]).line("it", [found]));
        paper
    }

    #[test]
    fn only_the_papers_block_changes_and_new_verdicts_are_named() {
        let docs = tempfile::tempdir().unwrap();
        let path = docs.path().join("papers.md");
        let rest = "<!-- end -->\nProse\n<!-- b -->kept<!-- end -->";
        fs::write(&path, format!("<!-- a -->stale{rest}")).unwrap();
        let run = |found| {
            let changes = update(&[paper("a", found)], "", docs.path()).unwrap();
            (changes, fs::read_to_string(&path).unwrap())
        };

        let (_, page) = run(2.0);
        assert!(page.ends_with(rest) && !page.contains("stale") && !page.contains("Caches."));
        assert!(page.contains("(papers/a.svg)") && docs.path().join("papers/a.svg").exists());
        assert_eq!(run(2.0), (vec![], page));
        let (changes, page) = run(0.5);
        assert_eq!(changes, ["a: It is fast: holds → does not hold"]);
        assert!(page.contains("Caches."));
    }

    #[test]
    fn a_block_without_its_end_is_refused() {
        let error = find_block("<!-- a --> Prose <!-- b --><!-- end -->", "a").unwrap_err();
        assert!(error.to_string().contains("`<!-- a -->`"), "{error}");
    }

    #[test]
    fn the_committed_page_has_a_block_for_each_paper() {
        for (name, ..) in crate::PAPERS {
            find_block(include_str!("../../../docs/papers.md"), name).unwrap();
        }
    }
}
