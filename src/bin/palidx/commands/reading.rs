//! The options that say how a sequence file is read, and the way from a path to an index.

use std::path::Path;

use anyhow::Result;
use palidx::engine::{self, Threads, Value};
use palidx::{BuildOptions, Builder, Index};

use crate::console::{Console, Measure};
use crate::failure::usage;
use crate::files::{self, Input};
use crate::flags::{Flag, FlagTable, Flags, flag};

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

    /// Opens an index, or makes one in memory from a sequence file.
    pub fn open(
        &self,
        path: &Path,
        is_for_circles: bool,
        threads: Threads,
        console: &Console,
    ) -> Result<Index> {
        let options = self.options(is_for_circles)?.sequence_formats_only(true);
        let mut input = Input::open(path)?;
        if input.holds_index() {
            // A pipe cannot be opened again, now that its first bytes have been looked at.
            let index = match input.length {
                Some(_) => files::open_index(path, console)?,
                None => Index::read(&input.name, input.reader)?,
            };
            return match engine::contradiction(&options, &index)? {
                None => Ok(index),
                Some(option) => Err(usage(format!(
                    "{}: this is an index, and it was not built as {option} says, or that changed nothing; drop the option, \
                     or rebuild the index with it",
                    path.display()
                ))),
            };
        }
        threads.start();
        let reader =
            console.progress("reading", Measure::Bytes(input.length)).wrap_read(input.reader);
        let warnings = console.clone();
        let builder =
            Builder::with_options(options).on_warning(move |warning| warnings.warn(warning));
        let index = builder.add_reader(&input.name, reader)?.build()?;
        console.end_progress();
        Ok(index)
    }
}
