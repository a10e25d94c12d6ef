//! The committed traces, and how any trace becomes a script.

mod script;

use anyhow::{Result, bail};
use pes_workloads::trace::Trace;

use crate::race::Script;
pub use script::Fitted;

/// A trace in `xtask/traces`.
#[derive(Clone, Copy)]
pub struct Recorded {
    pub name: &'static str,
    gzip: &'static [u8],
}

macro_rules! recorded {
    ($($constant:ident = $name:literal),*) => {
        $(pub const $constant: Recorded = Recorded {
            name: $name,
            gzip: include_bytes!(concat!("../../traces/", $name, ".csv.gz")),
        };)*
        pub const ALL: &[Recorded] = &[$($constant),*];
    };
}
recorded!(
    NS3_TCP = "ns3-tcp",
    NS3_TCP_CANCEL = "ns3-tcp-cancel",
    NS3_LTE = "ns3-lte",
    SIMPY_SHOP = "simpy-shop"
);

impl Recorded {
    /// Fails unless the recorded order is the contract's, so a queue that follows the trace's
    /// script pops in the recorded order.
    pub fn read(self) -> Result<Trace> {
        let trace = Trace::read(self.gzip)?;
        match trace.disorder() {
            Some(disorder) => bail!("{}: {disorder}", self.name),
            None => Ok(trace),
        }
    }

    pub fn script(self) -> Result<Script> {
        Ok(Fitted::of(&self.read()?).script())
    }
}

#[cfg(test)]
mod tests {
    use super::script::TimeType;
    use super::*;

    #[test]
    fn only_the_recorded_order_makes_a_script() {
        let popping = |id: u64| {
            let csv = format!(
                "op,time,id,rank\npush,1,7,1\npush,1,8,0\npush,0,9,0\ncancel,0,9,0\npop,1,{id},0"
            );
            // The reader also takes a file that is not packed.
            let gzip = csv.leak().as_bytes();
            Recorded { name: "test", gzip }.script()
        };
        assert_eq!(popping(8).unwrap().peak_pending(), 3);
        assert!(popping(7).is_err() && popping(9).is_err());
    }

    #[test]
    fn the_traces_are_as_their_description_says() {
        let described = |recorded: &Recorded| {
            let trace = recorded.read().unwrap();
            let mean_size = trace.summary().mean_size.round() as u32;
            (
                trace.rows().len(),
                mean_size,
                Fitted::of(&trace).time_type(),
            )
        };
        let expected = [
            (400_000, 11_035, TimeType::Integer),
            (300_000, 4207, TimeType::Integer),
            (300_000, 905, TimeType::Integer),
            (200_000, 15_409, TimeType::RankedFloat),
        ];
        assert_eq!(ALL.iter().map(described).collect::<Vec<_>>(), expected);
    }
}
