//! When to resize: the five criteria, and the limit on how often.

use std::mem;

use pes_core::Time;

use crate::far::FarFuture;
use crate::form::Form;
use crate::near::NearFuture;
use crate::plan::Survey;
use crate::stats::CRITERIA;
use crate::{Criterion, LazyConfig, LazyStats, Months};

/// A criterion that no resize can meet is looked into ever more rarely, down to this factor.
const MOST_PATIENCE: usize = 32;

#[derive(Clone)]
pub(crate) struct Control {
    pub(crate) config: LazyConfig,
    pub(crate) stats: LazyStats,
    /// Whether nothing has been popped since the queue was last empty.
    pub(crate) building_up: bool,
    /// Operations and skipped months since the last resize. They pay for the next.
    pub(crate) work: u64,
    len_at_resize: usize,
    /// For each criterion, how many times longer it waits because its last resizes were futile.
    patience: [usize; CRITERIA],
    /// For criteria 2 and 3, the key last pushed into an overfull list.
    last_overflow: [u128; CRITERIA],
}

impl Control {
    pub(crate) fn new(config: LazyConfig) -> Self {
        Self {
            config,
            stats: LazyStats::default(),
            building_up: true,
            work: 0,
            len_at_resize: 0,
            patience: [1; CRITERIA],
            last_overflow: [0; CRITERIA],
        }
    }

    /// The limit on resize frequency: a resize takes time in proportion to the length, so it waits
    /// for half as many operations. Without the limit, only a criterion that the last look could
    /// not meet waits, since a look also takes that time.
    #[inline]
    fn may_resize(&self, criterion: Criterion, len: usize) -> bool {
        let wait = len.min(self.len_at_resize) as u64 / 2;
        let patience = match self.patience[criterion as usize] {
            patience if self.config.limit_resizes => patience as u64,
            patience => u64::from(patience > 1),
        };
        self.config.fixed_months.is_none() && self.work > wait * patience
    }

    /// Criterion 2 or 3, after a push at `time` into `part`.
    #[inline]
    pub(crate) fn overfull<T: Time, E, F: Form<T, E>>(
        &mut self,
        criterion: Criterion,
        part: &F,
        time: T,
        len: usize,
    ) -> Option<Criterion> {
        let limit = match criterion {
            Criterion::NearFuture => self.config.max_elements_in_nf,
            _ => self.config.max_elements_in_vff,
        };
        if part.len() <= limit {
            return None;
        }
        if F::LINEAR {
            let key = time.key().into();
            let before_tail = key < mem::replace(&mut self.last_overflow[criterion as usize], key);
            if before_tail && part.peek_time().is_some_and(|head| head.precedes(time)) {
                // The push walked a long list, which is dearer than resizing early.
                self.work += part.len() as u64 / 4;
            }
        }
        self.may_resize(criterion, len).then_some(criterion)
    }

    /// Criteria 1 and 4, which judge the months as a whole.
    #[inline]
    pub(crate) fn ill_fitting<T: Time, E, F: Form<T, E>>(
        &self,
        far: &FarFuture<T, E, F>,
        len: usize,
    ) -> Option<Criterion> {
        let count = far.layout()?.count;
        let lowest = self.config.lower_bound_aepm.saturating_mul(count);
        let highest = self.config.upper_bound_aepm.saturating_mul(count);
        let breached = if (lowest..=highest).contains(&far.in_months) {
            let outlying = far.in_far_half + far.very_far.len();
            (outlying < self.config.few(len)).then_some(Criterion::FarHalf)?
        } else {
            Criterion::Average
        };
        self.may_resize(breached, len).then_some(breached)
    }

    /// Criterion 5.
    pub(crate) fn peak_ahead<T: Time, E, F: Form<T, E>>(
        &self,
        far: &FarFuture<T, E, F>,
    ) -> Option<Criterion> {
        let width = self.config.peak_months(far.layout()?.count);
        let due = self.may_resize(Criterion::Peak, far.len())
            && far.in_first(width) >= self.config.peak_threshold.saturating_mul(width);
        due.then_some(Criterion::Peak)
    }

    /// Fits the months to the events, the earliest of which is in the near future or the first
    /// month. `breached` is `None` for the first sizing. The near future may be left empty.
    #[cold]
    pub(crate) fn resize<T: Time, E, F: Form<T, E>>(
        &mut self,
        breached: Option<Criterion>,
        near: &mut NearFuture<T, E, F>,
        far: &mut FarFuture<T, E, F>,
    ) {
        let earliest = near.peek().map(|(time, _)| time);
        let Some(earliest) = earliest.or_else(|| far.earliest()) else {
            return;
        };
        let len = near.len() + far.len();
        (self.work, self.len_at_resize) = (0, len);
        let halvings = self.stats.length_halvings;
        let layout = if self.config.fixed_months.is_some() || len <= self.config.min_size / 2 {
            self.config.fixed_months
        } else {
            let mut distances = Vec::with_capacity(len);
            let events = near.iter_unordered().chain(far.iter_unordered());
            events.for_each(|(time, _)| distances.push(time.since(earliest)));
            let direct = F::ALWAYS_DIRECT || self.building_up;
            match self.plan(breached, far.layout(), direct, distances) {
                None => return,
                layout => layout,
            }
        };

        self.stats.resizes += 1;
        if let Some(criterion) = breached {
            self.stats.resizes_by_criterion[criterion as usize] += 1;
        }
        if self.stats.length_halvings > halvings {
            far.sort_months();
        }
        let beyond = far.deal(near.unload(), earliest, layout);
        if layout.is_some() {
            beyond
                .into_iter()
                .for_each(|(time, event)| far.very_far.push(time, event));
        } else {
            near.load(beyond);
        }
    }

    /// The new months, or `None` if a resize would gain nothing.
    fn plan(
        &mut self,
        breached: Option<Criterion>,
        present: Option<Months>,
        direct: bool,
        distances: Vec<f64>,
    ) -> Option<Months> {
        let survey = Survey::new(&self.config, distances);
        let mut stats = self.stats;
        let planned = match present {
            Some(present) if !direct => survey.stepwise(present, breached, &mut stats),
            _ => {
                stats.direct_sizings += 1;
                survey.direct(present)
            }
        };
        if let (Some(criterion), Some(present)) = (breached, present) {
            let alike = |a: f64, b: f64| a.max(b) < 1.25 * a.min(b);
            let unchanged = alike(planned.length, present.length)
                && alike(planned.count as f64, present.count as f64);
            let patience = &mut self.patience[criterion as usize];
            *patience = if unchanged {
                (*patience * 2).min(MOST_PATIENCE)
            } else {
                1
            };
            if criterion == Criterion::VeryFarFuture && self.config.limit_resizes {
                // Times that come in waves would have the months shrink and grow with each wave.
                self.patience[Criterion::FarHalf as usize] = MOST_PATIENCE;
            }
            // Events pushed into the past crowd the near future until the months start anew.
            let crowded = matches!(criterion, Criterion::NearFuture | Criterion::Average)
                && survey.can_spread_front();
            if unchanged && !crowded {
                return None;
            }
        }
        self.stats = stats;
        Some(planned)
    }
}
