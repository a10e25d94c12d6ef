//! The page for a terminal, and as `report.html`, which needs no other file.
//!
//! They know only the Markdown that the page uses: headings, tables, images, `<details>`, and
//! paragraphs with bold text, code and links.

use std::fmt::{self, Display, Formatter};
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use pes_lab::report::html::{self, Escaped};
use pes_lab::report::table::Table;

use crate::Page;

enum Block<'a> {
    Heading(&'a str),
    Table(Table),
    Image,
    /// Opens or closes a part that is folded away.
    Fold(&'a str),
    Paragraph(String),
}

fn blocks(markdown: &str) -> impl Iterator<Item = Block<'_>> {
    let parts = markdown.split("\n\n").map(str::trim);
    let parts = parts.filter(|part| !part.starts_with("# ") && !part.starts_with("<!--"));
    parts.map(|part| match part {
        "<details><summary>The measurements</summary>" | "</details>" => Block::Fold(part),
        _ if part.starts_with('#') => Block::Heading(part.trim_start_matches(['#', ' '])),
        _ if part.starts_with('|') => Block::Table(table(part)),
        _ if part.starts_with("![") => Block::Image,
        _ => Block::Paragraph(without_links(part)),
    })
}

fn table(markdown: &str) -> Table {
    let cells = |line: &str| {
        let line = without_links(line).replace('`', "");
        let cells = line.trim_matches('|').split('|');
        Vec::from_iter(cells.map(|cell| cell.trim().to_owned()))
    };
    let mut lines = markdown.lines().map(cells);
    let mut table = Table::new("", &[]);
    table.header = lines.next().unwrap_or_default();
    for mut row in lines.skip(1) {
        row.resize(table.header.len(), String::new());
        table.rows.push(row);
    }
    table
}

/// The links lead to other docs, which the report lacks.
fn without_links(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some((start, target)) = rest.split_once("](")
        && let Some((before, label)) = start.rsplit_once('[')
        && let Some((_, after)) = target.split_once(')')
    {
        text.extend([before, label]);
        rest = after;
    }
    text + rest
}

fn paragraph_html(markdown: &str) -> String {
    let tag = |text: String, (mark, name): (&str, &str)| {
        let wrap = |(nth, part): (usize, &str)| match nth % 2 {
            0 => part.to_owned(),
            _ => format!("<{name}>{part}</{name}>"),
        };
        text.split(mark).enumerate().map(wrap).collect()
    };
    let marks = [("**", "b"), ("`", "code")].into_iter();
    marks.fold(Escaped(markdown).to_string(), tag)
}

/// Prints every paper's section, and then how its claims fared.
pub fn print(page: &Page, out: &mut impl Write) -> Result<()> {
    for section in &page.sections {
        for block in blocks(&section.body) {
            match block {
                Block::Heading(title) => writeln!(out, "\n## {title}")?,
                Block::Table(table) => write!(out, "{table}")?,
                Block::Paragraph(text) => writeln!(out, "\n{}", text.replace("**", ""))?,
                Block::Image | Block::Fold(_) => {}
            }
        }
    }
    for section in &page.sections {
        writeln!(out, "\n{}", section.title())?;
        for (claim, verdict) in &section.claims {
            writeln!(out, "  {:13}  {claim}", verdict.name())?;
        }
    }
    Ok(())
}

/// Writes the report and its charts into `out`, and returns the report's path.
pub fn write(page: &Page, out: &Path) -> Result<PathBuf> {
    page.save_charts(out)?;
    let path = out.join("report.html");
    save(&path, &Report(page).to_string())?;
    Ok(path)
}

pub fn save(path: &Path, content: &str) -> Result<()> {
    fs::write(path, content).with_context(|| format!("cannot write {}", path.display()))
}

struct Report<'a>(&'a Page);

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        html::head(f, "The papers' claims", "")?;
        // The claims are sentences, which must be free to wrap.
        writeln!(
            f,
            "<style>td:not(.number) {{ white-space: normal }}</style>"
        )?;
        let titles = Vec::from_iter(self.0.sections.iter().map(|section| section.title()));
        let anchor = |title: &str| title.replace(|c: char| !c.is_ascii_alphanumeric(), "");
        let anchors = Vec::from_iter(titles.iter().map(|title| anchor(title)));
        let links = anchors.iter().zip(titles);
        html::navigation(f, links.map(|(id, title)| (&**id, title.to_owned())))?;
        let mut charts = self.0.charts();
        for block in blocks(&self.0.markdown) {
            match block {
                Block::Heading(title) => {
                    writeln!(f, "<h2 id=\"{}\">{}</h2>", anchor(title), Escaped(title))?;
                }
                Block::Table(table) => html::table(f, &table)?,
                Block::Image => charts.next().map_or(Ok(()), |own| html::figure(f, own))?,
                Block::Fold(tag) => writeln!(f, "{tag}")?,
                Block::Paragraph(text) => writeln!(f, "<p>{}</p>", paragraph_html(&text))?,
            }
        }
        writeln!(f, "</html>")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markdown_becomes_html_and_other_markup_stays_text() {
        let page = Page {
            markdown: "## A\n\n**Why?** See [`it`](x.md) <b>\n\n|  | n |\n|---|--:|\n| <i> | 1 |"
                .to_owned(),
            sections: Vec::new(),
        };
        let html = Report(&page).to_string();
        for part in [
            "<h2 id=\"A\">A</h2>",
            "<p><b>Why?</b> See <code>it</code> &lt;b&gt;</p>",
            "<tr><td>&lt;i&gt;</td><td class=\"number\">1</td></tr>",
        ] {
            assert!(html.contains(part), "{part} is not in {html}");
        }
    }
}
