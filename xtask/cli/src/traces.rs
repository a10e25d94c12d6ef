//! The committed traces.

use anyhow::{Result, bail};
use pes_lab::bench::catalogue::Workload;
use pes_lab::fitted::Fitted;
use pes_lab::race::Script;
use pes_workloads::trace::Trace;

/// A trace in `xtask/traces`.
#[derive(Clone, Copy)]
pub struct Recorded {
    pub name: &'static str,
    about: &'static str,
    gzip: &'static [u8],
}

macro_rules! recorded {
    ($($name:literal = $gzip:ident: $about:literal,)*) => {
        &[$(Recorded {
            name: $name,
            about: $about,
            gzip: xtask::traces::$gzip,
        }),*]
    };
}

pub static ALL: &[Recorded] = recorded! {
    "ns3-tcp" = NS3_TCP: "ns-3: 400 TCP flows over one bottleneck",
    "ns3-tcp-cancel" = NS3_TCP_CANCEL: "the same, with cancelled timers removed at once",
    "ns3-lte" = NS3_LTE: "ns-3: 4 LTE cells, where nearly all times tie",
    "simpy-shop" = SIMPY_SHOP: "SimPy: 8,000 machines that break, with (f64, i8) times",
    "htsim-roce" = HTSIM_ROCE: "htsim: RoCE between 128 hosts on a fat tree",
};

pub fn workloads() -> Vec<Workload> {
    let workload = |&recorded: &Recorded| {
        Workload::trace(recorded.name, recorded.about, move || recorded.script())
    };
    ALL.iter().map(workload).collect()
}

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
    use pes_lab::fitted::TimeType;

    use super::*;

    #[test]
    fn only_the_recorded_order_makes_a_script() {
        let popping = |id: u64| {
            let csv = format!(
                "op,time,id,rank\npush,1,7,1\npush,1,8,0\npush,0,9,0\ncancel,0,9,0\npop,1,{id},0"
            );
            // The reader also takes a file that is not packed.
            let gzip = csv.leak().as_bytes();
            Recorded {
                name: "test",
                about: "",
                gzip,
            }
            .script()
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
            (300_000, 938, TimeType::Integer),
        ];
        assert_eq!(ALL.iter().map(described).collect::<Vec<_>>(), expected);
    }
}
