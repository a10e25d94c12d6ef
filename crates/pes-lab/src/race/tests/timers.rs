use super::*;

/// Forty timers on so few ticks that nearly every pop, cancel and reschedule is among ties.
fn tied_timers() -> Script {
    let mut script = ScriptBuilder::relative().with_handles();
    (0..40).for_each(|timer| _ = script.push(timer % 3i64));
    for step in 0..900u64 {
        let delay = (step * step % 7 / 2) as i64;
        let (_, fired) = script.pop();
        assert_eq!(script.push(delay), fired);
        script.reschedule(step * 7 % 40, 3 - delay.min(3));
        script.cancel(step * step % 40);
        script.push(delay);
    }
    (0..40).for_each(|_| _ = script.pop());
    script.finish()
}

#[test]
fn only_the_peers_that_cancel_run_a_script_with_handles() {
    let script = tied_timers();
    assert_eq!((script.timers, script.operations()), (40, 80 + 900 * 5));
    assert_eq!(
        unsupported(&script),
        [
            "std-heap",
            "dary-heap",
            "radix-heap",
            "time-slots",
            "time-slots-cached",
            "ring-of-lists",
            "ring-buffer"
        ]
    );
}

#[test]
fn timers_swap_roles_only_for_a_peer_that_is_not_fifo() {
    let script = tied_timers();
    for peer in peers::for_bench() {
        let swaps = *peer.indices(&script) != script.indices;
        assert_eq!(
            swaps,
            peers::CANCELLING[1..].contains(&&*peer.name),
            "{}",
            peer.name
        );
    }
}

/// Not FIFO, and does nothing when told to reschedule.
#[derive(Default)]
struct Unmoved(BTreeMap<u32, i64>);

impl TimerRacer for Unmoved {
    type Time = i64;
    type Handle = ();

    const ORDER: Order = Order::TimeOnly;

    fn set(&mut self, timer: u32, time: i64) {
        self.0.insert(timer, time);
    }

    fn fire(&mut self) -> Option<(i64, u32)> {
        let (time, timer) = self.0.iter().map(|(&timer, &time)| (time, timer)).min()?;
        self.0.remove(&timer);
        Some((time, timer))
    }

    fn cancel(&mut self, timer: u32, (): ()) {
        self.0.remove(&timer);
    }

    fn reschedule(&mut self, _: u32, (): &mut (), _: i64) {}
}

#[test]
fn swapping_roles_does_not_hide_a_wrong_time() {
    let unmoved = Contender::new("unmoved", Family::Peer).cancelling_on(Unmoved::default);
    assert_eq!(
        outcome(unmoved, &tied_timers(), &EFFORT),
        Outcome::WrongOrder
    );
}
