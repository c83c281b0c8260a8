//! A damaged index gives the right answer or an error: never a wrong answer, a panic or a hang.

use fastrand::Rng;
use palidx::{Error, Index, Mode};
use rayon::prelude::*;

use crate::forge;
use crate::golden::{self, answers};
use crate::texts::REVCOMP;

/// It has islands, barriers, U and several sequences.
fn specimen() -> Vec<u8> {
    let bytes = golden::bytes("revcomp");
    assert!(forge::sections(&bytes).iter().all(|(_, range)| !range.is_empty()));
    bytes
}

#[test]
fn every_prefix_is_reported_as_truncated() {
    let bytes = specimen();
    for length in 0..bytes.len() {
        match Index::from_bytes(bytes[..length].to_vec()) {
            Err(Error::Truncated { expected, found, .. }) => {
                assert_eq!(
                    (expected, found),
                    (if length < 64 { 64 } else { bytes.len() as u64 }, length as u64)
                );
            }
            other => panic!("{length} bytes: {other:?}"),
        }
    }
}

#[test]
fn bytes_after_the_end_are_damage() {
    let error = Index::from_bytes([specimen(), vec![0]].concat()).unwrap_err();
    assert!(matches!(error, Error::Damaged { .. }), "{error}");
}

#[test]
fn a_flipped_bit_in_any_byte_fails_verify_and_changes_no_answer() {
    let bytes = specimen();
    let right = answers(&Index::from_bytes(bytes.clone()).unwrap()).unwrap();
    let sections = forge::sections(&bytes);
    (0..bytes.len()).into_par_iter().for_each(|at| {
        let mut flipped = bytes.clone();
        flipped[at] ^= 1 << (at % 8);
        let Ok(index) = Index::from_bytes(flipped) else { return };
        assert!(answers(&index).ok().is_none_or(|given| given == right), "byte {at}");
        let error = index.verify().expect_err("verify passed").to_string();
        assert!(
            sections
                .iter()
                .filter(|(_, range)| range.contains(&at))
                .all(|(name, _)| error.contains(name)),
            "byte {at}: {error}"
        );
    });
}

#[test]
fn a_page_is_checked_when_it_is_first_read_and_not_before() {
    let text = REVCOMP.noise(&mut Rng::with_seed(30), 400_000, 4);
    let whole = REVCOMP.index(&[&text]);
    let mut bytes = whole.as_bytes().unwrap().to_vec();
    let (_, planes) =
        forge::sections(&bytes).into_iter().find(|(name, _)| name == "sequence.planes").unwrap();
    bytes[planes.start + 200_000 / 4] ^= 1;

    let index = Index::from_bytes(bytes).unwrap();
    let longest = |index: &Index, notation: &str| index.region(notation).unwrap().longest();
    assert_eq!(longest(&index, "1-100").unwrap(), longest(&whole, "1-100").unwrap());
    for _ in 0..2 {
        assert!(
            matches!(longest(&index, "200001-200100"), Err(Error::Damaged { section, .. }) if section == "section sequence.planes")
        );
    }
    assert!(index.sequence_at(0).unwrap().letters(..).is_err());
    assert!(index.as_bytes().is_err());
}

#[test]
fn senseless_content_with_valid_checksums_never_panics_or_hangs() {
    // Other letters, names or flags can make as good an index as the first.
    const FREE_CONTENT: [&str; 9] = [
        "sequence.planes",
        "barriers.masks",
        "letters.symbols",
        "letters.runs",
        "letters.uracil",
        "catalog.names",
        "catalog.starts",
        "the table",
        "meta",
    ];
    let originals = [specimen(), golden::bytes("mirror"), golden::bytes("text")];
    (0..6000).into_par_iter().for_each(|seed| {
        let mut random = Rng::with_seed(seed);
        let original = &originals[random.usize(..3)];
        let end = forge::archive_end(original);
        let mut targets = forge::sections(original);
        targets
            .extend([("the header".to_owned(), 32..60), ("the table".to_owned(), end - 400..end)]);
        targets.retain(|(_, range)| !range.is_empty());
        let (name, range) = &targets[random.usize(..targets.len())];

        let mut bytes = original.clone();
        let width = [1, 2, 4, 8][random.usize(..4)];
        let everywhere = random.u8(..4) == 0;
        let chosen = random.usize(..range.len().div_ceil(width));
        for (number, item) in bytes[range.clone()].chunks_mut(width).enumerate() {
            if everywhere || number == chosen {
                let value = [
                    0,
                    u64::MAX,
                    number as u64,
                    random.u64(..300),
                    random.u64(..),
                    1 << random.u32(..64),
                ][seed as usize % 6];
                item.copy_from_slice(&value.to_le_bytes()[..item.len()]);
            }
        }
        forge::reseal(&mut bytes, end);
        let changed = bytes != *original;
        let Ok(index) = Index::from_bytes(bytes) else { return };

        let _ = answers(&index);
        for sequence in index.sequences().flatten() {
            let region = sequence.region(random.u64(..100)..).unwrap();
            for found in [Mode::Nested, Mode::Maximal, Mode::Disjoint]
                .into_iter()
                .flat_map(|mode| region.palindromes(mode).take(300))
                .flatten()
            {
                assert!(
                    region.range().start <= found.start
                        && found.start < found.end
                        && found.end <= sequence.len(),
                    "seed {seed}"
                );
            }
        }
        let passes = index.verify().is_ok();
        assert!(
            !(passes && changed) || FREE_CONTENT.contains(&name.as_str()),
            "seed {seed}: a change in {name} passed verify"
        );
    });
}

#[test]
fn verify_names_the_section_whose_content_is_wrong() {
    let original = specimen();
    let is_table = |name: &str| {
        ["mp", "heap", "rmq", "lsufpal", "lprepal", "tree", "waq"]
            .iter()
            .any(|prefix| name.starts_with(prefix))
    };
    for (name, range) in forge::sections(&original).into_iter().filter(|(name, _)| is_table(name)) {
        let mut bytes = original.clone();
        bytes[range.start] ^= 2;
        forge::reseal(&mut bytes, forge::archive_end(&original));
        let error = Index::from_bytes(bytes).unwrap().verify().unwrap_err();
        assert!(error.to_string().contains(&format!("section {name}:")), "{name}: {error}");
    }
}

#[test]
fn verify_checks_the_padding() {
    let mut bytes = specimen();
    let (padding, end) = (forge::sections(&bytes)[0].1.end, forge::archive_end(&bytes));
    bytes[padding] = 1;
    forge::reseal(&mut bytes, end);
    assert!(
        Index::from_bytes(bytes).unwrap().verify().unwrap_err().to_string().contains("padding")
    );
}

#[test]
fn an_unknown_section_is_skipped_only_if_it_is_optional() {
    let plain = Index::from_bytes(specimen()).unwrap();
    let extended =
        Index::from_bytes(forge::with_section(&specimen(), "later.extra", 1, b"abc")).unwrap();
    assert_eq!(answers(&extended).unwrap(), answers(&plain).unwrap());
    assert_eq!(
        extended.sections().last().map(|last| (last.name, last.bytes)),
        Some(("later.extra", 3))
    );
    extended.verify().unwrap();

    let error =
        Index::from_bytes(forge::with_section(&specimen(), "later.extra", 0, b"abc")).unwrap_err();
    assert!(error.to_string().contains("later.extra"), "{error}");
}

#[test]
fn a_newer_format_is_refused_with_both_versions_and_the_remedy() {
    let mut bytes = specimen();
    bytes[8] = 7;
    let end = forge::archive_end(&bytes);
    forge::reseal(&mut bytes, end);
    let error = Index::from_bytes(bytes).unwrap_err();
    assert!(
        matches!(error, Error::NewerFormat { found: 7, supported: 1, .. })
            && error.to_string().contains("upgrade"),
        "{error}"
    );
}
