//! Tells a file's format from its content and, where that is silent, from its name.

use super::collector::Collector;
use super::formats::{bytes, fasta, fastq, genbank, text, two_bit};
use super::options::{BuildOptions, InputFormat};
use super::preamble::{COMMENT_MARKS, HEAD};
use crate::archive::MAGIC;
use crate::error::{Error, Result};
use crate::sequence::{Alphabet, GAPS};
use crate::stream::{Compression, Source, Threads, as_utf8, decode_line, decompressed, is_blank};

const FASTA_EXTENSIONS: [&str; 11] =
    ["fa", "fasta", "fna", "faa", "ffn", "frn", "fas", "fsa", "mfa", "afa", "pep"];
/// More lines than this above the first header are a text that happens to quote a sequence.
const MAX_TITLE_LINES: usize = 10;

/// Reads one input, of any format and compression, into `collector`.
pub(crate) fn read(source: Source, collector: &mut Collector) -> Result<()> {
    let (mut source, format) = open(source, collector.options())?;
    collector.roster.begin_file(source.name());
    match format {
        InputFormat::Fasta => fasta::read(&mut source, collector),
        InputFormat::Fastq => fastq::read(&mut source, collector),
        InputFormat::Genbank => genbank::read(&mut source, collector),
        InputFormat::TwoBit => two_bit::read(&mut source, collector),
        InputFormat::Text => text::read(&mut source, collector),
        InputFormat::Bytes => bytes::read(&mut source, collector),
    }
}

/// Undoes compression and encoding, and decides the format.
fn open(mut source: Source, options: &BuildOptions) -> Result<(Source, InputFormat)> {
    let chosen = options.input_format.or(match options.alphabet {
        Some(Alphabet::Text) => Some(InputFormat::Text),
        Some(Alphabet::Bytes) => Some(InputFormat::Bytes),
        _ => None,
    });
    let compression = Compression::of(source.peek(8)?);
    if chosen != Some(InputFormat::Bytes) {
        let threads = if compression.is_some() && rayon::current_num_threads() > 1 {
            Threads::Several
        } else {
            Threads::One
        };
        source = decompressed(source, threads)?;
    }
    let format = match chosen {
        Some(format @ (InputFormat::Bytes | InputFormat::TwoBit)) => format,
        None if two_bit::has_signature(source.peek(4)?) => InputFormat::TwoBit,
        _ => {
            source = as_utf8(source)?;
            chosen.map_or_else(|| guess(&mut source, options, compression), Ok)?
        }
    };
    if source.peek(1)?.is_empty() {
        return Err(source.file_error("the file is empty; check the step that made it"));
    }
    Ok((source, format))
}

/// Says what a file that does not start as an index is.
pub(crate) fn describe_non_index(mut source: Source) -> Result<String> {
    let compression = Compression::of(source.peek(8)?);
    let mut source = decompressed(source, Threads::One)?;
    Ok(non_index_problem(source.peek(HEAD).unwrap_or_default(), compression))
}

fn non_index_problem(head: &[u8], compression: Option<Compression>) -> String {
    let differences =
        head.iter().zip(MAGIC).filter(|&(&found, expected)| found != expected).count();
    match compression {
        Some(compression) if head.starts_with(&MAGIC) => {
            format!(
                "it is an index compressed with {}, which cannot be mapped; decompress it first",
                compression.name()
            )
        }
        _ if head.len() > MAGIC.len() && differences <= 2 => {
            "it starts like one that is damaged, or was copied as text; copy it again or rebuild it"
                .to_owned()
        }
        _ if two_bit::has_signature(head) || by_content(head).is_some() => {
            "it is a sequence file; index it with `palidx build`".to_owned()
        }
        _ => "it is no sequence file either; check the path or, to index text or bytes, run \
              `palidx build`"
            .to_owned(),
    }
}

fn guess(
    source: &mut Source,
    options: &BuildOptions,
    compression: Option<Compression>,
) -> Result<InputFormat> {
    let extension = source.stem_and_extension().1.to_ascii_lowercase();
    let head = source.peek(HEAD)?;
    let head = &head[..head.len().min(HEAD)];
    let binary = binary_problem(head);
    let format = by_content(head).or(match extension.as_str() {
        "fq" | "fastq" => Some(InputFormat::Fastq),
        "gb" | "gbk" | "gbff" | "embl" => Some(InputFormat::Genbank),
        "2bit" => Some(InputFormat::TwoBit),
        _ if FASTA_EXTENSIONS.contains(&extension.as_str()) || options.alphabet.is_some() => {
            Some(InputFormat::Fasta)
        }
        _ => None,
    });
    if options.sequence_formats_only && (binary.is_some() || format.is_none()) {
        let problem = non_index_problem(head, compression);
        return Err(Error::NotAnIndex { file: source.name().to_owned(), problem });
    }
    match binary {
        Some(problem) => Err(source.file_error(problem)),
        None => Ok(format.unwrap_or(InputFormat::Text)),
    }
}

fn binary_problem(head: &[u8]) -> Option<String> {
    let problem = if head.starts_with(&MAGIC) {
        "this is an index already; query it, or build from the sequence file"
    } else if head.starts_with(b"PK\x03\x04") || head.get(257..262) == Some(b"ustar") {
        "this is a zip or tar archive, or an office document; unpack or export the sequences first"
    } else if head.starts_with(b"{\\rtf") {
        "this is a rich-text document; save it as plain text first"
    } else {
        let offset = memchr::memchr(0, head)?;
        return Some(format!(
            "this is binary data (byte {offset} is zero); to index it as it is, pass \
             --input-format bytes"
        ));
    };
    Some(problem.to_owned())
}

fn by_content(head: &[u8]) -> Option<InputFormat> {
    let decoded: Vec<_> =
        head.split(|byte| matches!(byte, b'\n' | b'\r')).map(decode_line).collect();
    let trimmed = decoded.iter().map(|line| line.trim_matches(is_blank));
    let lines: Vec<&str> =
        trimmed.filter(|line| !line.is_empty() && !line.starts_with(COMMENT_MARKS)).collect();
    let is_sequence = |at: usize| lines.get(at).is_some_and(|line| looks_like_sequence(line));

    if lines.first().is_some_and(|line| fasta::is_header(line)) {
        return Some(InputFormat::Fasta);
    }
    (0..lines.len().min(MAX_TITLE_LINES + 1)).find_map(|at| {
        let has_plus_line = || lines[at + 1..].iter().take(2).any(|line| line.starts_with('+'));
        if genbank::starts_record(lines[at]) {
            Some(InputFormat::Genbank)
        } else if lines[at].starts_with('@') && (is_sequence(at + 1) || at == 0 && has_plus_line())
        {
            Some(InputFormat::Fastq)
        } else {
            (fasta::is_header(lines[at]) && is_sequence(at + 1)).then_some(InputFormat::Fasta)
        }
    })
}

/// Tells a line of residues from a line of prose.
fn looks_like_sequence(line: &str) -> bool {
    let residues =
        || line.trim_matches('"').chars().filter(|&mark| !is_blank(mark) && !mark.is_ascii_digit());
    let is_gap = |mark: char| u8::try_from(mark).is_ok_and(|mark| GAPS.contains(&mark));
    let longest_word = line.split(is_blank).map(str::len).max().unwrap_or(0);
    residues().any(|mark| mark.is_ascii_alphabetic())
        && (residues().all(|mark| "ACGTUNacgtun-".contains(mark))
            || residues().all(|mark| mark.is_ascii_uppercase() || is_gap(mark))
            || longest_word >= 20
                && residues().all(|mark| mark.is_ascii_alphabetic() || is_gap(mark)))
}
