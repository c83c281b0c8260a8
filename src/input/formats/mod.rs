//! One file for each format: how to tell it, and how to read it.

pub mod bytes;
pub mod fasta;
pub mod fastq;
pub mod genbank;
pub mod text;
pub mod two_bit;
