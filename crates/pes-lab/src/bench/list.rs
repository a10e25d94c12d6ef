//! The names of the queues and the workloads.

use std::io::Write;

use anyhow::Result;

use super::catalogue::{self, Workload};
use crate::parallel_hold;
use crate::report::table::Table;
use crate::results::{Family, Group, Queue};

pub fn print(roster: &[Queue], others: Vec<Workload>) -> Result<()> {
    let mut queues = Table::new("Queues", &["name", "family", "ties"]);
    for queue in roster {
        let ties = if queue.fifo { "FIFO" } else { "not FIFO" };
        queues.push_row(&queue.name, [queue.family.title(), ties]);
    }
    let mut workloads = Table::new("Workloads", &["name", "group", "what it is"]);
    workloads
        .rows
        .extend(catalogue::with(others).into_iter().map(|workload| {
            vec![
                workload.name,
                workload.group.title().into(),
                workload.about.into(),
            ]
        }));
    let parallel = [
        parallel_hold::WORKLOAD,
        Group::Parallel.title(),
        parallel_hold::ABOUT,
    ];
    if roster.iter().any(|queue| queue.family == Family::Parallel) {
        workloads.rows.push(parallel.map(String::from).into());
    }
    Ok(write!(std::io::stdout(), "{queues}\n{workloads}")?)
}
