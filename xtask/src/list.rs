//! `cargo xtask list`.

use anyhow::Result;

use crate::queues::for_each_queue;

pub fn run() -> Result<()> {
    macro_rules! name {
        ($krate:ident, $queue:ident, $family:ident) => {
            stringify!($queue)
        };
    }
    println!("{}", for_each_queue!(name).join("\n"));
    Ok(())
}
