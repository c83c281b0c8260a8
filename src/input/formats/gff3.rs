//! The FASTA section that ends a GFF3 file, as Prokka and Bakta write it.

use memchr::memmem;

use crate::error::Result;
use crate::input::collector::Collector;
use crate::input::head::Head;
use crate::input::preamble::is_ignorable;
use crate::input::residue_lines::{Dialect, ResidueLines};
use crate::input::roster::Warning;
use crate::sequence::Census;
use crate::stream::{Source, decode_line};
use crate::tabular;

/// How much of a record tells whether it is protein.
const SAMPLE_BYTES: usize = 1 << 12;

pub fn starts(head: &Head<'_>) -> bool {
    head.is_marked("##gff-version") || head.has_record(|at| tabular::is_gff(&head.fields(at)))
}

pub fn read(source: &mut Source, collector: &mut Collector<'_>) -> Result<()> {
    let mut residues = ResidueLines::new(Dialect::Gff3);
    let circular = memmem::Finder::new("Is_circular=true");
    let (mut text, mut in_fasta, mut has_sequence) = (Vec::new(), false, false);
    loop {
        let line = source.line();
        if !source.read_line_start(&mut text)? {
            break;
        }
        // A header ends the features even without `##FASTA`, and a joined file starts them again.
        match text.trim_ascii_start() {
            [b'>', ..] if collector.expects_nucleotides() && starts_protein(source)? => {
                collector.roster.warn(Warning::Proteins, line, || {
                    "passing over the proteins that follow the DNA; to index them, save them apart".to_owned()
                });
                in_fasta = false;
            }
            header @ [b'>', ..] => {
                collector.begin_record(header, line)?;
                residues.read(source, collector)?;
                collector.end_sequence()?;
                (in_fasta, has_sequence) = (false, true);
            }
            text if text.starts_with(b"##FASTA") => in_fasta = true,
            text if in_fasta && !is_ignorable(&decode_line(text)) => {
                let problem = "a FASTA header must follow ##FASTA; give this sequence one";
                return Err(source.error_at(line, problem));
            }
            feature if circular.find(feature).is_some() => collector.note_circle(line),
            _ => {}
        }
    }
    if has_sequence {
        return Ok(());
    }
    Err(source.file_error(
        "this is GFF3 or GTF with no sequence in it (no ##FASTA section); index the genome's \
         FASTA, and give this file to `Index::read_regions`",
    ))
}

fn starts_protein(source: &mut Source) -> Result<bool> {
    let sample = source.peek(SAMPLE_BYTES)?.iter().take(SAMPLE_BYTES);
    let mut census = Census::default();
    sample.take_while(|mark| !b">#;!".contains(mark)).for_each(|&letter| census.count(letter));
    Ok(census.is_clearly_protein())
}
