//! Turns a mixture into a script.

use pes_workloads::mixture::{Form, Mixture, Operation};

use crate::race::{Script, ScriptBuilder, ScriptTime};

/// All of it is on the clock, from the empty queue on.
pub fn of(mixture: &Mixture, form: Form) -> Script {
    match (form, mixture.has_whole_times()) {
        (Form::Ranked, true) => write(mixture, form, |time, rank| (time as i64, rank)),
        (Form::Ranked, false) => write(mixture, form, |time, rank| (time, rank)),
        (_, true) => write(mixture, form, |time, _| time as i64),
        (_, false) => write(mixture, form, |time, _| time),
    }
}

fn write<T: ScriptTime>(mixture: &Mixture, form: Form, convert: fn(f64, i32) -> T) -> Script {
    let mut script = match form {
        Form::Handles => ScriptBuilder::absolute().with_handles(),
        _ => ScriptBuilder::absolute(),
    };
    // The script's id for the pending event of each timer.
    let mut ids = Vec::new();
    for operation in mixture.operations() {
        match operation {
            Operation::Push { timer, time, rank } => {
                ids.resize(ids.len().max(timer as usize + 1), 0);
                ids[timer as usize] = script.push(convert(time, rank.into()));
            }
            Operation::Pop { timer, .. } => {
                assert_eq!(script.pop().1, ids[timer as usize], "the models disagree");
            }
            Operation::Cancel { timer } => script.cancel(ids[timer as usize]),
            Operation::Reschedule { timer, time } => {
                script.reschedule(ids[timer as usize], convert(time, 0));
            }
        }
    }
    script.finish()
}
