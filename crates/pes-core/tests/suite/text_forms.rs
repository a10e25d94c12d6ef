//! Checkpoints whose times reach the queue in a roundabout way, and `RankedWheel`'s.

use std::fmt::Debug;

use classic_heaps::BinaryHeap;
use pes_core::{PendingEventSet, Time};
use radix_wheel::{RadixWheel, RankedWheel};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

const INF: f64 = f64::INFINITY;

/// Makes a time of any value. All tie, so they keep their order.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Anytime<X>(X);

impl<X: Copy + Debug> Time for Anytime<X> {
    type Ordinal = u32;

    fn ordinal(self) -> u32 {
        0
    }
}

fn survives<X: Serialize + DeserializeOwned + Debug>(value: X) {
    let text = serde_json::to_string(&value).unwrap();
    let from_tree = serde_json::from_value(serde_json::to_value(&value).unwrap());
    for loaded in [serde_json::from_str::<X>(&text), from_tree] {
        assert_eq!(format!("{:?}", loaded.expect(&text)), format!("{value:?}"));
    }
}

fn survive_as_times<X: Copy + Serialize + DeserializeOwned + Debug>(values: &[X]) {
    survives(BinaryHeap::from_iter(
        values.iter().map(|&x| (Anytime(x), ())),
    ));
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Bound {
    Inf,
    At(f32),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Tagged {
    Inf {
        from: f64,
    },
    Window {
        span: (f32, Option<f64>),
        open: bool,
    },
    Bounded {
        by: Bound,
    },
}

#[test]
fn infinity_survives_in_a_tagged_time() {
    let times = [
        Tagged::Inf { from: 1.5 },
        Tagged::Inf { from: -INF },
        Tagged::Window {
            span: (f32::INFINITY, Some(INF)),
            open: true,
        },
        Tagged::Window {
            span: (f32::NEG_INFINITY, None),
            open: false,
        },
        Tagged::Bounded {
            by: Bound::At(f32::INFINITY),
        },
    ];
    survive_as_times(&times);

    #[derive(Clone, Copy, Debug, Serialize, Deserialize)]
    enum Nested {
        Named { first: Tagged, then: f64 },
        Paired((Option<Tagged>, i8)),
    }
    survive_as_times(&times.map(|first| Nested::Named { first, then: INF }));
    survive_as_times(&times.map(|time| Nested::Paired((Some(time), -1))));
}

#[test]
fn infinity_survives_in_an_untagged_or_flattened_time() {
    #[derive(Clone, Copy, Debug, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Untagged {
        Ticks(i64),
        Seconds(f64),
    }
    survive_as_times(&[Untagged::Ticks(-1), Untagged::Seconds(INF)]);

    #[derive(Clone, Copy, Debug, Serialize, Deserialize)]
    struct Flattened {
        bounds: (Bound, Option<Bound>),
        #[serde(flatten)]
        rest: Tagged,
    }
    let bounds = (Bound::Inf, Some(Bound::At(f32::INFINITY)));
    let rest = Tagged::Window {
        span: (0.5, Some(INF)),
        open: true,
    };
    survive_as_times(&[Flattened { bounds, rest }]);
}

#[test]
fn a_variant_named_inf_stays_a_variant() {
    survive_as_times(&[Tagged::Bounded { by: Bound::Inf }]);
}

#[test]
fn a_tagged_time_that_is_wrong_is_still_an_error() {
    let load = serde_json::from_str::<BinaryHeap<Anytime<Tagged>, u8>>;
    let text = r#"[[{"kind":"inf","from":"inf"},0]]"#;
    assert_eq!(load(text).unwrap().len(), 1);
    assert!((0..text.len()).all(|end| load(&text[..end]).is_err()));
    let error = load(r#"[[{"kind":"inf","from":"soon"},0]]"#).unwrap_err();
    assert!(error.to_string().contains("soon"), "{error}");
}

#[test]
fn infinity_survives_in_a_queue_inside_a_tagged_type() {
    #[derive(Debug, Serialize, Deserialize)]
    #[serde(tag = "state")]
    enum Simulation {
        Paused { queue: BinaryHeap<(f64, u8), char> },
    }
    let queue = BinaryHeap::from_iter([((INF, 1), 'a'), ((0.5, 2), 'b')]);
    survives(Simulation::Paused { queue });
}

/// Turning `arbitrary_precision` on would change every other test, so this spells out its form.
#[test]
fn a_number_of_arbitrary_precision_is_a_time() {
    let load = serde_json::from_str::<BinaryHeap<f64, u8>>;
    let queue = load(r#"[[{"$serde_json::private::Number":"1.5"},0]]"#).unwrap();
    assert_eq!(Vec::from_iter(queue), [(1.5, 0)]);
    let error = load(r#"[[{"seconds":"1.5"},0]]"#).unwrap_err();
    assert!(error.to_string().contains("expected a time"), "{error}");
}

type Ranked = RankedWheel<f64, String, char>;

#[test]
fn the_sample_of_a_ranked_wheel_loads() {
    let events = [
        (2.0, "b", 'B'),
        (INF, "a", 'Z'),
        (2.0, "b", 'C'),
        (2.0, "a", 'A'),
    ];
    let queue = Ranked::from_iter(events.map(|(time, rank, event)| (time, rank.into(), event)));
    let text = include_str!("../samples/ranked.json").trim_end();
    let bytes = include_bytes!("../samples/ranked.postcard");
    assert_eq!(serde_json::to_string(&queue).unwrap(), text);
    assert_eq!(postcard::to_allocvec(&queue).unwrap(), bytes);
    let loaded: [Ranked; 2] = [
        serde_json::from_str(text).unwrap(),
        postcard::from_bytes(bytes).unwrap(),
    ];
    assert!(loaded.iter().all(|loaded| loaded.iter().eq(&queue)));

    let error = serde_json::from_str::<Ranked>(r#"[[["NaN","a"],"A"]]"#).unwrap_err();
    assert!(error.to_string().contains("time is NaN"), "{error}");
}

#[test]
fn a_ranked_wheel_and_a_wheel_of_pairs_have_one_format() {
    let pairs = RadixWheel::from_iter([((INF, 2u8), 'c'), ((0.5, 7), 'a'), ((0.5, 7), 'b')]);
    let text = serde_json::to_string(&pairs).unwrap();
    let ranked: RankedWheel<f64, u8, char> = serde_json::from_str(&text).unwrap();
    assert_eq!(serde_json::to_string(&ranked).unwrap(), text);
    let bytes = postcard::to_allocvec(&pairs).unwrap();
    assert_eq!(postcard::to_allocvec(&ranked).unwrap(), bytes);
}
