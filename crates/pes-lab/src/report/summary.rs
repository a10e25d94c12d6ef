//! The tables that sum up a run.

use super::table::Table;
use crate::race::contenders::{CANCELLABLE_WHEEL, PORTABLE_WHEEL, WHEEL};
use crate::race::{Family, Outcome};
use crate::results::{Cell, Group, Queue, Results, Speedup};

/// The workload that the literature quotes.
pub const HEADLINE_WORKLOAD: &str = "hold/exponential";

/// The tables that cover the whole run.
pub fn overall(results: &Results) -> Vec<Table> {
    let mut tables = vec![
        ranking(results),
        wheel_by_group(results),
        wheel_at_scale(results),
    ];
    tables.retain(|table| !table.rows.is_empty());
    tables
}

/// Every queue's time at each size of one workload, fastest first.
pub fn details(cells: &[Cell], queues: &[&Queue]) -> Table {
    let mut title = format!("{}: ns per push and pop", cells[0].series());
    if cells.iter().any(|cell| cell.std_heap().is_some()) {
        title += " (speed against std-heap)";
    }
    let mut table = Table::new(title, &["queue"]);
    table.header.extend(cells.iter().map(Cell::setting));
    table.header.push("bytes per event".to_owned());

    let ran = |queue: &Queue| {
        let mut outcomes = cells.iter().filter_map(|cell| cell.outcome(&queue.name));
        outcomes.any(|outcome| *outcome != Outcome::Unsupported || queue.family == Family::Peer)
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
        let bytes = cells.last().and_then(|cell| bytes(cell, &queue.name));
        let mut row = vec![queue.label()];
        row.extend(cells.iter().map(time));
        row.push(bytes.map(|bytes| format!("{bytes:.1}")).unwrap_or_default());
        table.rows.push(row);
    }
    table
}

fn bytes(cell: &Cell, queue: &str) -> Option<f64> {
    cell.measurement(queue)?.peak_bytes_per_event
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

fn failures<'c>(cells: impl Iterator<Item = &'c Cell>, queue: &str) -> usize {
    let outcomes = cells.filter_map(|cell| cell.outcome(queue));
    outcomes.filter(|outcome| outcome.is_failure()).count()
}

/// The cells that queues are ranked on, and what to call them: the first group that was run.
pub fn ranking_cells(results: &Results) -> (&'static str, impl Iterator<Item = &Cell> + Clone) {
    let group = results
        .cells
        .iter()
        .map(|cell| cell.group)
        .min()
        .unwrap_or(Group::Core);
    (
        group.title(),
        results.cells.iter().filter(move |cell| cell.group == group),
    )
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

fn ranking(results: &Results) -> Table {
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

const SPEEDUP_COLUMNS: &[&str] = &["geometric mean", "cells", "not finished", "weakest", "in"];

fn speedup_columns(speedup: &Speedup, failures: usize) -> [String; 5] {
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

/// Who won each cell, and how the wheel did there.
pub fn winners(results: &Results) -> Table {
    let mut table = Table::new(
        "Each cell: ns per push and pop",
        &[
            "workload",
            "at",
            "fastest",
            "ns",
            "best peer",
            "ns",
            WHEEL,
            "against the peer",
        ],
    );
    for cell in &results.cells {
        let mut row = vec![cell.series(), cell.setting()];
        for fastest in [cell.winner(), cell.best_peer()] {
            let texts = fastest.map(|(name, ns)| [name.to_owned(), format!("{ns:.1}")]);
            row.extend(texts.unwrap_or_default());
        }
        row.push(
            cell.outcome(WHEEL)
                .map(Outcome::to_string)
                .unwrap_or_default(),
        );
        let speedup = Speedup::of(WHEEL, [cell], Cell::best_peer);
        row.push(
            speedup
                .map(|speedup| format!("{:.2}x", speedup.weakest))
                .unwrap_or_default(),
        );
        table.rows.push(row);
    }
    table
}

type Rival = (&'static str, fn(&Cell) -> Option<(&str, f64)>);
const BEST_PEER: Rival = ("best peer", Cell::best_peer);
const STD_HEAP: Rival = ("std-heap", Cell::std_heap);
const OUR_NEXT_BEST: Rival = ("our next best", |cell| {
    cell.fastest(|queue| queue.family != Family::Wheel && !queue.family.is_yardstick())
});

/// A queue, a group, the smallest size that counts, and whom to compare with.
const COMPARISONS: [(&str, Group, usize, Rival); 12] = [
    (WHEEL, Group::Core, 0, BEST_PEER),
    (WHEEL, Group::Core, 100, OUR_NEXT_BEST),
    (WHEEL, Group::Models, 0, BEST_PEER),
    (WHEEL, Group::Hostile, 0, STD_HEAP),
    (WHEEL, Group::WideKeys, 1000, BEST_PEER),
    (WHEEL, Group::LargeEvents, 0, BEST_PEER),
    (WHEEL, Group::Timers, 0, BEST_PEER),
    (WHEEL, Group::Custom, 0, BEST_PEER),
    (PORTABLE_WHEEL, Group::Core, 1000, BEST_PEER),
    (CANCELLABLE_WHEEL, Group::Core, 0, BEST_PEER),
    (CANCELLABLE_WHEEL, Group::LargeEvents, 0, BEST_PEER),
    (CANCELLABLE_WHEEL, Group::Timers, 0, BEST_PEER),
];

fn wheel_by_group(results: &Results) -> Table {
    let mut table = Table::new(
        "The radix wheel's speed, by group",
        &[&["queue", "workloads", "against"], SPEEDUP_COLUMNS].concat(),
    );
    for (queue, group, from, (against, rival)) in COMPARISONS {
        let cells = results
            .cells
            .iter()
            .filter(|cell| cell.group == group && cell.size >= from);
        let Some(speedup) = Speedup::of(queue, cells.clone(), rival) else {
            continue;
        };
        let sizes = if from > 0 {
            format!(", from {from}")
        } else {
            String::new()
        };
        let mut row = vec![
            queue.to_owned(),
            format!("{}{sizes}", group.title()),
            against.to_owned(),
        ];
        row.extend(speedup_columns(&speedup, failures(cells, queue)));
        table.rows.push(row);
    }
    table
}

/// How the wheel's memory and time grow.
fn wheel_at_scale(results: &Results) -> Table {
    let mut table = Table::new(
        "The radix wheel at scale",
        &["queue", "cell", "figure", "of"],
    );
    let mut add = |queue: &str, cell: &Cell, figure: Option<f64>, unit: &str| {
        let row = |figure| {
            vec![
                queue.into(),
                cell.label(),
                format!("{figure:.2}"),
                unit.into(),
            ]
        };
        table.rows.extend(figure.map(row));
    };
    let headline = || {
        results
            .cells
            .iter()
            .filter(|cell| cell.workload == HEADLINE_WORKLOAD)
    };
    let base = headline()
        .find(|cell| cell.size == 100_000)
        .and_then(|cell| cell.ns(WHEEL));
    for cell in headline().filter(|cell| cell.size >= 1_000_000) {
        add(WHEEL, cell, bytes(cell, WHEEL), "peak bytes per event");
        let growth = cell.ns(WHEEL).zip(base).map(|(ns, base)| ns / base);
        add(WHEEL, cell, growth, "times its cost at 100,000");
    }
    for cell in results
        .cells
        .iter()
        .filter(|cell| cell.group == Group::Timers)
    {
        add(
            CANCELLABLE_WHEEL,
            cell,
            bytes(cell, CANCELLABLE_WHEEL),
            "peak bytes per live event",
        );
    }
    table
}
