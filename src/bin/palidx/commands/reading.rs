//! The options that say how a sequence file is read, and the way from a path to an index.

use std::path::Path;

use anyhow::Result;
use clap::Args;
use palidx::engine::{self, Feed, Request, Stream, Threads, Value};
use palidx::{BuildOptions, Builder, Index, SampleList};

use crate::console::{Console, Measure};
use crate::failure::usage;
use crate::files::{self, Input};
use crate::flags::{Flag, FlagTable, Flags, flag};

#[derive(Args)]
pub struct Samples {
    /// The input lists samples, a line each: PATH, or NAME, a tab and PATH
    #[arg(long)]
    pub list: bool,

    /// Pass over listed files that hold no sequence
    #[arg(long, requires = "list", hide_short_help = true)]
    skip_empty: bool,
}

impl Samples {
    /// The list at `path`, if that is one.
    pub fn read(&self, path: &Path) -> Result<Option<SampleList>> {
        if !self.list {
            return Ok(None);
        }
        let input = Input::open(path)?;
        Ok(Some(SampleList::read(&input.name, input.reader)?.skip_empty(self.skip_empty)))
    }
}

pub struct Table;
pub type Reading = Flags<Table>;

#[rustfmt::skip]
impl FlagTable for Table {
    const FLAGS: &[(&str, &[Flag])] = &[("Reading", &[
        flag("pairing", "PAIRING", "Which symbols pair [default: revcomp for DNA and RNA, else mirror]"),
        flag("alphabet", "ALPHABET", "What the residues are [default: detected]"),
        flag("skip_lowercase", "", "Let soft-masked (lower-case) residues pair with nothing"),
        flag("ignore_case", "", "Store text in lower case; residues always ignore case"),
        flag("drop_gaps", "", "Leave out an alignment's gaps, so that positions count residues"),
        flag("input_format", "FORMAT", "The format of every input [default: detected]"),
        flag("rename_duplicates", "", "Call a second sequence named a \"a_2\", and so on"),
    ])];
}

impl Reading {
    pub fn options(&self, is_for_circles: bool) -> Result<BuildOptions> {
        let mut options = BuildOptions::new();
        for (name, value) in self.given().chain(is_for_circles.then_some(("circular", Value::On))) {
            engine::set_reading(&mut options, name, value)?;
        }
        engine::check_reading(&options).map_err(usage)?;
        Ok(options)
    }

    /// Opens an index, or makes one in memory from a sequence file or a list.
    pub fn open(
        &self,
        (path, list): (&Path, Option<&SampleList>),
        is_for_circles: bool,
        threads: Threads,
        console: &Console,
    ) -> Result<Index> {
        let whole = |feed: Feed<'_>, builder: Builder| Ok(feed.add_to(builder)?.build()?);
        let (Opened::Index(index) | Opened::Read(index)) =
            self.read((path, list), is_for_circles, threads, console, whole)?;
        console.end_progress();
        Ok(index)
    }

    /// Shows `search` an index or else, as [`Feed::in_parts`] does, the parts of the input.
    pub fn in_parts(
        &self,
        input: (&Path, Option<&SampleList>),
        request: &Request,
        threads: Threads,
        console: &Console,
        mut search: impl FnMut(&Index, bool) -> Result<()> + Send,
    ) -> Result<()> {
        let parts = |feed: Feed<'_>, builder: Builder| feed.in_parts(builder, request, &mut search);
        match self.read(input, request.is_circular(), threads, console, parts)? {
            Opened::Index(index) => search(&index, true),
            Opened::Read(()) => Ok(()),
        }
    }

    fn read<T>(
        &self,
        (path, list): (&Path, Option<&SampleList>),
        is_for_circles: bool,
        threads: Threads,
        console: &Console,
        consume: impl FnOnce(Feed<'_>, Builder) -> Result<T>,
    ) -> Result<Opened<T>> {
        let options = self.options(is_for_circles)?.sequence_formats_only(true);
        if let Some(list) = list {
            threads.start();
            return with_samples(list, console, |feed| consume(feed, builder(options, console)))
                .map(Opened::Read);
        }
        let mut input = Input::open(path)?;
        if input.holds_index() {
            return open_index(path, input, &options, console).map(Opened::Index);
        }
        threads.start();
        let reader =
            console.progress("reading", Measure::Bytes(input.length)).wrap_read(input.reader);
        let feed = Feed::Stream((input.name, Box::new(reader)));
        consume(feed, builder(options, console)).map(Opened::Read)
    }
}

enum Opened<T> {
    Index(Index),
    /// What has been made of sequence files.
    Read(T),
}

pub fn builder(options: BuildOptions, console: &Console) -> Builder {
    let console = console.clone();
    Builder::with_options(options).on_warning(move |warning| console.warn(warning))
}

/// Lends `consume` the files of a list, with a bar that counts them.
pub fn with_samples<T>(
    list: &SampleList,
    console: &Console,
    consume: impl FnOnce(Feed<'_>) -> T,
) -> T {
    let open = |path: &Path| -> palidx::Result<Stream> {
        Ok((path.display().to_string(), Box::new(engine::open_file(path)?)))
    };
    console.progress("reading", Measure::Files(list.paths().len() as u64));
    consume(Feed::Files(list, &open, &|files| console.advance(files)))
}

fn open_index(
    path: &Path,
    input: Input,
    options: &BuildOptions,
    console: &Console,
) -> Result<Index> {
    // A pipe cannot be opened again, now that its first bytes have been looked at.
    let index = match input.length {
        Some(_) => files::open_index(path, console)?,
        None => Index::read(&input.name, input.reader)?,
    };
    match engine::contradiction(options, &index)? {
        None => Ok(index),
        Some(option) => Err(usage(format!(
            "{}: this is an index, and it was not built as {option} says, or that changed nothing; drop the option, \
             or rebuild the index with it",
            path.display()
        ))),
    }
}
