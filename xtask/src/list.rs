//! `cargo xtask list`.

use anyhow::Result;

use crate::bench::catalogue;
use crate::race::contenders;
use crate::report::table::Table;

pub fn run() -> Result<()> {
    let mut queues = Table::new("Queues", &["name", "family", "ties"]);
    queues
        .rows
        .extend(contenders::all().into_iter().map(|queue| {
            let ties = if queue.is_fifo() { "FIFO" } else { "not FIFO" };
            vec![queue.name, queue.family.title().into(), ties.into()]
        }));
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
    print!("{queues}\n{workloads}");
    Ok(())
}
