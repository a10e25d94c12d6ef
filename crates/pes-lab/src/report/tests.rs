use std::collections::BTreeMap;

use super::*;
use crate::race::{Outcome, contenders};

fn files_of(results: &Results) -> BTreeMap<String, String> {
    let files = files(results).unwrap();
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
        place(contenders::WHEEL) < place(contenders::STD_HEAP)
    };
    assert!(wheel_leads(&results));
    results.cells[0].entries[0].outcome = Outcome::OverBudget;
    assert!(!wheel_leads(&results));
}
