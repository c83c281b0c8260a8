//! Each search's options, and the rows that it makes of one region.

use std::ops::{ControlFlow, Range};

use palidx::{AlignOptions, Index, LongAlignOptions, Mode, Region, RepeatOptions, Sequence};
use pyo3::prelude::*;

use crate::failure::{Result, choose};
use crate::work::Context;

/// A result, as its cells.
pub struct Hit<'h> {
    pub sequence: usize,
    pub range: Range<u64>,
    /// Those after the start and the end.
    pub numbers: &'h [i64],
    pub identity: Option<f64>,
    /// It takes the place of the letters.
    pub cigar: Option<&'h str>,
}

pub type Visit<'v> = &'v mut dyn FnMut(Hit<'_>) -> Result<()>;

pub trait Search: Sync {
    /// The cells of a region that has no result.
    const NOTHING: Hit<'static>;

    fn needs_strand(&self) -> bool;

    fn search(&self, region: Region<'_>, context: &Context, visit: Visit<'_>) -> Result<()>;
}

const EMPTY: Hit<'static> =
    Hit { sequence: 0, range: 0..0, numbers: &[], identity: None, cigar: None };

fn listener(context: &Context) -> impl Fn(u64) -> ControlFlow<()> + Sync {
    |_| context.go_on().map_or(ControlFlow::Break(()), ControlFlow::Continue)
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Query {
    k: Option<usize>,
    mode: String,
    min_length: u64,
    skip_simple: bool,
}

fn mode(name: &str) -> Result<Mode> {
    let modes = [
        ("nested", Mode::Nested),
        ("maximal", Mode::Maximal),
        ("disjoint", Mode::Disjoint),
        ("prefix", Mode::Prefixes),
        ("suffix", Mode::Suffixes),
    ];
    choose("mode", name, &modes)
}

impl Search for Query {
    const NOTHING: Hit<'static> = Hit { numbers: &[0; 2], ..EMPTY };

    fn needs_strand(&self) -> bool {
        matches!(mode(&self.mode), Ok(Mode::Prefixes | Mode::Suffixes))
    }

    fn search(&self, region: Region<'_>, _: &Context, visit: Visit<'_>) -> Result<()> {
        let ranked = region
            .palindromes(mode(&self.mode)?)
            .min_length(self.min_length)
            .skip_simple(self.skip_simple)?;
        (1..).zip(ranked.take(self.k.unwrap_or(usize::MAX))).try_for_each(|(rank, found)| {
            let found = found?;
            visit(Hit {
                sequence: found.sequence,
                range: found.range(),
                numbers: &[found.length() as i64, rank],
                ..EMPTY
            })
        })
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Find {
    k: Option<usize>,
    min_arm: u64,
    max_spacer: Option<u64>,
    min_spacer: u64,
    max_mismatches: u64,
    wobble: bool,
    iupac: bool,
    skip_simple: bool,
}

impl Search for Find {
    const NOTHING: Hit<'static> = Hit { numbers: &[0; 4], ..EMPTY };

    fn needs_strand(&self) -> bool {
        self.wobble
    }

    fn search(&self, region: Region<'_>, context: &Context, visit: Visit<'_>) -> Result<()> {
        let options = RepeatOptions::new()
            .min_arm(self.min_arm)
            .max_spacer(self.max_spacer)
            .min_spacer(self.min_spacer)
            .max_mismatches(self.max_mismatches)
            .wobble(self.wobble)
            .iupac(self.iupac)
            .skip_simple(self.skip_simple);
        let listener = listener(context);
        let mut repeats = region.repeats(&options)?.on_progress(&listener);
        let mut give = |one: palidx::Repeat| {
            let numbers = [one.end - one.start, one.arm, one.spacer, one.mismatches]
                .map(|number| number as i64);
            visit(Hit { sequence: one.sequence, range: one.range(), numbers: &numbers, ..EMPTY })
        };
        match self.k {
            Some(k) => repeats.top(k)?.into_iter().try_for_each(give),
            None => repeats.try_for_each(|found| give(found?)),
        }
    }
}

/// An option that is `None` keeps the library's default.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Align {
    k: Option<usize>,
    long: bool,
    max_span: Option<u64>,
    min_score: Option<u64>,
    #[pyo3(item("match"))]
    match_score: Option<u64>,
    mismatch: Option<u64>,
    gap: Option<u64>,
    wobble: bool,
    min_arm: Option<u64>,
    min_identity: Option<f64>,
    min_spacer: u64,
    max_spacer: Option<u64>,
    skip_simple: bool,
}

fn with<O: Copy, T>(options: O, value: Option<T>, set: fn(O, T) -> O) -> O {
    value.map_or(options, |value| set(options, value))
}

impl Align {
    fn exact(&self) -> AlignOptions {
        let mut options = AlignOptions::new().wobble(self.wobble).skip_simple(self.skip_simple);
        options =
            with(options.min_spacer(self.min_spacer), self.max_spacer, AlignOptions::max_spacer);
        options = with(options, self.max_span, AlignOptions::max_span);
        options = with(options, self.min_score, AlignOptions::min_score);
        options = with(options, self.match_score, AlignOptions::match_score);
        options = with(options, self.mismatch, AlignOptions::mismatch);
        options = with(options, self.gap, AlignOptions::gap);
        options = with(options, self.min_arm, AlignOptions::min_arm);
        with(options, self.min_identity, AlignOptions::min_identity)
    }

    fn seeded(&self) -> LongAlignOptions {
        let mut options = LongAlignOptions::new().skip_simple(self.skip_simple);
        options = with(
            options.min_spacer(self.min_spacer),
            self.max_spacer,
            LongAlignOptions::max_spacer,
        );
        options = with(options, self.min_arm, LongAlignOptions::min_arm);
        with(options, self.min_identity, LongAlignOptions::min_identity)
    }
}

impl Search for Align {
    const NOTHING: Hit<'static> =
        Hit { numbers: &[0; 4], identity: Some(f64::NAN), cigar: Some(""), ..EMPTY };

    fn needs_strand(&self) -> bool {
        self.wobble
    }

    fn search(&self, region: Region<'_>, context: &Context, visit: Visit<'_>) -> Result<()> {
        let listener = listener(context);
        let found = if self.long {
            region.long_alignments(&self.seeded())
        } else {
            region.alignments(&self.exact())
        };
        let mut alignments = found?.on_progress(&listener);
        let mut give = |one: palidx::Alignment| {
            let numbers = [one.left_arm as i64, one.right_arm as i64, one.spacer as i64, one.score];
            visit(Hit {
                sequence: one.sequence,
                range: one.range(),
                numbers: &numbers,
                identity: Some(one.identity),
                cigar: Some(&one.cigar),
            })
        };
        match self.k {
            Some(k) => alignments.top(k)?.into_iter().try_for_each(give),
            None => alignments.try_for_each(|found| give(found?)),
        }?;
        alignments.warnings().into_iter().for_each(|warning| context.warn(warning));
        Ok(())
    }
}

/// The sequence that a hit in `region` lies in.
pub fn holder<'a>(
    index: &'a Index,
    region: &Region<'a>,
    id: usize,
) -> palidx::Result<Sequence<'a>> {
    region.sequence().map_or_else(|| index.sequence_at(id), Ok)
}
