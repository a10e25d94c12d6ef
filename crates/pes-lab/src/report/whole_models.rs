//! The table of the whole models, which stand beside the headline.

use std::collections::BTreeMap;

use super::Focus;
use super::focus_tables::{tenths, times};
use super::table::Table;
use crate::race::WITH_PREVIEW;
use crate::race::peers::STD_HEAP;
use crate::results::{Cell, Group, Results, Speedup};

/// The cells of each number of entities.
pub fn by_size(results: &Results) -> BTreeMap<usize, Vec<&Cell>> {
    let mut sizes = BTreeMap::<_, Vec<_>>::new();
    for cell in results
        .cells
        .iter()
        .filter(|cell| cell.group == Group::WholeModels)
    {
        sizes.entry(cell.size).or_default().push(cell);
    }
    sizes
}

/// The times of the queue in focus without `preview`, of the best peer and of std's heap.
fn rivals(cell: &Cell, focus: &Focus) -> [Option<f64>; 3] {
    let plain = focus
        .queue_in(cell)
        .and_then(|own| own.strip_suffix(WITH_PREVIEW));
    [
        plain.and_then(|plain| cell.ns(plain)),
        cell.best_peer().map(|(_, ns)| ns),
        cell.ns(STD_HEAP),
    ]
}

/// A row for each cell, and after those of one size their geometric mean.
pub fn table(results: &Results, focus: &Focus) -> Table {
    let mut table = Table::new(
        "Whole models: ns per event, handlers included. Each speed is that of the queue in focus",
        &[
            "model",
            "entities",
            "in focus",
            "ns",
            "without preview",
            "speed",
            "best peer",
            "ns",
            "speed",
            STD_HEAP,
            "speed",
        ],
    );
    for cells in by_size(results).values() {
        let speeds = |cells: &[&Cell]| {
            [0, 1, 2].map(|rival| {
                let speed = |cell: &Cell| {
                    Some(rivals(cell, focus)[rival]? / cell.ns(focus.queue_in(cell)?)?)
                };
                times(Speedup::over(cells.iter().copied(), speed).map(|own| own.geometric_mean))
            })
        };
        for cell in cells {
            let Some(queue) = focus.queue_in(cell) else {
                continue;
            };
            let own = cell
                .outcome(queue)
                .map(ToString::to_string)
                .unwrap_or_default();
            let best = cell.best_peer().map_or("", |(name, _)| name);
            let [plain, peer, heap] = rivals(cell, focus).map(tenths);
            let [on_plain, on_peer, on_heap] = speeds(&[cell]);
            let row = [
                &cell.setting(),
                queue,
                &own,
                &plain,
                &on_plain,
                best,
                &peer,
                &on_peer,
                &heap,
                &on_heap,
            ];
            table.push_row(&cell.workload, row);
        }
        if cells.iter().filter_map(|cell| focus.queue_in(cell)).count() > 1 {
            let [on_plain, on_peer, on_heap] = speeds(cells);
            let row = [
                &cells[0].setting(),
                "",
                "",
                "",
                &on_plain,
                "",
                "",
                &on_peer,
                "",
                &on_heap,
            ];
            table.push_row("geometric mean", row);
        }
    }
    table
}
