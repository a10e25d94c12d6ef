use super::*;

/// Written by the first release. Every later one must read it.
const SAMPLE: &str = include_str!("../../../../xtask/samples/results-1.0.csv");

impl Results {
    pub fn sample() -> Self {
        Self::read_csv(SAMPLE.as_bytes()).unwrap()
    }
}

fn written(results: &Results) -> String {
    let mut csv = Vec::new();
    results.write_csv(&mut csv).unwrap();
    String::from_utf8(csv).unwrap()
}

#[test]
fn the_sample_is_read_in_full() {
    assert_eq!(written(&Results::sample()), SAMPLE.replace('\r', ""));
}

#[test]
fn rows_may_be_reordered_and_columns_added() {
    let mut lines: Vec<_> = SAMPLE
        .lines()
        .map(|line| format!("note,{line}\r\n"))
        .collect();
    lines[1..].sort_by_key(|line| line.len());
    let read = Results::read_csv(format!("\u{feff}{}", lines.concat()).as_bytes()).unwrap();
    let sample = Results::sample();
    assert_eq!(read.cells.len(), sample.cells.len());
    assert_eq!(read.series().count(), sample.series().count());
    for cell in &sample.cells {
        let twin = read.cells.iter().find(|twin| twin.label() == cell.label());
        assert_eq!(twin.unwrap().winner(), cell.winner());
    }
}

#[test]
fn a_name_is_never_a_formula_and_reads_back_unchanged() {
    for name in [
        "=1+1.csv",
        "+1",
        "-1",
        "@SUM(A1)",
        "\t=1",
        "'=1",
        "<b>&\"x.csv",
        "a,\n=b",
    ] {
        let mut results = Results::sample();
        results.cells.truncate(1);
        results.cells[0].workload = name.to_owned();
        results.cells[0].entries[0].outcome = Outcome::WrongOrder;
        results.conditions.cpu = name.to_owned();
        let csv = written(&results);
        for record in csv::Reader::from_reader(csv.as_bytes()).records() {
            let is_formula = |field: &str| field.trim_start().starts_with(['=', '+', '-', '@']);
            assert!(!record.unwrap().iter().any(is_formula), "{name}");
        }
        assert_eq!(Results::read_csv(csv.as_bytes()).unwrap(), results);
    }
}

const HEADER: &str = "queue,family,fifo,workload,group,size,threads,status,metric,round,value,seed,cpu,compiler,flags,commit";

#[test]
fn the_documented_families_and_groups_keep_their_names() {
    let families = "wheel calendar tiered heap linked-heap tree list parallel peer floor";
    let groups = "core models hostile wide-keys large-events timers whole-models parallel custom";
    let mut csv = format!("{HEADER}\n");
    for group in groups.split(' ') {
        for family in families.split(' ') {
            csv += &format!("{family},{family},true,{group},{group},9,1,");
            csv += "unsupported,ns_per_push_pop,,,1,c,c,f,c\n";
        }
    }
    assert_eq!(written(&Results::read_csv(csv.as_bytes()).unwrap()), csv);
}

/// Each row gives the columns from `status` to `seed`.
fn error_of(rows: &[&str]) -> String {
    let rows = rows
        .iter()
        .map(|row| format!("\nq,heap,true,w,core,9,1,{row},c,c,f,c"));
    let csv = HEADER.to_owned() + &rows.collect::<String>();
    format!("{:#}", Results::read_csv(csv.as_bytes()).unwrap_err())
}

#[test]
fn a_damaged_file_is_refused_with_the_cause() {
    let good = "ok,ns_per_push_pop,1,5,1";
    for (rows, cause) in [
        (&[][..], "no measurements"),
        (&[good, "ok,ns_per_push_pop,2,NaN,1"], "line 3: the value"),
        (&["ok,ns_per_push_pop,1,,1"], "line 2: the value"),
        (&["ok,ns_per_push_pop,1,0,1"], "line 2: a time"),
        (&[good, "ok,ns_per_push_pop,2,5,2"], "line 3: the seed"),
        (
            &[good, "over_budget,ns_per_push_pop,,,1"],
            "line 3: the status",
        ),
        (
            &[good, "ok,latency_max_ns,,5,1"],
            "rows are missing for q on w at 9",
        ),
        (&["ok,peak_bytes_per_event,,5,1"], "rows are missing"),
        (&["ok,watts,1,5,1"], "watts"),
        (&[good, "ok"], "line: 3"),
    ] {
        assert!(error_of(rows).contains(cause), "{}", error_of(rows));
    }
}

#[test]
fn a_speedup_is_the_geometric_mean_against_each_cells_best_peer() {
    let entry = |name: &str, family, ns: &[f64]| Entry {
        queue: Queue {
            name: name.to_owned(),
            family,
            fifo: true,
        },
        outcome: Outcome::Measured(Measurement {
            ns: ns.to_vec(),
            ..Measurement::default()
        }),
    };
    let cell = |size, first_peer, second_peer| Cell {
        workload: "w".to_owned(),
        group: Group::Core,
        size,
        threads: 1,
        entries: vec![
            entry("ours", Family::Wheel, &[9.0, 10.0, 99.0]),
            entry("first", Family::Peer, &[first_peer]),
            entry("second", Family::Peer, &[second_peer]),
            entry("floor", Family::Floor, &[1.0]),
        ],
    };
    let cells = [cell(1, 80.0, 90.0), cell(2, 70.0, 20.0)];
    let speedup = Speedup::of("ours", &cells, Cell::best_peer).unwrap();
    assert!((speedup.geometric_mean - 4.0).abs() < 1e-9);
    assert_eq!((speedup.weakest, speedup.weakest_cell.size), (2.0, 2));
    assert_eq!(cells[0].winner(), Some(("ours", 10.0)));
}
