//! Saving and loading queues with `serde`.
//!
//! A queue is stored as a sequence of `(time, event)` pairs in pop order. Any queue therefore
//! loads any other's checkpoint, and ties keep their order. Tuning is not stored.
//!
//! [`impl_queue_traits!`](crate::impl_queue_traits) implements `Serialize` and `Deserialize` with
//! the two functions here. For a queue without it, write `#[serde(with = "pes_core::checkpoint")]`.
//!
//! JSON has no number for infinity, so in text formats an infinite time is the string `"inf"` or
//! `"-inf"`. Turn on `serde_json`'s `float_roundtrip` feature, without which it may read a float
//! back one step off.

mod float;
mod read_infinity;
mod tape;
mod write_infinity;

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

#[doc(hidden)]
pub use serde;
use serde::de::{Error, SeqAccess, Visitor};
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{PendingEventSet, Time};

/// Saves a queue.
pub fn serialize<Q, S: Serializer>(queue: &Q, serializer: S) -> Result<S::Ok, S::Error>
where
    Q: PendingEventSet<Time: Serialize, Event: Serialize>,
{
    let mut pairs = serializer.serialize_seq(Some(queue.len()))?;
    for (time, event) in queue.iter() {
        pairs.serialize_element(&(SavedTime(time), event))?;
    }
    pairs.end()
}

/// Loads a queue. A NaN time is an error, and memory is taken only for events that are there.
pub fn deserialize<'de, Q, D: Deserializer<'de>>(deserializer: D) -> Result<Q, D::Error>
where
    Q: PendingEventSet<Time: Deserialize<'de>, Event: Deserialize<'de>> + Default,
{
    let mut queue = Q::default();
    let push = |(SavedTime(time), event)| queue.push(time, event);
    deserializer.deserialize_seq(ForEach(push, PhantomData))?;
    Ok(queue)
}

/// Saves a `RankedWheel`'s events, as those of a queue whose time is the pair of time and rank.
#[doc(hidden)]
pub fn serialize_ranked<S: Serializer>(
    events: impl ExactSizeIterator<Item = (impl Serialize, impl Serialize, impl Serialize)>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let pairs = events.map(|(time, rank, event)| (WithInfinity((time, rank)), event));
    serializer.collect_seq(pairs)
}

/// Loads what [`serialize_ranked`] saved.
#[doc(hidden)]
pub fn deserialize_ranked<'de, T, R, E, D: Deserializer<'de>>(
    deserializer: D,
    mut push: impl FnMut(T, R, E),
) -> Result<(), D::Error>
where
    T: Time + Deserialize<'de>,
    R: Deserialize<'de>,
    E: Deserialize<'de>,
{
    let push = |((SavedTime(time), WithInfinity(rank)), event)| push(time, rank, event);
    deserializer.deserialize_seq(ForEach(push, PhantomData))
}

/// A value whose floats survive being infinite.
struct WithInfinity<X>(X);

impl<X: Serialize> Serialize for WithInfinity<X> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            self.0.serialize(write_infinity::Spelled(serializer))
        } else {
            self.0.serialize(serializer)
        }
    }
}

impl<'de, X: Deserialize<'de>> Deserialize<'de> for WithInfinity<X> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            read_infinity::read(deserializer).map(Self)
        } else {
            X::deserialize(deserializer).map(Self)
        }
    }
}

/// A time that survives being infinite, and does not load if it is NaN.
pub(crate) struct SavedTime<T>(pub T);

impl<T: Serialize> Serialize for SavedTime<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        WithInfinity(&self.0).serialize(serializer)
    }
}

impl<'de, T: Time + Deserialize<'de>> Deserialize<'de> for SavedTime<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let WithInfinity(time) = WithInfinity::<T>::deserialize(deserializer)?;
        if !time.is_valid() {
            return Err(Error::custom("an event's time is NaN"));
        }
        Ok(Self(time))
    }
}

/// A `Vec` that, unlike serde's own, reserves nothing for the length that the input claims.
#[derive(Serialize)]
#[serde(transparent)]
pub(crate) struct List<X>(pub Vec<X>);

impl<'de, X: Deserialize<'de>> Deserialize<'de> for List<X> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut items = Vec::new();
        deserializer.deserialize_seq(ForEach(|item| items.push(item), PhantomData))?;
        Ok(Self(items))
    }
}

struct ForEach<F, X>(F, PhantomData<X>);

impl<'de, X: Deserialize<'de>, F: FnMut(X)> Visitor<'de> for ForEach<F, X> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a sequence in a queue's checkpoint")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            (self.0)(item);
        }
        Ok(())
    }
}
