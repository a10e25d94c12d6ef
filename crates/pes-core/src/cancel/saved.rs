//! The checkpoint of a queue with handles. `docs/checkpoints.md` has the format.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::table::{SavedHandles, Table};
use super::{Handle, Order, Timers};
use crate::Time;
use crate::checkpoint::{List, SavedTime};

const NAME: &str = "Cancellable";
const FIELDS: [&str; 5] = ["version", "events", "handles", "vacant", "compacted"];

/// Version 2 adds the last field, and is written only when that is needed.
const PLAIN: u32 = 1;
const COMPACTED: u32 = 2;

impl Serialize for Handle {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.index, self.generation).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Handle {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (index, generation) = Deserialize::deserialize(deserializer)?;
        Ok(Self::checked(index, generation))
    }
}

impl<T: Time + Serialize, E: Serialize, O: Order<T>> Serialize for Timers<T, E, O> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let places = Vec::from_iter(self.live_slots().map(|slot| slot.place()));
        let events = places.iter().filter_map(|&place| self.table().get(place));
        let events = Vec::from_iter(events.map(|(time, event)| (SavedTime(time), event)));
        let saved = self.table().save(&places);
        let (version, fields) = match saved.compacted {
            None => (PLAIN, FIELDS.len() - 1),
            Some(_) => (COMPACTED, FIELDS.len()),
        };
        let mut out = serializer.serialize_struct(NAME, fields)?;
        out.serialize_field("version", &version)?;
        out.serialize_field("events", &events)?;
        out.serialize_field("handles", &saved.handles)?;
        out.serialize_field("vacant", &saved.vacant)?;
        if let Some(compacted) = &saved.compacted {
            out.serialize_field("compacted", compacted)?;
        }
        out.end()
    }
}

impl<'de, T, E, O> Deserialize<'de> for Timers<T, E, O>
where
    T: Time + Deserialize<'de>,
    E: Deserialize<'de>,
    O: Order<T> + Default,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (events, handles) =
            deserializer.deserialize_struct(NAME, &FIELDS, Reader(PhantomData))?;
        let events = events.0.into_iter().map(|(time, event)| (time.0, event));
        let table = Table::load(events, handles)
            .map_err(|fault| Error::custom(format_args!("inconsistent handle table: {fault}")))?;
        Ok(Self::from_table(table, O::default()))
    }
}

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum Field {
    Version,
    Events,
    Handles,
    Vacant,
    Compacted,
    #[serde(other)]
    Unknown,
}

/// Checks the version as soon as it comes, since another version may have any other fields.
struct Reader<T, E>(PhantomData<(T, E)>);

fn known<Failure: Error>(version: u32) -> Result<u32, Failure> {
    match version {
        PLAIN | COMPACTED => Ok(version),
        _ => Err(Error::custom(format_args!(
            "the checkpoint has version {version}, and this release reads versions {PLAIN} and \
             {COMPACTED}"
        ))),
    }
}

fn lacks_compacted<Failure: Error>() -> Failure {
    Error::custom(format_args!(
        "the checkpoint has version {COMPACTED}, but no field `compacted`"
    ))
}

fn required<X, Failure: Error>(field: Option<X>, name: &'static str) -> Result<X, Failure> {
    field.ok_or_else(|| Error::missing_field(name))
}

fn read_once<'de, X: Deserialize<'de>, A: MapAccess<'de>>(
    map: &mut A,
    field: &mut Option<X>,
    name: &'static str,
) -> Result<(), A::Error> {
    match field.replace(map.next_value()?) {
        None => Ok(()),
        Some(_) => Err(Error::duplicate_field(name)),
    }
}

impl<'de, T: Time + Deserialize<'de>, E: Deserialize<'de>> Visitor<'de> for Reader<T, E> {
    type Value = (List<(SavedTime<T>, E)>, SavedHandles);

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "struct {NAME}")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Self::Value, A::Error> {
        let version = known(required(fields.next_element()?, "version")?)?;
        let events = required(fields.next_element()?, "events")?;
        let saved = SavedHandles {
            handles: required(fields.next_element()?, "handles")?,
            vacant: required(fields.next_element()?, "vacant")?,
            compacted: match version {
                PLAIN => None,
                _ => Some(fields.next_element()?.ok_or_else(lacks_compacted)?),
            },
        };
        Ok((events, saved))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let (mut version, mut events, mut handles) = (None, None, None);
        let (mut vacant, mut compacted) = (None, None);
        while let Some(field) = map.next_key()? {
            match field {
                Field::Version => {
                    read_once(&mut map, &mut version, "version")?;
                    version.map(known).transpose()?;
                }
                Field::Events => read_once(&mut map, &mut events, "events")?,
                Field::Handles => read_once(&mut map, &mut handles, "handles")?,
                Field::Vacant => read_once(&mut map, &mut vacant, "vacant")?,
                Field::Compacted => read_once(&mut map, &mut compacted, "compacted")?,
                Field::Unknown => _ = map.next_value::<IgnoredAny>()?,
            }
        }
        let compacted = match (required(version, "version")?, compacted) {
            (PLAIN, None) => None,
            (PLAIN, Some(_)) => return Err(Error::unknown_field("compacted", &FIELDS[..4])),
            (_, compacted) => Some(compacted.ok_or_else(lacks_compacted)?),
        };
        let events = required(events, "events")?;
        let saved = SavedHandles {
            handles: required(handles, "handles")?,
            vacant: required(vacant, "vacant")?,
            compacted,
        };
        Ok((events, saved))
    }
}
