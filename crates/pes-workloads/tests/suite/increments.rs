use std::iter::repeat;

use pes_workloads::{Increment, change, drift, jump};

const DRAWS: usize = 400_000;

fn average(values: impl Iterator<Item = f64>) -> f64 {
    values.take(DRAWS).sum::<f64>() / DRAWS as f64
}

/// E[min(X, Y)] / E[X].
fn bias(increment: Increment) -> f64 {
    let pairs = increment.draws(1).zip(increment.draws(2));
    average(pairs.map(|(x, y)| x.min(y))) / increment.mean()
}

#[test]
fn each_has_its_mean_and_bias() {
    let table = [
        (Increment::EXPONENTIAL, 1.0, 0.500),
        (Increment::UNIFORM, 1.0, 0.667),
        (Increment::BIASED, 1.0, 0.967),
        (Increment::TRIANGULAR, 1.0, 0.800),
        (Increment::NEGATIVE_TRIANGULAR, 1.0, 0.600),
        (Increment::BIMODAL, 1.42857, 0.309),
        (Increment::BIMODAL_MEAN_ONE, 1.0, 0.130),
        (Increment::ABCQ_BIMODAL_A, 1.0, 0.975),
        (Increment::ABCQ_BIMODAL_B, 1.0, 0.684),
        (Increment::CAMEL, 500.0, 0.833),
        (Increment::EXPONENTIAL_MIX, 10.9, 0.099),
        (Increment::ERLANG, 2.0, 0.727),
        (Increment::HYPEREXPONENTIAL, 2.0, 0.350),
        (Increment::pareto(3.0).unwrap(), 1.5, 0.800),
        (Increment::BIASED.scaled(2.0).unwrap(), 2.0, 0.967),
        (Increment::UNIFORM.shifted(1.0).unwrap(), 2.0, 0.833),
    ];
    for (increment, mean, expected_bias) in table {
        assert!(
            (increment.mean() / mean - 1.0).abs() < 1e-4,
            "{increment:?}"
        );
        let drawn = average(increment.draws(1));
        assert!(
            (drawn / mean - 1.0).abs() < 0.02,
            "{increment:?}: mean {drawn}"
        );
        let bias = bias(increment);
        assert!(
            (bias - expected_bias).abs() < 0.005,
            "{increment:?}: bias {bias}"
        );
    }
}

/// Its sample mean converges too slowly to test, but that of its logarithm is 1 / shape.
#[test]
fn the_heavy_tail_has_its_shape_and_bias() {
    let pareto = Increment::PARETO;
    assert_eq!(Ok(pareto), Increment::pareto(1.2));
    assert!((1.0 / average(pareto.draws(1).map(f64::ln)) - 1.2).abs() < 0.01);
    assert!((bias(pareto) - 0.286).abs() < 0.005);
}

#[test]
fn a_camel_has_its_mass_in_its_humps() {
    let in_hump = |x: f64| (x - 1000.0 / 3.0).abs() < 50.0 || (x - 2000.0 / 3.0).abs() < 50.0;
    let draws = Increment::camel(0.8, 0.2).unwrap().draws(1);
    let share = average(draws.map(|x| f64::from(u8::from(in_hump(x)))));
    assert!((share - (0.8 + 0.2 * 0.2)).abs() < 0.005, "{share}");
}

#[test]
fn the_seed_decides_the_draws() {
    let draws = |seed| Increment::UNIFORM.draws(seed).take(9).collect::<Vec<_>>();
    assert_eq!(draws(7), draws(7));
    assert_ne!(draws(7), draws(8));
}

fn first_seven(delays: impl Iterator<Item = f64>) -> Vec<f64> {
    delays.take(7).map(f64::round).collect()
}

#[test]
fn change_drift_and_jump_move_the_mean() {
    let changing = change(repeat(1.0), repeat(9.0), 2).unwrap();
    assert_eq!(first_seven(changing), [1., 1., 9., 9., 1., 1., 9.]);
    let drifting = drift(repeat(2.0), 1000.0, 3).unwrap();
    assert_eq!(first_seven(drifting), [2., 20., 200., 2., 20., 200., 2.]);
    let jumping = jump(repeat(2.0), 10.0, 3).unwrap();
    assert_eq!(first_seven(jumping), [2., 2., 2., 20., 20., 20., 20.]);
}

#[test]
fn a_bad_parameter_is_named() {
    let errors = [
        (Increment::camel(1.1, 0.1).err(), "mass"),
        (Increment::camel(0.5, 0.7).err(), "width"),
        (Increment::pareto(1.0).err(), "shape"),
        (Increment::UNIFORM.scaled(f64::NAN).err(), "factor"),
        (Increment::UNIFORM.shifted(-1.0).err(), "offset"),
        (change(repeat(1.0), repeat(1.0), 0).err(), "run"),
        (drift(repeat(1.0), 2.0, 0).err(), "period"),
        (jump(repeat(1.0), 0.0, 1).err(), "factor"),
        (pes_workloads::markov_hold(1, -0.1, 0.5, 1).err(), "alpha"),
        (pes_workloads::markov_hold(1, 0.5, 2.0, 1).err(), "beta"),
    ];
    for (error, parameter) in errors {
        assert_eq!(error.map(|error| error.parameter()), Some(parameter));
    }
}
