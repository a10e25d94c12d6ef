//! Handles and checkpoints while a queue shrinks, in both types that have them.

macro_rules! shrinking_tests {
    ($module:ident, $queue:ty) => {
        mod $module {
            use pes_conformance::memory::Meter;
            use radix_wheel::{Handle, PendingEventSet};
            use serde_json::{from_value, json};

            type Queue = $queue;
            const BURST: u64 = 50_000;

            fn burst(queue: &mut Queue) -> Vec<Handle> {
                let schedule = |id| queue.schedule(id * 7919 % BURST, id);
                (0..BURST).map(schedule).collect()
            }

            fn saved_len(queue: &Queue) -> usize {
                serde_json::to_string(queue).unwrap().len()
            }

            #[test]
            fn clear_gives_all_memory_back_and_old_handles_stay_stale() {
                let meter = Meter::start();
                let mut queue = Queue::new();
                let old = burst(&mut queue);
                queue.clear();
                assert_eq!(meter.held(), size_of_val(&*old));
                assert!(saved_len(&queue) < 200);

                for mut queue in [from_value(json!(queue)).unwrap(), queue] {
                    burst(&mut queue);
                    assert!(old.iter().all(|&handle| !queue.contains(handle)));
                }
            }

            #[test]
            fn a_few_late_survivors_cost_as_little_as_a_few_events() {
                let meter = Meter::start();
                let mut queue = Queue::new();
                let handles = burst(&mut queue);
                let (stale, live) = handles.split_at(handles.len() - 10);
                stale.iter().for_each(|&handle| _ = queue.cancel(handle));
                assert!(saved_len(&queue) < 1500, "{}", saved_len(&queue));

                let before = meter.held();
                let copy = queue.clone();
                assert!(meter.held() - before < 20_000);
                drop(copy);
                queue.shrink_to_fit();
                assert!(meter.held() - size_of_val(&*handles) < 1000);

                for mut queue in [from_value(json!(queue)).unwrap(), queue] {
                    burst(&mut queue);
                    assert!(stale.iter().all(|&handle| !queue.contains(handle)));
                    let ids = live.iter().map(|&handle| queue.cancel(handle).unwrap());
                    assert!(ids.eq(BURST - 10..BURST));
                    assert!(live.iter().all(|&handle| !queue.contains(handle)));
                }
            }

            #[test]
            fn no_other_number_names_an_event() {
                let mut queue = Queue::new();
                let handles = Vec::from_iter((0..20).map(|id| queue.schedule(id, id)));
                queue.retain(|_, &id| id % 19 == 0);
                queue.shrink_to_fit();
                let halves = || (0..22).chain(u32::MAX - 2..=u32::MAX).map(u64::from);
                let numbers = halves().flat_map(|high| halves().map(move |low| high << 32 | low));
                let found = numbers.filter(|&bits| queue.contains(Handle::from_bits(bits)));
                assert!(found.eq([handles[0], handles[19]].map(Handle::to_bits)));
                let marked: Handle = from_value(json!([1, u32::MAX])).unwrap();
                assert!(!queue.contains(marked));
            }

            #[test]
            fn a_worn_table_moves_on_to_new_indices() {
                let worn = json!({
                    "version": 1,
                    "events": [[5, 50]],
                    "handles": [[1, 1]],
                    "vacant": [[0, u32::MAX - 1], [2, 1]],
                });
                let survivor: Handle = from_value(json!([1, 1])).unwrap();
                let mut queue: Queue = from_value(worn).unwrap();
                let last = queue.schedule(1, 10);
                queue.cancel(last);
                queue.shrink_to_fit();

                for mut queue in [from_value(json!(queue)).unwrap(), queue] {
                    assert_eq!(json!(queue.schedule(7, 70)), json!([4, 1]));
                    assert_eq!(queue.peek_handle(), Some(survivor));
                    assert_eq!((queue.cancel(last), queue.cancel(survivor)), (None, Some(50)));
                    assert_eq!(json!(queue.schedule(8, 80)), json!([3, 1]));
                    assert_eq!(queue.check_invariants(), Ok(()));
                }
            }
        }
    };
}

shrinking_tests!(wheel, radix_wheel::CancellableWheel<u64, u64>);
shrinking_tests!(
    generic,
    radix_wheel::Cancellable<radix_wheel::RadixWheel<u64, radix_wheel::Slot>, u64>
);
