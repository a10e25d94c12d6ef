//! The lab as a program of one's own.

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Parser;
use pes_workloads::trace::Trace;

use crate::bench::catalogue::Workload;
use crate::bench::{self, Field};
use crate::fitted::Fitted;
use crate::race::{Contender, peers};
use crate::report::Focus;
use crate::{exit_code, names};

/// Races queues against other crates' queues, and writes a report.
#[derive(Parser)]
#[command(name = "pes-lab")]
struct Options {
    #[command(flatten)]
    args: bench::Args,
    /// Only name the queues and the workloads
    #[arg(long)]
    list: bool,
}

/// Some queues, the peers that they race, and the workloads.
#[must_use = "nothing runs until `main` is called"]
pub struct Lab(Field);

impl Lab {
    /// A lab whose report is about `queue`.
    #[inline]
    pub fn new(queue: Contender) -> Self {
        let focus = Focus::on(&queue.name);
        let mut contenders = vec![queue];
        contenders.extend(peers::for_bench());
        Self(Field {
            contenders,
            focus,
            ..Field::default()
        })
    }

    /// Adds a queue to race beside it.
    pub fn against(mut self, queue: Contender) -> Self {
        self.0.contenders.push(queue);
        self
    }

    /// Adds the workload `trace/{name}`. Its times must be integers without ranks, or floats with
    /// at most 256 ranks; one with cancels must have integers.
    pub fn trace(mut self, name: &str, trace: Trace) -> Self {
        let script = move || Ok(Fitted::of(&trace).script());
        self.0
            .workloads
            .push(Workload::trace(name, "a recorded trace", script));
        self
    }

    /// Runs as the command line says, prints the tables and writes the report. It fails if a queue
    /// pops in the wrong order.
    ///
    /// # Panics
    ///
    /// If the program lacks [`count_allocations!`](crate::count_allocations).
    pub fn main(self) -> ExitCode {
        exit_code(names::point_to("--list", self.run(Options::parse())))
    }

    fn run(self, options: Options) -> Result<()> {
        let mut field = self.0;
        field.contenders.sort_by_key(|queue| queue.family);
        let roster: Vec<_> = field.contenders.iter().map(Contender::describe).collect();
        field.focus.roster = roster.iter().map(|queue| queue.name.clone()).collect();
        require_distinct("queues", &field.focus.roster)?;
        require_distinct(
            "traces",
            &Vec::from_iter(field.workloads.iter().map(|trace| trace.name.clone())),
        )?;
        if options.list {
            return bench::list::print(&roster, field.workloads);
        }
        if cfg!(all(target_arch = "x86_64", not(target_feature = "avx2"))) {
            eprintln!("quickheap takes part only in a build with RUSTFLAGS=-Ctarget-cpu=native.");
        }
        bench::run(options.args, field, Path::new("."))
    }
}

/// Results are kept by name.
fn require_distinct(kind: &str, names: &[String]) -> Result<()> {
    for (index, name) in names.iter().enumerate() {
        let is_new = !names[..index].iter().any(|other| names::same(name, other));
        ensure!(is_new, "two {kind} are named `{name}`");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::Family;

    fn mine(name: &str) -> Contender {
        Contender::new(name, Family::Tree).on(radix_wheel::RadixWheel::<i64, u64>::new)
    }

    fn run(lab: Lab, folder: &Path) -> Result<()> {
        let out = folder.to_str().unwrap();
        lab.run(Options::parse_from([
            "lab",
            "--workload",
            "trace",
            "--patience",
            "1000",
            "--out",
            out,
        ]))
    }

    #[test]
    fn a_queue_from_outside_is_raced_and_gets_the_headline() {
        let folder = tempfile::tempdir().unwrap();
        let trace = Trace::read("op,time,id\npush,2,a\npush,1,b\npop,1,b\n".as_bytes()).unwrap();
        run(
            Lab::new(mine("Mine"))
                .against(mine("Other"))
                .trace("tiny", trace),
            folder.path(),
        )
        .unwrap();
        let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
        assert!(read("report.html").contains("<strong>Mine is "));
        for row in [
            "Other,tree,true,trace/tiny,core,2,1,ok",
            "std-heap,peer,true,trace/tiny,core,2,1,ok",
        ] {
            assert!(read("results.csv").contains(row), "{row}");
        }
    }

    #[test]
    fn a_name_that_is_taken_is_refused() {
        let error = run(Lab::new(mine("StdHeap")), Path::new("unused")).unwrap_err();
        assert_eq!(error.to_string(), "two queues are named `std-heap`");
    }
}
