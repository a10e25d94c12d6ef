//! A gate-level full adder with `(time, delta)` pairs, as in VHDL.
//!
//! A gate without delay changes its output one *delta* later in the same nanosecond. All changes
//! of one delta are applied before any gate looks, so the order of the gates cannot matter.
//!
//! `cargo run --example circuit`

use radix_wheel::{PendingEventSet, RadixWheel};

type Wire = usize;
const NAMES: [&str; 8] = [
    "a",
    "b",
    "carry in",
    "a^b",
    "a&b",
    "passed on",
    "sum",
    "carry out",
];
const SUM: Wire = 6;
const CARRY_OUT: Wire = 7;

struct Gate {
    inputs: [Wire; 2],
    output: Wire,
    delay_ns: u32,
    logic: fn(bool, bool) -> bool,
}

#[rustfmt::skip]
const GATES: [Gate; 5] = [
    Gate { inputs: [0, 1], output: 3, delay_ns: 0, logic: |a, b| a ^ b },
    Gate { inputs: [0, 1], output: 4, delay_ns: 0, logic: |a, b| a & b },
    Gate { inputs: [2, 3], output: 5, delay_ns: 0, logic: |a, b| a & b },
    Gate { inputs: [2, 3], output: SUM, delay_ns: 0, logic: |a, b| a ^ b },
    Gate { inputs: [4, 5], output: CARRY_OUT, delay_ns: 2, logic: |a, b| a | b },
];

fn main() {
    let mut events = RadixWheel::<(u32, u16), (Wire, bool)>::new();
    let mut levels = [false; NAMES.len()];

    for inputs in 1..8u32 {
        events.extend((0..3).map(|wire| ((10 * inputs, 0), (wire, inputs >> wire & 1 == 1))));
        while let Some((ns, delta)) = events.peek_time() {
            let mut changed = Vec::new();
            for (_, (wire, level)) in events.drain_simultaneous() {
                if std::mem::replace(&mut levels[wire], level) != level {
                    println!("{ns} ns + {delta}δ  {} = {}", NAMES[wire], u8::from(level));
                    changed.push(wire);
                }
            }
            let is_woken = |gate: &&Gate| gate.inputs.iter().any(|wire| changed.contains(wire));
            for gate in GATES.iter().filter(is_woken) {
                let time = match gate.delay_ns {
                    0 => (ns, delta + 1),
                    delay => (ns + delay, 0),
                };
                let [a, b] = gate.inputs.map(|wire| levels[wire]);
                events.push(time, (gate.output, (gate.logic)(a, b)));
            }
        }
        let total = u32::from(levels[SUM]) + 2 * u32::from(levels[CARRY_OUT]);
        assert_eq!(total, inputs.count_ones());
    }
}
