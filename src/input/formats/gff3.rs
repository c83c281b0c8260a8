//! The FASTA section that ends a GFF3 file, as Prokka and Bakta write it.

use memchr::memmem;

use crate::error::Result;
use crate::input::collector::Collector;
use crate::input::head::Head;
use crate::input::preamble::is_ignorable;
use crate::input::residue_lines::{Dialect, ResidueLines};
use crate::stream::{Source, decode_line};
use crate::tabular;

pub fn starts(head: &Head<'_>) -> bool {
    head.is_marked("##gff-version") || head.has_record(|at| tabular::is_gff(&head.fields(at)))
}

pub fn read(source: &mut Source, collector: &mut Collector) -> Result<()> {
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
            feature if circular.find(feature).is_some() => collector.roster.note_circle(line),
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
