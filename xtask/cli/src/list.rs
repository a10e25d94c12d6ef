//! `cargo xtask list`.

use std::io::Write;

use anyhow::Result;
use pes_lab::bench::catalogue;
use pes_lab::parallel_hold;
use pes_lab::report::table::Table;
use pes_lab::results::Group;

use crate::{roster, traces};

pub fn run() -> Result<()> {
    let mut queues = Table::new("Queues", &["name", "family", "ties"]);
    for queue in roster::all() {
        let ties = if queue.fifo { "FIFO" } else { "not FIFO" };
        queues.push_row(&queue.name, [queue.family.title(), ties]);
    }
    let mut workloads = Table::new("Workloads", &["name", "group", "what it is"]);
    workloads.rows.extend(
        catalogue::with(traces::workloads())
            .into_iter()
            .map(|workload| {
                vec![
                    workload.name,
                    workload.group.title().into(),
                    workload.about.into(),
                ]
            }),
    );
    let parallel = [
        parallel_hold::WORKLOAD,
        Group::Parallel.title(),
        parallel_hold::ABOUT,
    ];
    workloads.rows.push(parallel.map(String::from).into());
    Ok(write!(std::io::stdout(), "{queues}\n{workloads}")?)
}
