//! Each subcommand's arguments, and what it does with them.

pub mod build;
pub mod info;
pub mod plot;
mod reading;
pub mod searches;
pub mod searching;
pub mod verify;
