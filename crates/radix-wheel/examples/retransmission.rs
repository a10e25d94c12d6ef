//! Retransmission timers: an acknowledgement cancels one, and a busy receiver puts one off.
//!
//! `cargo run --example retransmission`

use std::collections::HashMap;

use radix_wheel::{CancellableWheel, PendingEventSet};

const ROUND_TRIP_MS: u64 = 30;
const TIMEOUT_MS: u64 = 100;
const BUSY_MS: u64 = 250;

#[derive(Debug)]
enum Event {
    /// The first attempt, or a timer that has run out.
    Send {
        packet: u32,
        attempt: u32,
    },
    Acknowledged {
        packet: u32,
    },
    ReceiverBusy {
        packet: u32,
    },
}

fn main() {
    let mut events = CancellableWheel::<u64, Event>::new();
    let mut timers = HashMap::new();
    let mut resent = Vec::new();
    for packet in 0..3 {
        events.push(10 * u64::from(packet), Event::Send { packet, attempt: 1 });
    }

    while let Some((now, event)) = events.pop() {
        println!("{now:>4} ms  {event:?}");
        match event {
            Event::Send { packet, attempt } => {
                match (packet, attempt) {
                    (1, 1) => println!("         lost on the way"),
                    (2, 1) => events.push(now + ROUND_TRIP_MS, Event::ReceiverBusy { packet }),
                    _ => events.push(now + ROUND_TRIP_MS, Event::Acknowledged { packet }),
                }
                resent.extend((attempt > 1).then_some(packet));
                let retry = Event::Send {
                    packet,
                    attempt: attempt + 1,
                };
                timers.insert(packet, events.schedule(now + TIMEOUT_MS, retry));
            }
            Event::ReceiverBusy { packet } => {
                // The handle stays valid, so the acknowledgement can still cancel the timer.
                events.reschedule(timers[&packet], now + BUSY_MS + TIMEOUT_MS);
                events.push(now + BUSY_MS, Event::Acknowledged { packet });
            }
            Event::Acknowledged { packet } => _ = events.cancel(timers[&packet]),
        }
    }
    assert_eq!(resent, [1], "only the lost packet is sent again");
}
