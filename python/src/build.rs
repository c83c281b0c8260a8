//! `palidx.build`.

use std::path::PathBuf;

use palidx::{Alphabet, BuildOptions, Builder, Destination, InputFormat, Pairing};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::failure::{Failure, Result, choose};
use crate::index::Handle;
use crate::work;

#[derive(FromPyObject)]
pub enum Source {
    Named(String, PyBackedBytes),
    File(PathBuf),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    output: Option<PathBuf>,
    force: bool,
    pairing: Option<String>,
    alphabet: Option<String>,
    input_format: Option<String>,
    skip_lowercase: bool,
    ignore_case: bool,
    drop_gaps: bool,
    rename_duplicates: bool,
    threads: Option<usize>,
}

const PAIRINGS: &[(&str, Pairing)] = &[("revcomp", Pairing::Revcomp), ("mirror", Pairing::Mirror)];
const ALPHABETS: &[(&str, Alphabet)] =
    &[("dna", Alphabet::Dna), ("rna", Alphabet::Rna), ("protein", Alphabet::Protein)];
const FORMATS: &[(&str, InputFormat)] = &[
    ("fasta", InputFormat::Fasta),
    ("fastq", InputFormat::Fastq),
    ("genbank", InputFormat::Genbank),
    ("embl", InputFormat::Genbank),
    ("2bit", InputFormat::TwoBit),
    ("gff3", InputFormat::Gff3),
    ("gfa", InputFormat::Gfa),
    ("snapgene", InputFormat::SnapGene),
    ("pir", InputFormat::Pir),
    ("text", InputFormat::Text),
    ("bytes", InputFormat::Bytes),
];

#[pyfunction]
pub fn build(py: Python<'_>, sources: Vec<Source>, options: Options) -> PyResult<Handle> {
    let format = chosen("input_format", &options.input_format, FORMATS)?;
    let reading = BuildOptions::new()
        .pairing(chosen("pairing", &options.pairing, PAIRINGS)?)
        .alphabet(chosen("alphabet", &options.alphabet, ALPHABETS)?)
        .input_format(format)
        .skip_lowercase(options.skip_lowercase)
        .ignore_case(options.ignore_case)
        .drop_gaps(options.drop_gaps)
        .rename_duplicates(options.rename_duplicates);
    work::run(py, options.threads, |context| {
        let claim = |path: &PathBuf| {
            if options.force { Destination::forced(path) } else { Destination::new(path) }
        };
        let destination = options.output.as_ref().map(claim).transpose()?;
        let listener = context.clone();
        let mut builder = Builder::with_options(reading)
            .on_warning(move |warning| listener.warn(warning.to_owned()));
        for source in &sources {
            builder = match (source, format) {
                (Source::File(path), _) => {
                    refuse_to_replace(path, options.output.as_ref())?;
                    let (name, reader) = context.open(path)?;
                    builder.add_reader(&name, reader)
                }
                (Source::Named(name, bytes), Some(InputFormat::Bytes)) => {
                    builder.add_bytes(name, bytes)
                }
                (Source::Named(name, text), Some(InputFormat::Text)) => {
                    let refuse = |_| {
                        Failure::Value(format!(
                            "{name:?} is not UTF-8; decode it, or pass input_format=\"bytes\""
                        ))
                    };
                    builder.add_text(name, str::from_utf8(text).map_err(refuse)?)
                }
                (Source::Named(name, residues), _) => builder.add_sequence(name, residues),
            }?;
            context.go_on()?;
        }
        Ok(Handle::new(match destination {
            Some(destination) => builder.save_to(&destination),
            None => builder.build(),
        }?))
    })
}

fn chosen<T: Copy>(
    option: &str,
    name: &Option<String>,
    choices: &[(&str, T)],
) -> Result<Option<T>> {
    name.as_deref().map(|name| choose(option, name, choices)).transpose()
}

fn refuse_to_replace(input: &std::path::Path, output: Option<&PathBuf>) -> Result<()> {
    match output.and_then(|output| output.canonicalize().ok()) {
        Some(output) if input.canonicalize().is_ok_and(|input| input == output) => {
            Err(Failure::Value(format!(
                "{}: the output is also an input; choose another path",
                input.display()
            )))
        }
        _ => Ok(()),
    }
}
