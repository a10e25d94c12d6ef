//! The list of checks, and what they report.

use std::error::Error;
use std::io::{self, Write};
use std::{env, fmt};

use quickcheck::Gen;

use crate::adaptor::Variant;
use crate::cases::{self, Case};
use crate::model::play;
use crate::sample::{Clock, Sealed, Ticks};
use crate::script::Op;
use crate::shrink::shrink;
use crate::subject::Subject;
use crate::token::scramble;
use crate::unwind::attempt;
use crate::verdict::Verdict;
use crate::{after_peak, costs, generate, instructions};

/// The seed of the random sequences, unless the environment variable `PES_SEED` gives another.
pub const DEFAULT_SEED: u64 = 1;

/// A group of checks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Check {
    /// Known faults of ordering: ties, ranks, drains, removal, previews, bursts and rollbacks.
    Order,
    /// NaN, infinities, both zeros, the ends of each type and its smallest steps.
    Extremes,
    /// Closures and destructors that panic.
    Panics,
    /// Many short random sequences of every operation.
    Short,
    /// Random sequences in which the queue grows to thousands of events.
    Long,
    /// The work of `peek` and of ties, by counting.
    Work,
    /// Memory follows the number of events, and is all given back. Needs
    /// [`count_allocations!`](crate::count_allocations), and fails without it.
    Memory,
    /// Every operation on 10,000 events, with a stack of 128 KiB.
    Stack,
    /// The standard traits, use as a trait object, and events of no size.
    Traits,
    /// Strict: at 50 events, no operation is more than 3 times the work for the queue's having once
    /// held a million. Work is looks at times, and places visited in `pes-core`'s pools.
    Peak,
    /// Strict: [`Peak`](Self::Peak) by counting instructions, which misses no kind of work.
    ///
    /// It single-steps, so it needs x86-64 Linux, takes over the process's `SIGTRAP`, and is slow
    /// outside a release build. It cannot run under a debugger or valgrind.
    Instructions,
}

impl Check {
    /// Every check of the contract.
    pub const ALL: &[Self] = &[
        Self::Order,
        Self::Extremes,
        Self::Panics,
        Self::Short,
        Self::Long,
        Self::Work,
        Self::Memory,
        Self::Stack,
        Self::Traits,
    ];

    /// The checks that ask more than the contract does. This workspace's queues pass them too.
    pub const STRICT: &[Self] = &[Self::Peak, Self::Instructions];

    /// Whether this system can run the check. Only [`Instructions`](Self::Instructions) needs a
    /// particular one.
    pub fn can_run_here(self) -> bool {
        self != Self::Instructions || instructions::can_count()
    }

    fn needs_ticks(self) -> bool {
        matches!(self, Self::Work | Self::Peak | Self::Instructions)
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// How a queue broke the contract.
#[derive(Clone, PartialEq, Eq)]
pub struct Failure {
    context: String,
    cause: String,
    steps: Vec<String>,
}

impl Failure {
    /// What went wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The smallest sequence found that shows it. Empty for checks that run no sequence.
    pub fn steps(&self) -> &[String] {
        &self.steps
    }

    pub(crate) fn with_steps(context: String, cause: String, steps: Vec<String>) -> Self {
        Self {
            context,
            cause,
            steps,
        }
    }

    fn new(clock: Clock, scenario: &str, cause: String) -> Self {
        let context = format!("{scenario}, with {} times", clock.name);
        Self::with_steps(context, cause, Vec::new())
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.context, self.cause)?;
        if !self.steps.is_empty() {
            write!(f, "\nsmallest sequence:")?;
        }
        (1..)
            .zip(&self.steps)
            .try_for_each(|(number, step)| write!(f, "\n{number:>5}  {step}"))
    }
}

/// As `Display`, so that `unwrap` and `main` print something readable.
impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for Failure {}

impl Subject {
    /// Whether the subject has what `check` needs: [`Check::Work`] and [`Check::STRICT`] need
    /// [`Ticks`] as a time type, and [`Check::Traits`] the standard traits or unit events.
    /// [`Check::Instructions`] also needs a CPU that it can step. Other checks always apply.
    pub fn supports(&self, check: Check) -> bool {
        match check {
            Check::Traits => self.has_traits(),
            _ if !check.can_run_here() => false,
            _ if check.needs_ticks() => self.variants_for(check).next().is_some(),
            _ => true,
        }
    }

    /// Runs one check. The same seed gives the same sequences.
    ///
    /// A check that the subject does not [support](Self::supports) finds no fault. Ask first, and
    /// report it as skipped.
    ///
    /// # Panics
    ///
    /// If the subject has no time type.
    pub fn run(&self, check: Check, seed: u64) -> Result<(), Failure> {
        let mut random = Gen::from_size_and_seed(1, seed);
        self.variants_for(check).try_for_each(|variant| {
            let measure = |scenario, check: &dyn Fn(&Variant) -> Verdict| {
                attempt(|| check(variant))
                    .map_err(|cause| Failure::new(variant.clock, scenario, cause))
            };
            match check {
                Check::Order => play_cases(variant, cases::order()),
                Check::Extremes => play_cases(variant, cases::extremes()),
                Check::Panics => play_cases(variant, cases::panics()),
                Check::Short => play_random(variant, &mut random, (2..60).cycle().take(120)),
                Check::Long => play_random(variant, &mut random, [150, 300, 600, 1200, 5000]),
                Check::Work => measure("work", &costs::work),
                Check::Memory => measure("memory", &costs::memory),
                Check::Stack => self.run_on_stack(10_000, 128 << 10),
                Check::Traits => measure("traits", &|variant| self.check_traits(variant)),
                Check::Peak => measure("work after a peak", &after_peak::by_looks),
                Check::Instructions if !check.can_run_here() => Ok(()),
                Check::Instructions => measure("work after a peak", &after_peak::by_instructions),
            }
        })
    }

    /// [`Check::Stack`] at a size of your choice, on the first time type: `events` rising, falling
    /// and equal times, then every operation, on a stack of `stack_bytes`.
    ///
    /// A queue that overflows the stack aborts the process, with its name in the message.
    ///
    /// # Panics
    ///
    /// If the subject has no time type.
    pub fn run_on_stack(&self, events: usize, stack_bytes: usize) -> Result<(), Failure> {
        self.variants_for(Check::Stack).try_for_each(|variant| {
            costs::stack(self, variant, events.max(4) as u64, stack_bytes)
                .map_err(|cause| Failure::new(variant.clock, "a small stack", cause))
        })
    }

    /// Runs one check as a test, with the seed from `PES_SEED` if that is set. If the subject does
    /// not [support](Self::supports) the check, it says on standard error that it was skipped.
    ///
    /// # Panics
    ///
    /// If the check fails.
    #[track_caller]
    pub fn assert_passes(&self, check: Check) {
        if !self.supports(check) {
            return report_skipped(&format!("`{check}` on {}", self.name()));
        }
        assert_with_seed(self.name(), |seed| self.run(check, seed));
    }

    /// [`assert_passes`](Self::assert_passes) for each of [`Check::ALL`].
    #[track_caller]
    pub fn assert_conforms(&self) {
        for &check in Check::ALL {
            self.assert_passes(check);
        }
    }

    fn variants_for(&self, check: Check) -> impl Iterator<Item = &Variant> {
        assert!(
            !self.variants.is_empty(),
            "{} has no time type to check",
            self.name()
        );
        let count = match check {
            Check::Stack => 1,
            Check::Memory => 2,
            _ => usize::MAX,
        };
        let fits =
            move |variant: &&Variant| !check.needs_ticks() || variant.clock.name == Ticks::NAME;
        self.variants.iter().filter(fits).take(count)
    }

    fn check_traits(&self, variant: &Variant) -> Verdict {
        let ticks: Vec<_> = (0..600).map(|id| scramble(id) % 200).collect();
        let stamp = |&tick| variant.clock.tick(tick);
        let entries: Vec<_> = ticks.iter().map(stamp).zip(0..).collect();
        self.check_std_traits(variant.clock, &entries)?;
        self.check_unit_events(&ticks)
    }
}

/// Not by `eprintln!`, which the test harness hides unless the test fails.
pub(crate) fn report_skipped(what: &str) {
    _ = writeln!(io::stderr(), "skipped, as it cannot run here: {what}");
}

#[track_caller]
pub(crate) fn assert_with_seed(name: &str, run: impl FnOnce(u64) -> Result<(), Failure>) {
    let seed = env::var("PES_SEED").map_or(DEFAULT_SEED, |text| {
        let refuse = |_| panic!("PES_SEED must be a whole number from 0 up, not {text:?}");
        text.parse().unwrap_or_else(refuse)
    });
    if let Err(failure) = run(seed) {
        panic!("{name} fails {failure}\nrepeat with PES_SEED={seed}");
    }
}

fn play_cases(variant: &Variant, cases: Vec<Case>) -> Result<(), Failure> {
    cases.into_iter().try_for_each(|(name, script)| {
        play_or_shrink(variant.clock, name, script, &|script| play(variant, script))
    })
}

fn play_random(
    variant: &Variant,
    random: &mut Gen,
    sizes: impl IntoIterator<Item = usize>,
) -> Result<(), Failure> {
    sizes.into_iter().try_for_each(|size| {
        play_cases(
            variant,
            vec![("a random sequence", generate::script(size, random))],
        )
    })
}

pub(crate) fn play_or_shrink(
    clock: Clock,
    scenario: &str,
    script: Vec<Op>,
    play: &dyn Fn(&[Op]) -> Verdict,
) -> Result<(), Failure> {
    let Err(first_cause) = play(&script) else {
        return Ok(());
    };
    let smallest = shrink(script, |script| play(script).is_err());
    let cause = play(&smallest).err().unwrap_or(first_cause);
    Err(Failure {
        steps: smallest.iter().map(|op| op.describe(clock)).collect(),
        ..Failure::new(clock, scenario, cause)
    })
}
