//! Answers a stream of regions on all cores, in bounded memory, with the rows in input order.

mod regions;
mod subjects;
mod threads;
mod turns;
mod workers;

pub use regions::Regions;
pub use subjects::{Plan, Subjects, Windows};
pub use threads::Threads;
pub use workers::{Job, Rows, run};
