//! A table's kind is guessed only on proof, and a cell that is used is understood or reported.

use palidx::{Numbering, RegionsFormat};

use crate::dialects::{error, read, read_named, read_with};

/// The index's sequences are ACGT over and over, so position 40 is T.
const LIKE_VCF: &str =
    "chr1\t40\t61\tA\tG\t30\tPASS\tDP=3\nchr1\t40\t70\tCAG\t10.0\t.\t0.95\tpure\n";
const AS_BED: &str = "A chr1:41-61 ., CAG chr1:41-70 .";
const AS_VCF: &str = "61 chr1:40-40 ., 70 chr1:40-42 .";

fn quiet(rows: &str) -> (String, String) {
    (rows.to_owned(), String::new())
}

#[test]
fn the_users_word_beats_a_mark_which_beats_an_extension_which_beats_a_shape() {
    let marked = format!("##fileformat=VCFv4.2\n{LIKE_VCF}");
    for (file, content, format, expected) in [
        ("v.bed", LIKE_VCF, None, AS_BED),
        ("v.narrowPeak.gz", LIKE_VCF, None, AS_BED),
        ("v.vcf", LIKE_VCF, None, AS_VCF),
        ("v.bed", &marked, None, AS_VCF),
        ("v.vcf", &marked, Some(RegionsFormat::Bed), AS_BED),
        ("v.bed", LIKE_VCF, Some(RegionsFormat::Vcf), AS_VCF),
        ("v.bed", "chr1\t5\t10\t6\t7\t3\n", None, "6 chr1:6-10 ."),
        ("v.bed", "seqnames\tstart\tend\nchr1\t5\t10\n", None, ". chr1:5-10 ."),
        ("v", "seqnames\tstart\tend\nchr1\t5\t10\n", Some(RegionsFormat::Bed), ". chr1:6-10 ."),
        ("v", "chr1\ts\t7\t5\t10\t.\t+\t.\tID=g\n", Some(RegionsFormat::Gff), "g chr1:5-10 +"),
        // A name that the rows cannot live up to proves nothing.
        ("v.bed", "chr1\ts\tgene\t5\t10\t.\t+\t.\tID=g\n", None, "g chr1:5-10 +"),
        ("v.vcf", "chr1\t4\t10\tgene\t0\t+\n", None, "gene chr1:5-10 +"),
        ("v.gff", "chr1\t4\t10\n", None, ". chr1:5-10 ."),
    ] {
        let found = read_named(file, content, |reader| reader.regions_format(format));
        assert_eq!(found.unwrap(), quiet(expected), "{file}: {content}");
    }
}

#[test]
fn two_readings_are_settled_by_the_index_with_one_warning() {
    let true_vcf = "chr1\t40\t61\tT\tG\t30\tPASS\t.\nchr1\t41\t70\tacg\tA\t.\t.\t.\n";
    let true_by_chance = format!("chr1\t40\t61\tT\tG\t30\tPASS\t.\n{LIKE_VCF}");
    for (content, expected) in [
        (LIKE_VCF, AS_BED),
        (true_vcf, "61 chr1:40-40 ., 70 chr1:41-43 ."),
        (&true_by_chance, &format!("T chr1:41-61 ., {AS_BED}")),
        ("1\t1\t5\t10\t-\n7\t1\t5\t10\t+\n", "1 1:5-10 -, 7 1:5-10 +"),
    ] {
        let (rows, warnings) = read(content);
        assert_eq!(rows, expected);
        assert!(
            warnings.lines().count() == 1 && warnings.contains("`regions_format("),
            "{warnings}"
        );
    }
    let zero_based = read_with(LIKE_VCF, |reader| reader.numbering(Numbering::ZeroBased));
    assert_eq!(zero_based.unwrap(), quiet(AS_BED));
}

#[test]
fn a_shared_title_proves_nothing() {
    for (table, expected) in [
        (
            "chrom\tsource\tfeature\tstart\tend\tscore\tstrand\tframe\nchr1\ts\texon\t5\t10\t.\t+\t.\n",
            "5-10",
        ),
        ("chromStart\tchromEnd\tchrom\tlength\tpileup\n5\t10\tchr1\t5\t3\n", "6-10"),
        ("chr\tstart\tend\tref\talt\tqual\tfilter\tinfo\nchr1\t5\t10\tA\tG\t30\tPASS\t.\n", "6-10"),
    ] {
        let (rows, warnings) = read(table);
        assert!(rows.contains(expected) && warnings.lines().count() == 1, "{rows} {warnings}");
        for (numbering, expected) in [(Numbering::OneBased, "5-10"), (Numbering::ZeroBased, "6-10")]
        {
            let (rows, warnings) = read_with(table, |reader| reader.numbering(numbering)).unwrap();
            assert!(rows.contains(expected) && warnings.is_empty(), "{rows} {warnings}");
        }
    }
    let pyranges = "Chromosome,Source,Feature,Start,End,Score,Strand,Frame\n\
                    chr1,s,gene,0,50,.,+,.\nchr1,s,exon,10,40,.,+,.\n";
    assert_eq!(
        read_with(pyranges, |reader| reader.feature("exon")).unwrap(),
        quiet(". chr1:11-40 +")
    );
}

#[test]
fn bed_with_any_further_columns_gives_its_own_intervals() {
    const CELLS: &[&str] = &[
        "A", "G", "CAG", "N", ".", "+", "-", "*", "0", "1", "30", "0.95", "1e-9", "PASS", "gene",
        "start", "end", "chr1", "DP=3", "'a", "5'UTR", "\"", "\"q\"", "x y", "a,b", "a;b", "x:5",
        "(3)", "C", "",
    ];
    let mut random = fastrand::Rng::with_seed(19);
    for _ in 0..4000 {
        let (mut bed, mut expected) = (String::new(), Vec::new());
        // Few kinds of cell make the rows alike, as a program's are.
        let kinds =
            Vec::from_iter((0..random.usize(1..9)).map(|_| CELLS[random.usize(..CELLS.len())]));
        let columns = random.usize(..15);
        for _ in 0..random.usize(1..4) {
            let (name, start) = (["chr1", "1"][random.usize(..2)], random.u64(..50));
            let end = start + random.u64(1..50);
            bed += &format!("{name}\t{start}\t{end}");
            for _ in 0..columns {
                bed += &match random.u8(..6) {
                    0 => format!("\t{}", end - start + 1),
                    _ => format!("\t{}", kinds[random.usize(..kinds.len())]),
                };
            }
            bed.push('\n');
            expected.push(format!(" {name}:{}-{end} ", start + 1));
        }
        let found = read_named("any.bed", &bed, |reader| reader);
        let (rows, warnings) = found.unwrap_or_else(|error| panic!("{error}: {bed}"));
        let rows = Vec::from_iter(rows.split(", "));
        let is_right = rows.len() == expected.len()
            && rows.iter().zip(&expected).all(|(row, place)| row.contains(place));
        assert!(is_right && warnings.is_empty(), "{bed}: {rows:?} {warnings}");
    }
}

#[test]
fn alignments_are_named_and_refused() {
    for (row, name) in [
        ("read\t900\t10\t800\t-\tchr1\t200000\t100\t890\t700\t790\t60\ttp:A:P", "PAF"),
        ("chr1\t900\t10\t800\t+\t1\t200000\t100\t890\t700\t790\t60", "PAF"),
        ("q\tchr1\t98.500\t100\t1\t0\t1\t100\t500\t401\t1e-40\t180", "BLAST"),
        ("q\t1\t100\t100\t0\t0\t1\t100\t401\t500\t0.0\t180", "BLAST"),
    ] {
        for circular in [false, true] {
            let error = read_with(row, |reader| reader.circular(circular)).unwrap_err().to_string();
            assert!(error.contains(name) && error.contains("> converted.bed"), "{error}");
        }
    }
}

#[test]
fn a_strand_is_understood_or_reported() {
    let with = |cell: &str| format!("chr1\t4\t10\ta\t0\t+\nchr1\t4\t10\tb\t0\t{cell}\n");
    for (cells, strand) in [
        (
            &["C", "minus", "reverse", "Reverse", "-1", "-1.0", "\u{2212}", "\u{2013}", "\"-\""][..],
            '-',
        ),
        (&["plus", "FORWARD", "1", "1.0", "+1"], '+'),
        (&[".", "*", "?", "", "NA", "0"], '.'),
    ] {
        for cell in cells {
            let found = read_with(with(cell), |reader| reader.stranded(true)).unwrap();
            assert_eq!(found, quiet(&format!("a chr1:5-10 +, b chr1:5-10 {strand}")), "{cell}");
        }
    }
    for table in [with("crick"), with("crick").replace('\t', ",")] {
        let (_, warnings) = read_with(&table, |reader| reader.stranded(true)).unwrap();
        assert!(warnings.starts_with("regions, line 2: \"crick\" is no strand"), "{warnings}");
        assert_eq!(read(table).1, "");
    }
}

#[test]
fn what_is_read_in_a_way_that_may_not_be_meant_is_reported() {
    let circle = |row: &str| read_with(row, |reader| reader.circular(true)).unwrap();
    let (rows, warnings) = circle("chr1\t.\tgene\t160\t101\t.\t-\t.\t.\n");
    assert!(rows == ". chr1:160-200101 -" && warnings.contains("long way round"), "{warnings}");
    assert_eq!(circle("chr1\t199990\t10\n"), quiet(". chr1:199991-200010 ."));

    let bed12 = |blocks: &str| format!("chr1\t4\t40\tt\t0\t+\t4\t40\t0\t{blocks}\n");
    let (one, two) = (bed12("1\t36,\t0,"), bed12("2\t6,6,\t0,30,"));
    assert_eq!(read(one.repeat(2)).1, "");
    for (bed, line) in [(two.repeat(3), 1), (one + &two + &two, 2)] {
        let (rows, warnings) = read(bed);
        assert_eq!(rows, ["t chr1:5-40 +"; 3].join(", "));
        assert!(
            warnings.lines().count() == 1
                && warnings.contains(&format!("line {line}: a row's blocks"))
        );
    }
    assert!(read("##fileformat=VCFv4.2\nchr1\t5\t.\t-\tA\n").1.contains("line 2: the REF \"-\""));
}

#[test]
fn a_line_of_vcf_or_gff_is_read_whole() {
    let long = "ACGT".repeat(400_000);
    for header in ["", "##gff-version 3\n"] {
        let row = format!("chr1\t.\tgene\t5\t10\t.\t+\t.\tID=g;Note={long};Name=last\n");
        assert_eq!(read(format!("{header}{row}{row}")).0, ["last chr1:5-10 +"; 2].join(", "));
    }
    let index = palidx::Builder::new().add_sequence("s", &long).unwrap().build().unwrap();
    for header in ["", "##fileformat=VCFv4.2\n"] {
        let vcf = std::io::Cursor::new(format!("{header}s\t1\t.\t{long}\tA\t.\t.\t.\n"));
        let row = index.read_regions("regions", vcf).unwrap().next().unwrap().unwrap();
        assert_eq!(row.region.range(), 0..1_600_000);
    }
    assert!(error(&format!("chr1\t4\t10\tx{long}\n")).contains("1 MiB"));
}
