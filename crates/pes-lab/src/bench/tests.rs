use clap::Parser;

use super::*;
use crate::race::{Effort, Family, peers};

#[derive(Parser)]
struct Line {
    #[command(flatten)]
    args: Args,
}

fn parse(line: &str) -> Args {
    Line::parse_from(["bench-all"].into_iter().chain(line.split_whitespace())).args
}

fn chosen(args: &Args) -> Result<Field> {
    let mut field = Field {
        contenders: vec![Contender::new("RadixWheel", Family::Wheel)],
        racers: vec![parallel_hold::peer()],
        ..Field::default()
    };
    field.contenders.extend(peers::for_bench());
    args.choose(&mut field)?;
    Ok(field)
}

fn queues(line: &str) -> Vec<String> {
    let contenders = chosen(&parse(line)).unwrap().contenders;
    contenders.into_iter().map(|queue| queue.name).collect()
}

fn cells(line: &str) -> Result<Vec<String>> {
    let args = parse(line);
    let (field, workloads) = (chosen(&args)?, args.workloads(catalogue::with(Vec::new()))?);
    let describe = |job: &Job| match job {
        Job::Sequential(.., Some(size)) => format!("{} {size}", job.workload()),
        _ => job.workload().to_owned(),
    };
    let jobs = plan(&args, &workloads, &field)?;
    Ok(jobs.iter().map(describe).collect())
}

#[test]
fn a_name_brings_the_form_with_preview_along() {
    let known = ["Mine", "Mine+preview", "Other+preview"].map(String::from);
    let named = parse("--queue mine").named(known.to_vec()).unwrap();
    assert_eq!(named, known[..2]);
}

#[test]
fn peers_join_a_named_queue_unless_one_is_named() {
    assert!(queues("--queue radix-wheel").contains(&"dary-heap".to_owned()));
    assert_eq!(
        queues("--queue radix_wheel,StdHeap"),
        ["RadixWheel", "std-heap"]
    );
}

#[test]
fn filters_choose_the_cells() {
    let wide = [
        "wide/duration 7",
        "wide/duration 9",
        "wide/ranked 7",
        "wide/ranked 9",
    ];
    assert_eq!(cells("--workload wide --size 9,7 --size 9").unwrap(), wide);
    assert_eq!(
        cells("--workload many_queues --size 7").unwrap(),
        ["many-queues"]
    );
    assert!(
        !cells("--size 7")
            .unwrap()
            .contains(&"many-queues".to_owned())
    );
    let error = cells("--workload hold/camle").unwrap_err().to_string();
    assert!(error.contains("did you mean `hold/camel`"), "{error}");
}

#[test]
fn deeper_runs_add_sizes() {
    let count = |depth| cells(&format!("--workload up-down {depth}")).unwrap().len();
    assert_eq!(["--quick", "", "--full"].map(count), [4, 5, 7]);
}

#[test]
fn the_hostile_scripts_push_into_the_past_where_they_claim_to() {
    let radix_heap = || chosen(&parse("--queue radix-heap")).unwrap().contenders;
    let effort = Effort {
        rounds: 1,
        patience: 0.0,
        latency: false,
    };
    for (script, into_past) in [
        (hostile::rollback(3, 1), true),
        (hostile::sentinel(1, 1), false),
    ] {
        let outcomes = race::race(&radix_heap(), &script.unwrap(), &effort).unwrap();
        assert_eq!(outcomes == [Outcome::Unsupported], into_past);
    }
}

#[test]
fn a_wrong_order_fails_the_run() {
    let mut results = Results::sample();
    assert!(refuse_wrong_order(&results).is_ok());
    results.cells[0].entries[0].outcome = Outcome::WrongOrder;
    let error = refuse_wrong_order(&results).unwrap_err().to_string();
    assert_eq!(
        error,
        "wrong pop order: RadixWheel on hold/exponential at 1,000"
    );
}

#[test]
fn a_queue_sits_out_a_narrow_cell_unless_it_is_asked_for() {
    let entries = |name: &str, line| {
        let field = Field {
            contenders: vec![Contender::new("slow", Family::List).sitting_out(|_| true)],
            ..Field::default()
        };
        let mut workload = Workload::trace("", "", || {
            Ok(race::ScriptBuilder::<i64>::relative().finish())
        });
        workload.name = name.to_owned();
        let cell = Job::Sequential(&field, &workload, Some(9)).measure(&parse(line), &mut 0);
        cell.unwrap().entries.len()
    };
    assert_eq!(entries("up-down", ""), 1);
    assert_eq!(
        ["", "--full", "--queue slow"].map(|line| entries("clocked/gates", line)),
        [0, 1, 1]
    );
}

#[test]
fn the_timer_scripts_keep_their_size_even_with_one_timer() {
    for (script, size) in [
        (timers::timeouts(1, 1), 1),
        (timers::coarse_ticks(5, 1), 5),
        (timers::reactions(1, 1), 1),
    ] {
        let script = script.unwrap();
        assert!(script.uses_handles() && script.peak_pending() == size);
    }
}
