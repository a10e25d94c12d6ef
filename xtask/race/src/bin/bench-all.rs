//! `cargo xtask bench-all`.

use std::process::ExitCode;

pes_lab::count_allocations!();

fn main() -> ExitCode {
    xtask_race::bench(xtask_race::everyone(), xtask_race::racers())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use pes_lab::Contender;
    use pes_lab::parallel_hold::{self, Setting};
    use pes_lab::race::{Effort, RankedTime, Script, ScriptBuilder, ScriptTime, WITH_PREVIEW};
    use pes_workloads::{Increment, fill, hold};
    use xtask_cli::roster;
    use xtask_race::{racers, with_portable};

    /// The names of `contenders` and of the simulators, sorted.
    fn names(contenders: Vec<Contender>) -> BTreeSet<String> {
        let simulators = xtask_race::simulators()
            .into_iter()
            .map(|own| own.queue.name);
        contenders
            .into_iter()
            .map(|own| own.name)
            .chain(simulators)
            .collect()
    }

    #[test]
    fn the_roster_names_exactly_those_who_race() {
        let mut racing = Vec::from_iter(
            with_portable(xtask_race::everyone())
                .iter()
                .map(Contender::describe),
        );
        racing.extend(xtask_race::simulators().into_iter().map(|own| own.queue));
        racing.extend(racers().into_iter().map(|racer| racer.queue));
        let listed = roster::all();
        assert!(racing.iter().all(|own| listed.contains(own)), "{racing:?}");
        assert!(listed.iter().all(|own| racing.contains(own)), "{racing:?}");
    }

    #[test]
    fn each_name_leads_to_a_program_that_has_its_queue() {
        let leading_to =
            |programs: &[&str]| {
                let all = roster::sequential().into_iter().map(|own| own.name);
                BTreeSet::from_iter(all.filter(|name| {
                    programs.contains(&roster::program_for(std::slice::from_ref(name)))
                }))
            };
        assert_eq!(
            names(xtask_race::wheels_and_peers()),
            leading_to(&["bench-wheels"])
        );
        assert_eq!(
            names(xtask_race::everyone()),
            leading_to(&["bench-wheels", "bench-all"])
        );
    }

    fn holds<T: ScriptTime>(
        mut script: ScriptBuilder<T>,
        convert: fn(f64) -> T,
    ) -> ScriptBuilder<T> {
        script.steps(fill(50, Increment::EXPONENTIAL.draws(1)), convert);
        script.steps(hold(Increment::EXPONENTIAL.draws(2).take(1000)), convert);
        script
    }

    /// Those of our queues that run `script`, all of which must get it right.
    fn runners(script: &Script) -> Vec<String> {
        let mut all = with_portable(xtask_race::everyone());
        all.retain(|own| {
            assert_ne!(own.follows(script), Some(false), "{}", own.name);
            !own.family.is_yardstick() && own.follows(script).is_some()
        });
        all.into_iter().map(|own| own.name).collect()
    }

    #[test]
    fn every_queue_runs_the_scripts_that_it_is_meant_for() {
        let all_but = |left_out: &[&str]| {
            let mut ours = roster::sequential();
            ours.retain(|own| !own.name.ends_with(WITH_PREVIEW));
            ours.retain(|own| !own.family.is_yardstick() && !left_out.contains(&&*own.name));
            Vec::from_iter(ours.into_iter().map(|own| own.name))
        };
        let ticks = |delay| (5.0 * delay) as i64;
        let plain = all_but(&[
            roster::WRAPPED_WHEEL,
            roster::CANCELLABLE_WHEEL,
            roster::RANKED_WHEEL,
        ]);
        for script in [
            holds(ScriptBuilder::relative(), f64::from).finish(),
            holds(ScriptBuilder::relative(), ticks).finish(),
            holds(ScriptBuilder::relative(), |delay| {
                (delay, (delay * 1e3) as i64 as i8)
            })
            .finish(),
        ] {
            assert_eq!(runners(&script), plain);
        }

        let mut timers = holds(ScriptBuilder::relative().with_handles(), ticks);
        (0..20).for_each(|timer| timers.reschedule(timer, timer as i64 % 3));
        (10..30).for_each(|timer| timers.cancel(timer));
        (0..30).for_each(|_| _ = timers.pop());
        assert_eq!(runners(&timers.finish()), all_but(&[roster::RANKED_WHEEL]));

        let ranked = |delay: f64| RankedTime {
            time: std::time::Duration::from_secs(delay as u64),
            rank: delay.to_bits() % 5,
        };
        assert_eq!(
            runners(&holds(ScriptBuilder::relative(), ranked).finish()),
            [roster::RANKED_WHEEL]
        );
    }

    #[test]
    fn every_shared_queue_is_measured() {
        let setting = Setting {
            work: 3,
            size: 20,
            threads: 3,
            seed: 1,
        };
        let effort = Effort {
            rounds: 1,
            patience: 1.0,
            latency: false,
        };
        for entry in parallel_hold::measure(&racers(), setting, &effort)
            .unwrap()
            .entries
        {
            assert!(entry.outcome.measurement().is_some(), "{entry:?}");
        }
    }
}
