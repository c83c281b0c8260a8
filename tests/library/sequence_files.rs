//! Sequence files as people have them.

use std::io::{self, Cursor, Read, Write};
use std::sync::mpsc;

use palidx::{Alphabet, BuildOptions, Builder, Index, InputFormat, Pairing, Result};

use crate::texts::REVCOMP;

pub const CLEAN: &str = ">a\nGAATTCNNACGTTTGCAAAC\n>b\nCCGGATCCGG\n";

pub fn read_with(
    options: BuildOptions,
    name: &str,
    content: impl AsRef<[u8]>,
) -> Result<(Index, String)> {
    let (sender, warnings) = mpsc::channel();
    let builder = Builder::with_options(options)
        .on_warning(move |warning| sender.send(format!("{warning}\n")).unwrap());
    let index = builder.add_reader(name, Cursor::new(content.as_ref().to_vec()))?.build()?;
    Ok((index, warnings.iter().collect()))
}

pub fn read(content: impl AsRef<[u8]>) -> (Index, String) {
    read_with(BuildOptions::new(), "input", content).unwrap()
}

pub fn records(index: &Index) -> String {
    let record = |sequence: palidx::Sequence<'_>| {
        format!(
            ">{}\n{}\n",
            sequence.name(),
            String::from_utf8_lossy(&sequence.letters(..).unwrap())
        )
    };
    index.sequences().map(|sequence| record(sequence.unwrap())).collect()
}

/// Requires the very same index as from `CLEAN`, and returns the warnings.
#[track_caller]
pub fn same_as_clean(content: impl AsRef<[u8]>) -> String {
    let (index, warnings) = read(content);
    assert_eq!(records(&index), CLEAN);
    assert_eq!(index.as_bytes().unwrap(), read(CLEAN).0.as_bytes().unwrap());
    warnings
}

#[track_caller]
pub fn refused(content: impl AsRef<[u8]>, parts: &[&str]) {
    let error = read_with(BuildOptions::new(), "input", content).unwrap_err().to_string();
    assert!(error.starts_with("input") && parts.iter().all(|part| error.contains(part)), "{error}");
}

pub fn utf16(text: &str, big_endian: bool) -> Vec<u8> {
    text.encode_utf16()
        .flat_map(|unit| if big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() })
        .collect()
}

pub fn gzip(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

fn bgzip_block(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::GzBuilder::new()
        .extra(*b"BC\x02\0\0\0")
        .write(Vec::new(), flate2::Compression::default());
    encoder.write_all(content).unwrap();
    let mut block = encoder.finish().unwrap();
    let size = block.len() as u16 - 1;
    block[16..18].copy_from_slice(&size.to_le_bytes());
    block
}

pub fn compressions(content: &[u8]) -> [Vec<u8>; 4] {
    let mut xz =
        lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    xz.write_all(content).unwrap();
    let mut bzip2 = Vec::new();
    bzip2::read::BzEncoder::new(content, bzip2::Compression::fast())
        .read_to_end(&mut bzip2)
        .unwrap();
    [gzip(content), zstd::encode_all(content, 1).unwrap(), xz.finish().unwrap(), bzip2]
}

/// `CLEAN` as 2bit, with the second record's last four bases soft-masked.
fn two_bit(big_endian: bool, version: u64) -> Vec<u8> {
    let integer = |value: u64, width: usize| {
        if big_endian {
            value.to_be_bytes()[8 - width..].to_vec()
        } else {
            value.to_le_bytes()[..width].to_vec()
        }
    };
    let words =
        |values: &[u64]| values.iter().flat_map(|&value| integer(value, 4)).collect::<Vec<u8>>();
    let pack = |bases: &str| {
        let code = |four: &[u8], at: usize| {
            four.get(at)
                .and_then(|base| b"TCAG".iter().position(|other| other == base))
                .unwrap_or(0) as u8
        };
        bases
            .as_bytes()
            .chunks(4)
            .map(|four| (0..4).fold(0, |byte, at| byte << 2 | code(four, at)))
            .collect::<Vec<u8>>()
    };
    let a = [words(&[20, 1, 6, 2, 0, 0]), pack("GAATTCNNACGTTTGCAAAC")].concat();
    let b = [words(&[10, 0, 1, 6, 4, 0]), pack("CCGGATCCGG")].concat();
    let width = 4 << version;
    let first = 16 + 2 * (2 + width as u64);
    [
        words(&[0x1a41_2743, version, 2, 0]),
        b"\x01a".to_vec(),
        integer(first, width),
        b"\x01b".to_vec(),
        integer(first + a.len() as u64, width),
        a,
        b,
    ]
    .concat()
}

#[test]
fn encodings_line_ends_and_layout_change_nothing() {
    let marked = format!("\u{feff}{CLEAN}");
    for content in [
        marked.clone().into_bytes(),
        utf16(&marked, false),
        utf16(&marked, true),
        utf16(CLEAN, false),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.trim_end().into(),
        format!("\n \n{}\u{1a}", CLEAN.replace('\n', "\n\n")).into(),
        ">a\nG\nAATTCNNACGTTT\nGCAAAC\n>b\nccggATccgg\n".into(),
        "  >a \n GAATTCNNAC GTTTG\tCAAAC \n\u{feff}>b\nCCGGA\u{a0}TCC\u{200b}GG\n".into(),
        b">a\nGAATTCNNAC\xa0GTTTGCAAAC\n>b\nCCGGATCCGG\n".to_vec(),
        "\">a one, two\"\n\"GAATTCNNACGTTTGCAAAC\"\n\">b\"\nCCGGATCCGG,,\n".into(),
        "; made by hand\n>a\n# more\nGAATTCNNAC\n;more\nGTTTGCAAAC\n>b\nCCGGATCCGG\n!end".into(),
        b">a\tLen=20 caf\xe9\nGAATTCNNACGTTTGCAAAC\n> b x>y\nCCGGATCCGG\n".to_vec(),
    ] {
        assert_eq!(same_as_clean(content), "");
    }
}

/// Gives a few bytes at a time, so that everything meets the edge of a buffer.
struct Trickle(Cursor<Vec<u8>>, fastrand::Rng);

impl Read for Trickle {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let most = self.1.usize(1..200).min(out.len());
        self.0.read(&mut out[..most])
    }
}

#[test]
fn long_ragged_files_read_alike_in_any_pieces_and_count_their_lines() {
    let mut random = fastrand::Rng::with_seed(50);
    let bases = String::from_iter(REVCOMP.noise(&mut random, 400_000, 4));
    for line_end in ["\n", "\r\n", "\r", " \n"] {
        let (mut file, mut rest, mut lines) = (format!(">s{line_end}"), bases.as_str(), 1);
        while !rest.is_empty() {
            let line;
            (line, rest) = rest.split_at(
                [0, 1, 60, 63, 64, 65, 128, 20_000]
                    [random.usize(..8 - usize::from(lines % 50 > 0))]
                .min(rest.len()),
            );
            (file, lines) = (file + line + line_end, lines + 1);
        }
        let trickled = |file: String| {
            Builder::new()
                .add_reader("input", Trickle(Cursor::new(file.into()), fastrand::Rng::with_seed(1)))
        };
        assert!(
            records(&trickled(file.clone()).unwrap().build().unwrap()) == format!(">s\n{bases}\n")
        );
        assert!(
            trickled(file + "§")
                .unwrap_err()
                .to_string()
                .starts_with(&format!("input, line {}:", lines + 1))
        );
    }
}

#[test]
fn a_title_and_position_numbers_are_skipped_with_a_warning() {
    assert!(
        same_as_clean(format!("My favourite sites\n{CLEAN}"))
            .contains("line 1: skipping the text above")
    );
    let pasted = ">a\nORIGIN   \n        1 gaattcnnac gtttgcaaac\n//\n>b\nCCGGATCCGG 10\n";
    assert!(same_as_clean(pasted).contains("line 2: skipping the position numbers"));
    refused(format!("ACGTACGT\n{CLEAN}"), &["line 1", "before the first header"]);
}

#[test]
fn stray_characters_count_as_in_samtools_with_a_warning() {
    let (index, warnings) = read(">a\nACG5T%T\x02A\n>b\n!$=>EFILPQ{}()\n");
    assert_eq!(records(&index), ">a\nACG?T?TA\n>b\n????EFILPQ????\n");
    assert!(warnings.contains("line 2: '5' is not a residue"), "{warnings}");
    for line in ["AC\x1b[31mGT", "ACéGT", "ACGT<br>", "</pre>"] {
        refused(format!(">a\n{line}\n"), &["line 2"]);
    }
    refused(format!(">a\n{}\0\0", "ACGT".repeat(20_000)), &["line 2", "'\\0'"]);
}

#[test]
fn empty_and_nameless_records_are_kept() {
    let (index, warnings) = read(">a\n\n\n>b\nGAATTC\n>\nAC\n> \nGT\n>last");
    assert_eq!(records(&index), ">a\n\n>b\nGAATTC\n>unnamed_1\nAC\n>unnamed_2\nGT\n>last\n\n");
    assert_eq!(
        index.whole().longest().unwrap().map(|found| (found.sequence, found.range())),
        Some((1, 0..6))
    );
    assert!(warnings.contains("line 6") && warnings.contains("unnamed_1"), "{warnings}");
}

#[test]
fn a_second_record_of_one_name_is_an_error_or_is_renamed() {
    let content = ">a\nAC\n>a_2\nGT\n>a again\nTT\n>a\nCC\n";
    refused(content, &["line 5", "line 1", "`rename_duplicates"]);
    let (index, _) =
        read_with(BuildOptions::new().rename_duplicates(true), "input", content).unwrap();
    assert_eq!(records(&index), ">a\nAC\n>a_2\nGT\n>a_3\nTT\n>a_4\nCC\n");

    let options = BuildOptions::new().rename_duplicates(true);
    let later = ">p\nAC\n>p\nG\n>\nTTT\n>p_2\n>unnamed_1\nA\n";
    let (index, _) = read_with(options.clone(), "input", later).unwrap();
    assert_eq!(records(&index), ">p\nAC\n>p_3\nG\n>unnamed_2\nTTT\n>p_2\n\n>unnamed_1\nA\n");
    index.verify().unwrap();

    let (sender, warnings) = mpsc::channel();
    let builder = Builder::with_options(options)
        .on_warning(move |said| sender.send(said.to_owned()).unwrap());
    let add =
        |builder: Builder, file: u32| builder.add_reader(&format!("{file}.fa"), &b">p\nAC\n"[..]);
    (0..50).try_fold(builder, add).unwrap().build().unwrap();
    let warnings = Vec::from_iter(warnings);
    assert!(
        matches!(&warnings[..], [one] if one.starts_with("1.fa") && one.ends_with(" 49")),
        "{warnings:?}"
    );
}

#[test]
fn a_latin_1_name_is_read_with_a_warning() {
    let (index, warnings) = read(b">caf\xe9 x\nACGT\n");
    assert_eq!(records(&index), ">café\nACGT\n");
    assert!(warnings.contains("Latin-1"), "{warnings}");
    assert_eq!(records(&read(b">caf\xc3\xa9 caf\xe9\nACGT\n").0), ">café\nACGT\n");
    assert_eq!(
        records(&read(b"\xef\xbb\xbf>a caf\xe9\nACGT\n\xef\xbb\xbf>l\xc3\xa0b caf\xe9\nACGT\n").0),
        ">a\nACGT\n>làb\nACGT\n"
    );
}

#[test]
fn gaps_and_ambiguity_codes_keep_their_place_and_pair_with_nothing() {
    let (index, _) = read(">a\nAC-.*GTRYSWKMBDHVNACGTTT\n");
    assert_eq!(records(&index), ">a\nAC-.*GTRYSWKMBDHVNACGTTT\n");
    assert_eq!(index.whole().longest().unwrap().unwrap().range(), 18..22);
}

#[test]
fn an_alignments_gaps_get_one_warning_or_are_dropped() {
    let far_down = format!(">a\n{}-\n", "A".repeat(200_000));
    for (aligned, dropped) in [
        (">a\nAAGAA--TTCAA\n>b\n..AC~*G-\n", ">a\nAAGAATTCAA\n>b\nAC*G\n"),
        (">p\nMLE-VELK\n", ">p\nMLEVELK\n"),
        ("@r\nGAA-TTC\n+\nIIIIIII\n", ">r\nGAATTC\n"),
        (&far_down, &far_down.replace('-', "")),
    ] {
        let (_, warnings) = read(aligned);
        assert!(warnings.lines().count() == 1 && warnings.contains("`drop_gaps"), "{warnings}");
        let (index, warnings) =
            read_with(BuildOptions::new().drop_gaps(true), "input", aligned).unwrap();
        assert!(records(&index) == dropped && warnings.is_empty(), "{warnings}");
    }
    assert_eq!(read(">p\nMLEVELK*\n").1, "");
}

#[test]
fn rna_pairs_as_dna_and_prints_as_rna() {
    let (rna, _) = read(">r\ngaauuc\n");
    assert_eq!((rna.alphabet(), records(&rna).as_str()), (Alphabet::Rna, ">r\nGAAUUC\n"));
    let (mixed, _) = read(">r\nGAAUTC\n>d\nTTUUT\n");
    assert_eq!(
        (mixed.alphabet(), records(&mixed).as_str()),
        (Alphabet::Dna, ">r\nGAAUTC\n>d\nTTUUT\n")
    );
    assert_eq!(mixed.whole().longest().unwrap().unwrap().length(), 6);
}

#[test]
fn protein_is_told_from_dna() {
    let (index, _) = read(">peptide\nMKV\n>p\nMLEVELXXEK*\n");
    assert_eq!((index.alphabet(), index.pairing()), (Alphabet::Protein, Pairing::Mirror));
    assert_eq!(index.letters(index.whole().longest().unwrap().unwrap()).unwrap(), b"LEVEL");

    let mixed = ">d\nACGTACGT\n>p\nMLEVELKQPF\n";
    refused(mixed, &["line 3", "\"p\"", "`alphabet"]);
    let (forced, warnings) =
        read_with(BuildOptions::new().alphabet(Alphabet::Dna), "input", mixed).unwrap();
    assert!(records(&forced) == mixed && warnings.contains("no nucleotide code"), "{warnings}");
    assert!(
        read(format!(">p\nMLEVELKQPF\n>d\n{}\n", "ACGT".repeat(20))).1.contains("looks like DNA")
    );
    assert_eq!(read(format!(">n\n{}ACGT\n", "N".repeat(200_000))).0.alphabet(), Alphabet::Dna);
}

#[test]
fn files_joined_without_a_line_end_are_refused() {
    refused(">a\nACGT\nACGT>b\nACGT\n", &["line 3", "middle of a line"]);
}

#[test]
fn every_compression_reads_whole_when_joined_and_fails_when_cut() {
    let (first, second) = CLEAN.as_bytes().split_at(12);
    for (first, second) in compressions(first).into_iter().zip(compressions(second)) {
        let joined = [first.clone(), second].concat();
        same_as_clean(&joined);
        same_as_clean(gzip(&joined));
        same_as_clean([joined.clone(), vec![0; 300_000]].concat());
        refused([&joined[..], b"\0\0\0\0and more"].concat(), &["corrupt"]);
        for length in (8..joined.len()).filter(|&length| length != first.len()) {
            refused(&joined[..length], &["truncated"]);
        }
    }
}

#[test]
fn bgzip_cut_between_blocks_is_refused() {
    let (first, second) = CLEAN.as_bytes().split_at(12);
    let blocks = [bgzip_block(first), bgzip_block(second), bgzip_block(b"")];
    same_as_clean(blocks.concat());
    refused(&blocks[0], &["truncated", "end-of-file block"]);
}

#[test]
fn bgzip_of_many_blocks_is_whole_or_refused_on_any_number_of_threads() {
    let bases = String::from_iter(REVCOMP.noise(&mut fastrand::Rng::with_seed(7), 40_000, 4));
    let fasta = format!(">s\n{bases}\n");
    let mut blocks: Vec<Vec<u8>> = fasta.as_bytes().chunks(700).map(bgzip_block).collect();
    blocks.insert(9, bgzip_block(b""));
    let (body, end) = (blocks.concat(), bgzip_block(b""));
    for threads in [1, 2, 5] {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let joined = [&body[..], &end, &[0; 9], &gzip(b">t\nA\n")].concat();
            assert!(records(&read(joined).0) == format!("{fasta}>t\nA\n"));
            refused(&body, &["end-of-file block"]);
            for at in (20..body.len()).step_by(997) {
                let mut flipped = [&body[..], &end].concat();
                refused(&flipped[..at], &["truncated"]);
                flipped[at] ^= 4;
                // Some bits of a header mean nothing.
                let outcome = read_with(BuildOptions::new(), "input", flipped);
                assert!(outcome.ok().is_none_or(|(index, _)| records(&index) == fasta), "{at}");
            }
        });
    }
}

#[test]
fn empty_and_binary_files_are_refused() {
    refused("", &["empty"]);
    refused(gzip(b""), &["empty"]);
    refused(b"\x7fELF\x02\x01\x01\0", &["binary", "`input_format(Bytes)"]);
    refused(b"PK\x03\x04\x14\0", &["unpack"]);
    refused(b"one\ncaf\xe9\n", &["line 2", "UTF-8", "`input_format(Bytes)"]);
    refused(b"\xff\xfea\0\x00\xd8b\0", &["UTF-16"]);
}

#[test]
fn a_header_past_the_limit_is_refused() {
    refused(format!(">a\nAC\n>{}\nACGT\n", "x".repeat(1 << 20)), &["line 3", "1 MiB"]);
}

#[test]
fn fastq_quality_is_never_taken_for_a_header() {
    let fastq = "@a x\nGAATTCNNAC\nGTTTGCAAAC\n+a\n@IIIIIIII+\n>IIIIIIIII\n\n@b\nCCGGATCCGG\n+\n+@>IIIIII#\n";
    same_as_clean(fastq);
    same_as_clean(fastq.replace('\n', "\r\n"));
    for cut in ["@a x\nGAATTCNNAC\n", &fastq[..fastq.len() - 3], &fastq[..fastq.len() - 13]] {
        refused(cut, &["truncated"]);
    }
    refused("@a\nACGT\n+\nIIIII\n", &["line 1", "4 bases but 5"]);
    assert_eq!(
        records(&read("@a\nAC\n+\nII\n@empty\n\n+\n\n@b\nGT\n+\nII").0),
        ">a\nAC\n>empty\n\n>b\nGT\n"
    );
}

#[test]
fn genbank_and_embl() {
    let genbank = "LOCUS       a    20 bp    DNA     linear   SYN\nFEATURES\n     CDS   1..3\n       /note=\"near the\n       ORIGIN of\"\nORIGIN      \n        \
                   1 gaattcnnac gtttgcaaac\n//\n\nLOCUS       b    10 bp    DNA\nORIGIN\n        1 ccggatccgg\n//\n";
    let embl = "ID   a; linear; DNA; 20 BP.\nXX\nSQ   Sequence 20 BP;\n     gaattcnnac gtttgcaaac        20\n//\n\
                ID   b; linear; DNA; 10 BP.\nSQ   Sequence 10 BP;\n     ccggatccgg        10\n//\n";
    assert_eq!(same_as_clean(genbank) + &same_as_clean(embl), "");
    assert!(
        records(&read(genbank.replace("FEATURES", "VERSION     X01.2  GI:5")).0)
            .starts_with(">X01.2\n")
    );
    assert!(
        records(&read(embl.replace("a; linear", "X01; SV 3; linear")).0).starts_with(">X01.3\n")
    );
    assert!(same_as_clean(genbank.replace("20 bp", "21 bp")).contains("states a length of 21"));
    refused(&genbank[..genbank.len() - 6], &["line 10", "truncated"]);
    refused("LOCUS       a    20 bp    DNA\nCONTIG      join(X:1..20)\n//\n", &["no sequence"]);
}

#[test]
fn genbank_from_editors_and_libraries() {
    let record = |name: &str, version: &str, end: &str| {
        format!(
            "LOCUS       {name} 6 bp DNA\nVERSION     {version}\nORIGIN\n        1 gaattc\n{end}"
        )
    };
    let both = ">a\nGAATTC\n>b\nGAATTC\n";
    for version in ["<unknown id>", "Unknown", "unknown.1", "1.0", "1", ".", ""] {
        let file = record("a", version, "//\n") + &record("b", version, "//\n");
        assert_eq!(records(&read(file).0), both, "{version}");
    }
    for (first_end, last_end) in [("//\n", ""), ("", "//\n")] {
        let file = record("a", "", first_end) + &record("b", "", last_end);
        for content in [file.replace('\n', "\r\n").into_bytes(), gzip(file.as_bytes())] {
            let (index, warnings) = read(content);
            assert!(records(&index) == both && warnings.contains("closing //"), "{warnings}");
        }
    }
    for empty in [
        "ID   a; SV 1; 358 AA.\nSQ   Sequence 358 AA;\n//\n",
        "ID   a\nSQ   Sequence 358 AA;\n//\n",
        "LOCUS       a 6 bp\nORIGIN\n//\n",
    ] {
        refused(empty, &["line 1", "no sequence"]);
    }
}

#[test]
fn two_bit_of_either_byte_order_and_version() {
    for (big_endian, version) in [(false, 0), (true, 0), (false, 1), (true, 1)] {
        let file = two_bit(big_endian, version);
        same_as_clean(&file);
        same_as_clean(gzip(&file));
        (4..file.len()).for_each(|length| refused(&file[..length], &["truncated"]));

        let masked = |content: &[u8]| {
            read_with(BuildOptions::new().skip_lowercase(true), "input", content)
                .unwrap()
                .0
                .as_bytes()
                .unwrap()
                .to_vec()
        };
        assert_eq!(masked(&file), masked(CLEAN.replace("ATCCGG", "ATccgg").as_bytes()));
    }
    let mut boastful = two_bit(false, 0);
    boastful[8..12].fill(0xff);
    refused(boastful, &["truncated"]);
}

#[test]
fn a_file_in_no_format_is_text_unless_its_name_says_fasta() {
    let named = |name: &str, content: &[u8]| read_with(BuildOptions::new(), name, content).unwrap();
    let (text, warnings) = named("folder/note.txt", "\u{feff}é\r\nb\ré\n\r\n".as_bytes());
    assert_eq!(
        (text.alphabet(), records(&text).as_str(), text.symbol_count(), warnings.as_str()),
        (Alphabet::Text, ">note\né\nb\né\n\n", 6, "")
    );
    assert_eq!(records(&named("note.txt", &utf16("\u{feff}a🧬a\n", true)).0), ">note\na🧬a\n");
    assert_eq!(
        named("mail.txt", b"You wrote:\n> is it so?\nYes, it is.\n").0.alphabet(),
        Alphabet::Text
    );

    assert!(named("bases.txt", b"GAATTC\n").1.contains("looks like DNA"));
    assert_eq!(records(&named("bases.fa.gz", &gzip(b"GAAT\ntc\n")).0), ">bases\nGAATTC\n");
}

#[test]
fn bytes_are_exactly_the_file() {
    let content = gzip(b"\xef\xbb\xbfabc\r\n");
    let (index, _) =
        read_with(BuildOptions::new().input_format(InputFormat::Bytes), "input", &content).unwrap();
    assert_eq!(index.sequence_at(0).unwrap().letters(..).unwrap(), content);
}

#[test]
fn ignoring_case_keeps_positions() {
    let (index, _) = read_with(BuildOptions::new().ignore_case(true), "input", "İßΣoΟoς").unwrap();
    assert_eq!(index.whole().longest().unwrap().unwrap().range(), 2..7);
}

#[test]
fn inputs_of_different_kinds_are_not_mixed() {
    let error =
        Builder::new().add_sequence("a", "ACGT").unwrap().add_text("b", "abba").unwrap_err();
    assert!(error.to_string().contains("index each kind by itself"), "{error}");
    for options in
        [BuildOptions::new().pairing(Pairing::Revcomp), BuildOptions::new().skip_lowercase(true)]
    {
        assert!(read_with(options, "input", "a plain sentence").is_err());
    }
    assert!(Builder::new().add_sequence("a", "AC GT").is_err() && Builder::new().build().is_err());
}

#[test]
fn the_first_repeated_name_is_reported_however_many_come_between() {
    for count in [3, 4, 5, 700, 1024] {
        let records: String = (0..count).map(|number| format!(">r{number}\nACGT\n")).collect();
        let content = format!("{records}>r2\nAC\n>r1\nAC\n>last\nAC>GT\n");
        refused(
            content.as_bytes(),
            &[&format!("line {}: the name \"r2\"", 2 * count + 1), "line 5;"],
        );
    }
}

#[test]
fn bgzip_is_told_by_any_of_its_subfields() {
    let block = |content: &str| {
        let extra = *b"XY\x03\0abcBC\x02\0\x50\0";
        let mut encoder =
            flate2::GzBuilder::new().extra(extra).write(Vec::new(), Default::default());
        encoder.write_all(content.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    refused(block(CLEAN), &["end-of-file block"]);
    assert_eq!(same_as_clean([block(CLEAN), block("")].concat()), "");
}
