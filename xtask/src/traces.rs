//! The committed traces, packed with gzip. A package can include only files in its own folder.

/// `ns3-tcp.csv.gz`
pub static NS3_TCP: &[u8] = include_bytes!("../traces/ns3-tcp.csv.gz");
/// `ns3-tcp-cancel.csv.gz`
pub static NS3_TCP_CANCEL: &[u8] = include_bytes!("../traces/ns3-tcp-cancel.csv.gz");
/// `ns3-lte.csv.gz`
pub static NS3_LTE: &[u8] = include_bytes!("../traces/ns3-lte.csv.gz");
/// `simpy-shop.csv.gz`
pub static SIMPY_SHOP: &[u8] = include_bytes!("../traces/simpy-shop.csv.gz");
/// `htsim-roce.csv.gz`
pub static HTSIM_ROCE: &[u8] = include_bytes!("../traces/htsim-roce.csv.gz");
