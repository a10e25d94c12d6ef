//! The standard traits of a [`RankedWheel`].

use core::fmt;

use pes_core::Time;

use super::{RankedIntoIter, RankedIter, RankedWheel};

impl<T: Time, R, E> Default for RankedWheel<T, R, E> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Time, R: Ord + fmt::Debug, E: fmt::Debug> fmt::Debug for RankedWheel<T, R, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<T: Time, R: Ord, E> Extend<(T, R, E)> for RankedWheel<T, R, E> {
    fn extend<I: IntoIterator<Item = (T, R, E)>>(&mut self, events: I) {
        for (time, rank, event) in events {
            self.push(time, rank, event);
        }
    }
}

impl<T: Time, R: Ord, E> FromIterator<(T, R, E)> for RankedWheel<T, R, E> {
    fn from_iter<I: IntoIterator<Item = (T, R, E)>>(events: I) -> Self {
        let mut queue = Self::new();
        queue.extend(events);
        queue
    }
}

impl<T: Time, R: Ord, E> IntoIterator for RankedWheel<T, R, E> {
    type Item = (T, R, E);
    type IntoIter = RankedIntoIter<T, R, E>;

    fn into_iter(self) -> Self::IntoIter {
        RankedIntoIter(self)
    }
}

impl<'a, T: Time, R: Ord, E> IntoIterator for &'a RankedWheel<T, R, E> {
    type Item = (T, &'a R, &'a E);
    type IntoIter = RankedIter<'a, T, R, E>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

#[cfg(feature = "serde")]
mod saved {
    use pes_core::checkpoint::serde::{Deserialize, Deserializer, Serialize, Serializer};
    use pes_core::{Time, checkpoint};

    use crate::RankedWheel;

    impl<T: Time + Serialize, R: Ord + Serialize, E: Serialize> Serialize for RankedWheel<T, R, E> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            checkpoint::serialize_ranked(self.iter(), serializer)
        }
    }

    impl<'de, T, R, E> Deserialize<'de> for RankedWheel<T, R, E>
    where
        T: Time + Deserialize<'de>,
        R: Ord + Deserialize<'de>,
        E: Deserialize<'de>,
    {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let mut queue = Self::new();
            let push = |time, rank, event| queue.push(time, rank, event);
            checkpoint::deserialize_ranked(deserializer, push)?;
            Ok(queue)
        }
    }
}
