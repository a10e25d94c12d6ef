use std::fs;
use std::path::PathBuf;

use clap::Parser;
use pes_lab::race::Measurement;
use pes_lab::results::Queue;
use pes_workloads::trace::Trace;

use super::*;

#[derive(Parser)]
struct Line {
    #[command(flatten)]
    args: Args,
}

const FIFO: &str = "op,time,id\npush,1,a\npush,1,b\npop,1,a\n";
const LIFO: &str = "op,time,id\npush,1,a\npush,1,b\npop,1,b\ncancel,1,a\n";

/// Replays `content` from a file called `name`, and returns the folder that holds the report.
fn replayed(
    name: &str,
    content: &str,
    options: &[&str],
) -> (Result<()>, String, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(name);
    fs::write(&file, content).unwrap();
    let paths = [
        "replay",
        file.to_str().unwrap(),
        "--out",
        folder.path().to_str().unwrap(),
    ];
    let line = Line::parse_from(paths.iter().chain(options));
    let mut output = Vec::new();
    let outcome = match line.args.check {
        true => line.args.check(&mut output),
        false => replay(&line.args, &mut output),
    };
    (outcome, String::from_utf8(output).unwrap(), folder)
}

#[test]
fn check_prints_only_the_description_and_the_order() {
    let (outcome, output, folder) = replayed("mine.csv", FIFO, &["--check"]);
    let summary = Trace::read(FIFO.as_bytes()).unwrap().summary();
    assert!(outcome.is_ok());
    assert_eq!(
        output,
        format!("{summary}\norder   every pop follows time, rank and push order\n")
    );
    assert!(!folder.path().join("report.html").exists());
}

#[test]
fn another_order_is_put_down_to_the_simulator() {
    let (outcome, output, _) = replayed("mine.csv", LIFO, &["--check"]);
    assert!(outcome.is_err() && output.contains("simulator orders differently, first at line 4"));

    let (outcome, output, _) = replayed("mine.csv", LIFO, &[]);
    assert!(outcome.is_ok() && !output.contains("WRONG"), "{output}");
    assert!(output.contains("may change its results"), "{output}");
}

#[test]
fn a_trace_with_cancels_leads_to_the_wheel_with_handles() {
    let cancels = format!("{FIFO}cancel,1,b\n");
    for (trace, queue) in [(FIFO, "RadixWheel"), (&cancels, "CancellableWheel")] {
        let (_, output, _) = replayed("mine.csv", trace, &[]);
        assert!(
            output.contains(&format!("Recommendation: {queue}.")),
            "{output}"
        );
    }
}

#[test]
fn an_ambiguous_number_names_the_option_that_settles_it() {
    let file = "op\ttime\tid\npush\t1,250\ta\n";
    let (outcome, ..) = replayed("mine.tsv", file, &["--check"]);
    assert!(outcome.unwrap_err().to_string().contains("--decimal"));
    let (_, output, _) = replayed("mine.tsv", file, &["--check", "--decimal", "comma"]);
    assert!(output.contains("from 1.25 to"), "{output}");
}

#[cfg(unix)]
#[test]
fn a_hostile_file_name_stays_text() {
    for (name, escaped) in [
        ("<b>&\"x.csv", "&lt;b&gt;&amp;&quot;x.csv"),
        ("=1+1.csv", "=1+1.csv"),
    ] {
        let (outcome, _, folder) = replayed(name, FIFO, &[]);
        outcome.unwrap();
        let read = |file| fs::read_to_string(folder.path().join(file)).unwrap();
        for page in ["report.html", "heat-map.svg"].map(read) {
            assert!(page.contains(escaped) && !page.contains("<b>&"));
        }
        let results = Results::read_csv(read("results.csv").as_bytes()).unwrap();
        assert_eq!(results.cells[0].workload, format!("trace/{name}"));
    }
}

#[test]
fn the_advice_follows_the_race() {
    let advice = |rival: &str, rival_ns: f64, operations| {
        let entry = |name: &str, family, ns| Entry {
            queue: Queue {
                name: name.to_owned(),
                family,
                fifo: true,
            },
            outcome: Outcome::Measured(Measurement {
                ns: vec![ns],
                ..Measurement::default()
            }),
        };
        let cell = Cell {
            workload: "trace/mine".to_owned(),
            group: Group::Custom,
            size: 1,
            threads: 1,
            entries: vec![
                entry("RadixWheel", Family::Wheel, 20.0),
                entry(rival, Family::Tiered, rival_ns),
                entry("std-heap", Family::Peer, 5.0),
            ],
        };
        let text = advice::of(&cell, operations, true).unwrap();
        let (krate, path) = text
            .lines()
            .last()
            .unwrap()
            .split_once(" = { path = ")
            .unwrap();
        let manifest = PathBuf::from(path.trim_matches(['"', ' ', '}'])).join("Cargo.toml");
        assert!(manifest.exists(), "{text}");
        assert_eq!(text.contains("under 256 ticks"), krate == "tick-wheel");
        krate.to_owned()
    };
    assert_eq!(advice("LadderQueue", 10.0, 50_000), "ladder-queue");
    assert_eq!(advice("LadderQueue", 19.0, 50_000), "radix-wheel");
    assert_eq!(advice("LadderQueue", 10.0, 50), "radix-wheel");
    assert_eq!(advice("TickWheel", 15.0, 50_000), "tick-wheel");
    assert_eq!(advice("TickWheel", 19.0, 50_000), "radix-wheel");
}
