//! Reasons not to trust a run.

use super::Focus;
use crate::race::median;
use crate::results::{Cell, Group, Results};

/// Most rounds must be within this factor of the median.
const AGREEMENT: f64 = 1.5;
/// And all within this factor of each other.
const WIDEST_SPREAD: f64 = 3.0;
const CELLS_NAMED: usize = 3;

pub fn of(results: &Results, focus: &Focus) -> Vec<String> {
    let mut warnings = Vec::new();
    let total = results.cells.len();
    if results.conditions.flags.starts_with("debug") {
        warnings.push(
            "this is a debug build, whose times mean nothing. Run with --release.".to_owned(),
        );
    }
    let busy = results.conditions.busy_cells;
    if busy > 0 {
        warnings.push(format!(
            "in {busy} of {total} cells the race did not have a core to itself, so their ratios may be far off. \
             Run again on an idle machine."
        ));
    }
    let unsteady = results.cells.iter().filter(|cell| is_unsteady(cell, focus));
    let mut labels: Vec<_> = unsteady.map(Cell::label).collect();
    let count = labels.len();
    if count > CELLS_NAMED {
        labels.splice(CELLS_NAMED.., ["and others".to_owned()]);
    }
    if count > 0 {
        warnings.push(format!(
            "in {count} of {total} cells the rounds disagree widely: {}. Run those again, with more --rounds.",
            labels.join("; ")
        ));
    }
    warnings
        .iter()
        .map(|text| format!("Warning: {text}"))
        .collect()
}

/// Looks at the queues whose times the summary quotes. Threads that contend vary by nature.
fn is_unsteady(cell: &Cell, focus: &Focus) -> bool {
    let leaders = [cell.winner(), cell.best_peer()].into_iter().flatten();
    let quoted = leaders.map(|(name, _)| name).chain(focus.queue_in(cell));
    let mut measurements = quoted.filter_map(|queue| cell.measurement(queue));
    cell.group != Group::Parallel && measurements.any(|measured| disagree(&measured.ns))
}

fn disagree(rounds: &[f64]) -> bool {
    let near = |centre: f64, factor: f64| {
        let range = centre / factor..=centre * factor;
        rounds.iter().filter(|round| range.contains(round)).count()
    };
    let fastest = rounds.iter().copied().fold(f64::INFINITY, f64::min);
    2 * near(median(rounds), AGREEMENT) <= rounds.len()
        || near(fastest, WIDEST_SPREAD) < rounds.len()
}

#[cfg(test)]
mod tests {
    use super::disagree;

    #[test]
    fn one_slow_round_in_three_is_tolerated_unless_it_is_far_off() {
        for steady in [&[9.0][..], &[10.0, 14.0], &[10.0, 25.0, 11.0]] {
            assert!(!disagree(steady), "{steady:?}");
        }
        for unsteady in [&[10.0, 16.0][..], &[10.0, 16.0, 25.0], &[10.0, 11.0, 31.0]] {
            assert!(disagree(unsteady), "{unsteady:?}");
        }
    }
}
