//! A table that both the terminal and the report can show.

use std::fmt;

pub struct Table {
    pub title: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(title: impl Into<String>, header: &[&str]) -> Self {
        Self {
            title: title.into(),
            header: header.iter().map(|&name| name.to_owned()).collect(),
            rows: Vec::new(),
        }
    }

    pub fn push_row(&mut self, label: &str, cells: impl IntoIterator<Item = impl fmt::Display>) {
        let cells = cells.into_iter().map(|cell| cell.to_string());
        self.rows
            .push([label.to_owned()].into_iter().chain(cells).collect());
    }

    pub fn markdown(&self) -> String {
        let line = |cells: &[String]| format!("| {} |\n", cells.join(" | "));
        let rule = |column| {
            if self.is_numeric(column) {
                "--:|"
            } else {
                "---|"
            }
        };
        let rules: String = (0..self.header.len()).map(rule).collect();
        let rows: String = self.rows.iter().map(|row| line(row)).collect();
        format!("{}\n\n{}|{rules}\n{rows}", self.title, line(&self.header))
    }

    /// Whether a column holds figures, which line up on the right.
    pub fn is_numeric(&self, column: usize) -> bool {
        let is_figure = |text: &String| {
            // Not "128-bit keys" or "10,000 delays".
            let has_word = text
                .split(|c: char| !c.is_alphabetic())
                .any(|word| word.len() > 3);
            text.starts_with(|first: char| first.is_ascii_digit()) && !has_word
        };
        self.rows.iter().any(|row| is_figure(&row[column]))
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = || std::iter::once(&self.header).chain(&self.rows);
        let width = |column: usize| lines().map(|line| line[column].chars().count()).max();
        let columns: Vec<_> = (0..self.header.len())
            .map(|column| (width(column).unwrap_or(0), self.is_numeric(column)))
            .collect();

        writeln!(f, "{}", self.title)?;
        for line in lines() {
            let pad = |(text, &(width, numeric)): (&String, _)| match numeric {
                true => format!("  {text:>width$}"),
                false => format!("  {text:<width$}"),
            };
            let line: String = line.iter().zip(&columns).map(pad).collect();
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}
