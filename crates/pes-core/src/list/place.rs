//! Where insertions in a sorted list end, and what they cost.

/// Where an insertion ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// In an empty list.
    Alone,
    /// Before every other node.
    Head,
    /// After every other node.
    Tail,
    /// Between two nodes, after so many steps along the list.
    Inside(u32),
}

impl Place {
    /// The steps taken along the list.
    #[inline]
    pub fn steps(self) -> u64 {
        match self {
            Self::Inside(steps) => steps.into(),
            _ => 0,
        }
    }

    /// The times compared: the head's, the tail's, and one per step.
    #[inline]
    pub fn comparisons(self) -> u64 {
        match self {
            Self::Alone => 0,
            Self::Head => 1,
            _ => 2 + self.steps(),
        }
    }
}

/// Insertions into sorted lists by where they ended, as in Table 4 of Bahr and DeMara.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Insertions {
    /// Into an empty list.
    pub empty: u64,
    /// Before every other event.
    pub head: u64,
    /// After every other event.
    pub tail: u64,
    /// Between two events.
    pub inside: u64,
    /// Comparisons of times made by all of them.
    pub comparisons: u64,
}

impl Insertions {
    #[doc(hidden)]
    #[inline]
    pub fn record(&mut self, place: Place) {
        *match place {
            Place::Alone => &mut self.empty,
            Place::Head => &mut self.head,
            Place::Tail => &mut self.tail,
            Place::Inside(_) => &mut self.inside,
        } += 1;
        self.comparisons += place.comparisons();
    }
}
