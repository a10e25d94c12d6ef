#![doc = include_str!("../README.md")]

mod implicit;
mod linked;
mod stamp;

pub use implicit::{BinaryHeap, ImplicitHeap, QuaternaryHeap};
pub use linked::{
    BinomialQueue, BottomUpSkewHeap, LeftistTree, LinkedHeap, Pagoda, PairingHeap, SkewHeap,
    SplayTree,
};
pub use pes_core::prelude::*;
