//! Faults that users of other event queues have met, and the corners of the contract.

use crate::sample::Moment;
use crate::sample::Region::{self, Highest, Lowest, Nan, Ordinary, Seam};
use crate::script::{Mishap, Op, Pick};
use crate::token::{Id, scramble};

pub(crate) type Case = (&'static str, Vec<Op>);

/// Pushes events numbered from 1, then does `rest`.
fn case(
    name: &'static str,
    pushes: impl IntoIterator<Item = Moment>,
    rest: impl IntoIterator<Item = Op>,
) -> Case {
    let pushes = pushes.into_iter().zip(1..).map(|(at, id)| Op::Push(at, id));
    (name, pushes.chain(rest).collect())
}

fn at(tick: i64) -> Moment {
    Ordinary.at(tick)
}

fn ranked(tick: i64, rank: i8) -> Moment {
    Moment { rank, ..at(tick) }
}

fn scattered(count: u64, spread: u64) -> impl Iterator<Item = Moment> {
    (0..count).map(move |index| at((scramble(index) % spread) as i64))
}

fn remove(tick: i64, id: Id) -> Op {
    Op::Remove(at(tick), Pick::every(id))
}

fn drain(limit: Option<Moment>, take: usize) -> Op {
    Op::Drain { limit, take }
}

pub(crate) fn order() -> Vec<Case> {
    let among_others = scattered(1500, 1000).flat_map(|other| [other, at(500)]);
    let bursts = (0..1200).map(|n| at(((n / 150) << 40) + n * 7 % 20));
    let hold_in_burst = (0..600).flat_map(|n| [Op::Pop, Op::Push(at((3 << 40) + n % 30), 0)]);
    let rollbacks = (0..300).flat_map(|n| [Op::Pop, Op::Pop, Op::Push(at(-n * n), 0)]);
    let previewed = (0..300).flat_map(|n| {
        let meddle = match n % 50 {
            20 => Op::Retain(Pick::every(7)),
            _ if n % 2 == 0 => remove(n / 40, 3),
            _ => Op::Push(at(n / 40), 0),
        };
        [Op::PopUntil(at(n / 30)), Op::Preview, meddle, Op::Preview]
    });
    vec![
        case("ties across resizes", among_others, []),
        case(
            "a tie pushed after a pop",
            [1, 1].map(at),
            [Op::Pop, Op::Push(at(1), 3)],
        ),
        case(
            "removing a tie after a pop",
            [1, 1].map(at),
            [Op::Pop, remove(1, 2)],
        ),
        case("rank before push order", [ranked(1, 1), ranked(1, 0)], []),
        case(
            "ties at a drain's limit",
            [2, 2, 3, 2, 1].map(at),
            [drain(Some(at(2)), 9)],
        ),
        case(
            "a drain left unfinished",
            [1, 1, 1, 2].map(at),
            [drain(None, 2), drain(None, 9)],
        ),
        case("negative times first", [-10, 0, -3].map(at), []),
        case(
            "removal that sifts up",
            [7, 1, 2, 5, 6, 4, 3].map(at),
            [remove(7, 1)],
        ),
        case(
            "removal of the first match",
            [1; 9].map(at),
            [remove(1, 4), remove(2, 1)],
        ),
        case("iter in pop order", [5, 3, 4, 1, 3, 2].map(at), [Op::Iter]),
        case("bursts and silences", bursts, hold_in_burst),
        case("rollbacks", scattered(900, 5000), rollbacks),
        case("previews among ties", scattered(600, 20), previewed),
    ]
}

pub(crate) fn extremes() -> Vec<Case> {
    let zeros = [0, -1, 0, -1].map(|sign| ranked(0, sign));
    let ends = [Highest.at(0), Lowest.at(0), Highest.at(-1), Lowest.at(1)];
    let around = |region: Region| (0..400).map(move |n| region.at(n * 37 % 101 - 50));
    let crowd = || scattered(400, 3000);
    let nan = Nan.at(0);
    let at_nan = [
        Op::Push(nan, 7),
        Op::TryPush(Nan.at(-1), 8),
        Op::Remove(nan, Pick::every(1)),
        Op::PopUntil(nan),
        drain(Some(nan), 9),
    ];
    vec![
        case("NaN in an empty queue", [], at_nan),
        case(
            "NaN among events",
            [at(1), Highest.at(0), Lowest.at(0)],
            at_nan,
        ),
        case("both zeros", zeros, [Op::Iter, remove(0, 2)]),
        case(
            "the ends of the type",
            ends.repeat(100),
            [Op::Remove(ends[0], Pick::every(5))],
        ),
        case(
            "the highest time first",
            [ends[0]].into_iter().chain(crowd()),
            [],
        ),
        case(
            "the lowest time first",
            [ends[1]].into_iter().chain(crowd()),
            [],
        ),
        case("outliers last", crowd().chain(ends), [Op::Iter]),
        case("a crowd at the top", around(Highest).chain([at(0)]), []),
        case("a crowd at the bottom", around(Lowest).chain([at(0)]), []),
        case(
            "the smallest steps",
            [ends[3]].into_iter().chain(around(Seam)),
            [],
        ),
    ]
}

pub(crate) fn panics() -> Vec<Case> {
    let mut cases = Vec::new();
    for (size, after) in [(1, 0), (6, 0), (6, 3), (300, 1), (300, 40)] {
        let pick = |every, mishap| Pick {
            every,
            mishap: Some(mishap),
        };
        let panic_after_drops = Some(after);
        let mishaps = [
            (
                "a panic in retain",
                Op::Retain(pick(2, Mishap::Closure(after))),
            ),
            (
                "a panic in remove",
                Op::Remove(at(1), pick(999, Mishap::Closure(after))),
            ),
            (
                "a destructor's panic in retain",
                Op::Retain(pick(2, Mishap::Destructor(after))),
            ),
            (
                "a destructor's panic in clear",
                Op::Clear { panic_after_drops },
            ),
        ];
        for (name, mishap) in mishaps {
            let go_on = [mishap, Op::Iter, Op::Push(at(1), 0), Op::Pop, mishap];
            cases.push(case(name, scattered(size, 3), go_on));
            cases.push(case(name, scattered(size, 1000), go_on));
        }
    }
    cases
}
