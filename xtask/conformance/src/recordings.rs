//! Checks that a queue pops a recorded trace in the recorded order.

use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::Result;
use pes_lab::fitted::Fitted;
use pes_lab::race::{Contender, Script};
use pes_workloads::trace::Trace;
use xtask_cli::traces;

pub struct Recording {
    pub name: &'static str,
    trace: Trace,
    script: Script,
}

impl Recording {
    pub fn new(name: &'static str, trace: Trace) -> Self {
        let script = Fitted::of(&trace).script();
        Self {
            name,
            trace,
            script,
        }
    }

    pub fn all() -> Result<Vec<Self>> {
        let read = |recorded: &traces::Recorded| Ok(Self::new(recorded.name, recorded.read()?));
        traces::ALL.iter().map(read).collect()
    }

    /// A failure names the shortest start of the trace that shows it.
    pub fn check(&self, contender: &Contender) -> Result<(), String> {
        let follows = |script: &Script| {
            let outcome = catch_unwind(AssertUnwindSafe(|| contender.follows(script)));
            outcome.is_ok_and(|follows| follows == Some(true))
        };
        if follows(&self.script) {
            return Ok(());
        }
        let (fitted, rows) = (Fitted::of(&self.trace), self.trace.rows());
        let lengths: Vec<_> = (1..rows.len()).collect();
        let good = lengths.partition_point(|&end| follows(&fitted.script_of(&rows[..end])));
        Err(format!(
            "it leaves the recorded order, or panics\n\
             smallest sequence: xtask/traces/{}.csv.gz up to line {}",
            self.name, rows[good].line
        ))
    }
}
