//! The checkpoint of a [`Cancellable`]: its events, their handles, and the handles to come.

use alloc::vec::Vec;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::slab::{Cell, RETIRED};
use super::{Cancellable, Handle, Slot};
use crate::checkpoint::{Events, List, SavedTime};
use crate::{PendingEventSet, Time};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Cancellable")]
struct Saved<Pairs> {
    version: u32,
    events: Pairs,
    /// One for each of `events`.
    handles: List<Handle>,
    vacant: List<Handle>,
}

impl Serialize for Handle {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.index, self.generation).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Handle {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (index, generation) = Deserialize::deserialize(deserializer)?;
        Ok(Self { index, generation })
    }
}

impl<Q, E: Serialize> Serialize for Cancellable<Q, E>
where
    Q: PendingEventSet<Time: Serialize, Event = Slot>,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let slots = self.live_slots();
        let handles = slots.map(|(_, slot, _)| self.slab.handle(slot.index));
        let saved = Saved {
            version: VERSION,
            events: Events(self),
            handles: List(handles.collect()),
            vacant: List(self.slab.vacancies().collect()),
        };
        saved.serialize(serializer)
    }
}

impl<'de, Q, E: Deserialize<'de>> Deserialize<'de> for Cancellable<Q, E>
where
    Q: PendingEventSet<Time: Deserialize<'de>, Event = Slot> + Default,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = Saved::<List<(SavedTime<Q::Time>, E)>>::deserialize(deserializer)?;
        if saved.version != VERSION {
            return Err(Error::custom(format_args!(
                "the checkpoint has version {}, and this release reads version {VERSION}",
                saved.version
            )));
        }
        let (events, handles, vacant) = (saved.events.0, saved.handles.0, saved.vacant.0);
        let cells = empty_cells(events.len(), &handles, &vacant)
            .map_err(|fault| Error::custom(format_args!("inconsistent handle table: {fault}")))?;

        let mut loaded = Self::new();
        loaded.slab.cells = cells;
        // Lining the cells up makes `schedule` give each event the handle that it had.
        for handle in handles.iter().chain(&vacant).rev() {
            loaded.slab.vacate(handle.index);
        }
        for (SavedTime(time), event) in events {
            loaded.schedule(time, event);
        }
        Ok(loaded)
    }
}

/// One vacant cell per handle, at the handle's index and generation.
fn empty_cells<T: Time, E>(
    events: usize,
    handles: &[Handle],
    vacant: &[Handle],
) -> Result<Vec<Cell<T, E>>, &'static str> {
    if handles.len() != events {
        return Err("there is not one handle for each event");
    }
    if handles.iter().any(|handle| handle.generation == RETIRED) {
        return Err("an event has a retired handle");
    }
    let mut generations = alloc::vec![None; handles.len() + vacant.len()];
    for handle in handles.iter().chain(vacant) {
        let place = generations.get_mut(handle.index as usize);
        let place = place.ok_or("an index lies beyond the table")?;
        if place.replace(handle.generation).is_some() {
            return Err("an index appears twice");
        }
    }
    Ok(generations
        .into_iter()
        .flatten()
        .map(Cell::vacant)
        .collect())
}
