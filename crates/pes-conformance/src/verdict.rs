//! Comparisons of what a queue gave with what it should have.

use std::fmt::Debug;

use crate::adaptor::Entry;
use crate::sample::Clock;

/// A failure is given as its cause.
pub(crate) type Verdict = Result<(), String>;

pub(crate) fn at_most(what: &str, got: u64, limit: u64) -> Verdict {
    if got <= limit {
        return Ok(());
    }
    Err(format!("{what}: {got}, where at most {limit} is allowed"))
}

pub(crate) fn agree<V: PartialEq + Debug>(what: &str, got: V, expected: V) -> Verdict {
    if got == expected {
        return Ok(());
    }
    Err(format!("{what} gave {got:?}, expected {expected:?}"))
}

impl Clock {
    pub(crate) fn agree(self, what: &str, got: Option<Entry>, expected: Option<Entry>) -> Verdict {
        if got == expected {
            return Ok(());
        }
        let [got, expected] = [got, expected].map(|entry| match entry {
            Some((time, id)) => format!("({}, {id})", (self.show)(time)),
            None => "None".into(),
        });
        Err(format!("{what} gave {got}, expected {expected}"))
    }

    pub(crate) fn agree_all(self, what: &str, got: &[Entry], expected: &[Entry]) -> Verdict {
        let same = got.iter().zip(expected).take_while(|(a, b)| a == b).count();
        let [got, expected] = [got, expected].map(|entries| entries.get(same).copied());
        self.agree(&format!("item {} of {what}", same + 1), got, expected)
    }

    /// Like [`agree_all`](Self::agree_all), whatever the order.
    pub(crate) fn agree_as_sets(self, what: &str, got: &[Entry], expected: &[Entry]) -> Verdict {
        let [mut got, mut expected] = [got, expected].map(<[Entry]>::to_vec);
        got.sort_unstable();
        expected.sort_unstable();
        self.agree_all(&format!("{what}, sorted,"), &got, &expected)
    }

    pub(crate) fn sorted(self, entries: &[Entry]) -> Vec<Entry> {
        let mut sorted = entries.to_vec();
        sorted.sort_by_key(|&(time, _)| (self.key)(time));
        sorted
    }
}
