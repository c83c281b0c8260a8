//! The formats that hold sequences among other things: GFF3, GFA, PIR and SnapGene.

use palidx::{Alphabet, BuildOptions, InputFormat};

use crate::sequence_files::{
    CLEAN, compressions, read, read_with, records, refused, same_as_clean,
};

const FEATURE: &str = "a\tProdigal:2.6\tCDS\t1\t9\t.\t+\t0\tID=x;product=a protein\n";

/// Requires `CLEAN` of a text as it is, with other line ends, and compressed.
#[track_caller]
fn reads_in_every_form(text: &str) {
    for form in
        [text.to_owned(), text.replace('\n', "\r\n"), format!("\u{feff}{}", text.trim_end())]
    {
        assert_eq!(same_as_clean(form), "");
    }
    compressions(text.as_bytes()).into_iter().for_each(|packed| drop(same_as_clean(packed)));
}

#[test]
fn gff3_gives_its_fasta_however_far_down() {
    for features in [0, 1, 11, 3000] {
        let features = FEATURE.repeat(features);
        reads_in_every_form(&format!("##gff-version 3\n{features}##FASTA\n{CLEAN}"));
        reads_in_every_form(&format!("{features}###\n{CLEAN}"));
        let options = BuildOptions::new().input_format(InputFormat::Fasta);
        let (index, _) =
            read_with(options, "input", format!("##gff-version 3\n{features}##FASTA\n{CLEAN}"))
                .unwrap();
        assert_eq!(records(&index), CLEAN);
    }
    let comments = "##sequence-region a 1 20\n".repeat(9000);
    reads_in_every_form(&format!("{comments}{}##FASTA\n{CLEAN}", FEATURE.repeat(20)));
    let (first, second) = CLEAN.split_at(24);
    reads_in_every_form(
        &[first, second].map(|part| format!("##gff-version 3\n{FEATURE}##FASTA\n{part}")).concat(),
    );
}

#[test]
fn gff3_without_a_sequence_is_refused() {
    for gff in [FEATURE.repeat(3000), format!("##gff-version 3\n{FEATURE}##FASTA\n")] {
        refused(gff, &["GFF3", "no sequence", "read_regions"]);
    }
    refused("##gff-version 3\n##FASTA\nACGT\n", &["line 3", "header"]);
}

#[test]
fn gfa_gives_its_segments() {
    let (a, b) = ("GAATTCNNACGTTTGCAAAC", "CCGGATCCGG");
    let segments = format!("S\ta\t{a}\tLN:i:20\nS\tb\t{b}\n");
    let link = "L\ta\t+\tb\t-\t0M\n";
    let long_path = format!("P\tp\t{}b-\t*\n", "a+,".repeat(400_000));
    reads_in_every_form(&format!("H\tVN:Z:1.0\n{segments}{link}"));
    reads_in_every_form(&segments);
    reads_in_every_form(&segments.replace('\n', " \n \t\n"));
    reads_in_every_form(&format!("# a graph\n{}{segments}", link.repeat(9000)));
    reads_in_every_form(&format!("{long_path}{segments}"));
    reads_in_every_form(&format!(
        "S\ta\t20\t{a}\nE\t*\ta+\tb-\t0\t1\t0\t1\t*\nS\tb\t10\t{b}\tRC:i:4\n"
    ));

    let long = "ACGGT".repeat(300_000);
    assert!(records(&read(format!("S\tu\t{long}\n")).0) == format!(">u\n{long}\n"));
    refused("S\ta\t*\tLN:i:20\n", &["line 1", "no sequence"]);
    refused("H\tVN:Z:1.0\nS\ta\tAC+GT\n", &["line 2", "'+'"]);
    refused("H\tVN:Z:1.0\nS\ta\n", &["line 2", "a name and a sequence"]);
    refused("H\tVN:Z:1.0\nS a ACGT\n", &["line 2", "tab"]);
    refused(link, &["no segment"]);
}

#[test]
fn a_pir_description_is_never_read_as_residues() {
    let notes = "C;Species: none\nR;Authors, A.\nA Journal 1, 2-3\nF;1-2/Region: x\n";
    for description in ["A test gene", "", "CAT", "gene 1, 20 bases"] {
        for (before, after) in [("", ""), (notes, ""), ("", notes)] {
            reads_in_every_form(&format!(
                ">DL;a\n{description}\n{before} GAATTCNNAC GTTTGCAAAC*\n{after}\n>DL;b more\n{description}\nCCGGA\nTCCGG\n*\n"
            ));
        }
    }
    let long = "ACGGTACGGT\n".repeat(20_000);
    assert_eq!(read(format!("C; a comment\n>DL;a\nCAT\n{long}*\n")).0.symbol_count(), 200_000);
    refused(">DL;a\nA test gene\nGAATTC\n", &["line 1", "closing *"]);
    refused(">P1;a\nMLEVELK*\n", &["line 1", "description"]);
    refused(">P1;a\nA protein\nMLEV*\nELK*\n", &["line 4", "must start here"]);
    assert_eq!(records(&read(">P1;a\nA protein\nMLEV*ELK**\n").0), ">a\nMLEV*ELK*\n");
}

#[test]
fn a_fasta_name_may_look_like_pir() {
    for fasta in [">P1;size=12\nMLEVELK*\n", ">DL;a\nGAATTC\n"] {
        assert_eq!(records(&read(fasta).0), fasta);
    }
}

fn snapgene(kind: u8, flags: u8, letters: &str) -> Vec<u8> {
    let packet =
        |kind: u8, data: &[u8]| [&[kind][..], &(data.len() as u32).to_be_bytes(), data].concat();
    let sequence = [&[flags], letters.as_bytes()].concat();
    [
        packet(9, b"SnapGene\0\x01\0\x0f\0\x13"),
        packet(6, b"<Notes/>"),
        packet(kind, &sequence),
        packet(10, b"<Features/>"),
    ]
    .concat()
}

#[test]
fn snapgene_gives_one_sequence_named_after_the_file() {
    for (kind, letters) in [(0, "aagaattcaa"), (21, "MLEVELK"), (32, "GAAUUC")] {
        let file = snapgene(kind, 2, letters);
        for content in compressions(&file).into_iter().chain([file]) {
            let (index, warnings) =
                read_with(BuildOptions::new(), "maps/pUC.dna", content).unwrap();
            assert_eq!(
                (records(&index), warnings.as_str()),
                (format!(">pUC\n{}\n", letters.to_uppercase()), "")
            );
        }
    }
    let file = snapgene(0, 0, "GAATTC");
    for length in [15, 21, 38, 41, file.len() - 1] {
        refused(&file[..length], &["truncated"]);
    }
    refused(&file[..32], &["no plain sequence"]);
    refused(snapgene(0, 0, "GA\0TC"), &["corrupt"]);
}

#[test]
fn a_file_that_calls_its_sequences_circles_gets_one_warning() {
    let genbank = |name: &str| format!("LOCUS       {name} 2 bp DNA circular\nORIGIN\n 1 at\n//\n");
    for content in [
        snapgene(0, 3, "GAATTC"),
        (genbank("a") + &genbank("b")).into(),
        "ID   a; SV 1; circular; DNA; 2 BP.\nSQ\n at\n//\n".into(),
        ">DC;a\nA plasmid\nGAATTC*\n".into(),
        format!("a\t.\tregion\t1\t20\t.\t+\t.\tIs_circular=true\n{CLEAN}").into(),
    ] {
        let (_, warnings) = read(content);
        assert!(warnings.lines().count() == 1 && warnings.contains("`circular"), "{warnings}");
    }
    assert_eq!(read("LOCUS       circular 2 bp DNA linear\nORIGIN\n 1 at\n//\n").1, "");
}

#[test]
fn a_length_that_runs_into_a_locus_name_is_taken_off() {
    let record = |first: &str| {
        format!("LOCUS       {first} bp   DNA linear\nORIGIN\n 1 {}\n//\n", "acgt".repeat(5))
    };
    for (first, name) in [
        ("NODE_1_length_20_cov_13.663120", "NODE_1_length_20_cov_13.6631"),
        ("contig2020", "contig20"),
        ("contig20 20", "contig20"),
        ("1220", "12"),
    ] {
        let (index, warnings) = read(record(first));
        assert_eq!((index.sequence(name).unwrap().len(), warnings.as_str()), (20, ""));
    }
    refused(record("a20") + &record("a 20"), &["already used"]);
}

#[test]
fn a_file_that_calls_a_sequence_protein_is_believed() {
    let genbank = "LOCUS       p     8 aa   linear\nORIGIN\n 1 gattacak\n//\n";
    for content in [
        genbank.into(),
        "ID   P_HUMAN  Reviewed;  8 AA.\nSQ   SEQUENCE\n GATTACAK\n//\n".into(),
        ">P1;p\nA peptide\nGATTACAK*\n".into(),
        snapgene(21, 0, "GATTACAK"),
    ] {
        assert_eq!(read(&content).0.alphabet(), Alphabet::Protein);
        let as_dna = read_with(BuildOptions::new().alphabet(Alphabet::Dna), "input", content);
        assert_eq!(as_dna.unwrap().0.alphabet(), Alphabet::Dna);
    }
    refused(
        format!("LOCUS       d 4 bp DNA\nORIGIN\n 1 acgt\n//\n{genbank}"),
        &["line 5", "is protein"],
    );
}

#[test]
fn what_a_format_allows_is_read() {
    for (content, expected) in [
        ("S\t1\tGAATTC\nS\t2\t\tLN:i:0\nS\t3\t*\tdp:f:1\tLN:i:0\n", ">1\nGAATTC\n>2\n\n>3\n\n"),
        ("S\t2\t\tLN:i:0\nS\t1\tGAATTC\n", ">2\n\n>1\nGAATTC\n"),
        ("S\t1\tGAA==TTC\n", ">1\nGAA??TTC\n"),
        ("H\tVN:Z:2.0\nmy own line\nS\t1\t6\tGAATTC\nXY\tz\nS\t2\t0\t*\n", ">1\nGAATTC\n>2\n\n"),
        (">P1;a\nTwo chains\nMLEV/ELK*\n", ">a\nMLEV?ELK\n"),
    ] {
        let (index, warnings) = read(content);
        assert_eq!((records(&index).as_str(), warnings.as_str()), (expected, ""));
    }
    refused("S\t1\tGAATTC\nS\t2\t\tLN:i:40\n", &["line 2", "no sequence"]);
    refused("H\tVN:Z:2.0\nS\t1\t9\tGAATTC\nACG\tRC:i:4\n", &["line 3", "type and a tab"]);

    let (first, second) = CLEAN.split_at(24);
    let proteins = ">p\nMLEVELKQPF\nFFF*\n>q\nMEEP\n";
    let warnings = same_as_clean(format!("{FEATURE}##FASTA\n{first}{proteins}{second}{proteins}"));
    assert!(
        warnings.lines().count() == 1 && warnings.contains("line 5: passing over the proteins")
    );
}
