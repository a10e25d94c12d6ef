//! Hold and Up/Down on every queue, under `cargo bench`.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Bencher, BenchmarkId, Criterion, Throughput};
use pes_core::PendingEventSet;
use pes_workloads::{Driver, Increment, Step, settled};

const SIZES: [usize; 3] = [100, 1000, 30_000];
const INCREMENT: Increment = Increment::EXPONENTIAL;
const SEED: u64 = 1;
/// Too many for a branch predictor to learn.
const DELAYS: usize = 1 << 18;

/// Takes a size and the delays to cycle through.
type Routine = fn(&mut Bencher, usize, &[f64]);

fn hold<Q>(bencher: &mut Bencher, size: usize, delays: &[f64])
where
    Q: PendingEventSet<Time = f64, Event = u64> + Default,
{
    let (mut driver, mut queue) = (Driver::new(), Q::default());
    let mut delays = delays.iter().copied().cycle();
    driver.run(&mut queue, settled(size, INCREMENT, SEED));
    driver.run(&mut queue, pes_workloads::hold(delays.by_ref().take(size)));
    bencher.iter(|| {
        black_box(driver.step(&mut queue, Step::Pop));
        driver.run(&mut queue, delays.next().map(Step::Push));
    });
}

fn up_down<Q>(bencher: &mut Bencher, size: usize, delays: &[f64])
where
    Q: PendingEventSet<Time = f64, Event = u64> + Default,
{
    let (mut driver, mut queue) = (Driver::new(), Q::default());
    let mut steps = pes_workloads::up_down(size, delays.iter().copied().cycle());
    bencher.iter(|| {
        for step in steps.by_ref().take(2 * size) {
            black_box(driver.step(&mut queue, step));
        }
    });
}

macro_rules! routines {
    ($krate:ident, $queue:ident, $family:ident) => {
        (
            stringify!($queue),
            hold::<xtask_queues::$queue<f64, u64>> as Routine,
            up_down::<xtask_queues::$queue<f64, u64>> as Routine,
        )
    };
}

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .sample_size(10)
        .configure_from_args();
    let delays: Vec<_> = INCREMENT.draws(SEED).take(DELAYS).collect();
    for (name, hold, up_down) in xtask::for_each_queue!(routines) {
        for size in SIZES {
            for (workload, routine, pairs) in [("hold", hold, 1), ("up-down", up_down, size)] {
                criterion
                    .benchmark_group(workload)
                    .throughput(Throughput::Elements(pairs as u64))
                    .bench_function(BenchmarkId::new(name, size), |bencher| {
                        routine(bencher, size, &delays);
                    });
            }
        }
    }
    criterion.final_summary();
}
