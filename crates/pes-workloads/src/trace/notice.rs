//! What a reader had to infer, skip or round.

use std::fmt;

/// A way in which a trace's rows are not simply what its file recorded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// The file has only send and receive times. The pops are inferred, so they are in order
    /// whatever the simulator did.
    PopsInferred,
    /// The log starts in mid-run, or has gaps, so events leave that it never saw pushed.
    #[non_exhaustive]
    Skipped {
        /// The pops that were left out.
        pops: usize,
        /// The cancels that were left out.
        cancels: usize,
    },
    /// Events left the queue while the log was not recording, so their leaving is inferred.
    #[non_exhaustive]
    LeftInGaps {
        /// How many.
        events: usize,
    },
    /// The clock starts again, so the file is read as several runs, one after the other.
    #[non_exhaustive]
    SeveralRuns {
        /// How many.
        runs: usize,
    },
    /// Some different decimals are read as the same float, since no integer type holds them all.
    #[non_exhaustive]
    Rounded {
        /// `"time"` or `"rank"`.
        column: &'static str,
    },
    /// The log gives no time for some events that it never pops, so they are left out.
    #[non_exhaustive]
    Untimed {
        /// How many.
        events: usize,
    },
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::PopsInferred => f.write_str(
                "DES Metrics has only send and receive times, so the pops are inferred, and their \
                 order proves nothing",
            ),
            Self::Skipped { pops, cancels } => {
                write!(f, "skipped {}", counted(pops, "pop"))?;
                if cancels > 0 {
                    write!(f, " and {}", counted(cancels, "cancel"))?;
                }
                f.write_str(" of events that the log never saw pushed")
            }
            Self::LeftInGaps { events } => write!(
                f,
                "the log has gaps, in which {} must have left the queue",
                counted(events, "event")
            ),
            Self::SeveralRuns { runs } => write!(
                f,
                "the send times start again, so the file is read as {runs} runs in a row"
            ),
            Self::Rounded { column } => write!(
                f,
                "some different {column}s are rounded to a tie, since together the {column}s need \
                 more than 38 digits; that can upset the order"
            ),
            Self::Untimed { events } => write!(
                f,
                "left out {} that the log neither times nor pops; OMNeT++ 6 writes the timeouts of \
                 `activity()` that way",
                counted(events, "event")
            ),
        }
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
