use std::collections::BTreeMap;

use super::*;
use crate::race::{Measurement, Outcome};
use crate::results::topic::Topic;
use crate::results::{Cell, Entry, Family, Group, Queue};

const WHEEL: &str = "RadixWheel";

fn files_of(results: &Results) -> BTreeMap<String, String> {
    let files = files(results, &Focus::on(WHEEL)).unwrap();
    let count = files.len();
    let files = BTreeMap::from_iter(files);
    assert_eq!(files.len(), count, "two files share a name");
    files
}

#[test]
fn the_page_holds_every_chart_and_needs_no_other_file() {
    let mut files = files_of(&Results::sample());
    let page = files.remove(REPORT).unwrap();
    for name in ["summary", "heat-map", "time-hold-exponential", "memory"] {
        assert!(files.contains_key(&format!("{name}.svg")), "{name}");
    }
    assert!(files.keys().any(|name| name.starts_with("latency-")));
    assert!(
        files
            .values()
            .all(|svg| page.contains(svg) && !svg.contains("NaN"))
    );
    assert!(!page.contains("src=") && !page.contains("<link"));
    assert_eq!(
        page.matches("href=").count(),
        page.matches("href=\"#").count()
    );
}

#[test]
fn names_stay_text() {
    let mut results = Results::sample();
    let name = "<b>&\"x.csv\u{1}/../";
    results.conditions.cpu = name.to_owned();
    for (index, cell) in results.cells.iter_mut().enumerate() {
        // Distinct names that all make the same file name.
        cell.workload = format!("{name}{}", "=".repeat(index / 2));
        cell.entries[0].queue.name = name.to_owned();
    }
    for (file, content) in files_of(&results) {
        assert!(!file.contains(['<', '"', '&', '/', '=']), "{file}");
        assert!(content.contains("&lt;b&gt;&amp;&quot;x.csv"), "{file}");
        assert!(
            !content.contains("<b>") && !content.contains("&\""),
            "{file}"
        );
        assert!(file == REPORT || !content.contains('\u{1}'), "{file}");
    }
}

#[test]
fn a_run_in_which_nothing_finished_still_has_a_report() {
    let mut results = Results::sample();
    let entries = results.cells.iter_mut().flat_map(|cell| &mut cell.entries);
    entries.for_each(|entry| entry.outcome = Outcome::OverBudget);
    assert!(files_of(&results)["time-hold-exponential.svg"].contains("over budget"));
}

#[test]
fn a_queue_that_failed_somewhere_ranks_behind_those_that_did_not() {
    let mut results = Results::sample();
    let wheel_leads = |results: &Results| {
        let standings = summary::standings(results, summary::ranking_cells(results).1);
        let place = |name| {
            standings
                .iter()
                .position(|(queue, _)| queue.name == name)
                .unwrap()
        };
        place(WHEEL) < place("std-heap")
    };
    assert!(wheel_leads(&results));
    results.cells[0].entries[0].outcome = Outcome::OverBudget;
    assert!(!wheel_leads(&results));
}

fn cell(workload: &str, group: Group, times: &[(&str, f64)]) -> Cell {
    let entry = |&(name, ns): &(&str, f64)| Entry {
        queue: Queue::fifo(
            name,
            if name.contains('-') {
                Family::Peer
            } else {
                Family::Wheel
            },
        ),
        outcome: Outcome::Measured(Measurement {
            ns: vec![ns],
            ..Measurement::default()
        }),
    };
    Cell {
        workload: workload.to_owned(),
        group,
        size: 9,
        threads: 1,
        entries: times.iter().map(entry).collect(),
    }
}

/// In the headline's cells the right types are 8, 2 and 4 times the best peer.
fn mixed_run() -> (Results, Focus) {
    let cells = vec![
        cell(
            "up-down",
            Group::Core,
            &[("Plain", 1.0), ("std-heap", 9.0), ("dary-heap", 8.0)],
        ),
        cell(
            "trace/x",
            Group::Core,
            &[("Plain", 1.0), ("Handles", 5.0), ("timer-queue", 10.0)],
        ),
        cell(
            "hostile/x",
            Group::Hostile,
            &[("Plain", 10.0), ("std-heap", 5.0), ("dary-heap", 1.0)],
        ),
        cell(
            "ranked/x",
            Group::WideKeys,
            &[("Ranked", 1.0), ("std-heap", 4.0)],
        ),
    ];
    let specialists = vec![
        (Topic::Timers, "Handles".into()),
        (Topic::WideRanks, "Ranked".into()),
    ];
    (
        Results {
            cells,
            ..Results::default()
        },
        Focus {
            specialists,
            ..Focus::on("Plain")
        },
    )
}

#[test]
fn the_headline_takes_each_cells_type_and_the_picture_agrees() {
    let (results, focus) = mixed_run();
    let headline = "Plain is 4.00 times as fast as the best peer of each cell, as a geometric mean \
                    over 3 cells. The weakest is trace/x at 9, with 2.00.";
    assert!(text(&results, &focus, false).ends_with(headline));
    let files = BTreeMap::from_iter(files(&results, &focus).unwrap());
    assert!(files[REPORT].contains(headline));
    let (_, first_bar) = files["summary.svg"].split_once("all cells (3)").unwrap();
    assert!(first_bar.split('\u{d7}').next().unwrap().ends_with("4.00"));

    let means = focus_tables::means(&results, &focus);
    let hostile = means
        .rows
        .iter()
        .find(|row| row[0] == "hostile patterns")
        .unwrap();
    assert_eq!(hostile[2..4], ["std-heap", "0.50x"]);
}

#[test]
fn the_headline_owns_up_to_a_cell_that_was_not_finished() {
    let (mut results, focus) = mixed_run();
    results.cells[1].entries[1].outcome = Outcome::OverBudget;
    let headline = focus.headline(&results).unwrap();
    assert!(
        headline.contains("over 2 cells") && headline.ends_with("leaves out: 1."),
        "{headline}"
    );
}

#[test]
fn the_ranking_leaves_out_a_cell_that_some_sat_out() {
    let (mut results, _) = mixed_run();
    (results.cells[1].workload, results.cells[1].size) = ("hold/camel".to_owned(), 1_000_000);
    results.cells[1].entries[2].queue.name = "std-heap".to_owned();
    assert_eq!(summary::ranking_cells(&results).1.count(), 2);
    results.cells[1].entries.pop();
    assert_eq!(summary::ranking_cells(&results).1.count(), 1);
}

#[test]
fn a_summary_has_no_table_of_one_row() {
    let (mut results, focus) = mixed_run();
    results.cells.truncate(1);
    let text = text(&results, &focus, false);
    assert!(
        text.starts_with("Ranking") && text.matches("\n\n").count() == 1,
        "{text}"
    );
}

#[test]
fn a_run_that_cannot_be_trusted_says_so_even_when_drawn_again() {
    let (mut results, focus) = mixed_run();
    assert!(!text(&results, &focus, false).contains("Warning"));
    results.conditions.busy_cells = 2;
    results.cells[0].entries[2].outcome = Outcome::Measured(Measurement {
        ns: vec![8.0, 20.0],
        ..Measurement::default()
    });
    let mut csv = Vec::new();
    results.write_csv(&mut csv).unwrap();
    let read = Results::read_csv(&csv[..]).unwrap();
    assert_eq!(read, results);
    let page = files(&read, &focus).unwrap().pop().unwrap().1;
    for shown in [page, text(&read, &focus, false)] {
        assert!(shown.contains("in 2 of 4 cells the race did not have a core"));
        assert!(shown.contains("in 1 of 4 cells the rounds disagree widely: up-down at 9."));
    }
}

#[test]
fn the_traces_the_branching_hold_and_the_rings_cells_get_rows_of_their_own() {
    let against = |peer, ns| [(WHEEL, 1.0), (peer, ns), ("dary-heap", 8.0)];
    let cells = vec![
        cell("hold/camel", Group::Core, &against("std-heap", 4.0)),
        cell("trace/x", Group::Core, &against("std-heap", 1.0)),
        cell("branching-hold", Group::Models, &against("std-heap", 3.0)),
        cell("clocked/period", Group::Models, &against("std-heap", 5.0)),
        cell(
            "clocked/gates",
            Group::Models,
            &against("ring-of-lists", 2.0),
        ),
        cell("clocked/far", Group::Models, &against("std-heap", 9.0)),
    ];
    let results = Results {
        cells,
        ..Results::default()
    };
    let rows = focus_tables::means(&results, &Focus::on(WHEEL)).rows;
    let rows = rows.iter().map(|row| format!("{}: {}", row[0], row[3]));
    let expected = [
        "hold, Up/Down and traces without cancels: 2.00x",
        "- hold: 4.00x",
        "- traces without cancels: 1.00x",
        "branching hold: 3.00x",
        "small, short-lived and periodic queues: 5.00x",
        "delays of a few whole ticks: 4.00x",
        "- those that fit a ring: 2.00x",
    ];
    assert_eq!(Vec::from_iter(rows.take(7)), expected);
}

#[test]
fn the_whole_models_stand_beside_the_headline() {
    let (mut results, mut focus) = mixed_run();
    let headline = focus.headline(&results);
    focus
        .specialists
        .push((Topic::WholeModels, "Plain+preview".into()));
    for (model, own) in [("whole/a", 1.0), ("whole/b", 4.0)] {
        let times = [
            ("Plain+preview", own),
            ("Plain", 4.0),
            ("indexed-heap", 6.0),
            ("std-heap", 20.0),
        ];
        results.cells.push(cell(model, Group::WholeModels, &times));
    }
    assert_eq!(focus.headline(&results), headline);
    let rows = whole_models::table(&results, &focus).rows;
    assert_eq!(
        rows[0].join(" "),
        "whole/a 9 Plain+preview 1.0 4.0 4.00x indexed-heap 6.0 6.00x 20.0 20.00x"
    );
    assert_eq!(
        rows[2].join("|"),
        "geometric mean|9||||2.00x|||3.00x||10.00x"
    );
    let files = BTreeMap::from_iter(files(&results, &focus).unwrap());
    let (_, bar) = files["summary.svg"].split_once("9 entities").unwrap();
    assert!(bar.split('\u{d7}').next().unwrap().ends_with("3.00"));
}
