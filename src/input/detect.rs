//! Decides what a file is: by its content, then by its name. Text is what is left when neither
//! says anything.

use super::collector::Collector;
use super::formats::{bytes, fasta, fastq, genbank, gfa, gff3, pir, snapgene, text, two_bit};
use super::head::Head;
use super::known::{Action, KNOWN, Known};
use super::options::{BuildOptions, InputFormat};
use crate::archive::MAGIC;
use crate::error::{Error, Result, excerpt, for_shell};
use crate::stream::{Compression, Source, Threads, as_utf8, decompressed};

const NO_SEQUENCE_FILE: &str =
    "it is no sequence file either; check the path or, to index text or bytes, use `Builder`";

/// Reads one input, of any format and compression, into `collector`. `content` is what it decompresses
/// to, if that is known. Returns false for a sample that holds no sequence.
pub(crate) fn read(
    source: Source,
    content: Option<Vec<u8>>,
    collector: &mut Collector<'_>,
) -> Result<bool> {
    let (file, mut source) = open(source, content, collector.options())?;
    if collector.roster.is_in_sample() && is_blank(&mut source, collector.options())? {
        return Ok(false);
    }
    let format = format_of(&file, &mut source, collector.options())?;
    collector.roster.begin_file(source.name());
    let read = match format {
        InputFormat::Fasta => fasta::read,
        InputFormat::Fastq => fastq::read,
        InputFormat::Genbank => genbank::read,
        InputFormat::TwoBit => two_bit::read,
        InputFormat::Gff3 => gff3::read,
        InputFormat::Gfa => gfa::read,
        InputFormat::SnapGene => snapgene::read,
        InputFormat::Pir => pir::read,
        InputFormat::Text => text::read,
        InputFormat::Bytes => bytes::read,
    };
    let outcome = read(&mut source, collector);
    // A clash lies before whatever ended the reading.
    collector.roster.check_names().and(outcome).map(|()| true)
}

/// Says what a file that does not start as an index is.
pub(crate) fn describe_non_index(mut source: Source) -> Result<String> {
    let file = File::of(&mut source)?;
    let mut source = as_utf8(decompressed(source, Threads::One)?)?;
    Ok(match file.format(&Head::of(&mut source)?, &BuildOptions::new()) {
        Ok(InputFormat::Text) => NO_SEQUENCE_FILE.to_owned(),
        Ok(_) => "it is a sequence file; index it with `Builder`".to_owned(),
        // Whoever opens an index has no way to choose a format.
        Err(Refusal { or_else: Some(_), .. }) => NO_SEQUENCE_FILE.to_owned(),
        Err(refusal) => refusal.problem,
    })
}

/// Undoes compression and encoding.
fn open(
    mut source: Source,
    content: Option<Vec<u8>>,
    options: &BuildOptions,
) -> Result<(File, Source)> {
    let file = File::of(&mut source)?;
    if options.format() == Some(InputFormat::Bytes) {
        return Ok((file, source));
    }
    if let Some(content) = content {
        source = Source::holding(&file.name, content);
    }
    let is_parallel = file.compression.is_some() && rayon::current_num_threads() > 1;
    let threads = if is_parallel { Threads::Several } else { Threads::One };
    Ok((file, as_utf8(decompressed(source, threads)?)?))
}

/// Whether it has nothing or, unless it is said to be text, just blank lines and comments.
fn is_blank(source: &mut Source, options: &BuildOptions) -> Result<bool> {
    let is_plain = matches!(options.format(), Some(InputFormat::Text | InputFormat::Bytes));
    Ok(match source.peek(1)? {
        [] => true,
        [b'>' | b'@', ..] => false,
        _ => !is_plain && Head::of(source).map(|head| head.is_whole && head.lines.is_empty())?,
    })
}

fn format_of(file: &File, source: &mut Source, options: &BuildOptions) -> Result<InputFormat> {
    if source.peek(1)?.is_empty() {
        return Err(source.file_error("the file is empty; check the step that made it"));
    }
    if let Some(format) = options.format() {
        return Ok(format);
    }
    let not_an_index = |problem: String| Error::NotAnIndex { file: file.name.clone(), problem };
    match (file.format(&Head::of(source)?, options), options.sequence_formats_only) {
        (Ok(InputFormat::Text), true) => Err(not_an_index(NO_SEQUENCE_FILE.to_owned())),
        (Ok(format), _) => Ok(format),
        (Err(refusal), true) => Err(not_an_index(refusal.in_full())),
        (Err(refusal), false) => Err(source.file_error(refusal.in_full())),
    }
}

/// What is known of a file from the outside.
struct File {
    name: String,
    /// The format that its extension promises.
    promised: Option<&'static Known>,
    compression: Option<Compression>,
    lacks_promised_compression: bool,
}

impl File {
    fn of(source: &mut Source) -> Result<Self> {
        let compression = Compression::of(source.peek(8)?);
        let extension = source.stem_and_extension().1.to_ascii_lowercase();
        Ok(Self {
            name: source.name().to_owned(),
            promised: KNOWN.iter().find(|known| known.extensions.contains(&extension.as_str())),
            compression,
            lacks_promised_compression: compression.is_none() && source.is_named_as_compressed(),
        })
    }

    /// The format to read it in, or why it is refused.
    fn format(&self, head: &Head<'_>, options: &BuildOptions) -> Result<InputFormat, Refusal> {
        if let Some(compression) = self.compression.filter(|_| head.bytes.starts_with(&MAGIC)) {
            return Err(format!(
                "this is an index compressed with {}, which cannot be mapped; decompress it first",
                compression.name()
            )
            .into());
        }
        let expects_residues = options.alphabet.is_some();
        let promised = self.promised.filter(|known| !matches!(known.action, Action::Page));
        let is_misnamed =
            promised.is_some() || self.promised.is_none() && self.lacks_promised_compression;
        if let Some(known) = KNOWN.iter().find(|known| known.starts(head)) {
            return match known.action {
                Action::Page if is_misnamed || expects_residues => {
                    Err(failed_download(known.name, head))
                }
                _ => self.act(known),
            };
        }
        match promised.map(|known| (known, known.action)) {
            Some((_, Action::Read(InputFormat::Fasta))) if fasta::is_plausible(head) => {
                Ok(InputFormat::Fasta)
            }
            _ if expects_residues => Ok(InputFormat::Fasta),
            Some((known, Action::Refuse(_))) => self.act(known),
            Some((known, action))
                if head.is_whole
                    && (head.lines.len() <= 2
                        || matches!(action, Action::Read(InputFormat::Fasta))) =>
            {
                Err(failed_download(&format!("named as {}, and is none", known.name), head))
            }
            Some((known, _)) => self.act(known),
            None if options.sequence_formats_only && text::is_residues(head) => {
                Ok(InputFormat::Fasta)
            }
            None => Ok(InputFormat::Text),
        }
    }

    fn act(&self, known: &Known) -> Result<InputFormat, Refusal> {
        match known.action {
            Action::Read(format) => Ok(format),
            Action::Page => Ok(InputFormat::Text),
            Action::Refuse(remedy) => Err(format!("this is {}; {remedy}", known.name).into()),
            Action::Ask(advice) => {
                Err(Refusal { problem: format!("this is {}", known.name), or_else: Some(advice) })
            }
            Action::Convert(command) => Err(format!(
                "this is {}, which palidx does not read; convert it with `{} > converted.fa`",
                known.name,
                command.replace("{}", &self.as_argument(command))
            )
            .into()),
        }
    }

    /// The file as a shell must be given it for `command` to read its content.
    fn as_argument(&self, command: &str) -> String {
        let quoted = for_shell(&self.name);
        match self.compression {
            None => quoted,
            Some(Compression::Gzip) if command.starts_with("samtools") => quoted,
            Some(compression) => format!("<({} -dc {quoted})", compression.name()),
        }
    }
}

struct Refusal {
    problem: String,
    /// How naming a format would get it read.
    or_else: Option<&'static str>,
}

impl Refusal {
    fn in_full(self) -> String {
        self.or_else
            .into_iter()
            .fold(self.problem, |problem, advice| format!("{problem}; {advice}"))
    }
}

impl From<String> for Refusal {
    fn from(problem: String) -> Self {
        Self { problem, or_else: None }
    }
}

fn failed_download(what: &str, head: &Head<'_>) -> Refusal {
    let problem = format!(
        "this is {what}: it starts with {:?}; if it was downloaded, the download failed, so check \
         the address and fetch it again",
        excerpt(head.line(0))
    );
    Refusal { problem, or_else: Some("otherwise name its format with `input_format`") }
}
