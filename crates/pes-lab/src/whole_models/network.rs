//! A closed network of queues. Each station serves its customers in turn, and sends each on to a
//! station chosen at random.

use super::run::{Dice, Digest, Model};
use super::{Agenda, Prefetch, Scenario, Setting};

const MEAN_SERVICE: f64 = 1.0;
/// The mean time between two stations. In a steady network a station is then busy half the time, and
/// there is one event pending for each.
const STEADY_TRAVEL: f64 = 1.0;
const RUSH_HOUR_TRAVEL: f64 = 0.2;
/// The length of a rush hour, and of the lull before the next.
const PERIOD: f64 = 2.0;

/// An event is twice the number of its station, plus one of these.
const ARRIVAL: u64 = 0;
const DEPARTURE: u64 = 1;

#[repr(align(64))]
struct Station {
    dice: Dice,
    /// Waiting or being served.
    customers: u32,
    served: u32,
    last_change: f64,
    /// The integrals over time of the customers, and of being busy.
    customer_time: f64,
    busy_time: f64,
}

pub struct Network {
    stations: Vec<Station>,
    has_rush_hours: bool,
}

impl Network {
    /// When a customer who is served at `now` sets out, and the mean time of the journey. In a lull,
    /// customers wait for the next rush hour, so the stations empty and are then flooded.
    #[inline(always)]
    fn journey(&self, now: f64) -> (f64, f64) {
        if !self.has_rush_hours {
            return (now, STEADY_TRAVEL);
        }
        let start_of_rush = ((now + PERIOD) / (2.0 * PERIOD)).floor() * 2.0 * PERIOD;
        (now.max(start_of_rush), RUSH_HOUR_TRAVEL)
    }
}

impl<A: Agenda> Model<A> for Network {
    /// With rush hours, enough for a rush hour and a lull.
    fn events_per_entity(setting: Setting) -> usize {
        match setting.scenario {
            Scenario::RushHours => 4,
            _ => 2,
        }
    }

    fn start(setting: Setting) -> (Self, A) {
        let mut agenda = A::new(0);
        let station = |number: usize| {
            let mut dice = Dice::new(setting.seed, number);
            // As in the steady state: a geometric number at the station, and half a customer on the way.
            let customers = (0..).take_while(|_| dice.below(2) == 0).count() as u32;
            let firsts = [
                (ARRIVAL, number.is_multiple_of(2)),
                (DEPARTURE, customers > 0),
            ];
            for (kind, _) in firsts.into_iter().filter(|first| first.1) {
                agenda.schedule(dice.exponential(MEAN_SERVICE), 2 * number as u64 + kind);
            }
            Station {
                dice,
                customers,
                served: 0,
                last_change: 0.0,
                customer_time: 0.0,
                busy_time: 0.0,
            }
        };
        let network = Self {
            stations: (0..setting.entities).map(station).collect(),
            has_rush_hours: setting.scenario == Scenario::RushHours,
        };
        (network, agenda)
    }

    #[inline(always)]
    fn prefetch<P: Prefetch>(&self, event: u64) {
        P::prefetch(&self.stations[event as usize / 2]);
    }

    #[inline(always)]
    fn handle(&mut self, now: f64, event: u64, agenda: &mut A) -> bool {
        let count = self.stations.len();
        let (start, mean_travel) = self.journey(now);
        let station = &mut self.stations[event as usize / 2];
        let elapsed = now - station.last_change;
        station.last_change = now;
        station.customer_time += elapsed * f64::from(station.customers);
        station.busy_time += elapsed * f64::from(station.customers.min(1));

        let starts_service = if event % 2 == ARRIVAL {
            station.customers += 1;
            station.customers == 1
        } else {
            station.customers -= 1;
            station.served += 1;
            let next = station.dice.below(count) as u64;
            agenda.schedule(
                start + station.dice.exponential(mean_travel),
                2 * next + ARRIVAL,
            );
            station.customers > 0
        };
        if starts_service {
            agenda.schedule(
                now + station.dice.exponential(MEAN_SERVICE),
                event | DEPARTURE,
            );
        }
        true
    }

    fn add_state_to(&self, digest: &mut Digest) {
        for station in &self.stations {
            digest.add(u64::from(station.customers) << 32 | u64::from(station.served));
            digest.add(station.customer_time.to_bits());
            digest.add(station.busy_time.to_bits());
        }
    }
}
