//! The workspace's commands, one module each.

fn main() {}
