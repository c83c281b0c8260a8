//! The way from regions to rows, which the command and the Python package share. It is no part of the
//! library's promise.
//!
//! A front end turns its flags or keywords into a [`Request`], and makes a [`Job`] of that and an
//! index. The job fills the front end's [`Sink`] with [`Row`]s on all cores, and hands over the blocks
//! in order.

mod chunks;
mod columns;
pub mod decimal;
mod files;
mod job;
mod parts;
mod pipeline;
mod reading;
mod request;
mod row;
mod search;
mod selection;
mod spare;
mod steps;
mod subjects;
mod threads;
mod values;
mod warning;
mod winners;

pub use crate::region::{frame_columns, strand};
pub use crate::stream::Stream;
pub use columns::{Cell, Column};
pub use files::open_file;
pub use job::{Job, Outcome, Sink};
pub use parts::{Feed, inputs};
pub use reading::{check_reading, contradiction, plain_format, set_reading};
pub use request::{Request, rules};
pub use row::{Hit, Row, Subject, stretch};
pub use search::{FASTA_LINE, Kind, Search};
pub use selection::{Given, Listed, Regions};
pub use threads::{Allowance, Threads, memory_limit, start_pool};
pub use values::{Unfit, Value, choices};
pub use warning::{Warning, counted, grouped};
