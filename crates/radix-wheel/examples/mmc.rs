//! An M/M/c queue, whose mean wait is checked against the Erlang C formula.
//!
//! `cargo run --release --example mmc`. Add `-- FILE` to record a trace for `cargo xtask replay`.

use std::collections::VecDeque;

use pes_workloads::Increment;
use pes_workloads::trace::{Recorder, Tagged};
use radix_wheel::{PendingEventSet, RadixWheel};

const SERVERS: u32 = 50;
/// Arrivals per mean service time.
const LOAD: f64 = 45.0;
const CUSTOMERS: u32 = 2_000_000;

enum Event {
    Arrival,
    Departure,
}

/// Returns the mean wait before service.
fn simulate(events: &mut impl PendingEventSet<Time = f64, Event = Event>) -> f64 {
    let mut draws = Increment::EXPONENTIAL.draws(1);
    let mut exponential = || draws.next().expect("the draws are endless");
    let mut waiting_since = VecDeque::new();
    let (mut idle, mut served, mut total_wait) = (SERVERS, 0, 0.0);

    events.push(0.0, Event::Arrival);
    while served < CUSTOMERS
        && let Some((now, event)) = events.pop()
    {
        match event {
            Event::Arrival => {
                waiting_since.push_back(now);
                events.push(now + exponential() / LOAD, Event::Arrival);
            }
            Event::Departure => idle += 1,
        }
        if idle > 0
            && let Some(arrival) = waiting_since.pop_front()
        {
            idle -= 1;
            served += 1;
            total_wait += now - arrival;
            events.push(now + exponential(), Event::Departure);
        }
    }
    total_wait / f64::from(served)
}

fn erlang_c_wait() -> f64 {
    let servers = f64::from(SERVERS);
    let blocking = (1..=SERVERS).fold(1.0, |b, k| LOAD * b / (f64::from(k) + LOAD * b));
    let chance_to_wait = servers * blocking / (servers - LOAD * (1.0 - blocking));
    chance_to_wait / (servers - LOAD)
}

fn main() -> std::io::Result<()> {
    let wait = match std::env::args_os().nth(1) {
        None => simulate(&mut RadixWheel::new()),
        Some(file) => {
            let mut recorder = Recorder::<RadixWheel<f64, Tagged<Event>>>::create(file)?;
            let wait = simulate(&mut recorder);
            recorder.finish()?;
            wait
        }
    };
    let expected = erlang_c_wait();
    println!("mean wait: {wait:.4} simulated, {expected:.4} by Erlang C");
    assert!((wait / expected - 1.0).abs() < 0.1);
    Ok(())
}
