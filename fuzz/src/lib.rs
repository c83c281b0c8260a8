//! What the fuzz targets share.

use std::io::Cursor;

use palidx::{AlignOptions, BuildOptions, Builder, CountOptions, Index, InputFormat, LongAlignOptions, Mode, RepeatOptions, Result, Strand};

/// Input may be refused, but an index that comes of it must be whole and answer everything.
pub fn build(data: &[u8], format: Option<InputFormat>) {
    let flag = |bit: usize| data.len() >> bit & 1 == 1;
    let options = BuildOptions::new()
        .input_format(format)
        .rename_duplicates(flag(0))
        .ignore_case(flag(1))
        .skip_lowercase(flag(2) && flag(3))
        .drop_gaps(flag(2) && flag(4));
    let builder = Builder::with_options(options).add_reader("input", Cursor::new(data.to_vec()));
    if let Ok(index) = builder.and_then(Builder::build) {
        index.verify().unwrap();
        query(&index).unwrap();
    }
}

/// Asks every kind of question, and goes on after an error.
pub fn query(index: &Index) -> Result<()> {
    let mut outcomes = Vec::new();
    let mut regions = vec![index.whole()];
    for sequence in index.sequences().take(4).flatten() {
        outcomes.push(index.sequence(sequence.name()).map(drop));
        outcomes.push(
            sequence.letters(..1000).and(sequence.gaps(..)).and(sequence.bond(0, 5)).map(drop),
        );
        regions.extend([sequence.region(3..70)?, sequence.region(20..1000)?]);
        regions.extend([sequence.region(..)?.circular(), sequence.region(20..100)?.circular()]);
        regions.extend(sequence.region(..)?.circular().on_strand(Strand::Reverse));
    }
    regions.extend(index.samples().take(2).flatten().map(|sample| sample.region));
    let counting = CountOptions::repeats(RepeatOptions::new().min_arm(3)).windows(40, 40);
    for region in regions.iter().rev().take(3).filter(|region| region.range().end < 2000) {
        let counts = region.counts(&counting.shuffles(1)).or_else(|_| region.counts(&counting));
        outcomes.extend(counts?.map(|count| count.map(drop)));
    }
    for region in regions {
        outcomes.push(region.longest().map(drop));
        for mode in [Mode::Nested, Mode::Maximal, Mode::Disjoint, Mode::Prefixes, Mode::Suffixes] {
            outcomes.extend(region.palindromes(mode).take(5).map(|found| found.map(drop)));
        }
        let aligned = region.alignments(&AlignOptions::new().max_span(70).min_score(20))?;
        outcomes.extend(aligned.take(1).map(|found| found.map(drop)));
        if let Ok(aligned) = region.long_alignments(&LongAlignOptions::new().min_arm(100)) {
            outcomes.extend(aligned.take(1).map(|found| found.map(drop)));
        }
        for options in [RepeatOptions::new(), RepeatOptions::new().max_spacer(3).max_mismatches(1)]
        {
            outcomes.extend(region.repeats(&options)?.take(1).map(|found| found.map(drop)));
        }
    }
    outcomes.into_iter().collect()
}
