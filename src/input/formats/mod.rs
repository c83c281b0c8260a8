//! One file for each format: how to tell it, and how to read it.

pub mod bytes;
pub mod fasta;
pub mod fastq;
pub mod foreign;
pub mod genbank;
pub mod gfa;
pub mod gff3;
pub mod pir;
pub mod snapgene;
pub mod text;
pub mod two_bit;
