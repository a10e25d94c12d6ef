//! Most events are previewed exactly once.

use radix_wheel::RankedWheel;

use crate::noise;

#[test]
fn a_large_tie_is_shown_shortly_before_it_leaves() {
    const TIES: usize = 2000;
    let mut queue = RankedWheel::from_iter([(0, 0, 0)]);
    queue.extend((0..TIES).map(|id| (1, id * 7 % TIES, id)));
    let mut shown = [0; TIES];
    while queue.pop().is_some() {
        let next = queue.peek().map_or(0, |(_, &rank, _)| rank);
        queue.preview(|_, &rank, &id| shown[id] += u32::from((next..next + 20).contains(&rank)));
    }
    assert_eq!(shown, [1; TIES]);
}

#[test]
fn most_events_of_a_hold_are_shown_exactly_once() {
    const EVENTS: usize = 3000;
    const POPS: usize = 20_000;
    let shares = [2, 8, 30, 100, 300, 1000, 1 << 30].map(|ticks| {
        let mut random = noise(ticks);
        let events = (0..EVENTS).map(|id| (random(ticks), random(1000), id));
        let mut queue = RankedWheel::from_iter(events);
        let (mut shown, mut once) = ([0; EVENTS], 0);
        for _ in 0..POPS {
            let (now, _, id) = queue.pop().unwrap();
            queue.preview(|_, _, &id| shown[id] += 1);
            once += usize::from(std::mem::take(&mut shown[id]) == 1);
            queue.push(now + 1 + random(ticks), random(1000), id);
        }
        once as f64 / POPS as f64
    });
    assert!(shares.iter().all(|&share| share > 0.85), "{shares:?}");
}
