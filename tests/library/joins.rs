//! Indexes as inputs of a build, and the samples of an index.

use palidx::{BuildOptions, Builder, Index, Mode, Pairing, Result};

use crate::golden;

const FASTA: [&str; 2] = [">a\nGAATTCgaattcNNRYAC-GU\n>none\n", ">b\nttCCGGAAxATAT\n"];

fn of_files(options: &BuildOptions, files: &[&'static str]) -> Index {
    let add = |builder: Builder, file: &&'static str| builder.add_reader("in", file.as_bytes());
    files.iter().try_fold(Builder::with_options(options.clone()), add).unwrap().build().unwrap()
}

fn joined(options: BuildOptions, indexes: &[Index]) -> Result<Index> {
    indexes.iter().try_fold(Builder::with_options(options), Builder::add_index)?.build()
}

#[test]
fn joined_indexes_are_the_index_of_their_files() {
    let plain = BuildOptions::new;
    for options in [
        plain(),
        plain().pairing(Pairing::Mirror),
        plain().skip_lowercase(true).drop_gaps(true),
        plain().alphabet(palidx::Alphabet::Protein).skip_lowercase(true),
    ] {
        let parts = FASTA.map(|file| of_files(&options, &[file]));
        let whole = of_files(&options, &FASTA);
        assert!(joined(plain(), &parts).unwrap().as_bytes().unwrap() == whole.as_bytes().unwrap());
    }
    let long = "añb🙂".repeat(9000);
    for index in [
        Builder::with_options(plain().ignore_case(true)).add_text("t", &long.to_uppercase()),
        Builder::new().add_bytes("b", long.as_bytes()),
        Builder::with_options(plain().skip_lowercase(true)).add_sequence("s", "ACGtn".repeat(9000)),
    ] {
        let index = index.unwrap().build().unwrap();
        let bytes = index.as_bytes().unwrap().to_vec();
        let read = Builder::new().add_reader("in", std::io::Cursor::new(bytes.clone())).unwrap();
        assert!(read.build().unwrap().as_bytes().unwrap() == bytes);
    }
}

#[test]
fn an_index_takes_the_other_pairing_and_leaves_lower_case_alone_after_it() {
    let (plain, mirror) = (BuildOptions::new(), BuildOptions::new().pairing(Pairing::Mirror));
    let turned = joined(mirror.clone(), &[of_files(&plain, &FASTA)]).unwrap();
    assert!(turned.as_bytes().unwrap() == of_files(&mirror, &FASTA).as_bytes().unwrap());

    let first = Builder::new().add_index(&of_files(&plain, &FASTA[..1])).unwrap();
    let mixed = first.add_reader("in", FASTA[1].as_bytes()).unwrap().build().unwrap();
    assert!(mixed.as_bytes().unwrap() == of_files(&plain, &FASTA).as_bytes().unwrap());
}

#[test]
fn indexes_that_do_not_go_together_are_refused() {
    let plain = BuildOptions::new;
    let dna = || of_files(&plain(), &FASTA[..1]);
    let protein = || of_files(&plain(), &[">p\nMEEPQSDPSL\n"]);
    for (options, indexes, said) in [
        (plain(), [dna(), dna()], "already used"),
        (plain(), [dna(), protein()], "is protein"),
        (plain(), [protein(), dna()], "index them apart"),
        (plain(), [dna(), Index::from_bytes(golden::bytes("text")).unwrap()], "this is text"),
        (plain(), [dna(), of_files(&plain().pairing(Pairing::Mirror), &FASTA[1..])], "`pairing`"),
        (plain().skip_lowercase(true), [dna(), dna()], "keeps no lower case"),
    ] {
        let error = joined(options, &indexes).unwrap_err().to_string();
        assert!(error.contains(said), "{error}");
    }
}

#[test]
fn a_sample_ranks_as_its_sequences_do_alone() {
    let mut random = fastrand::Rng::with_seed(221);
    let mut sequence = || "AT".repeat(random.usize(..400)) + ["", "GAATTC", "N"][random.usize(..3)];
    let samples: Vec<Vec<String>> =
        (0..30).map(|number| (0..1 + number % 4).map(|_| sequence()).collect()).collect();
    let add = |builder: Builder, (number, sample): (usize, &Vec<String>)| {
        let add_one = |builder: Builder, (at, letters): (usize, &String)| {
            builder.add_sequence(&format!("{}#{number}.{at}", number % 2), letters).unwrap()
        };
        sample.iter().enumerate().fold(builder, add_one)
    };
    let index = samples.iter().enumerate().fold(Builder::new(), add).build().unwrap();
    index.verify().unwrap();
    assert_eq!(index.samples().count(), samples.len());
    for (sample, own) in index.samples().zip(samples.iter().enumerate()) {
        let (sample, alone) = (sample.unwrap().region, add(Builder::new(), own).build().unwrap());
        for mode in [Mode::Nested, Mode::Disjoint, Mode::Prefixes, Mode::Suffixes] {
            let top = |index: &Index, region: palidx::Region<'_>| -> Vec<_> {
                let found = region.palindromes(mode).take(9).map(Result::unwrap);
                found
                    .map(|one| {
                        (index.sequence_at(one.sequence).unwrap().name().to_owned(), one.range())
                    })
                    .collect()
            };
            assert_eq!(top(&index, sample), top(&alone, alone.whole()));
            assert_eq!(top(&index, sample.circular()), top(&alone, alone.whole().circular()));
        }
    }
}
