//! Times at the edges of the contract, and the methods beside push and pop.

use radix_wheel::RankedWheel;

fn names<R: Ord>(queue: RankedWheel<f64, R, char>) -> String {
    queue.into_iter().map(|(_, _, name)| name).collect()
}

#[test]
fn zeros_tie_and_keep_their_signs() {
    let queue = RankedWheel::from_iter([(0.0, 2, ()), (-1.0, 0, ()), (-0.0, 3, ()), (0.0, 1, ())]);
    let expected = "[(-1.0, 0, ()), (0.0, 1, ()), (0.0, 2, ()), (-0.0, 3, ())]";
    assert_eq!(format!("{queue:?}"), expected);
    assert_eq!(format!("{:?}", Vec::from_iter(queue)), expected);
}

#[test]
fn nan_is_refused() {
    let mut queue = RankedWheel::new();
    assert!(queue.try_push(1.0, 0, 'a').is_ok());
    assert_eq!(
        queue.try_push(f64::NAN, 7, 'b').unwrap_err().event,
        (7, 'b')
    );
    assert_eq!(queue.pop_until(f64::NAN), None);
    let push = std::panic::AssertUnwindSafe(|| queue.push(f64::NAN, 0, 'c'));
    assert!(std::panic::catch_unwind(push).is_err());
    assert_eq!(names(queue), "a");
}

#[test]
fn a_limit_includes_every_rank_of_its_time() {
    let mut queue = RankedWheel::from_iter([(2.0, 9, 'b'), (3.0, 0, 'c'), (2.0, 1, 'a')]);
    assert_eq!(queue.pop_until(1.0), None);
    assert_eq!(
        Vec::from_iter(queue.drain_until(2.0)),
        [(2.0, 1, 'a'), (2.0, 9, 'b')]
    );
    assert_eq!(queue.peek_time(), Some(3.0));
}

#[test]
fn every_event_can_be_edited() {
    // Rising ranks at the first time fill both the stack and the arrivals.
    let mut queue = RankedWheel::from_iter((0..300).map(|rank| (rank % 3, rank, 0)));
    for (time, rank, event) in queue.iter_mut() {
        *event += time + rank + 1;
    }
    assert_eq!(queue.iter().len(), 300);
    assert!(
        queue
            .into_iter()
            .all(|(time, rank, event)| event == time + rank + 1)
    );
}

#[test]
fn it_is_const_and_covariant_and_crosses_threads() {
    type Named<'a> = RankedWheel<u8, &'a str, &'a str>;
    static EMPTY: Named<'static> = RankedWheel::new();

    let local = String::from("local");
    let mut queue: Named<'_> = Named::<'static>::clone(&EMPTY);
    queue.push(1, &local, &local);
    let popped = std::thread::scope(|scope| scope.spawn(move || queue.pop()).join());
    assert_eq!(popped.unwrap(), Some((1, "local", "local")));
}

#[test]
fn ranks_follow_ord_even_if_partial_ord_disagrees() {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
    struct Highest(u64);

    #[allow(clippy::derive_ord_xor_partial_ord)]
    impl Ord for Highest {
        fn cmp(&self, other: &Self) -> std::cmp::Ordering {
            other.0.cmp(&self.0)
        }
    }

    // Enough at the first time for the stack and the arrivals, and pushes into the past.
    let (mut queue, mut random) = (RankedWheel::new(), crate::noise(1));
    let mut expected = Vec::from_iter((0..900).map(|id| (random(3), Highest(random(200)), id)));
    queue.extend(expected.iter().copied());
    expected.sort_by_key(|&(time, rank, _)| (time, std::cmp::Reverse(rank.0)));
    for step in [1, 2] {
        assert_eq!(queue.check_invariants(), Ok(()));
        assert!(
            queue
                .iter()
                .map(|(t, &r, &id)| (t, r, id))
                .eq(expected.clone())
        );
        assert_eq!(Vec::from_iter(queue.clone()), expected, "step {step}");
        queue.retain(|_, _, id| id % 3 > 0);
        expected.retain(|(_, _, id)| id % 3 > 0);
    }
}

#[test]
fn iterators_cross_threads() {
    fn count_elsewhere(events: impl Iterator + Send + Sync) -> usize {
        std::thread::scope(|scope| scope.spawn(|| events.count()).join().unwrap())
    }
    let mut queue = RankedWheel::from_iter((0..100_u32).map(|id| (id % 7, id.to_string(), id)));
    assert_eq!(count_elsewhere(queue.iter()), 100);
    assert_eq!(count_elsewhere(queue.iter_unordered()), 100);
    assert_eq!(count_elsewhere(queue.iter_mut()), 100);
    assert_eq!(count_elsewhere(queue.into_iter()), 100);
}
