//! The tables about the queue in focus.

use super::Focus;
use super::focus::{Rival, by_topic, headline_cells};
use super::summary::{SPEEDUP_COLUMNS, failures, speedup_columns};
use super::table::Table;
use crate::race::Outcome;
use crate::race::peers::{RING_OF_LISTS, STD_HEAP};
use crate::results::topic::{HEADLINE_WORKLOAD, Topic, kind};
use crate::results::{Cell, Group, Results, Speedup};

pub fn tenths(figure: Option<f64>) -> String {
    figure
        .map(|figure| format!("{figure:.1}"))
        .unwrap_or_default()
}

pub fn times(ratio: Option<f64>) -> String {
    ratio
        .map(|ratio| format!("{ratio:.2}x"))
        .unwrap_or_default()
}

/// Who won each cell, and how the queue in focus did there.
pub fn each_cell(results: &Results, focus: &Focus) -> Table {
    let mut table = Table::new(
        "Each cell: ns per push and pop, and peak bytes per pending event",
        &[
            "workload",
            "at",
            "fastest",
            "ns",
            "best peer",
            "ns",
            "in focus",
            "ns",
            "speed",
            "bytes",
            "std-heap's",
        ],
    );
    // The whole models have a table of their own.
    for cell in results
        .cells
        .iter()
        .filter(|cell| cell.group != Group::WholeModels)
    {
        let mut row = vec![cell.series(), cell.setting()];
        for fastest in [cell.winner(), cell.best_peer()] {
            let (name, ns) = fastest.unzip();
            row.extend([name.unwrap_or_default().to_owned(), tenths(ns)]);
        }
        let queue = focus.queue_in(cell);
        let outcome = queue.and_then(|queue| cell.outcome(queue));
        row.extend([
            queue.unwrap_or_default().to_owned(),
            outcome.map(Outcome::to_string).unwrap_or_default(),
            times(
                focus
                    .speedup([cell], Cell::best_peer)
                    .map(|own| own.weakest),
            ),
            tenths(queue.and_then(|queue| cell.bytes(queue))),
            tenths(cell.bytes(STD_HEAP)),
        ]);
        table.rows.push(row);
    }
    table
}

/// Its memory against std's heap's, by size.
pub fn memory(results: &Results, focus: &Focus) -> Table {
    let header = ["events", &focus.plain, STD_HEAP, "ratio"];
    let mut table = Table::new("Peak bytes per event in an exponential hold", &header);
    let is_hold = |cell: &&Cell| [HEADLINE_WORKLOAD, "small/hold"].contains(&&*cell.workload);
    let mut cells: Vec<_> = results.cells.iter().filter(is_hold).collect();
    cells.sort_by_key(|cell| cell.size);
    cells.dedup_by_key(|cell| cell.size);
    for cell in cells {
        if let Some(own) = cell.bytes(&focus.plain) {
            let heap = cell.bytes(STD_HEAP);
            let ratio = times(heap.map(|heap| own / heap));
            table.push_row(&cell.setting(), [tenths(Some(own)), tenths(heap), ratio]);
        }
    }
    table
}

const BEST_PEER: (&str, Rival) = ("best peer", Cell::best_peer);
const HEAP: (&str, Rival) = (STD_HEAP, Cell::std_heap);
const RING: (&str, Rival) = (RING_OF_LISTS, |cell| {
    cell.fastest(|queue| queue.name == RING_OF_LISTS)
});

/// Its mean and weakest speed on each topic, and last over those of the headline.
pub fn means(results: &Results, focus: &Focus) -> Table {
    let mut table = Table::new(
        format!("{}: speed by workload", focus.title),
        &[&["workloads", "queue", "against"], SPEEDUP_COLUMNS].concat(),
    );
    let topics = by_topic(results);
    for (&topic, cells) in &topics {
        let rival = if topic == Topic::Hostile {
            HEAP
        } else {
            BEST_PEER
        };
        table.rows.extend(row(focus, topic.title(), cells, rival));
        table.rows.extend(parts(focus, topic, cells));
    }
    for (topic, form) in &focus.other_forms {
        let cells = topics.get(topic).map_or(&[][..], Vec::as_slice);
        let row = row(&Focus::on(form), topic.title(), cells, BEST_PEER);
        // It may have stood in for a type that did not run.
        let row = row.filter(|row| !table.rows.contains(row));
        table.rows.extend(row);
    }
    table.rows.extend(next_best(results, focus));
    if topics.keys().filter(|topic| topic.is_in_headline()).count() > 1 {
        let cells: Vec<_> = headline_cells(results).collect();
        table
            .rows
            .extend(row(focus, "all of the headline", &cells, BEST_PEER));
    }
    table
}

/// The rows that follow a topic's own, about some of its cells or another rival.
fn parts(focus: &Focus, topic: Topic, cells: &[&Cell]) -> Vec<Vec<String>> {
    let part = |label: &str, wanted: &str, rival| {
        let is_wanted = |cell: &&Cell| [&cell.workload, kind(&cell.workload)].contains(&wanted);
        let own: Vec<_> = cells.iter().copied().filter(is_wanted).collect();
        row(focus, &format!("- {label}"), &own, rival)
    };
    let rows = match topic {
        Topic::Core
            if cells
                .iter()
                .any(|cell| kind(&cell.workload) != kind(&cells[0].workload)) =>
        {
            vec![
                part("hold", "hold", BEST_PEER),
                part("Up/Down", "up-down", BEST_PEER),
                part("traces without cancels", "trace", BEST_PEER),
            ]
        }
        Topic::FewTicks => vec![row(focus, "- those that fit a ring", cells, RING)],
        Topic::WideRanks => (cells.chunk_by(|a, b| a.workload == b.workload))
            .map(|own| part(&own[0].workload, &own[0].workload, HEAP))
            .collect(),
        _ => Vec::new(),
    };
    rows.into_iter().flatten().collect()
}

fn row(
    focus: &Focus,
    label: &str,
    cells: &[&Cell],
    (against, rival): (&str, Rival),
) -> Option<Vec<String>> {
    let cells = || cells.iter().copied();
    let speedup = focus.speedup(cells(), rival)?;
    let queue = focus.queue_in(speedup.weakest_cell)?;
    let is_alone = cells()
        .filter_map(|cell| focus.queue_in(cell))
        .all(|own| own == queue);
    let queue = if is_alone { queue } else { "each cell's type" };
    let names = [label, queue, against].map(String::from);
    Some(
        [
            &names[..],
            &speedup_columns(&speedup, focus.failures(cells())),
        ]
        .concat(),
    )
}

/// Against the fastest queue of another family that is not a peer.
fn next_best(results: &Results, focus: &Focus) -> Option<Vec<String>> {
    const FROM: usize = 100;
    let family = results
        .queues()
        .into_iter()
        .find(|queue| queue.name == focus.plain)?
        .family;
    let counts = |cell: &&Cell| Topic::of(cell) == Topic::Core && cell.size >= FROM;
    let cells = || results.cells.iter().filter(counts);
    let speedup = Speedup::of(&focus.plain, cells(), |cell| {
        cell.fastest(|queue| queue.family != family && !queue.family.is_yardstick())
    })?;
    let names = [
        format!("hold, Up/Down and traces, from {FROM} events"),
        focus.plain.clone(),
        "the next best".to_owned(),
    ];
    Some(
        [
            &names[..],
            &speedup_columns(&speedup, failures(cells(), &focus.plain)),
        ]
        .concat(),
    )
}
