//! Random scripts, made of phases like those of real simulations and like their worst cases.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use quickcheck::{Arbitrary, Gen};

use crate::sample::{Moment, Region};
use crate::script::{Mishap, Op, Pick};
use crate::token::{Id, scramble};

fn bits(random: &mut Gen) -> u64 {
    // quickcheck favours extreme numbers; two draws together are near enough to uniform.
    scramble(u64::arbitrary(random)) ^ u64::arbitrary(random)
}

pub(crate) fn below(bound: u64, random: &mut Gen) -> u64 {
    bits(random) % bound
}

fn one_of<T: Copy>(choices: &[T], random: &mut Gen) -> T {
    choices[below(choices.len() as u64, random) as usize]
}

fn any_moment(random: &mut Gen) -> Moment {
    use Region::*;
    let region = one_of(&[Lowest, Ordinary, Seam, Whole, Highest, Nan], random);
    let tick = match region {
        Whole => bits(random) as i64,
        _ => below(7, random) as i64 - 3,
    };
    let rank = one_of(&[i8::MIN, -1, 0, 0, 1, i8::MAX], random);
    Moment { region, tick, rank }
}

pub(crate) fn any_op(random: &mut Gen) -> Op {
    op_at(any_moment(random), random)
}

/// Any operation. Those on the whole queue are the rarest.
fn op_at(at: Moment, random: &mut Gen) -> Op {
    let id = below(1000, random);
    let (take, after) = (below(6, random) as usize, below(6, random) as u8);
    let every = one_of(&[1, 2, 2, 3, 5, 50], random);
    let mishap = one_of(&[None, None, Some(Mishap::Closure(after))], random);
    match below(64, random) {
        0..20 => Op::Push(at, id),
        20..26 => Op::TryPush(at, id),
        26..32 => Op::Pop,
        32..36 => Op::PopUntil(at),
        choice @ 36..40 => Op::Drain {
            limit: (choice < 38).then_some(at),
            take,
        },
        40..58 => Op::Remove(at, Pick { every, mishap }),
        58..60 => Op::Retain(Pick { every, mishap }),
        60 => Op::Retain(Pick {
            every,
            mishap: Some(Mishap::Destructor(after)),
        }),
        61 => Op::Iter,
        62 => Op::Clone,
        _ => Op::Clear {
            panic_after_drops: mishap.map(|_| after),
        },
    }
}

/// Where a phase puts its events.
#[derive(Clone, Copy)]
enum Shape {
    Uniform,
    /// Mostly very near, sometimes very far.
    HeavyTailed,
    /// A handful of distinct times.
    Ties,
    Equal,
    Rising,
    Falling,
    /// Close times, with long silences between.
    Bursts,
    /// Now and then before the last pop.
    Rollbacks,
    /// Now and then at the edges of the type.
    Outliers,
    Anywhere,
}

const SHAPES: [Shape; 11] = {
    use Shape::*;
    [
        Uniform,
        Uniform,
        HeavyTailed,
        Ties,
        Equal,
        Rising,
        Falling,
        Bursts,
        Rollbacks,
        Outliers,
        Anywhere,
    ]
};

struct Phase {
    shape: Shape,
    /// The usual distance, in ticks.
    scale: u64,
    start: Moment,
    ranked: bool,
}

struct Writer<'a> {
    random: &'a mut Gen,
    size: usize,
    script: Vec<Op>,
    /// Roughly what is pending: enough to know the present, and when the queue is full or empty.
    pending: BinaryHeap<Reverse<Moment>>,
    pushed: Vec<Moment>,
    now: Moment,
}

/// A script in which the queue grows to about `size` events, runs, and shrinks.
pub(crate) fn script(size: usize, random: &mut Gen) -> Vec<Op> {
    use Region::*;
    let region = one_of(&[Ordinary, Ordinary, Ordinary, Seam, Lowest], random);
    let now = region.at(one_of(&[0, 0, -50, 1 << 40], random));
    let mut writer = Writer {
        random,
        size,
        script: Vec::new(),
        pending: BinaryHeap::new(),
        pushed: vec![now],
        now,
    };
    // Percentages of `size` and of pushes: grow, hold, shrink, and again from a used queue.
    let plan = [
        (55, 100),
        (70, 85),
        (80, 50),
        (80, 50),
        (110, 8),
        (40, 90),
        (40, 50),
    ];
    for (length, pushes) in plan {
        writer.phase(size * length / 100 + 1, pushes);
    }
    writer.script
}

impl Writer<'_> {
    fn phase(&mut self, length: usize, push_percentage: u64) {
        let phase = Phase {
            shape: one_of(&SHAPES, self.random),
            scale: 1 << one_of(&[1, 4, 8, 8, 12, 12, 20, 33, 50], self.random),
            start: self.now,
            ranked: below(3, self.random) == 0,
        };
        let meddling = one_of(&[0, 3, 30], self.random);
        let previewing = one_of(&[0, 0, 10, 100], self.random);
        for step in 0..length {
            if below(100, self.random) < meddling {
                self.meddle();
            }
            if below(100, self.random) < previewing {
                self.script.push(Op::Preview);
            }
            if below(100, self.random) < push_percentage {
                self.push(&phase, step as i64);
            } else {
                self.script.push(Op::Pop);
                self.now = self.pending.pop().map_or(self.now, |Reverse(at)| at);
            }
        }
    }

    fn push(&mut self, phase: &Phase, step: i64) {
        let random = &mut *self.random;
        let (now, start, scale) = (self.now, phase.start, phase.scale as i64);
        let delay = below(phase.scale, random) as i64;
        let rarely = below(16, random) == 0;
        let after = |from: Moment, ticks| from.region.at(from.tick.saturating_add(ticks));
        let mut at = match phase.shape {
            Shape::Outliers if rarely => any_moment(random),
            Shape::Rollbacks if rarely => after(now, -4 * delay),
            Shape::Uniform | Shape::Outliers | Shape::Rollbacks => after(now, delay),
            Shape::HeavyTailed => after(now, (delay << 10) >> below(24, random)),
            Shape::Ties => after(now, delay % 4 * scale),
            Shape::Equal => after(start, scale),
            Shape::Rising => after(start, step.saturating_mul(scale / 16 + 1)),
            Shape::Falling => after(start, step.saturating_mul(-scale / 16 - 1)),
            Shape::Bursts => after(
                start,
                (step / 90).saturating_mul(scale << 10) | (delay % 32),
            ),
            Shape::Anywhere => Region::Whole.at(bits(random) as i64),
        };
        if phase.ranked {
            at.rank = one_of(&[i8::MIN, -1, 0, 1, 2, i8::MAX], random);
        }
        self.script.push(Op::Push(at, self.pushed.len() as Id));
        self.pushed.push(at);
        // The present stays among the ordinary times when an outlier is popped.
        if at.region == now.region {
            self.pending.push(Reverse(at));
        }
    }

    /// Adds any operation, mostly at a time that is or was pending.
    fn meddle(&mut self) {
        let recent = self.pushed.len().saturating_sub(self.pending.len() + 1);
        let op = match below(8, self.random) {
            0 => any_op(self.random),
            1 => op_at(self.now, self.random),
            _ => op_at(one_of(&self.pushed[recent..], self.random), self.random),
        };
        // Work on the whole queue would keep a large one from growing, and take too long.
        let (empties, walks) = match op {
            Op::Clear { .. } | Op::Retain(Pick { every: 1..=3, .. }) => (true, true),
            Op::Retain(_) | Op::Iter | Op::Clone => (false, true),
            _ => (false, false),
        };
        if !walks || below(self.size as u64, self.random) < if empties { 50 } else { 300 } {
            self.script.push(op);
        }
    }
}
