//! The distributions that delays are drawn from.

use pes_core::ConfigError;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::{Exp1, OpenClosed01};

/// A named generator, because `rand`'s default ones may change between releases and platforms.
pub(crate) type Random = Xoshiro256PlusPlus;

/// Different `stream`s of one seed are independent, so a user can pass the same seed everywhere.
pub(crate) fn random(seed: u64, stream: Stream) -> Random {
    Random::seed_from_u64(seed ^ (stream as u64) << 56)
}

pub(crate) enum Stream {
    Delays,
    Settling,
    Choices,
}

/// A priority increment distribution: how far after the present an event is scheduled.
///
/// In the formulae U is uniform on (0, 1). *Bias* is the share of the queue that a new event goes
/// behind in a long hold: 1 is first in, first out, and 0 is last in, first out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Increment {
    shape: Shape,
    scale: f64,
    offset: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Uniform,
    Triangular,
    NegativeTriangular,
    Exponential,
    /// Uniform over `width`, plus `gap` with probability `chance`.
    Bimodal {
        width: f64,
        gap: f64,
        chance: f64,
    },
    /// Exponential with mean 1, or with mean `long` with probability `chance`.
    Hyperexponential {
        long: f64,
        chance: f64,
    },
    Erlang {
        phases: u8,
    },
    Camel {
        mass: f64,
        width: f64,
    },
    Pareto {
        shape: f64,
    },
    /// From 1 to `ratio`, with each decade as likely as the next.
    LogUniform {
        ratio: f64,
    },
}

impl Increment {
    /// −ln U. Bias 0.500.
    pub const EXPONENTIAL: Self = Self::new(Shape::Exponential, 1.0, 0.0);
    /// 2U. Bias 0.667.
    pub const UNIFORM: Self = Self::new(Shape::Uniform, 2.0, 0.0);
    /// 0.9 + 0.2U. Bias 0.967.
    pub const BIASED: Self = Self::new(Shape::Uniform, 0.2, 0.9);
    /// 1.5 √U. Bias 0.800.
    pub const TRIANGULAR: Self = Self::new(Shape::Triangular, 1.5, 0.0);
    /// 3(1 − √U). Bias 0.600.
    pub const NEGATIVE_TRIANGULAR: Self = Self::new(Shape::NegativeTriangular, 3.0, 0.0);
    /// 0.95238U, plus 9.5238 one time in ten. Bias 0.309.
    pub const BIMODAL: Self = Self::bimodal(0.0, 0.95238, 9.5238, 0.1);
    /// 0.095238U, plus 9.5238 one time in ten. Bias 0.130.
    pub const BIMODAL_MEAN_ONE: Self = Self::bimodal(0.0, 0.095238, 9.5238, 0.1);
    /// 0.0025U plus either 0.94875 or 1.04875. Bias 0.975.
    pub const ABCQ_BIMODAL_A: Self = Self::bimodal(0.94875, 0.0025, 0.1, 0.5);
    /// 0.8U plus either 0.1 or 1.1. Bias 0.684.
    pub const ABCQ_BIMODAL_B: Self = Self::bimodal(0.1, 0.8, 1.0, 0.5);
    /// [`camel(0.999, 0.001)`](Self::camel): nearly two points. Bias 0.833.
    pub const CAMEL: Self = Self::camel_unchecked(0.999, 0.001);
    /// Exponential with mean 1, or with mean 100 one time in ten. Bias 0.099.
    pub const EXPONENTIAL_MIX: Self = Self::hyperexponential(1.0, 100.0, 0.1);
    /// Four exponential phases of mean 0.5: mean 2, standard deviation 1. Bias 0.727.
    pub const ERLANG: Self = Self::new(Shape::Erlang { phases: 4 }, 0.5, 0.0);
    /// Exponential with mean 8.873 with probability 0.1127, else with mean 1.127: mean 2,
    /// standard deviation 4. Bias 0.350.
    pub const HYPEREXPONENTIAL: Self = Self::hyperexponential(1.127, 8.873, 0.1127);
    /// [`pareto(1.2)`](Self::pareto): a heavy tail of infinite variance. Bias 0.286.
    pub const PARETO: Self = Self::new(Shape::Pareto { shape: 1.2 }, 1.0, 0.0);

    pub(crate) const MICROSECONDS_TO_SECONDS: Self =
        Self::new(Shape::LogUniform { ratio: 1e6 }, 1e-6, 0.0);

    const fn new(shape: Shape, scale: f64, offset: f64) -> Self {
        Self {
            shape,
            scale,
            offset,
        }
    }

    const fn bimodal(offset: f64, width: f64, gap: f64, chance: f64) -> Self {
        Self::new(Shape::Bimodal { width, gap, chance }, 1.0, offset)
    }

    const fn hyperexponential(short: f64, long: f64, chance: f64) -> Self {
        let long = long / short;
        Self::new(Shape::Hyperexponential { long, chance }, short, 0.0)
    }

    const fn camel_unchecked(mass: f64, width: f64) -> Self {
        Self::new(Shape::Camel { mass, width }, 1000.0, 0.0)
    }

    /// On [0, 1000], with two humps at a third and at two thirds. Together they hold the share
    /// `mass` of the draws and span the share `width` of the interval. The rest is uniform.
    pub fn camel(mass: f64, width: f64) -> Result<Self, ConfigError> {
        check_probability(mass, "mass")?;
        let humps_are_apart = (0.0..=2.0 / 3.0).contains(&width);
        ConfigError::check(humps_are_apart, "width", "between 0 and 2/3")?;
        Ok(Self::camel_unchecked(mass, width))
    }

    /// U^(−1/`shape`), which is at least 1. The nearer `shape` is to 1, the heavier the tail.
    pub fn pareto(shape: f64) -> Result<Self, ConfigError> {
        ConfigError::check(
            shape > 1.0 && shape.is_finite(),
            "shape",
            "finite and above 1",
        )?;
        Ok(Self::new(Shape::Pareto { shape }, 1.0, 0.0))
    }

    /// This distribution times `factor`.
    pub fn scaled(self, factor: f64) -> Result<Self, ConfigError> {
        check_factor(factor, "factor")?;
        Ok(Self::new(
            self.shape,
            self.scale * factor,
            self.offset * factor,
        ))
    }

    /// This distribution plus `offset`.
    pub fn shifted(self, offset: f64) -> Result<Self, ConfigError> {
        let valid = offset >= 0.0 && offset.is_finite();
        ConfigError::check(valid, "offset", "finite and not negative")?;
        Ok(Self::new(self.shape, self.scale, self.offset + offset))
    }

    /// The expected value of a draw.
    pub fn mean(self) -> f64 {
        let unscaled = match self.shape {
            Shape::Uniform | Shape::Camel { .. } => 0.5,
            Shape::Triangular => 2.0 / 3.0,
            Shape::NegativeTriangular => 1.0 / 3.0,
            Shape::Exponential => 1.0,
            Shape::Bimodal { width, gap, chance } => width / 2.0 + gap * chance,
            Shape::Hyperexponential { long, chance } => 1.0 + (long - 1.0) * chance,
            Shape::Erlang { phases } => f64::from(phases),
            Shape::Pareto { shape } => shape / (shape - 1.0),
            Shape::LogUniform { ratio } => (ratio - 1.0) / ratio.ln(),
        };
        self.offset + self.scale * unscaled
    }

    /// Endless independent draws. The same seed gives the same draws.
    pub fn draws(self, seed: u64) -> impl Iterator<Item = f64> + Clone {
        let mut random = random(seed, Stream::Delays);
        std::iter::repeat_with(move || self.draw(&mut random))
    }

    pub(crate) fn draw(self, random: &mut Random) -> f64 {
        let uniform = |random: &mut Random| random.sample::<f64, _>(OpenClosed01);
        let exponential = |random: &mut Random| random.sample::<f64, _>(Exp1);
        let unscaled = match self.shape {
            Shape::Uniform => uniform(random),
            Shape::Triangular => uniform(random).sqrt(),
            Shape::NegativeTriangular => 1.0 - uniform(random).sqrt(),
            Shape::Exponential => exponential(random),
            Shape::Bimodal { width, gap, chance } => {
                width * uniform(random) + if random.random_bool(chance) { gap } else { 0.0 }
            }
            Shape::Hyperexponential { long, chance } => {
                exponential(random)
                    * if random.random_bool(chance) {
                        long
                    } else {
                        1.0
                    }
            }
            Shape::Erlang { phases } => (0..phases).map(|_| exponential(random)).sum(),
            Shape::Camel { mass, width } if random.random_bool(mass) => {
                let centre = if random.random() { 1.0 } else { 2.0 } / 3.0;
                centre + (uniform(random) - 0.5) * width / 2.0
            }
            Shape::Camel { .. } => uniform(random),
            Shape::Pareto { shape } => uniform(random).powf(-1.0 / shape),
            Shape::LogUniform { ratio } => ratio.powf(uniform(random)),
        };
        self.offset + self.scale * unscaled
    }
}

pub(crate) fn check_probability(value: f64, name: &'static str) -> Result<(), ConfigError> {
    ConfigError::check((0.0..=1.0).contains(&value), name, "between 0 and 1")
}

fn check_factor(value: f64, name: &'static str) -> Result<(), ConfigError> {
    ConfigError::check(value > 0.0 && value.is_finite(), name, "finite and above 0")
}

/// The Change distribution: `run` delays from `first`, then `run` from `second`, and so on.
pub fn change(
    mut first: impl Iterator<Item = f64>,
    mut second: impl Iterator<Item = f64>,
    run: usize,
) -> Result<impl Iterator<Item = f64>, ConfigError> {
    ConfigError::check(run > 0, "run", "at least 1")?;
    Ok((0..).map_while(move |index: usize| match index / run % 2 {
        0 => first.next(),
        _ => second.next(),
    }))
}

/// `delays` whose mean drifts and jumps: it grows `factor`-fold at a steady rate over `period`
/// draws, then jumps back and starts again.
pub fn drift(
    delays: impl Iterator<Item = f64>,
    factor: f64,
    period: usize,
) -> Result<impl Iterator<Item = f64>, ConfigError> {
    check_factor(factor, "factor")?;
    ConfigError::check(period > 0, "period", "at least 1")?;
    let scale = move |index| factor.powf((index % period) as f64 / period as f64);
    Ok(delays
        .enumerate()
        .map(move |(index, delay)| delay * scale(index)))
}

/// `delays` whose mean jumps `factor`-fold, once, after the first `after` draws.
pub fn jump(
    delays: impl Iterator<Item = f64>,
    factor: f64,
    after: usize,
) -> Result<impl Iterator<Item = f64>, ConfigError> {
    check_factor(factor, "factor")?;
    let scale = move |index| if index < after { 1.0 } else { factor };
    Ok(delays
        .enumerate()
        .map(move |(index, delay)| delay * scale(index)))
}
