//! Indexes of format version 1, which every later release must open and answer from. Their inputs
//! lie beside them. Never write the `.palidx` or `.answers` files again.

use std::fmt::Write;
use std::fs;

use palidx::{BuildOptions, Builder, Index, Mode, Pairing, RepeatOptions, Result};

use crate::forge;

const GOLDEN: [(&str, &str, Pairing); 3] = [
    ("revcomp", "dna.fa", Pairing::Revcomp),
    ("mirror", "dna.fa", Pairing::Mirror),
    ("text", "text.txt", Pairing::Mirror),
];

pub fn bytes(name: &str) -> Vec<u8> {
    fs::read(format!("tests/golden/{name}.palidx")).unwrap()
}

/// The answers to every kind of query, as text. Between them they read every section.
pub fn answers(index: &Index) -> Result<String> {
    let mut lines = String::new();
    let mut regions = vec![index.whole()];
    for sequence in index.sequences() {
        let sequence = index.sequence(sequence?.name())?;
        let letters = String::from_utf8_lossy(&sequence.letters(..400)?).into_owned();
        writeln!(
            lines,
            "{} {} {letters:?} {:?}",
            sequence.name(),
            sequence.len(),
            sequence.gaps(..)?
        )
        .unwrap();
        for range in [0..u64::MAX, 3..70, 37..215, 130..333, 64..1001] {
            regions.push(sequence.region(range)?);
        }
    }
    for region in regions {
        writeln!(
            lines,
            "{} {:?}",
            region.sequence().map_or("*", |sequence| sequence.name()),
            region.range()
        )
        .unwrap();
        for mode in [Mode::Nested, Mode::Maximal, Mode::Disjoint, Mode::Prefixes, Mode::Suffixes] {
            for found in region
                .longest()
                .transpose()
                .into_iter()
                .take(usize::from(mode == Mode::Nested))
                .chain(region.palindromes(mode).take(3))
            {
                let found = found?;
                write!(lines, " {}:{:?}", found.sequence, found.range()).unwrap();
            }
            lines.push(';');
        }
        for options in [
            RepeatOptions::new().min_arm(40),
            RepeatOptions::new().min_arm(50).max_spacer(5).max_mismatches(1),
        ] {
            let repeats = region.repeats(&options)?.collect::<Result<Vec<_>>>()?;
            write!(
                lines,
                " {} repeats to {:?};",
                repeats.len(),
                repeats.last().map(|last| last.range())
            )
            .unwrap();
        }
        lines.push('\n');
    }
    Ok(lines)
}

#[test]
fn version_1_opens_whole_and_gives_its_answers() {
    for (name, ..) in GOLDEN {
        let index = Index::open(format!("tests/golden/{name}.palidx")).unwrap();
        assert_eq!(index.format_version(), 1);
        assert_eq!(
            answers(&index).unwrap(),
            fs::read_to_string(format!("tests/golden/{name}.answers")).unwrap(),
            "{name}"
        );
        index.verify().unwrap();
    }
}

#[test]
fn the_writer_still_makes_version_1_byte_for_byte() {
    for (name, input, pairing) in GOLDEN {
        let builder = Builder::with_options(BuildOptions::new().pairing(pairing));
        let mut built = builder
            .add_file(format!("tests/golden/{input}"))
            .unwrap()
            .build()
            .unwrap()
            .as_bytes()
            .unwrap()
            .to_vec();
        let golden = bytes(name);
        // Only the writer's release may differ.
        built[12..32].copy_from_slice(&golden[12..32]);
        let end = forge::archive_end(&built);
        forge::reseal(&mut built, end);
        assert!(built == golden, "{name}");
    }
}
