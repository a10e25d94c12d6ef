//! The whole page, from the Markdown in `text/`, and `--update-page`.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use pes_lab::report::charts::Chart;

use crate::PAPERS;
use crate::estimate::Verdict;
use crate::measurements::Measurements;
use crate::report::save;
use crate::section::Section;

pub struct Page {
    pub markdown: String,
    pub sections: Vec<Section>,
}

/// Read at run time, so that a change of words needs no build.
fn text(name: &str) -> Result<String> {
    let path = xtask::workspace().join(format!("xtask/papers/text/{name}.md"));
    let text = fs::read_to_string(&path);
    let text = text.with_context(|| format!("cannot read {}", path.display()))?;
    Ok(text.replace("\r\n", "\n"))
}

impl Page {
    pub fn fill(papers: &[Measurements]) -> Result<Self> {
        let fill = |own: &Measurements| {
            Section::fill(&text(&own.paper)?, own)
                .with_context(|| format!("cannot fill xtask/papers/text/{}.md", own.paper))
        };
        let sections: Vec<_> = papers.iter().map(fill).collect::<Result<_>>()?;
        let summaries = Vec::from_iter(sections.iter().map(summary_row));
        let bodies = Vec::from_iter(sections.iter().map(|section| &*section.body));
        let markdown = text("page")?
            .replace("{{summaries}}", &summaries.join("\n"))
            .replace("{{papers}}", &bodies.join("\n\n"));
        Ok(Self { markdown, sections })
    }

    pub fn charts(&self) -> impl Iterator<Item = &Chart> {
        self.sections.iter().flat_map(|section| &section.charts)
    }

    pub fn save_charts(&self, folder: &Path) -> Result<()> {
        let path = |chart: &Chart| folder.join(format!("{}.svg", chart.name));
        (self.charts()).try_for_each(|chart| save(&path(chart), &chart.svg))
    }

    /// A line for each paragraph left out, and each verdict that `papers.md` in `docs` has otherwise.
    pub fn remarks(&self, docs: &Path) -> Vec<String> {
        let published = fs::read_to_string(docs.join("papers.md")).unwrap_or_default();
        let mut remarks = Vec::new();
        for section in &self.sections {
            let unmet = section.unmet.iter();
            remarks.extend(unmet.map(|test| format!("Left out: a paragraph that needs {test}")));
            for (claim, verdict) in &section.claims {
                let start = format!("| {claim} |");
                let row = published.lines().find(|line| line.starts_with(&start));
                let old = row.and_then(|row| row.rsplit('|').nth(1));
                let (old, new) = (old.map_or("new", str::trim), verdict.name());
                if old != new {
                    remarks.push(format!("Against docs/papers.md: {claim}: {old} → {new}"));
                }
            }
        }
        remarks
    }
}

fn summary_row(section: &Section) -> String {
    let count = |verdict| {
        let claims = section.claims.iter();
        claims
            .filter(|claim| claim.1 == verdict)
            .count()
            .to_string()
    };
    let (title, counts) = (section.title(), Verdict::ALL.map(count).join(" | "));
    let is_kept = |c: char| c.is_alphanumeric() || c == ' ';
    let anchor = title.to_lowercase().replace(|c| !is_kept(c), "");
    let (anchor, summary) = (anchor.replace(' ', "-"), &section.summary);
    let name = title.split(" (").next().unwrap_or(title);
    format!("| [{name}](#{anchor}) | {counts} | {summary} |")
}

/// Publishes `measured` in `docs`. The other papers keep the measurements that they have there.
pub fn update(mut measured: Vec<Measurements>, docs: &Path) -> Result<()> {
    let folder = docs.join("papers");
    let newest = |(name, _)| match measured.iter().position(|own| own.paper == name) {
        Some(place) => Ok(measured.swap_remove(place)),
        None => Measurements::read(&folder, name),
    };
    let papers: Vec<_> = PAPERS.into_iter().map(newest).collect::<Result<_>>()?;
    let page = Page::fill(&papers)?;
    pes_lab::report::create_folder(&folder)?;
    papers.iter().try_for_each(|paper| paper.write(&folder))?;
    page.save_charts(&folder)?;
    save(&docs.join("papers.md"), &page.markdown)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn published() -> Vec<Measurements> {
        let folder = xtask::workspace().join("docs/papers");
        let read = |(name, _)| Measurements::read(&folder, name).unwrap();
        PAPERS.map(read).into()
    }

    #[test]
    fn the_published_page_is_its_text_filled_with_its_measurements() {
        let (page, docs) = (
            Page::fill(&published()).unwrap(),
            xtask::workspace().join("docs"),
        );
        let on_disk = fs::read_to_string(docs.join("papers.md")).unwrap();
        assert!(
            page.markdown.lines().eq(on_disk.lines()),
            "edit xtask/papers/text/, and run `cargo xtask papers --from docs/papers --update-page`"
        );
        assert_eq!(page.remarks(&docs), [""; 0]);
        let drawn = fs::read_dir(docs.join("papers")).unwrap().count() - PAPERS.len();
        assert_eq!(drawn, page.charts().count(), "a chart is stale or missing");
    }

    #[test]
    fn an_update_of_one_paper_keeps_the_others_and_new_verdicts_are_named() {
        let docs = tempfile::tempdir().unwrap();
        let read = || fs::read_to_string(docs.path().join("papers.md")).unwrap();
        update(published(), docs.path()).unwrap();
        let before = read();

        let mut last = published().split_off(PAPERS.len() - 1);
        for (_, rounds) in &mut last[0].cells {
            rounds.values.fill(f64::NAN);
        }
        let remarks = Page::fill(&last).unwrap().remarks(docs.path());
        let is_change = |remark: &String| remark.ends_with(": holds → not measured");
        assert!(remarks.iter().any(is_change), "{remarks:?}");
        update(last, docs.path()).unwrap();
        let others = before.find("\n## Method").unwrap()..before.rfind("\n## ").unwrap();
        assert!(read() != before && read().contains(&before[others]));
    }
}
