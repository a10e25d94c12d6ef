//! Saving and loading, in JSON and in postcard's binary format.

use std::fmt::Debug;
use std::time::Duration;

use classic_heaps::BinaryHeap;
use pes_conformance::memory::Meter;
use pes_core::{Cancellable, Handle, PendingEventSet, Slot, Time};
use radix_wheel::RadixWheel;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::noise;

type Wheel = RadixWheel<f64, char>;
type Timers = Cancellable<RadixWheel<f64, Slot>, char>;

/// Saves in both formats, and loads each.
fn reload<To: DeserializeOwned>(from: &impl Serialize) -> [To; 2] {
    let text = serde_json::to_string(from).unwrap();
    let bytes = postcard::to_allocvec(from).unwrap();
    [
        serde_json::from_str(&text).unwrap(),
        postcard::from_bytes(&bytes).unwrap(),
    ]
}

#[test]
fn ties_keep_their_order_in_another_queue() {
    let queue = BinaryHeap::from_iter([(2.0, 'A'), (2.0, 'B'), (1.0, 'X')]);
    for mut loaded in reload::<Wheel>(&queue) {
        loaded.push(2.0, 'C');
        assert_eq!(
            String::from_iter(loaded.into_iter().map(|(_, name)| name)),
            "XABC"
        );
    }
}

fn survive<T: Time + Serialize + DeserializeOwned + Debug>(times: impl IntoIterator<Item = T>) {
    let queue: BinaryHeap<T, u8> = times.into_iter().zip(0..).collect();
    for loaded in reload::<BinaryHeap<T, u8>>(&queue) {
        // The text of a float is exact, and tells the two zeros apart.
        assert_eq!(format!("{loaded:?}"), format!("{queue:?}"));
    }
}

const FLOATS: [f64; 7] = [
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::MAX,
    0.0,
    -0.0,
    5e-324,
    0.1 + 0.2,
];

#[test]
fn every_time_comes_back_exactly() {
    survive(FLOATS);
    survive(FLOATS.map(|time| (time, -1i8)));
    // The last is the one `f32` whose shortest digits round wrongly by way of `f64`.
    survive([f32::INFINITY, f32::MIN, 0.1, 7.038_531e-26]);
    survive([i128::MIN, -1, i128::MAX]);
    survive([(Duration::MAX, u32::MAX), (Duration::from_nanos(1), 0)]);
}

#[test]
fn infinity_survives_inside_a_time_of_ones_own() {
    #[derive(Clone, Copy, Debug, Serialize, Deserialize)]
    struct Seconds(f64);

    #[derive(Clone, Copy, Debug, Serialize, Deserialize)]
    enum Due {
        Never,
        At(Seconds),
        Within { limit: Option<f64> },
    }

    impl Time for Due {
        type Ordinal = u64;

        fn ordinal(self) -> u64 {
            match self {
                Self::At(Seconds(time)) | Self::Within { limit: Some(time) } => time.ordinal(),
                _ => u64::MAX,
            }
        }
    }

    let at = FLOATS.map(|time| Due::At(Seconds(time)));
    let within = FLOATS.map(|time| Due::Within { limit: Some(time) });
    survive([&at[..], &within, &[Due::Never, Due::Within { limit: None }]].concat());
}

#[test]
fn a_nan_time_is_an_error() {
    let error = serde_json::from_str::<Wheel>(r#"[[1, "a"], ["NaN", "b"]]"#).unwrap_err();
    assert!(error.to_string().contains("time is NaN"), "{error}");
    let error = serde_json::from_str::<Wheel>(r#"[[null, "a"]]"#).unwrap_err();
    assert!(error.to_string().contains("expected a time"), "{error}");

    let bytes = postcard::to_allocvec(&vec![(f64::NAN, 'a')]).unwrap();
    assert!(postcard::from_bytes::<Wheel>(&bytes).is_err());
}

#[test]
fn a_huge_claimed_length_allocates_nothing() {
    let huge = postcard::to_allocvec(&(1u64 << 40)).unwrap();
    // Postcard passes a length on only if the input could be that long.
    let plausible = [
        postcard::to_allocvec(&100_000u64).unwrap(),
        vec![0xff; 100_000],
    ]
    .concat();
    for claim in [huge, plausible] {
        let tables = [&[1][..], &[1, 0], &[1, 0, 0]].map(|before| [before, &claim].concat());
        let meter = Meter::start();
        assert!(postcard::from_bytes::<Wheel>(&claim).is_err());
        assert!(
            tables
                .iter()
                .all(|bytes| postcard::from_bytes::<Timers>(bytes).is_err())
        );
        assert_eq!(meter.peak(), 0);
    }
}

#[test]
fn an_inconsistent_handle_table_is_an_error() {
    let faults = [
        (1, json!([]), json!([]), "not one handle for each event"),
        (
            1,
            json!([[4_000_000_000u32, 1]]),
            json!([]),
            "beyond the table",
        ),
        (1, json!([[0, 1]]), json!([[0, 2]]), "appears twice"),
        (1, json!([[0, u32::MAX]]), json!([]), "retired"),
        (1, json!([[0, 0]]), json!([]), "nonzero"),
        (2, json!([[0, 1]]), json!([]), "version 2"),
    ];
    for (version, handles, vacant, cause) in faults {
        let saved =
            json!({"version": version, "events": [[1, "a"]], "handles": handles, "vacant": vacant});
        let error = serde_json::from_value::<Timers>(saved).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_cell_retires_before_its_handles_repeat() {
    let saved = json!({"version": 1, "events": [], "handles": [], "vacant": [[0, u32::MAX - 1]]});
    let mut queue: Timers = serde_json::from_value(saved).unwrap();
    let last = queue.schedule(1.0, 'a');
    assert_eq!(queue.cancel(last), Some('a'));

    for mut queue in reload::<Timers>(&queue).into_iter().chain([queue]) {
        assert_eq!(json!(queue.schedule(2.0, 'b')), json!([1, 1]));
        assert_eq!((queue.get(last), queue.check_invariants()), (None, Ok(())));
    }
}

/// What the files in `tests/samples` hold. Every release must load them.
fn samples() -> (Wheel, (Timers, [Handle; 3])) {
    let plain = Wheel::from_iter([(2.0, 'A'), (f64::INFINITY, 'Z'), (2.0, 'B'), (-0.5, 'X')]);
    let mut timers = Timers::new();
    let handles = ['A', 'B', 'C'].map(|name| timers.schedule(2.0, name));
    timers.cancel(handles[1]);
    timers.reschedule(handles[0], f64::INFINITY);
    (plain, (timers, handles))
}

/// Loads a sample from both formats, and checks that no truncation of it loads.
fn load_sample<S: Serialize + DeserializeOwned>(today: &S, text: &str, bytes: &[u8]) -> [S; 2] {
    let text = text.trim_end();
    assert_eq!(serde_json::to_string(today).unwrap(), text);
    assert_eq!(postcard::to_allocvec(today).unwrap(), bytes);
    assert!((0..text.len()).all(|end| serde_json::from_str::<S>(&text[..end]).is_err()));
    assert!((0..bytes.len()).all(|end| postcard::from_bytes::<S>(&bytes[..end]).is_err()));
    [
        serde_json::from_str(text).unwrap(),
        postcard::from_bytes(bytes).unwrap(),
    ]
}

#[test]
fn the_sample_of_a_queue_loads() {
    let text = include_str!("../samples/queue.json");
    for queue in load_sample(
        &samples().0,
        text,
        include_bytes!("../samples/queue.postcard"),
    ) {
        let expected = [(-0.5, 'X'), (2.0, 'A'), (2.0, 'B'), (f64::INFINITY, 'Z')];
        assert_eq!(Vec::from_iter(queue), expected);
    }
}

#[test]
fn the_sample_with_handles_loads() {
    let text = include_str!("../samples/cancellable.json");
    let bytes = include_bytes!("../samples/cancellable.postcard");
    for (mut timers, [a, b, c]) in load_sample(&samples().1, text, bytes) {
        timers.schedule(2.0, 'D');
        assert_eq!(timers.cancel(b), None);
        assert_eq!(timers.get(a), Some((f64::INFINITY, &'A')));
        assert_eq!(timers.peek_handle(), Some(c));
    }
}

/// Machines that set and cancel each other's timers. `Q` may change at any step.
#[derive(Serialize, Deserialize)]
#[serde(bound = "Q: Default")]
struct Simulation<Q: PendingEventSet<Time = f64, Event = Slot>> {
    queue: Cancellable<Q, usize>,
    timers: Vec<Handle>,
    log: Vec<(f64, usize, Handle, Option<usize>)>,
}

impl<Q: PendingEventSet<Time = f64, Event = Slot> + Default> Simulation<Q> {
    fn new() -> Self {
        let mut queue = Cancellable::new();
        let timers = (0..500).map(|id| queue.schedule(0.0, id)).collect();
        let log = Vec::new();
        Self { queue, timers, log }
    }

    fn run_to(mut self, events: usize) -> Self {
        while self.log.len() < events {
            let mut random = noise(self.log.len() as u64);
            let (now, machine) = self.queue.pop().unwrap();
            let [own, other, third] = [(); 3].map(|()| random(500) as usize);
            let delay = |tenths| now + tenths as f64 / 10.0;
            self.queue.reschedule(self.timers[other], delay(random(9)));
            let cancelled = self.queue.cancel(self.timers[third]);
            self.timers[own] = self.queue.schedule(delay(random(30)), own);
            self.queue.extend(cancelled.map(|id| (delay(5), id)));
            self.log.push((now, machine, self.timers[own], cancelled));
        }
        self
    }
}

#[test]
fn a_run_resumed_in_another_queue_ends_like_an_unbroken_one() {
    let unbroken = Simulation::<RadixWheel<_, _>>::new().run_to(4000);
    assert!(
        unbroken.log[2000..]
            .iter()
            .any(|(.., cancelled)| cancelled.is_some())
    );

    let half = Simulation::<RadixWheel<_, _>>::new().run_to(2000);
    for resumed in reload::<Simulation<BinaryHeap<_, _>>>(&half) {
        assert!(resumed.run_to(4000).log == unbroken.log);
    }
}
