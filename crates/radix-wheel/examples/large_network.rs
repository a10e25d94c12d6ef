//! A closed network of queues whose stations do not fit in the cache. It runs twice, the second time
//! with one more call, which prefetches the stations of the coming events.
//!
//! `cargo run --release --example large_network`, or with a number of stations: `-- 1000`.

use std::process::ExitCode;
use std::time::Instant;

use radix_wheel::{PendingEventSet, RadixWheel, prefetch};

const DEPARTURES: u32 = 2_000_000;

/// One cache line, as `prefetch` asks for only the first.
#[derive(Clone, Default, PartialEq)]
#[repr(align(64))]
struct Station {
    jobs: u32,
    served: u32,
    random: u64,
}

impl Station {
    /// Uniform between 0 and 1, from the station's own stream.
    fn draw(&mut self) -> f64 {
        self.random = (self.random)
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        ((self.random >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }

    /// Chooses where the job in service will go, so that the event can name both stations.
    fn start_service(&mut self, from: u32, stations: u32) -> (f64, Departure) {
        let to = (self.draw() * f64::from(stations)) as u32;
        (-self.draw().ln(), Departure { from, to })
    }
}

struct Departure {
    from: u32,
    to: u32,
}

fn simulate(size: u32, prefetching: bool) -> Vec<Station> {
    let mut stations = vec![Station::default(); size as usize];
    let mut queue = RadixWheel::new();
    for (number, station) in (0..).zip(&mut stations) {
        station.jobs = 1;
        station.random = u64::from(number).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let (delay, departure) = station.start_service(number, size);
        queue.push(delay, departure);
    }

    let start = Instant::now();
    for _ in 0..DEPARTURES {
        let (now, Departure { from, to }) = queue.pop().expect("no job leaves the network");
        if prefetching {
            queue.preview(|_time, next| {
                prefetch(&stations[next.from as usize]);
                prefetch(&stations[next.to as usize]);
            });
        }

        let source = &mut stations[from as usize];
        source.jobs -= 1;
        source.served += 1;
        if source.jobs > 0 {
            let (delay, departure) = source.start_service(from, size);
            queue.push(now + delay, departure);
        }
        let target = &mut stations[to as usize];
        target.jobs += 1;
        if target.jobs == 1 {
            let (delay, departure) = target.start_service(to, size);
            queue.push(now + delay, departure);
        }
    }
    let each = start.elapsed() / DEPARTURES;
    let how = if prefetching { "with" } else { "without" };
    println!("{size} stations, {how} preview: {each:?} an event");
    stations
}

fn main() -> ExitCode {
    let size = std::env::args().nth(1);
    let Ok(size @ 1..=100_000_000) = size.map_or(Ok(1_000_000), |text| text.parse()) else {
        eprintln!("the number of stations must be a whole number from 1 to 100000000");
        return ExitCode::FAILURE;
    };
    assert!(
        simulate(size, false) == simulate(size, true),
        "a preview changes no result"
    );
    ExitCode::SUCCESS
}
