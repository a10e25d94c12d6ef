//! Random mixtures: that they can be played, and that they hold all that they promise.

use std::collections::{BTreeMap, BTreeSet};

use pes_core::Time;
use pes_workloads::mixture::{Form, Mixture, Operation};

fn small(number: u64, form: Form) -> Mixture {
    Mixture::new(1, number, form).scaled(0.05).unwrap()
}

/// Plays a mixture on a sorted map, and returns the most events pending.
fn play(mixture: &Mixture) -> usize {
    let key = |time: f64| match mixture.has_whole_times() {
        true => (time as i64).ordinal(),
        false => time.ordinal(),
    };
    let (mut pending, mut places) = (BTreeMap::<(u64, u16, usize), _>::new(), BTreeMap::new());
    let (mut now, mut peak) = (0.0, 0);
    for (number, operation) in mixture.operations().into_iter().enumerate() {
        if let Operation::Cancel { timer } | Operation::Reschedule { timer, .. } = operation {
            assert_eq!(pending.remove(&places[&timer]), Some(timer), "{mixture}");
        }
        let (timer, time, rank) = match operation {
            Operation::Push { timer, time, rank } => (timer, time, rank),
            Operation::Reschedule { timer, time } => (timer, time, 0),
            Operation::Cancel { .. } => continue,
            Operation::Pop { timer, time } => {
                let ((first, ..), own) = pending.pop_first().unwrap();
                assert_eq!((first, own), (key(time), timer), "{mixture}");
                now = time;
                continue;
            }
        };
        assert!(time >= now && timer as usize <= places.len(), "{mixture}");
        let old = places.insert(timer, (key(time), rank, number));
        assert!(old.is_none_or(|old| !pending.contains_key(&old)));
        pending.insert(places[&timer], timer);
        peak = peak.max(pending.len());
    }
    peak
}

#[test]
fn every_pop_is_the_one_that_the_contract_demands() {
    for form in [Form::Plain, Form::Ranked, Form::Handles] {
        (0..150).for_each(|number| _ = play(&small(number, form)));
    }
}

#[test]
fn only_the_form_that_asks_for_them_has_ranks_or_handles() {
    let seen = |form| {
        let operations = (0..30).flat_map(|number| small(number, form).operations());
        BTreeSet::from_iter(operations.filter_map(|operation| match operation {
            Operation::Push { rank: 1.., .. } => Some("rank"),
            Operation::Cancel { .. } => Some("cancel"),
            Operation::Reschedule { .. } => Some("reschedule"),
            _ => None,
        }))
    };
    assert_eq!(seen(Form::Plain), [].into());
    assert_eq!(seen(Form::Ranked), ["rank"].into());
    assert_eq!(seen(Form::Handles), ["cancel", "reschedule"].into());
}

#[test]
fn the_seed_and_the_number_decide_the_mixture() {
    let operations = |seed, number| Mixture::new(seed, number, Form::Handles).operations();
    assert_eq!(operations(1, 2), operations(1, 2));
    assert_ne!(operations(1, 2), operations(1, 3));
    assert_ne!(operations(1, 2), operations(2, 1));
}

#[test]
fn a_factor_multiplies_the_events_and_the_operations() {
    let totals = |factor| {
        let mixtures = (0..10).map(|number| Mixture::new(1, number, Form::Plain).scaled(factor));
        let sizes = |own: Mixture| (play(&own) as f64, own.operations().len() as f64);
        (mixtures.flatten().map(sizes)).fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1))
    };
    let (few, many) = (totals(0.05), totals(0.5));
    for ratio in [many.0 / few.0, many.1 / few.1] {
        assert!((8.0..12.0).contains(&ratio), "{ratio}");
    }
    for factor in [0.0, -1.0, 1e4, f64::NAN] {
        assert!(small(0, Form::Plain).scaled(factor).is_err(), "{factor}");
    }
}

#[test]
fn a_hundred_mixtures_hold_every_ingredient() {
    let lines = Vec::from_iter((0..100).map(|number| small(number, Form::Handles).to_string()));
    let ingredients = "integers|floats|phases|resting|emptied|fixed(2^40)|jittered|heavy-tailed|\
        on a grid|mostly-zero|four-values|deadline|infinity|bursts|moves|cancels and|cancels or";
    for words in ingredients.split('|') {
        assert!(lines.iter().any(|line| line.contains(words)), "{words}");
    }
    assert!(lines.iter().all(|line| !line.contains('\n')));
}
