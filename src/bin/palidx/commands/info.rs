//! `palidx info`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use md5::{Digest, Md5};
use palidx::{Index, Sequence};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::console::Console;
use crate::files::{self, Output};
use crate::numbers::grouped;
use crate::report::escape;
use palidx::engine::Threads;

#[derive(Args)]
#[command(after_help = "\
Examples:
  palidx info genome.palidx
  palidx info genome.palidx --sequences > genome.sizes
  palidx info genome.palidx --sequences --md5")]
pub struct Arguments {
    /// The index
    index: PathBuf,

    /// Print JSON
    #[arg(long)]
    json: bool,

    /// List each sequence's name and length, as in a bedtools genome file
    #[arg(long)]
    sequences: bool,

    /// Add each sequence's MD5, the M5 of samtools dict
    #[arg(long, requires = "sequences")]
    md5: bool,
}

pub fn run(arguments: Arguments, threads: Threads, console: &Console) -> Result<()> {
    let index = files::open_index(&arguments.index, console)?;
    let mut output = Output::stdout();
    if arguments.md5 {
        threads.start();
    }
    match (arguments.json, arguments.sequences) {
        (true, _) => output.write(format!("{:#}\n", as_json(&index, &arguments)?).as_bytes()),
        (false, true) => list_sequences(&index, arguments.md5, &mut output),
        (false, false) => output.write(&as_table(&index)?),
    }
}

/// Calls `visit` with each sequence in order, and its MD5 if that is wanted.
fn for_each_sequence(
    index: &Index,
    with_md5: bool,
    mut visit: impl FnMut(Sequence<'_>, Option<&str>) -> Result<()>,
) -> Result<()> {
    const AT_ONCE: usize = 4096;
    for first in (0..index.sequence_count()).step_by(AT_ONCE) {
        let ids = first..index.sequence_count().min(first + AT_ONCE);
        let digests: Vec<String> = if with_md5 {
            ids.clone()
                .into_par_iter()
                .with_max_len(1)
                .map(|id| md5(index.sequence_at(id)?))
                .collect::<palidx::Result<_>>()?
        } else {
            Vec::new()
        };
        for id in ids {
            visit(index.sequence_at(id)?, digests.get(id - first).map(String::as_str))?;
        }
    }
    Ok(())
}

fn md5(sequence: Sequence<'_>) -> palidx::Result<String> {
    const PART: u64 = 1 << 16;
    let mut digest = Md5::new();
    for start in (0..sequence.len()).step_by(PART as usize) {
        digest.update(sequence.letters(start..start + PART)?);
    }
    Ok(format!("{:032x}", u128::from_be_bytes(digest.finalize().into())))
}

fn as_json(index: &Index, arguments: &Arguments) -> Result<Value> {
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
    if arguments.sequences {
        let mut entries = Vec::new();
        for_each_sequence(index, arguments.md5, |sequence, md5| {
            let mut entry = json!({"name": sequence.name(), "length": sequence.len()});
            if let Some(md5) = md5 {
                entry["md5"] = md5.into();
            }
            entries.push(entry);
            Ok(())
        })?;
        info["sequence_lengths"] = entries.into();
    }
    Ok(info)
}

fn altered_by(index: &Index) -> Result<Vec<String>> {
    Ok(index.alterations()?.iter().map(ToString::to_string).collect())
}

fn list_sequences(index: &Index, with_md5: bool, output: &mut Output) -> Result<()> {
    let mut lines = Vec::new();
    for_each_sequence(index, with_md5, |sequence, md5| {
        escape::bed_key(sequence.name(), &mut lines);
        write!(lines, "\t{}", sequence.len())?;
        md5.map_or(Ok(()), |md5| write!(lines, "\t{md5}"))?;
        lines.push(b'\n');
        if lines.len() > 1 << 16 { output.write(&std::mem::take(&mut lines)) } else { Ok(()) }
    })?;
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
