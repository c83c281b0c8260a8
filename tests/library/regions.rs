//! Region notation, and files of regions as people have them.

use std::io::Cursor;

use palidx::{Builder, Error, Index, Region, Result};

use crate::sequence_files::{gzip, utf16};

pub fn index(names: &[&str]) -> Index {
    names
        .iter()
        .fold(Builder::new(), |builder, name| {
            builder.add_sequence(name, "ACGT".repeat(50_000)).unwrap()
        })
        .build()
        .unwrap()
}

fn shown(region: Region<'_>) -> String {
    format!("{} {:?}", region.sequence().map_or("*", |sequence| sequence.name()), region.range())
}

pub fn read(index: &Index, content: impl AsRef<[u8]>) -> Result<String> {
    let rows = index.read_regions("regions", Cursor::new(content.as_ref().to_vec()))?;
    rows.map(|row| {
        row.map(|row| format!("{} {};", shown(row.region), row.name.unwrap_or_default()))
    })
    .collect()
}

#[test]
fn the_samtools_grammar() {
    let index = index(&["chr", "HLA-A*01:01", "s", "s:1-4"]);
    for (notation, expected) in [
        ("chr", "chr 0..200000"),
        ("chr:", "chr 0..200000"),
        ("chr:100-200", "chr 99..200"),
        ("chr:100-", "chr 99..200000"),
        ("chr:100", "chr 99..200000"),
        ("chr:-200", "chr 0..200"),
        ("chr:1,000-2.5k", "chr 999..2500"),
        ("chr:1e3-0.1M", "chr 999..100000"),
        ("chr:1.234k-1G", "chr 1233..200000"),
        (" chr:5\u{2013}9 ", "chr 4..9"),
        ("chr:5..9", "chr 4..9"),
        ("chr:300000-400000", "chr 200000..200000"),
        ("HLA-A*01:01", "HLA-A*01:01 0..200000"),
        ("HLA-A*01:01:2-5", "HLA-A*01:01 1..5"),
        ("{s}:1-4", "s 0..4"),
        ("{s:1-4}", "s:1-4 0..200000"),
        ("{s:1-4}:2-3", "s:1-4 1..3"),
        ("*", "* 0..800000"),
    ] {
        assert_eq!(shown(index.region(notation).unwrap()), expected, "{notation}");
    }
    for (notation, said) in [
        ("s:1-4", "{s}:1-4"),
        ("chr:0-5", "position 0"),
        ("chr:9-5", "reversed"),
        ("chr:1.5-9", "whole number"),
        ("chr:1,5-9", "not a number"),
        ("chr:1.000-2.000", "ambiguous"),
        ("chr:1-99999999999999999999", "too large"),
        ("chr:a-b", "not a number"),
        ("3-10", "say which"),
    ] {
        let error = index.region(notation).unwrap_err();
        assert!(
            matches!(error, Error::Region { .. }) && error.to_string().contains(said),
            "{error}"
        );
    }
}

#[test]
fn a_bare_range_needs_no_name_if_there_is_one_sequence() {
    assert_eq!(shown(index(&["chr1"]).region("3-10").unwrap()), "chr1 2..10");
    assert!(matches!(index(&["chr1"]).region("1"), Err(Error::UnknownSequence { .. })));
}

#[test]
fn an_unknown_name_gets_the_nearest_ones() {
    let index = index(&["1", "2", "11", "MT", "chrX", "NC_001416.1"]);
    for (notation, meant) in
        [("chr1:1-4", "1"), ("chrM", "MT"), ("x:5", "chrX"), ("NC_001416", "NC_001416.1")]
    {
        assert!(
            matches!(index.region(notation), Err(Error::UnknownSequence { nearest, .. }) if nearest == [meant]),
            "{notation}"
        );
    }
}

#[test]
fn a_range_is_clipped_and_never_reversed() {
    let index = index(&["a"]);
    let sequence = index.sequence("a").unwrap();
    let clipped = sequence.region(199_990..=u64::MAX).unwrap();
    assert_eq!((clipped.range(), clipped.requested_range()), (199_990..200_000, 199_990..u64::MAX));
    assert_eq!(sequence.region(u64::MAX..).unwrap().longest().unwrap(), None);
    let (start, end) = (9, 5);
    assert!(matches!(sequence.region(start..end), Err(Error::Region { .. })));
}

#[test]
fn bed_as_it_is_saved_and_exported() {
    const CLEAN: &str = "1\t0\t100000\tfirst\n2\t1000\t2000\tsecond\n";
    let index = index(&["1", "2"]);
    let text_forms = [
        CLEAN.to_owned(),
        format!("\u{feff}{CLEAN}\u{feff}# joined\n"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\t', "  "),
        CLEAN.replace('\t', " \t "),
        CLEAN.replace('\t', ","),
        CLEAN.replace('\n', "\t0\t+\tmore\n\t\t\n"),
        format!("browser position 1:1-5\ntrack name=\"x y\"\n# from start to end\n\n{}", CLEAN.trim_end()),
        format!("Genes of interest\nchrom\tstart\tend\tname\n{CLEAN}"),
        format!("#chrom\tchromStart\tchromEnd\tname\n{CLEAN}"),
        format!("Where\tLeft\tRight\tWhat\n{CLEAN}"),
        format!("sep=;\nChr;Start;End;Gene\n{};;;\n", CLEAN.replace('\t', ";")),
        format!("0\t1\t2\t3\n{CLEAN}"),
        "\"1\"\t\"0\"\t\"100,000\"\t\"first\"\n\"2\"\t\"1,000\"\t\"2 000\"\t\"second\"\n".to_owned(),
        "1;0;100,000;first\n2;1,000;2,000;second\n".to_owned(),
        format!("Regions from start to end\n{CLEAN}"),
        format!("```bed\n{CLEAN}```\n"),
        // R, with its row names and its way with round numbers.
        "\"V1\" \"V2\" \"V3\" \"V4\"\n\"1\" \"1\" 0 1e+05 \"first\"\n\"2\" \"2\" 1000 2000 \"second\"\n".to_owned(),
        "chrom\tstart\tend\tname\n2\t1\t0\t1e+05\tfirst\n9\t2\t1000\t2000\tsecond\n".to_owned(),
        "\"\",\"chrom\",\"start\",\"end\",\"name\"\n\"1\",1,0,1e+05,\"first\"\n\"2\",2,1000,2000,\"second\"\n".to_owned(),
        // pandas, with its index and its floats.
        ",chrom,start,end,name\n0,1,0.0,100000.0,first\n1,2,1000.0,2000.0,second\n".to_owned(),
        "\t0\t1\t2\t3\n0\t1\t0\t100000\tfirst\n1\t2\t1000\t2000\tsecond\n".to_owned(),
        "gene,end,start,chromosome\nfirst,100000,0,1\nsecond,2000,1000,2\n".to_owned(),
    ];
    let encoded = [
        utf16(&format!("\u{feff}{CLEAN}"), false),
        utf16(&format!("\u{feff}{CLEAN}"), true),
        gzip(CLEAN.as_bytes()),
    ];
    for content in text_forms.into_iter().map(String::into_bytes).chain(encoded) {
        let rows = read(&index, &content).unwrap_or_else(|error| error.to_string());
        assert_eq!(rows, "1 0..100000 first;2 1000..2000 second;", "{}", content.escape_ascii());
    }
}

#[test]
fn region_lists_empty_regions_and_single_positions() {
    let index = index(&["a", "track", "my text"]);
    assert_eq!(
        read(&index, "region\na:1,000-2,000\n\"a:5-6\"\nmy text\ntrack:2-3\n").unwrap(),
        "a 999..2000 ;a 4..6 ;my text 0..200000 ;track 1..3 ;"
    );
    assert_eq!(
        read(&index, "a\t3\t3\t.\ntrack\t1\t2\tan exon\na 7\n").unwrap(),
        "a 3..3 ;track 1..2 an exon;a 6..7 ;"
    );
    assert_eq!(read(&index, "").unwrap(), "");
}

#[test]
fn a_bad_row_is_an_error_with_its_line() {
    let index = index(&["a"]);
    let long = format!("a\t1\t2\t{}", "x".repeat(1 << 20));
    for (row, said) in [
        ("a\t5\t3", "after the end"),
        ("a\t-1\t3", "negative"),
        ("a\t1\t18446744073709551616", "too large"),
        ("a\t1.5\t3", "whole number"),
        ("a\t1.000\t2.000", "ambiguous"),
        ("a\t1\t1.23E+05", "rounded"),
        ("a\tone\ttwo", "not a region"),
        ("a\t1\tNA", "not a region"),
        ("a\tabout 1\t5", "not a region"),
        ("a\t\t5", "not a region"),
        ("b\t1\tNA", "not a region"),
        ("b\t1\t2", "no sequence is named \"b\""),
        ("b:1-2", "no sequence is named \"b\""),
        ("b", "no sequence is named \"b\""),
        (&long, "1 MiB"),
    ] {
        // A first line may be a title, but never one of these.
        for (before, line) in [("", 1), ("a\t1\t2\n# fine\n", 3)] {
            let error = read(&index, format!("{before}{row}\n")).unwrap_err().to_string();
            assert!(
                error.starts_with(&format!("regions, line {line}: ")) && error.contains(said),
                "{error}"
            );
        }
    }
}

#[test]
fn a_name_in_a_legacy_encoding_gets_a_warning() {
    let index = index(&["a"]);
    let mut rows = index.read_regions("regions", &b"a\t1\t2\tg\xe8ne\n"[..]).unwrap();
    assert_eq!(rows.next().unwrap().unwrap().name.unwrap(), "gène");
    assert!(rows.warnings()[0].starts_with("regions, line 1: a name is not UTF-8"));
}

#[test]
fn unknown_sequences_are_skipped_and_counted_on_request() {
    let index = index(&["a"]);
    let mut rows = index
        .read_regions("regions", "b\t1\t2\na\t1\t2\nc:1-2\nd\t5\n".as_bytes())
        .unwrap()
        .skip_missing(true);
    assert_eq!((rows.by_ref().map(Result::unwrap).count(), rows.skipped()), (1, 3));
}
