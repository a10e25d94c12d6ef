//! The queue under test.

use std::fmt::{self, Debug};

use pes_core::PendingEventSet;

use crate::adaptor::{Adaptor, Entry, Variant, collect, erase, restore};
use crate::sample::{Clock, SampleTime};
use crate::token::Token;
use crate::verdict::{Verdict, agree};

type UnitQueue = Box<dyn PendingEventSet<Time = u64, Event = ()>>;

/// Collects the first list and extends by the second. Gives the `Debug` text and `into_iter`.
type RoundTrip = fn(&[Entry], &[Entry]) -> (String, Vec<Entry>);

/// A queue to check, at one or more time types.
///
/// [`subject!`](crate::subject!) makes one from a type that is generic over time and event. Build
/// one by hand for a queue with a fixed time type:
///
/// ```
/// # use pes_conformance::{Subject, Token};
/// # fn check<MyQueue: pes_core::PendingEventSet<Time = f64, Event = Token> + Default + 'static>() {
/// Subject::new("MyQueue").with(MyQueue::default).assert_conforms();
/// # }
/// ```
pub struct Subject {
    name: &'static str,
    pub(crate) variants: Vec<Variant>,
    std_traits: Option<(Clock, RoundTrip)>,
    unit_events: Option<fn() -> UnitQueue>,
}

impl Subject {
    /// A subject with no time type yet.
    pub fn new(name: &'static str) -> Self {
        Self {
            name,
            variants: Vec::new(),
            std_traits: None,
            unit_events: None,
        }
    }

    /// The name that failures give.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Adds the queue at one time type. `new` makes an empty one.
    #[must_use]
    pub fn with<Q>(self, new: fn() -> Q) -> Self
    where
        Q: PendingEventSet<Time: SampleTime, Event = Token> + 'static,
    {
        self.with_variant(new, None)
    }

    /// Like [`with`](Self::with), and checks clones too.
    #[must_use]
    pub fn with_clone<Q>(self, new: fn() -> Q) -> Self
    where
        Q: PendingEventSet<Time: SampleTime, Event = Token> + Clone + 'static,
    {
        self.with_variant(new, Some(Q::clone))
    }

    fn with_variant<Q>(mut self, new: fn() -> Q, clone: Option<fn(&Q) -> Q>) -> Self
    where
        Q: PendingEventSet<Time: SampleTime, Event = Token> + 'static,
    {
        self.variants.push(Variant {
            clock: Clock::of::<Q::Time>(),
            new: Box::new(move || {
                Box::new(Adaptor {
                    queue: new(),
                    clone,
                })
            }),
        });
        self
    }

    /// Also checks `Debug`, `Extend`, `FromIterator` and `IntoIterator`.
    #[must_use]
    pub fn with_std_traits<T: SampleTime, Q>(mut self) -> Self
    where
        Q: Debug + Extend<(T, Token)> + FromIterator<(T, Token)> + IntoIterator<Item = (T, Token)>,
    {
        let round_trip: RoundTrip = |first, second| {
            let [first, second] = [first, second].map(|part| part.iter().copied().map(restore));
            let events = first.len() + second.len();
            let mut queue: Q = first.collect();
            queue.extend(second);
            let text = format!("{queue:?}");
            let mut by_value = queue.into_iter();
            (
                text,
                collect(&mut || by_value.next().map(erase), events + 1),
            )
        };
        self.std_traits = Some((Clock::of::<T>(), round_trip));
        self
    }

    /// Also checks the queue as a trait object, with events of no size.
    #[must_use]
    pub fn with_unit_events(
        mut self,
        new: fn() -> Box<dyn PendingEventSet<Time = u64, Event = ()>>,
    ) -> Self {
        self.unit_events = Some(new);
        self
    }

    pub(crate) fn has_traits(&self) -> bool {
        self.std_traits.is_some() || self.unit_events.is_some()
    }

    /// Checks the standard traits, if they were given for this clock.
    pub(crate) fn check_std_traits(&self, clock: Clock, entries: &[Entry]) -> Verdict {
        let Some((_, round_trip)) = self.std_traits.filter(|(own, _)| own.name == clock.name)
        else {
            return Ok(());
        };
        let (first, second) = entries.split_at(entries.len() / 2);
        let (text, by_value) = round_trip(first, second);
        agree(
            "counting the events in Debug",
            text.matches("Token(").count(),
            entries.len(),
        )?;
        clock.agree_all("into_iter", &by_value, &clock.sorted(entries))
    }

    pub(crate) fn check_unit_events(&self, times: &[u64]) -> Verdict {
        let Some(mut queue) = self.unit_events.map(|new| new()) else {
            return Ok(());
        };
        times.iter().for_each(|&time| queue.push(time, ()));
        let mut sorted = times.to_vec();
        sorted.sort_unstable();
        let mut expected = sorted
            .into_iter()
            .map(|time| Some((time, ())))
            .chain([None]);
        expected.try_for_each(|next| agree("pop with events of no size", queue.pop(), next))
    }
}

impl Debug for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Subject").field(&self.name).finish()
    }
}
