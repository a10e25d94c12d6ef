//! Event-list traces: what a real simulation asked of its queue.
//!
//! A trace is a table with the columns `op`, `time`, `id` and optionally `rank`. `op` is `push`,
//! `pop` or `cancel`. [`Recorder`] writes one, and [`Trace::read`] reads one, also as logs and
//! spreadsheets save it. It reads OMNeT++ event logs and the DES Metrics of ns-3 and WARPED too.
//!
//! ```
//! use pes_workloads::trace::Trace;
//!
//! let trace = Trace::read("op,time,id\npush,2,a\npush,1,b\npop,1,b\n".as_bytes())?;
//! assert_eq!(trace.summary().peak_size, 2);
//! assert!(trace.disorder().is_none());
//! # Ok::<(), pes_workloads::trace::ReadError>(())
//! ```

mod column;
mod decimal;
mod decode;
mod delays;
mod des_metrics;
mod error;
mod field;
mod header;
mod json;
mod notice;
mod number;
mod omnet;
mod order;
mod read;
mod recorder;
mod rows;
mod spelling;
mod summary;
mod table;
mod text;
mod time;

use std::io::Read;

use column::Column;
pub use delays::read_delays;
pub use error::ReadError;
pub use notice::Notice;
pub use number::{DecimalMark, Number};
pub use order::Disorder;
pub use recorder::{Recorder, Tagged};
pub use summary::Summary;
pub use time::TraceTime;

/// The most lines in a file, blank ones included.
pub const MAX_LINES: u32 = 150_000_000;
/// The most bytes in one line or row.
pub const MAX_LINE_BYTES: usize = 1 << 20;

/// What a row does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Op {
    /// Schedules an event.
    Push,
    /// Takes out the event that the simulator held to be next.
    Pop,
    /// Takes out an event before its time.
    Cancel,
}

/// One operation of a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// What it does.
    pub op: Op,
    /// To which event. Events are numbered from 0 in push order, whatever their ids in the file.
    pub event: u32,
    /// Where the row starts in the file, from 1.
    pub line: u32,
}

/// Settles what a file leaves open.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// For a table. By default the numbers themselves decide.
    pub decimal_mark: Option<DecimalMark>,
}

/// A trace in which every pop and cancel is of a pending event.
#[derive(Clone, Debug)]
pub struct Trace {
    rows: Vec<Row>,
    times: Column,
    /// Empty if there is no such column.
    ranks: Column,
    notices: Vec<Notice>,
}

impl Trace {
    /// Reads a trace, plain or gzip, and tells its format by its content. Memory is in proportion
    /// to its rows.
    pub fn read(input: impl Read) -> Result<Self, ReadError> {
        Self::read_with(input, ReadOptions::default())
    }

    /// [`read`](Self::read), with options.
    pub fn read_with(input: impl Read, options: ReadOptions) -> Result<Self, ReadError> {
        read::trace(Box::new(input), options)
    }

    /// The operations, in the recorded order.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The numbers of all events.
    pub fn events(&self) -> std::ops::Range<u32> {
        0..self.times.len() as u32
    }

    /// An event's time. Either all times are integers or all are floats.
    ///
    /// # Panics
    ///
    /// If there is no such event.
    pub fn time(&self, event: u32) -> Number {
        self.times.get(event)
    }

    /// The decimal places that integer times stand for: at 12, a time of 1 is 10⁻¹² in the file.
    ///
    /// It is 0 unless the times are exact decimals: those of an OMNeT++ log, and any that floats
    /// would merge. Infinity among them is `i128::MAX`, with its sign.
    pub fn time_decimals(&self) -> u32 {
        self.times.scale.0
    }

    /// An event's rank, which is 0 if it has none. Either all are integers or all are floats.
    /// Decimals that floats would merge are scaled to integers, as times are.
    pub fn rank(&self, event: u32) -> Number {
        match (event as usize) < self.ranks.len() {
            true => self.ranks.get(event),
            false => Number::Integer(0),
        }
    }

    /// Where the rows are not simply what the file recorded.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// The trace's sizes, ties and delays.
    pub fn summary(&self) -> Summary {
        Summary::of(self)
    }

    /// Where the recorded pops leave time, rank and push order, if they do.
    pub fn disorder(&self) -> Option<Disorder> {
        Disorder::find(self)
    }
}
