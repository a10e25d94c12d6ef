//! The committed traces, as scripts.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};
use flate2::read::GzDecoder;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::race::{Script, ScriptBuilder, ScriptTime};

pub const NS3_TCP: &[u8] = include_bytes!("../../traces/ns3-tcp.csv.gz");
pub const NS3_TCP_CANCEL: &[u8] = include_bytes!("../../traces/ns3-tcp-cancel.csv.gz");
pub const NS3_LTE: &[u8] = include_bytes!("../../traces/ns3-lte.csv.gz");
pub const SIMPY_SHOP: &[u8] = include_bytes!("../../traces/simpy-shop.csv.gz");

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Op {
    Push,
    Pop,
    Cancel,
}

#[derive(Deserialize)]
struct Row<Time> {
    op: Op,
    time: Time,
    id: u64,
    rank: Option<i8>,
}

/// With `i64` times.
pub fn ns3(gzip: &[u8]) -> Result<Script> {
    script(gzip, |time: i64, _| time)
}

/// With `(f64, i8)` times.
pub fn simpy(gzip: &[u8]) -> Result<Script> {
    script(gzip, |time: f64, rank| (time, rank))
}

/// Fails unless the script pops in the recorded order, which a race then holds every queue to.
fn script<Time: DeserializeOwned, T: ScriptTime>(
    gzip: &[u8],
    ranked: fn(Time, i8) -> T,
) -> Result<Script> {
    let mut script = ScriptBuilder::absolute();
    let mut pending = HashMap::new();
    for row in csv::Reader::from_reader(GzDecoder::new(gzip)).deserialize() {
        let Row { op, time, id, rank } = row?;
        let mut take = || {
            pending
                .remove(&id)
                .with_context(|| format!("event {id} is not pending"))
        };
        match op {
            Op::Pop => ensure!(
                take()? == script.pop().1,
                "event {id} is popped out of order"
            ),
            Op::Cancel => script.cancel(take()?),
            Op::Push => _ = pending.insert(id, script.push(ranked(time, rank.unwrap_or(0)))),
        }
    }
    Ok(script.finish())
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use flate2::Compression;
    use flate2::read::GzEncoder;

    use super::*;

    fn popping(id: u64) -> Result<Script> {
        let csv = format!(
            "op,time,id,rank\npush,1,7,1\npush,1,8,0\npush,0,9,0\ncancel,0,9,0\npop,1,{id},0"
        );
        let mut gzip = Vec::new();
        GzEncoder::new(csv.as_bytes(), Compression::fast()).read_to_end(&mut gzip)?;
        simpy(&gzip)
    }

    #[test]
    fn only_the_recorded_order_makes_a_script() {
        assert_eq!(popping(8).unwrap().peak_pending(), 3);
        assert!(popping(7).is_err() && popping(9).is_err());
    }
}
