//! The next-reaction method of Gibson and Bruck (2000): one timer per reaction, moved whenever the
//! reaction's rate changes. Molecules hop to the right around a ring of compartments.
//!
//! `cargo run --example reactions`

use radix_wheel::{CancellableWheel, Handle, PendingEventSet};

const COMPARTMENTS: usize = 20;
const MOLECULES: u32 = 10_000;
const END: f64 = 200.0;

/// An exponential delay, which is infinite for an empty compartment.
fn delay(random: &mut u64, molecules: u32) -> f64 {
    *random = random
        .wrapping_mul(6_364_136_223_846_793_005)
        .wrapping_add(1);
    let uniform = ((*random >> 12) as f64 + 0.5) / (1u64 << 52) as f64;
    -uniform.ln() / f64::from(molecules)
}

fn main() {
    let mut random = 1;
    let mut counts = [0; COMPARTMENTS];
    counts[0] = MOLECULES;
    let mut hops = CancellableWheel::<f64, usize>::new();
    let timers: [Handle; COMPARTMENTS] =
        std::array::from_fn(|from| hops.schedule(delay(&mut random, counts[from]), from));

    // Nothing is popped: the reaction that fires is rescheduled too, so every handle stays valid.
    while let Some((now, &from)) = hops.peek()
        && now <= END
    {
        let to = (from + 1) % COMPARTMENTS;
        counts[from] -= 1;
        counts[to] += 1;
        for changed in [from, to] {
            hops.reschedule(timers[changed], now + delay(&mut random, counts[changed]));
        }
    }
    println!("{counts:?}");
    let even = MOLECULES / COMPARTMENTS as u32;
    assert!(
        counts.iter().all(|count| count.abs_diff(even) < even / 5),
        "the molecules spread evenly"
    );
}
