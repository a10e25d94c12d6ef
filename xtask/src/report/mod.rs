//! `cargo xtask report`, and the end of `bench-all`.

mod summary;
pub mod table;

use std::path::Path;

use anyhow::Result;

use crate::results::Results;

/// Prints the tables.
pub fn publish(results: &Results, _out: &Path, details: bool) -> Result<()> {
    let queues = results.queues();
    let mut tables: Vec<_> = match details {
        true => results
            .workloads()
            .map(|cells| summary::details(cells, &queues))
            .collect(),
        false => summary::headline_details(results).into_iter().collect(),
    };
    tables.extend([
        summary::winners(results),
        summary::ranking(results),
        summary::wheel_by_group(results),
        summary::wheel_at_scale(results),
    ]);
    for table in tables.iter().filter(|table| !table.rows.is_empty()) {
        println!("{table}");
    }
    Ok(())
}
