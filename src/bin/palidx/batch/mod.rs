//! Answers a stream of regions on all cores, in bounded memory, with the rows in input order.

mod job;
mod pipeline;
mod regions;
mod spare;
mod steps;
mod subjects;
mod threads;

pub use job::{Job, Listener};
pub use pipeline::run;
pub use regions::Regions;
pub use steps::Steps;
pub use subjects::{Plan, Subjects, Windowing};
pub use threads::Threads;
