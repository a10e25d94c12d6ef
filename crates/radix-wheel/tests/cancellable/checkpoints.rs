//! The stored forms of both versions, and what is refused.

use radix_wheel::{CancellableWheel, Handle, PendingEventSet};
use serde_json::{Value, from_str, from_value, json};

type Wheel = CancellableWheel<f64, char>;
type Sample = (Wheel, [Handle; 3]);

fn read(name: &str) -> Vec<u8> {
    let samples = concat!(env!("CARGO_MANIFEST_DIR"), "/../pes-core/tests/samples");
    std::fs::read(format!("{samples}/{name}")).unwrap()
}

/// Both formats of a sample hold `today`, and no truncation of them loads.
fn check_sample(name: &str, today: &Sample) {
    let (text, bytes) = (
        read(&format!("{name}.json")),
        read(&format!("{name}.postcard")),
    );
    let text = str::from_utf8(&text).unwrap().trim_end();
    assert_eq!(serde_json::to_string(today).unwrap(), text);
    assert_eq!(postcard::to_allocvec(today).unwrap(), bytes);
    assert!((0..text.len()).all(|end| from_str::<Sample>(&text[..end]).is_err()));
    assert!((0..bytes.len()).all(|end| postcard::from_bytes::<Sample>(&bytes[..end]).is_err()));

    let loaded: [Sample; 2] = [
        from_str(text).unwrap(),
        postcard::from_bytes(&bytes).unwrap(),
    ];
    for (mut queue, [postponed, cancelled, first]) in loaded {
        assert_eq!(queue.schedule(2.0, 'X'), today.0.clone().schedule(2.0, 'X'));
        assert_eq!(queue.cancel(cancelled), None);
        assert_eq!(queue.get(postponed), Some((f64::INFINITY, &'A')));
        assert_eq!(queue.peek_handle(), Some(first));
        assert_eq!(queue.check_invariants(), Ok(()));
    }
}

#[test]
fn the_sample_of_version_1_loads() {
    let mut queue = Wheel::new();
    let handles = ['A', 'B', 'C'].map(|name| queue.schedule(2.0, name));
    queue.cancel(handles[1]);
    queue.reschedule(handles[0], f64::INFINITY);
    check_sample("cancellable", &(queue, handles));
}

fn compacted() -> Sample {
    let mut queue = Wheel::new();
    let [a, b, .., f] = ['A', 'B', 'C', 'D', 'E', 'F'].map(|name| queue.schedule(2.0, name));
    queue.retain(|_, name| matches!(name, 'A' | 'F'));
    queue.reschedule(a, f64::INFINITY);
    queue.shrink_to_fit();
    let passing = queue.schedule(3.0, 'G');
    queue.cancel(passing);
    (queue, [a, b, f])
}

#[test]
fn the_sample_of_version_2_loads() {
    check_sample("compacted", &compacted());
}

#[test]
fn an_unknown_version_is_named_whatever_its_fields() {
    let texts = [
        r#"{"version":7,"timers":[]}"#,
        r#"{"timers":[],"version":7}"#,
        r#"{"version":7,"events":"in another form"}"#,
        r#"[7,"in another form"]"#,
    ];
    for text in texts {
        let error = from_str::<Wheel>(text).unwrap_err();
        assert!(error.to_string().contains("has version 7"), "{error}");
    }
}

#[test]
fn an_inconsistent_compaction_is_an_error() {
    let faults: [(&str, Value, &str); 9] = [
        ("/version", json!(1), "unknown field `compacted`"),
        ("/compacted/new_generation", json!(u32::MAX), "retired"),
        ("/compacted/new_generation", json!(1), "given again"),
        ("/compacted/end_index", json!(5), "given again"),
        ("/compacted/end_index", json!(0), "too low"),
        ("/compacted/first_index", json!(1), "beyond the table"),
        ("/compacted/moved/0/1", json!(2), "appears twice"),
        (
            "/compacted/moved",
            json!([[[5, 1], 1], [[4, 1], 2]]),
            "out of order",
        ),
        (
            "/compacted/moved",
            json!([[[4, 1], 0], [[5, 1], 1]]),
            "has no event",
        ),
    ];
    for (field, value, cause) in faults {
        let mut saved = json!(compacted().0);
        *saved.pointer_mut(field).unwrap() = value;
        let error = from_value::<Wheel>(saved).unwrap_err();
        assert!(error.to_string().contains(cause), "{field}: {error}");
    }
}
