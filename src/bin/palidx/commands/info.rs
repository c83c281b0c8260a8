//! `palidx info`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use palidx::Index;
use serde_json::{Value, json};

use crate::files::{self, Output};
use crate::numbers::grouped;
use crate::report::escape;

#[derive(Args)]
#[command(after_help = "\
Examples:
  palidx info genome.palidx
  palidx info genome.palidx --sequences > genome.sizes")]
pub struct Arguments {
    /// The index
    index: PathBuf,

    /// Print JSON
    #[arg(long)]
    json: bool,

    /// List each sequence's name and length, as in a bedtools genome file
    #[arg(long)]
    sequences: bool,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let index = files::open_index(&arguments.index)?;
    let mut output = Output::stdout();
    match (arguments.json, arguments.sequences) {
        (true, with_lengths) => {
            output.write(format!("{:#}\n", as_json(&index, with_lengths)?).as_bytes())
        }
        (false, true) => list_sequences(&index, &mut output),
        (false, false) => output.write(&as_table(&index)?),
    }
}

fn as_json(index: &Index, with_lengths: bool) -> Result<Value> {
    let sections: Vec<Value> = index
        .sections()
        .map(|section| json!({"name": section.name, "bytes": section.bytes}))
        .collect();
    let mut info = json!({
        "format_version": index.format_version(),
        "writer_version": index.writer_version(),
        "pairing": index.pairing().to_string(),
        "alphabet": index.alphabet().to_string(),
        "sequences": index.sequence_count(),
        "symbols": index.symbol_count(),
        "bytes": index.file_size(),
        "sections": sections,
        "altered_by": altered_by(index)?,
    });
    if with_lengths {
        let entries = index
            .sequences()
            .map(|sequence| sequence.map(|one| json!({"name": one.name(), "length": one.len()})));
        info["sequence_lengths"] = entries.collect::<palidx::Result<_>>()?;
    }
    Ok(info)
}

fn altered_by(index: &Index) -> Result<Vec<String>> {
    Ok(index.alterations()?.iter().map(ToString::to_string).collect())
}

fn list_sequences(index: &Index, output: &mut Output) -> Result<()> {
    let mut lines = Vec::new();
    for sequence in index.sequences() {
        let sequence = sequence?;
        escape::bed_key(sequence.name(), &mut lines);
        writeln!(lines, "\t{}", sequence.len())?;
        if lines.len() > 1 << 16 {
            output.write(&std::mem::take(&mut lines))?;
        }
    }
    output.write(&lines)
}

fn as_table(index: &Index) -> Result<Vec<u8>> {
    let mut table = Vec::new();
    let per_symbol = index.file_size() as f64 / index.symbol_count().max(1) as f64;
    writeln!(
        table,
        "format version  {} (palidx {})",
        index.format_version(),
        index.writer_version()
    )?;
    writeln!(table, "alphabet        {}", index.alphabet())?;
    writeln!(table, "pairing         {}", index.pairing())?;
    let flags = altered_by(index)?;
    if !flags.is_empty() {
        writeln!(table, "altered by      --{}", flags.join(", --").replace('_', "-"))?;
    }
    writeln!(table, "sequences       {}", grouped(index.sequence_count() as u64))?;
    writeln!(table, "symbols         {}", grouped(index.symbol_count()))?;
    writeln!(table, "bytes           {} ({per_symbol:.3} a symbol)", grouped(index.file_size()))?;
    writeln!(table, "\n{:<24}{:>15}", "section", "bytes")?;
    for section in index.sections() {
        writeln!(table, "{:<24}{:>15}", section.name, grouped(section.bytes))?;
    }
    Ok(table)
}
