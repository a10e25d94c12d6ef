//! Scanning and copying a whole queue: the wheel against std's heap, under `cargo bench`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput};
use pes_core::PendingEventSet;
use pes_workloads::Increment;
use xtask_queues::RadixWheel;

const SIZES: [usize; 4] = [30, 1000, 30_000, 1_000_000];

/// A time, a sequence number and an event.
type Heap = BinaryHeap<Reverse<(u64, u64, u64)>>;

/// Both queues, after an exponential hold has replaced each event twice on average.
fn aged(size: usize) -> (RadixWheel<u64, u64>, Heap) {
    let (mut wheel, mut heap, mut now) = (RadixWheel::new(), Heap::new(), 0);
    for (id, delay) in (0..).zip(Increment::EXPONENTIAL.draws(1).take(3 * size)) {
        if wheel.len() == size {
            heap.pop();
            now = wheel.pop().map_or(now, |(time, _)| time);
        }
        let time = now + (delay * 1e9) as u64;
        wheel.push(time, id);
        heap.push(Reverse((time, id, id)));
    }
    (wheel, heap)
}

/// A plain loop, which cannot use an iterator's own `fold`.
fn digest(events: impl Iterator<Item = (u64, u64)>) -> u64 {
    let mut sum = 0u64;
    for (time, event) in events {
        sum = sum.wrapping_add(time ^ event);
    }
    sum
}

fn scan_wheel(wheel: &RadixWheel<u64, u64>) -> u64 {
    digest(wheel.iter_unordered().map(|(time, &event)| (time, event)))
}

fn scan_heap(heap: &Heap) -> u64 {
    digest(heap.iter().map(|&Reverse((time, _, event))| (time, event)))
}

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .sample_size(10)
        .configure_from_args();
    for size in SIZES {
        let (wheel, heap) = &aged(size);
        assert_eq!(scan_wheel(wheel), scan_heap(heap));
        let routines: [(_, _, &dyn Fn()); 4] = [
            ("iter_unordered", "RadixWheel", &|| {
                _ = black_box(scan_wheel(black_box(wheel)))
            }),
            ("iter_unordered", "std-heap", &|| {
                _ = black_box(scan_heap(black_box(heap)))
            }),
            ("clone", "RadixWheel", &|| drop(black_box(wheel.clone()))),
            ("clone", "std-heap", &|| drop(black_box(heap.clone()))),
        ];
        for (operation, queue, routine) in routines {
            criterion
                .benchmark_group(operation)
                .throughput(Throughput::Elements(size as u64))
                .bench_function(BenchmarkId::new(queue, size), |bencher| {
                    bencher.iter(routine)
                });
        }
    }
    criterion.final_summary();
}
