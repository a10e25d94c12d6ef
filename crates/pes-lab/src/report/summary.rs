//! The tables that compare all queues.

use super::table::Table;
use crate::race::peers::CANCELLING;
use crate::race::{Family, Outcome};
use crate::results::topic::{Topic, is_narrow};
use crate::results::{Cell, Queue, Results, Speedup};

/// Every queue's time at each size of one workload, fastest first.
pub fn details(cells: &[Cell], queues: &[&Queue]) -> Table {
    let mut title = format!("{}: ns per {}", cells[0].series(), cells[0].unit());
    if cells.iter().any(|cell| cell.std_heap().is_some()) {
        title += " (speed against std-heap)";
    }
    let mut table = Table::new(title, &["queue"]);
    table.header.extend(cells.iter().map(Cell::setting));
    let last = &cells[cells.len() - 1];
    let is_weighed = queues.iter().any(|queue| last.bytes(&queue.name).is_some());
    table
        .header
        .extend(is_weighed.then(|| "bytes per event".to_owned()));

    let has_handles = Topic::of(&cells[0]) == Topic::Timers;
    let ran = |queue: &Queue| {
        let mut outcomes = cells.iter().filter_map(|cell| cell.outcome(&queue.name));
        // A peer for this kind of workload is listed even if it could not run.
        let is_expected =
            queue.family == Family::Peer && CANCELLING.contains(&&*queue.name) == has_handles;
        outcomes.any(|outcome| *outcome != Outcome::Unsupported || is_expected)
    };
    for (queue, _) in ranked(cells.iter(), queues)
        .into_iter()
        .filter(|(queue, _)| ran(queue))
    {
        let time = |cell: &Cell| match (cell.ns(&queue.name), cell.std_heap()) {
            (Some(ns), Some((_, std))) => format!("{ns:.1} ({:.2}x)", std / ns),
            _ => cell
                .outcome(&queue.name)
                .map(Outcome::to_string)
                .unwrap_or_default(),
        };
        let bytes = last.bytes(&queue.name);
        let mut row = vec![queue.label()];
        row.extend(cells.iter().map(time));
        row.extend(
            is_weighed.then(|| bytes.map(|bytes| format!("{bytes:.1}")).unwrap_or_default()),
        );
        table.rows.push(row);
    }
    table
}

/// The best peer, or in a cell without peers the winner.
fn yardstick(cell: &Cell) -> Option<(&str, f64)> {
    cell.best_peer().or(cell.winner())
}

pub fn yardstick_name<'c>(mut cells: impl Iterator<Item = &'c Cell>) -> &'static str {
    match cells.any(|cell| cell.best_peer().is_some()) {
        true => "best peer",
        false => "fastest queue",
    }
}

/// `queues` from fastest to slowest over `cells`. One that failed in more cells comes later
/// whatever its speed, since its mean leaves out its worst cases.
pub fn ranked<'q, 'c>(
    cells: impl Iterator<Item = &'c Cell> + Clone,
    queues: &[&'q Queue],
) -> Vec<(&'q Queue, Option<Speedup<'c>>)> {
    let speedup = |queue: &Queue| Speedup::of(&queue.name, cells.clone(), yardstick);
    let mut ranked: Vec<_> = queues
        .iter()
        .map(|&queue| (queue, speedup(queue)))
        .collect();
    ranked.sort_by_cached_key(|(queue, speedup)| {
        let mean = speedup
            .as_ref()
            .map_or(0.0, |speedup| speedup.geometric_mean);
        // The bits of positive floats are in order.
        (
            speedup.is_none(),
            failures(cells.clone(), &queue.name),
            !mean.to_bits(),
        )
    });
    ranked
}

pub fn failures<'c>(cells: impl Iterator<Item = &'c Cell>, queue: &str) -> usize {
    let outcomes = cells.filter_map(|cell| cell.outcome(queue));
    outcomes.filter(|outcome| outcome.is_failure()).count()
}

/// The cells that queues are ranked on, and what to call them: those of the first topic that was
/// run, without the ones that some queues sat out.
pub fn ranking_cells(results: &Results) -> (&'static str, impl Iterator<Item = &Cell> + Clone) {
    let topic = results
        .cells
        .iter()
        .map(Topic::of)
        .min()
        .unwrap_or(Topic::Core);
    let cells = results
        .cells
        .iter()
        .filter(move |cell| Topic::of(cell) == topic);
    let everyone = cells.clone().map(|cell| cell.entries.len()).max();
    let is_open = move |cell: &&Cell| {
        Some(cell.entries.len()) == everyone || !is_narrow(&cell.workload, cell.size)
    };
    (topic.title(), cells.filter(is_open))
}

/// The queues that a ranking over `cells` can compare: it leaves out those made for a few of them.
pub fn standings<'a>(
    results: &'a Results,
    cells: impl Iterator<Item = &'a Cell> + Clone,
) -> Vec<(&'a Queue, Speedup<'a>)> {
    let total = cells.clone().count();
    let comparable = |(queue, speedup): (&'a Queue, Option<Speedup<'a>>)| {
        let speedup = speedup?;
        (2 * (speedup.cells + failures(cells.clone(), &queue.name)) > total)
            .then_some((queue, speedup))
    };
    ranked(cells.clone(), &results.queues())
        .into_iter()
        .filter_map(comparable)
        .collect()
}

pub fn ranking(results: &Results) -> Table {
    let (group, cells) = ranking_cells(results);
    let against = yardstick_name(cells.clone());
    let title = format!("Ranking on {group}: speed against the {against} of each cell");
    let mut table = Table::new(title, &[&["", "queue"], SPEEDUP_COLUMNS].concat());
    let mut place = 0;
    for (queue, speedup) in standings(results, cells.clone()) {
        let is_floor = queue.family == Family::Floor;
        place += usize::from(!is_floor);
        let place = if is_floor {
            "floor".to_owned()
        } else {
            place.to_string()
        };
        let mut row = vec![place, queue.label()];
        row.extend(speedup_columns(
            &speedup,
            failures(cells.clone(), &queue.name),
        ));
        table.rows.push(row);
    }
    table
}

pub const SPEEDUP_COLUMNS: &[&str] = &["geometric mean", "cells", "not finished", "weakest", "in"];

pub fn speedup_columns(speedup: &Speedup, failures: usize) -> [String; 5] {
    [
        format!("{:.2}x", speedup.geometric_mean),
        speedup.cells.to_string(),
        failures.to_string(),
        match speedup.weakest {
            weakest @ ..0.01 => format!("{weakest:.4}x"),
            weakest => format!("{weakest:.2}x"),
        },
        speedup.weakest_cell.label(),
    ]
}
