use std::iter::repeat;

use pes_workloads::Step::{self, Pop, Push};
use pes_workloads::{
    Driver, Increment, broadcast, build_up, fill, hold, markov_hold, rdms, settled, up_down,
};
use radix_wheel::{PendingEventSet, RadixWheel};

/// A sorted list that notes how many events each push goes behind.
#[derive(Default)]
struct Observer {
    pending: Vec<f64>,
    now: f64,
}

impl Observer {
    fn places(&mut self, steps: impl Iterator<Item = Step>) -> Vec<usize> {
        let mut places = Vec::new();
        for step in steps {
            match step {
                Pop => self.now = self.pending.remove(0),
                Push(delay) => {
                    let time = self.now + delay;
                    let place = self.pending.partition_point(|&other| other <= time);
                    self.pending.insert(place, time);
                    places.push(place);
                }
            }
        }
        places
    }
}

fn share<T>(items: &[T], counts: impl Fn(&T) -> bool) -> f64 {
    items.iter().filter(|item| counts(item)).count() as f64 / items.len() as f64
}

#[test]
fn the_driver_pushes_after_the_last_pop_and_numbers_the_events() {
    let (mut driver, mut queue) = (Driver::new(), RadixWheel::new());
    driver.run(&mut queue, fill(2, [5.0, 1.0, 9.0].into_iter()));
    driver.run(&mut queue, hold([2.0].into_iter()));
    assert_eq!((driver.now(), queue.len()), (1.0, 2));
    let pops = [(); 3].map(|()| driver.step(&mut queue, Pop));
    assert_eq!(pops, [Some((3.0, 2)), Some((5.0, 0)), None]);
    assert_eq!(driver.now(), 5.0);
}

#[test]
fn up_down_fills_and_empties() {
    let steps: Vec<_> = up_down(2, [1.0, 2.0, 3.0].into_iter()).collect();
    assert_eq!(steps, [Push(1.0), Push(2.0), Pop, Pop, Push(3.0)]);
    assert_eq!(up_down(0, repeat(1.0)).count(), 0);
}

#[test]
fn the_build_up_mixes_in_pops_and_ends_at_its_size() {
    let steps: Vec<_> = build_up(1000, Increment::UNIFORM.draws(1), 1).collect();
    assert!((share(&steps, |step| *step == Pop) - 0.45).abs() < 0.02);
    let mut observer = Observer::default();
    observer.places(steps.into_iter());
    assert_eq!(observer.pending.len(), 1000);
}

#[test]
fn a_settled_hold_has_its_bias_from_the_start() {
    const SIZE: usize = 8000;
    let increment = Increment::BIMODAL;
    let early_bias = |filling: Vec<Step>| {
        let mut observer = Observer::default();
        observer.places(filling.into_iter());
        let places = observer.places(hold(increment.draws(2).take(SIZE / 4)));
        places.iter().sum::<usize>() as f64 / (places.len() * SIZE) as f64
    };
    let from_settled = early_bias(settled(SIZE, increment, 1).collect());
    assert!((from_settled - 0.309).abs() < 0.02, "{from_settled}");
    assert!(early_bias(fill(SIZE, increment.draws(1)).collect()) > 0.4);
}

#[test]
fn markov_hold_follows_alpha_and_beta() {
    let steps: Vec<_> = markov_hold(100_000, 0.3, 0.8, 1)
        .unwrap()
        .take(100_000)
        .collect();
    let (mut after_pop, mut after_push) = (Vec::new(), Vec::new());
    for pair in steps.windows(2) {
        (if pair[0] == Pop {
            &mut after_pop
        } else {
            &mut after_push
        })
        .push(pair[1]);
    }
    assert!((share(&after_pop, |step| *step == Pop) - 0.3).abs() < 0.01);
    assert!((share(&after_push, |step| *step != Pop) - 0.8).abs() < 0.01);

    // Only the hyperexponential has many delays this short.
    let is_short = |step: &Step| matches!(step, Push(..0.2));
    assert!(share(&after_pop, is_short) < 0.01 && share(&after_push, is_short) > 0.1);
}

#[test]
fn markov_hold_never_pops_an_empty_queue() {
    let pops = markov_hold(2, 1.0, 0.0, 1).unwrap().map(|step| step == Pop);
    assert_eq!(
        pops.take(6).collect::<Vec<_>>(),
        [true, true, false, true, false, true]
    );
}

/// The paper's run has 4.5 of 7.5 million insertions at the head.
#[test]
fn rdms_pushes_mostly_at_the_head() {
    let mut observer = Observer::default();
    let places = observer.places(rdms(2000, 1).take(200_000));
    let places = &places[20_000..];
    let at_head = share(places, |&place| place == 0);
    assert!((0.55..0.8).contains(&at_head), "{at_head}");
    assert!((0.005..0.015).contains(&share(places, |&place| place > 1000)));
    assert!((2000..2100).contains(&observer.pending.len()));
}

#[test]
fn a_broadcast_is_a_burst_within_a_microsecond_and_a_timer() {
    let steps: Vec<_> = broadcast(50, 1).skip(50).take(100_000).collect();
    let mut timers = Vec::new();
    for burst in steps.split(|step| *step == Pop).rev().skip(1) {
        if let [receptions @ .., Push(timer)] = burst {
            assert!((90..=110).contains(&receptions.len()));
            assert!(
                receptions
                    .iter()
                    .all(|step| matches!(step, Push(0.0..1e-6)))
            );
            timers.push(*timer);
        }
    }
    assert!(timers.iter().all(|timer| (1e-6..=1.0).contains(timer)));
    assert!((share(&timers, |&timer| timer < 1e-3) - 0.5).abs() < 0.1);
}

#[test]
fn a_branching_hold_stays_near_its_size_with_none_to_two_children() {
    for size in [1, 5, 500] {
        let steps = pes_workloads::branching_hold(size, Increment::EXPONENTIAL.draws(1), 1);
        let steps: Vec<_> = steps.take(200_000).collect();
        let (mut pending, mut sizes, mut families) = (size, Vec::new(), [0.0; 3]);
        for children in steps.split(|&step| step == Step::Pop).skip(1) {
            assert!(pending > 0);
            sizes.push(pending as f64 / size as f64);
            families[children.len()] += 1.0;
            pending = pending + children.len() - 1;
        }
        let pops = sizes.len() as f64;
        let mean = sizes.iter().sum::<f64>() / pops;
        assert!(size == 1 || (0.95..1.05).contains(&mean), "{size}: {mean}");
        assert!(sizes.iter().all(|&share| share <= 2.0), "{size}");
        assert!(
            families.iter().all(|count| count / pops > 0.2),
            "{families:?}"
        );
    }
}
