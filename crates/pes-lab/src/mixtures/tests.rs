use clap::Parser;
use radix_wheel::{PendingEventSet, RadixWheel};

use super::*;
use crate::Family;
use crate::race::{Racer, ScriptTime, peers};

#[derive(Parser)]
struct Line {
    #[command(flatten)]
    args: Args,
}

fn output(line: &str, queue: Contender, form: Form) -> Result<String> {
    let args = Line::try_parse_from(["mixtures"].into_iter().chain(line.split(' ')))?.args;
    let heap = peers::for_mixtures(form);
    let mut out = Vec::new();
    run(&args, vec![Duel { queue, heap, form }], &mut out)?;
    Ok(String::from_utf8(out)?)
}

#[test]
fn the_heaps_follow_every_form() {
    for form in [Form::Plain, Form::Ranked, Form::Handles] {
        let line = "--count 12 --scale 0.02 --worst 2 --seed 4";
        let text = output(line, peers::for_mixtures(form), form).unwrap();
        assert_eq!(text.matches("; A: ").count(), 2, "{text}");
        assert!(text.contains("--seed 4 --only ") && text.contains(" --scale 0.02"));
    }
}

/// Gives each event the wrong number, or panics.
#[derive(Default)]
struct Faulty<T: ScriptTime, const PANICS: bool>(RadixWheel<T, u64>);

impl<T: ScriptTime, const PANICS: bool> Racer for Faulty<T, PANICS> {
    type Time = T;
    type Event = u64;

    fn schedule(&mut self, time: T, event: u64) {
        assert!(!PANICS);
        self.0.push(time, event + 1);
    }

    fn next(&mut self) -> Option<(T, u64)> {
        self.0.pop()
    }
}

#[test]
fn a_wrong_order_or_a_panic_fails_with_the_command_that_repeats_it() {
    fn error<const PANICS: bool>() -> String {
        let queue = Contender::new("Faulty", Family::Wheel)
            .on(Faulty::<i64, PANICS>::default)
            .on(Faulty::<f64, PANICS>::default);
        let outcome = output("--only 7 --scale 0.02", queue, Form::Plain);
        format!("{:#}", outcome.unwrap_err())
    }
    let command = "`cargo xtask mixtures --queue Faulty --seed 1 --only 7 --scale 0.02` repeats";
    assert!(error::<false>().ends_with(&format!("{command}: Faulty: WRONG ORDER")));
    assert!(error::<true>().ends_with(&format!("{command}: a queue panicked")));
}

#[test]
fn each_side_keeps_its_best_time_and_the_summary_counts_the_losses() {
    let timing = |rounds: &[[f64; 2]]| {
        let mut timing = Timing::new(0);
        rounds.iter().for_each(|&times| timing.add(times));
        timing
    };
    let duel = Duel {
        queue: Contender::new("Mine", Family::Wheel),
        heap: Contender::new("heap", Family::Peer),
        form: Form::Plain,
    };
    let timings = vec![
        timing(&[[10.0, 90.0], [11.0, 5.0]]),
        timing(&[[90.0, 20.0], [10.0, 21.0]]),
        timing(&[[10.0, 30.0]]),
    ];
    let duel = &duel;
    assert_eq!(
        standings::summary(&[Standings { duel, timings }], 1).rows[0].join(" "),
        "Mine heap 3 2.00 0.50 0.50 0.50 1 (33.3%)"
    );
}
