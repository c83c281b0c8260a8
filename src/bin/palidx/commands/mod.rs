//! One file for each subcommand: its arguments, and what it does with them.

pub mod align;
pub mod build;
pub mod fetch;
pub mod find;
pub mod info;
pub mod plot;
pub mod query;
mod reading;
mod searching;
pub mod verify;
