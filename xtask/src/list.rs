//! `cargo xtask list`.

use std::io::Write;

use anyhow::Result;

use crate::bench::catalogue;
use crate::parallel_hold;
use crate::race::contenders;
use crate::report::table::Table;
use crate::results::Group;

pub fn run() -> Result<()> {
    let mut queues = Table::new("Queues", &["name", "family", "ties"]);
    queues
        .rows
        .extend(contenders::all().into_iter().map(|queue| {
            let ties = if queue.is_fifo() { "FIFO" } else { "not FIFO" };
            vec![queue.name, queue.family.title().into(), ties.into()]
        }));
    for parallel_hold::Racer { queue, .. } in parallel_hold::racers() {
        queues
            .rows
            .push(vec![queue.name, queue.family.title().into(), "FIFO".into()]);
    }
    let mut workloads = Table::new("Workloads", &["name", "group", "what it is"]);
    workloads
        .rows
        .extend(catalogue::all().into_iter().map(|workload| {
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
    workloads.rows.push(parallel.map(String::from).into());
    Ok(write!(std::io::stdout(), "{queues}\n{workloads}")?)
}
