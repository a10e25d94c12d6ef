//! Runs any bytes as a program on the wheel and on a model. The fuzz target shares this file.
//!
//! One instruction can push or pop hundreds of events, so short inputs reach deep states.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Duration;

use radix_wheel::{KeyOf, PendingEventSet, PortableRadixWheel, RadixWheel, Time};

/// The first byte chooses the time type, the event size and the path.
pub fn run(program: &[u8]) {
    let Some((&setup, code)) = program.split_first() else {
        return;
    };
    match setup % 5 {
        0 => execute::<RadixWheel<_, _>, _, 0>(code, |bits| bits),
        1 => execute::<PortableRadixWheel<_, _>, _, 0>(code, f64::from_bits),
        2 => execute::<RadixWheel<_, _>, _, 0>(code, |bits| {
            (f64::from_bits(bits & !3), bits as i8 & 3)
        }),
        3 => execute::<PortableRadixWheel<_, _>, _, 3>(code, Duration::from_nanos),
        _ => execute::<RadixWheel<_, _>, _, 20>(code, |bits| (bits as i64 as i128) << (bits & 63)),
    }
}

/// Owns memory, and counts itself in `census`.
#[derive(Clone)]
struct Event<const PADDING: usize> {
    id: Box<u64>,
    _census: Rc<()>,
    _padding: [u64; PADDING],
}

trait Wheel: PendingEventSet + Default + Clone {
    fn shrink(&mut self);
    /// What `iter_mut` gives.
    fn lend_mut(&mut self) -> impl Iterator<Item = (Self::Time, &Self::Event)>;
}

macro_rules! impl_wheel {
    ($($queue:ident),*) => {$(
        impl<T: Time, E: Clone> Wheel for $queue<T, E> {
            fn shrink(&mut self) {
                self.shrink_to_fit();
            }

            fn lend_mut(&mut self) -> impl Iterator<Item = (T, &E)> {
                self.iter_mut().map(|(time, event)| (time, &*event))
            }
        }
    )*};
}
impl_wheel!(RadixWheel, PortableRadixWheel);

struct Machine<Q, T: Time> {
    queue: Q,
    /// The bits that each pending event's time was made from.
    model: BTreeMap<(KeyOf<T>, u64), u64>,
    time_from: fn(u64) -> T,
    census: Rc<()>,
    pushes: u64,
    /// The bits that instructions place times around. It follows the pops.
    now: u64,
}

fn scramble(value: u64) -> u64 {
    let product = value.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (product ^ product >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

fn execute<Q, T: Time, const PADDING: usize>(code: &[u8], time_from: fn(u64) -> T)
where
    Q: Wheel<Time = T, Event = Event<PADDING>>,
{
    let census = Rc::new(());
    let mut machine = Machine {
        queue: Q::default(),
        model: BTreeMap::new(),
        time_from,
        census: Rc::clone(&census),
        pushes: 0,
        now: 1.0f64.to_bits(),
    };
    for &[operation, count, scale] in code.as_chunks().0 {
        machine.step(operation, count.into(), scale);
        assert_eq!(machine.queue.len(), machine.model.len());
        assert_eq!(Rc::strong_count(&census), machine.model.len() + 2);
    }
    machine.compare();
    drop(machine);
    assert_eq!(Rc::strong_count(&census), 1);
}

impl<Q, T: Time, const PADDING: usize> Machine<Q, T>
where
    Q: Wheel<Time = T, Event = Event<PADDING>>,
{
    fn step(&mut self, operation: u8, count: u64, scale: u8) {
        let stride = 1u64 << (scale % 64);
        let random = |machine: &Self| scramble(machine.pushes) >> 1 >> (63 - scale % 64);
        let pending = |machine: &Self| {
            machine
                .model
                .iter()
                .nth(count as usize * usize::from(scale / 32 + 1))
                .map(|(&key, &bits)| (key, bits))
        };
        match operation % 16 {
            0 | 1 => (0..count).for_each(|_| self.push_ahead(random(self))),
            2 => (0..count).for_each(|_| self.push_ahead(random(self).wrapping_neg())),
            3 => (0..count).for_each(|_| self.push_ahead(stride - 1)),
            4 => (0..count).for_each(|i| self.push_ahead(i.wrapping_mul(stride))),
            5 => (0..count).for_each(|i| self.push_ahead(i.wrapping_mul(stride).wrapping_neg())),
            6 | 7 => (0..count).for_each(|_| self.pop()),
            8 => (0..count).for_each(|_| {
                self.pop();
                self.push_ahead(random(self));
            }),
            // Times on a grid, so that most tie: a hold, or a growing queue.
            9 => (0..3 * count).for_each(|_| {
                if operation & 16 == 0 {
                    self.pop();
                }
                let steps = scramble(self.pushes) % (2 << (operation / 32));
                let time = (self.now & !(stride - 1)).wrapping_add(steps.wrapping_mul(stride));
                self.push_ahead(time.wrapping_sub(self.now));
            }),
            10 => self.now ^= count.wrapping_mul(stride),
            11 => self.now = [0, u64::MAX, 1 << 63, f64::INFINITY.to_bits()][count as usize % 4],
            12 => {
                if let Some((key, bits)) = pending(self) {
                    let removed = self
                        .queue
                        .remove((self.time_from)(bits), |event| *event.id >= key.1);
                    assert_eq!(removed.map(|event| *event.id), Some(key.1));
                    self.model.remove(&key);
                }
            }
            13 => {
                let keep = |id: u64| scramble(id ^ stride) >> 56 >= count;
                self.queue.retain(|_, event| keep(*event.id));
                self.model.retain(|&(_, id), _| keep(id));
            }
            14 => match count % 8 {
                0 => self.queue.shrink(),
                1 | 2 => self.queue = self.queue.clone(),
                3 => assert!(self.model.keys().eq(&sorted(self.queue.lend_mut()))),
                _ => self.compare(),
            },
            // Rollbacks that force one spread after another, until the late heap takes over.
            _ => {
                let (now, burst) = (self.now, [40, 40, 80, 600][usize::from(scale / 64)]);
                for round in (0..count % 16).rev() {
                    (0..burst).for_each(|_| self.push_ahead(random(self).wrapping_neg()));
                    if round > 0 {
                        (0..=burst).for_each(|_| self.pop());
                    }
                    self.now = now;
                }
            }
        }
    }

    fn push_ahead(&mut self, offset: u64) {
        let bits = self.now.wrapping_add(offset);
        let time = (self.time_from)(bits);
        self.pushes += 1;
        let event = Event {
            id: Box::new(self.pushes),
            _census: Rc::clone(&self.census),
            _padding: [0; PADDING],
        };
        assert_eq!(self.queue.try_push(time, event).is_ok(), time.is_valid());
        if time.is_valid() {
            self.model.insert((time.key(), self.pushes), bits);
        }
    }

    fn pop(&mut self) {
        let expected = self.model.pop_first();
        let order = expected.map(|(order, _)| order);
        assert_eq!(
            self.queue
                .peek()
                .map(|(time, event)| (time.key(), *event.id)),
            order
        );
        assert_eq!(
            self.queue
                .pop()
                .map(|(time, event)| (time.key(), *event.id)),
            order
        );
        self.now = expected.map_or(self.now, |(_, bits)| bits);
        if !self.pushes.is_multiple_of(4) {
            let is_pending = |time: T, id| self.model.contains_key(&(time.key(), id));
            self.queue
                .preview(|time, event| assert!(is_pending(time, *event.id)));
        }
    }

    fn compare(&self) {
        self.queue.check_invariants().unwrap();
        let pending = self
            .queue
            .iter()
            .map(|(time, event)| (time.key(), *event.id));
        assert!(pending.eq(self.model.keys().copied()));
        assert!(self.model.keys().eq(&sorted(self.queue.iter_unordered())));
    }
}

fn sorted<'a, T: Time, const PADDING: usize>(
    events: impl Iterator<Item = (T, &'a Event<PADDING>)>,
) -> Vec<(KeyOf<T>, u64)> {
    let mut orders: Vec<_> = events
        .map(|(time, event)| (time.key(), *event.id))
        .collect();
    orders.sort_unstable();
    orders
}
