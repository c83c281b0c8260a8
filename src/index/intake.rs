//! Feeds a collector with sequence files, indexes, and lists of either.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::mpsc::channel;

use super::Index;
use super::views::Views;
use crate::archive::{self, MAGIC, Sections};
use crate::error::{Error, Result};
use crate::input::{self, Collector, InputFormat, ListedFile, SampleList};
use crate::progress::Progress;
use crate::sequence::{Alphabet, Meta, Text};
use crate::span::Span;
use crate::stream::{Source, Stream, awaited, content_of};
use crate::tables;

/// What errors call the input that has no file.
pub(super) const IN_MEMORY: &str = "the input in memory";
/// An index's letters are passed on this many at a time.
const CHUNK: u64 = 1 << 14;
/// The most files that are held decompressed, however many threads there are.
const MAX_AHEAD: usize = 16;

/// Opens a file as a front end does, which may watch or stop the reading.
pub type Opener<'o> = &'o (dyn Fn(&Path) -> Result<Stream> + Sync);

/// Reads an index or a sequence file. `path` is where it may be mapped, and `content` what it
/// decompresses to, if that is known. Returns false for a sample that holds no sequence.
pub(crate) fn add_source(
    collector: &mut Collector<'_>,
    mut source: Source,
    path: Option<&Path>,
    content: Option<Vec<u8>>,
) -> Result<bool> {
    let as_bytes = collector.options().format() == Some(InputFormat::Bytes);
    if as_bytes || !source.peek(MAGIC.len())?.starts_with(&MAGIC) {
        return input::read(source, content, collector);
    }
    let name = source.name().to_owned();
    let index = match path.filter(|path| path.is_file()) {
        Some(path) => Index::open(path),
        None => Index::read(&name, source),
    }?;
    // A damaged page must come before any row, and this reads the file ahead too.
    index.as_bytes()?;
    add_index(collector, &name, &index, 0..index.sequence_count()).map(|()| true)
}

/// Reads the files in order, while other threads open and decompress the next few. `progress` hears
/// of each that is done.
pub(crate) fn add_files(
    collector: &mut Collector<'_>,
    list: &SampleList,
    open: Opener<'_>,
    progress: Progress<'_>,
) -> Result<()> {
    let is_packed = collector.options().format() != Some(InputFormat::Bytes);
    let load = &|file: &ListedFile, length: Option<u64>| -> Result<(Source, Option<Vec<u8>>)> {
        let (name, reader) = open(&file.path)?;
        let mut source = Source::new(&name, reader);
        let content =
            length.filter(|_| is_packed).and_then(|length| content_of(&mut source, length));
        Ok((source, content))
    };
    let threads = rayon::current_num_threads();
    let most_ahead = if threads > 1 { MAX_AHEAD.min(threads + 1) } else { 0 };
    let mut empty: Vec<&ListedFile> = Vec::new();
    rayon::in_place_scope_fifo(|scope| {
        let mut started = list.files.iter().map(|file| {
            // A pipe waits for its turn, and a lone file is best streamed.
            let found = file.path.metadata().ok().filter(|found| found.is_file());
            found.filter(|_| list.files.len() > 1).map(|found| {
                let (sender, receiver) = channel();
                scope.spawn_fifo(move |_| drop(sender.send(load(file, Some(found.len())))));
                receiver
            })
        });
        let mut ahead: VecDeque<_> = started.by_ref().take(most_ahead).collect();
        for file in &list.files {
            ahead.extend(started.next());
            let loaded = ahead.pop_front().flatten().and_then(|result| awaited(&result).ok());
            collector.roster.begin_input(file.sample.as_deref());
            let read = loaded.unwrap_or_else(|| load(file, None)).and_then(|(source, content)| {
                match add_source(collector, source, Some(&file.path), content)? {
                    true => {}
                    false if list.skip_empty => empty.push(file),
                    false => {
                        return Err(file.error(
                            "the file holds no sequence; check the step that made it, or pass \
                             `skip_empty`",
                        ));
                    }
                }
                Ok(())
            });
            read.map_err(|cause| file.blame(cause))?;
            progress.advance(1)?;
        }
        Ok::<(), Error>(())
    })?;
    collector.roster.begin_input(None);
    if let Some(first) = empty.first() {
        let remark =
            format!("the file holds no sequence; listed files passed over: {}", empty.len());
        (collector.roster.on_warning)(&first.blame(first.error(remark)).to_string());
    }
    Ok(())
}

/// Adds the sequences of these numbers, with their barriers. Errors call the index `name`.
pub(super) fn add_index(
    collector: &mut Collector<'_>,
    name: &str,
    index: &Index,
    ids: impl IntoIterator<Item = usize>,
) -> Result<()> {
    let (alphabet, mut letters) = (index.alphabet(), Vec::new());
    collector.roster.begin_file(name);
    collector.begin_index(alphabet, index.pairing(), &index.alterations()?)?;
    for id in ids {
        let sequence = index.sequence_at(id)?;
        if matches!(alphabet, Alphabet::Text | Alphabet::Bytes) {
            collector.begin_symbols(sequence.name(), alphabet)?;
        } else {
            collector.begin_residues(sequence.name(), None)?;
            collector.declare(alphabet)?;
        }
        for start in (0..sequence.len()).step_by(CHUNK as usize) {
            letters.clear();
            append_masked(index.views(), sequence.clip(start, Some(start + CHUNK)), &mut letters)?;
            match alphabet {
                Alphabet::Text => collector.push_symbols(String::from_utf8_lossy(&letters).chars()),
                Alphabet::Bytes => collector.push_symbols(letters.iter().copied().map(char::from)),
                _ => collector.push_residues(&letters),
            }?;
        }
        collector.end_sequence()?;
    }
    collector.end_index()
}

/// Gives empty `letters` those of `span`, with the barriers in lower case.
pub(super) fn append_masked(views: &Views<'_>, span: Span, letters: &mut Vec<u8>) -> Result<()> {
    views.letters.append(views.text(), span, letters)?;
    Ok(views.text().for_each_barrier_run(span, |Span { start, end }| {
        letters[(start - span.start) as usize..(end - span.start) as usize].make_ascii_lowercase()
    })?)
}

/// Adds the tables to the sections that hold the sequences.
pub(super) fn with_tables(mut sections: Sections) -> Result<Sections> {
    let mut shelf = sections.shelf();
    let meta = Meta::open(&mut shelf)?;
    let tables = tables::build(&Text::open(&mut shelf, meta)?, None)?;
    sections.append(tables);
    Ok(sections)
}

/// The index, in memory, of the sections that hold the sequences.
pub(crate) fn index_of(sections: Sections) -> Result<Index> {
    let (sections, mut bytes) = (with_tables(sections)?, Vec::new());
    crate::memory::reserve(&mut bytes, sections.file_length_bound())?;
    archive::write(&sections, &mut bytes).map_err(|cause| Error::io(IN_MEMORY, "index", cause))?;
    Index::from_bytes(bytes)
}

/// One index of some sequences of several.
pub(crate) fn joined<'i>(
    parts: impl IntoIterator<Item = (&'i Index, Vec<usize>)>,
) -> Result<Index> {
    let mut collector = Collector::new(Default::default());
    for (index, ids) in parts {
        add_index(&mut collector, IN_MEMORY, index, ids)?;
    }
    index_of(collector.finish()?)
}
