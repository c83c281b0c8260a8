//! Lists of samples, and searches in parts.

use std::io::{BufRead, BufReader, Write};

use fastrand::Rng;
use flate2::write::GzEncoder;

use crate::shell::{Run, Shell};

fn gzip(content: &str) -> Vec<u8> {
    let mut packed = GzEncoder::new(Vec::new(), Default::default());
    packed.write_all(content.as_bytes()).unwrap();
    packed.finish().unwrap()
}

/// Contigs with folds, tandem repeats and gaps. Some are empty.
fn assembly(random: &mut Rng) -> String {
    let mut contig = |number: usize| {
        let mut letters = String::new();
        for _ in 0..random.usize(..6) {
            let arm: Vec<usize> = (0..random.usize(3..160)).map(|_| random.usize(..4)).collect();
            letters.extend(arm.iter().map(|&base| ['A', 'C', 'G', 'T'][base]));
            letters += &["", "NNN", "CA", "AT"][random.usize(..4)].repeat(random.usize(..9));
            let kept = [0, 8, 8, 20, 160][random.usize(..5)];
            letters.extend(arm.iter().rev().take(kept).map(|&base| ['T', 'G', 'C', 'A'][base]));
        }
        format!(">contig_{number}\n{letters}\n")
    };
    (1..6).map(&mut contig).collect()
}

/// `list.txt` has eight samples in several forms, and `all.fa` the same sequences under their full names.
fn cohort() -> Shell {
    let (shell, mut random) = (Shell::new(), Rng::with_seed(22));
    let (mut list, mut all) = (String::new(), String::new());
    for number in 0..8 {
        let (fasta, mut name) = (assembly(&mut random), format!("s{number}"));
        let path = format!("{name}.{}", ["fa", "fna.gz", "fa.palidx", "fasta.gz"][number % 4]);
        let (front, back) = fasta.split_at(fasta.len() / 2);
        match number % 4 {
            0 => shell.write(&path, &fasta),
            1 => shell.write(&path, gzip(&fasta)),
            2 => drop(shell.pipe(&fasta, &format!("build - -o {path}")).rows()),
            _ => shell.write(&path, [gzip(front), gzip(back)].concat()),
        }
        if number % 3 == 0 {
            name = format!("named{number}");
            list += &format!("{name}\t");
        }
        list += &format!("{path}\n");
        all += &fasta.replace('>', &format!(">{name}#"));
    }
    shell.write("list.txt", list);
    shell.write("all.fa", all);
    shell
}

fn in_parts(shell: &Shell, size: u64, arguments: &str) -> Run {
    shell.command(arguments).env("PALIDX_PART", size.to_string()).output().unwrap().into()
}

#[test]
fn a_list_builds_the_index_of_its_sequences_under_their_samples() {
    let shell = cohort();
    shell.run("build all.fa -o all.palidx").rows();
    for threads in [1, 3] {
        shell.run(&format!("build --list list.txt -t {threads}")).rows();
        assert!(shell.read("list.txt.palidx") == shell.read("all.palidx"));
    }
    shell.run("verify all.palidx").rows();
}

#[test]
fn a_search_prints_the_same_wherever_its_parts_are_cut() {
    let shell = cohort();
    shell.run("build --list list.txt -o cohort.palidx").rows();
    for search in [
        "query",
        "query -k 40",
        "query -k 9 --disjoint --circular -f gff3",
        "query -k 25 --maximal --skip-simple -f pretty",
        "query -k all --min-length 16",
        "query -k 3 --prefix --keep-empty",
        "query -k 3 --suffix --keep-empty",
        "query --min-length 999 --keep-empty",
        "query --per-sequence --keep-empty -f gff3",
        "query --per-sample -k 3 --circular -f jsonl",
        "query --window 100 --step 50 -f bedgraph",
        "find --max-spacer 20 -f gff3",
        "find --max-spacer 20 --per-sample -f pretty",
        "find --max-spacer 9 --per-sample -k 2 --circular --columns +sample,structure",
        "align -f gff3",
        "align --long --min-arm 100 --per-sample",
        "find --min-arm 4 --count --window 90 --circular --shuffles 5",
        "align --count --per-sample --shuffles 5 -f pretty",
        "fetch",
        "find s1#contig_2 named3#contig_1:5-200 --min-arm 4",
    ] {
        let (command, options) = search.split_once(' ').unwrap_or((search, ""));
        let whole = shell.run(&format!("{command} cohort.palidx {options}"));
        assert!(whole.rows().lines().count() > 1, "{search}");
        for (size, threads) in [(1, 1), (700, 3), (4000, 2), (1 << 30, 2)] {
            for input in ["--list list.txt", "all.fa"] {
                let run =
                    in_parts(&shell, size, &format!("{command} {input} {options} -t {threads}"));
                assert_eq!((run.rows(), &run.err), (whole.rows(), &whole.err), "{search} {size}");
            }
        }
    }
}

#[test]
fn a_sample_gets_the_rows_of_its_own_file() {
    let shell = cohort();
    for search in
        ["query -k 7 --maximal", "query -k 4 --circular", "query --prefix", "query --suffix"]
    {
        let columns = "--no-header --columns seq,start,end,rank";
        let list = String::from_utf8(shell.read("list.txt")).unwrap();
        let alone = |line: &str| shell.pipe(line, &format!("{search} --list - {columns}")).rows();
        let together = shell.run(&format!("{search} all.fa --per-sample {columns}")).rows();
        assert_eq!(together, list.lines().map(alone).collect::<String>(), "{search}");
    }
    let runs = ">A#1\nGC\n>A#2#x\nGAATTC\n>B#1\nAAA\n>A#3\nAT\n>c\nCCGG\n";
    assert_eq!(
        shell.pipe(runs, "query - --per-sample --keep-empty --no-header --no-sequence").rows(),
        "A#2#x 1 6 6 1 A\n. . . 0 . B\nA#3 1 2 2 1 A\nc 1 4 4 1 c\n"
    );
    for rival in ["a", "-R sites.fa", "--window 5", "--per-sequence", "-f bedgraph"] {
        shell.run(&format!("query sites.fa --per-sample {rival}")).fails(2, "--per-sample");
    }
}

#[test]
fn lists_read_as_people_save_them() {
    let shell = Shell::new();
    for path in ["my genome.v1.FNA", "GCF_1.2"] {
        shell.write(path, ">c\nGAATTC\n");
    }
    let samples =
        |list: &[u8]| shell.pipe(list, "query --list - --per-sample --no-header --columns region");
    let utf16: Vec<u8> = "\u{feff}my genome.v1.FNA\r\nGCF_1.2\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for list in [
        &b"my genome.v1.FNA\nGCF_1.2"[..],
        b"\xef\xbb\xbfpath\r\n\r\n my genome.v1.FNA \r\n# the second\r\n\"GCF_1.2\"\t\r\n",
        &utf16,
        &gzip("my genome.v1.FNA\rGCF_1.2\r"),
    ] {
        assert_eq!(samples(list).rows(), "my genome.v1\nGCF_1.2\n");
    }
    for list in [
        "A\tmy genome.v1.FNA\nB b\tGCF_1.2\n",
        "sample_id\tfastq_1\nA\tmy genome.v1.FNA\nB b\tGCF_1.2\n",
        "#sample,fasta\nA,my genome.v1.FNA\n\"B b\", GCF_1.2\n,\n",
        "sep=,\nid,assembly,date\nA,my genome.v1.FNA,1/2/2026\nB b,GCF_1.2,\n",
        "\"File\";\"Strain\"\nmy genome.v1.FNA;A\nGCF_1.2;B b\n",
    ] {
        assert_eq!(samples(list.as_bytes()).rows(), "A\nB b\n", "{list}");
    }
    for (list, said) in [
        ("genome1\nGCF_1.2\n", "line 1: genome1: cannot open"),
        ("sample1\tgenome1\n", "line 1: genome1: cannot open"),
        ("GCF_1.2\n.\n", "line 2: .: cannot open"),
        ("A,GCF_1.2\n", "give it the header sample,path"),
        ("sample,fastq_1,fastq_2\nA,GCF_1.2,sites.fa\n", "line 2: this line has 3 columns"),
        ("sample,path\nA,\n", "line 2: \"A\" has no path"),
        ("A#1\tGCF_1.2\n", "has a #"),
        ("sites.fa\nsites\tGCF_1.2\n", "is that of sites.fa on line 1 too; give each its own"),
        ("path\n\n", "names no file"),
        (">c\nGAATTC\n", "drop --list"),
    ] {
        let run = samples(list.as_bytes());
        run.fails(1, said);
        assert_eq!(run.out, "");
    }
    samples(b"caf\xe9\tsites.fa").fails(1, "line 1: this name is not UTF-8");
    shell.write("list.txt", "sites.fa\n");
    std::fs::create_dir(shell.path("elsewhere")).unwrap();
    let moved =
        shell.command("find --list ../list.txt").current_dir(shell.path("elsewhere")).output();
    Run::from(moved.unwrap()).fails(1, "run it from the list's folder");
    shell.run("find --list list.txt -o sites.fa").fails(1, "-o would destroy it");
    for mistake in ["build list.txt", "find sites.fa list.txt", "find elsewhere"] {
        shell.run(mistake).fails(1, "--list");
    }
}

#[test]
fn a_bad_file_stops_the_run_after_the_rows_of_those_before_it() {
    let shell = cohort();
    let good = ">a\nGGGGGAATTCCCCC\n>b\nGGGGGAATTCCCCC\n".to_owned();
    let mut damaged = gzip(&good);
    *damaged.iter_mut().nth_back(5).unwrap() ^= 1;
    shell.write("good.txt", "s0.fa\ns1.fna.gz\n");
    shell.write("bad.txt", "s0.fa\ns1.fna.gz\nbad.fa\ns4.fa\n");
    let before = shell.run("find --list good.txt --min-arm 4").rows();
    for bad in [
        (good.clone() + ">c\nACGT\0").into_bytes(),
        (good.clone() + ">a\nACGT\n").into_bytes(),
        (good.clone() + ">p\nMEEPQSDPSLEPPLSQETFSELWKLLPEN\n").into_bytes(),
        gzip(&good)[..30].to_vec(),
        damaged,
        b"404: Not Found\n".to_vec(),
        Vec::new(),
    ] {
        shell.write("bad.fa", bad);
        for (size, threads) in [(900, 1), (1 << 30, 3)] {
            let run =
                in_parts(&shell, size, &format!("find --list bad.txt --min-arm 4 -t {threads}"));
            run.fails(1, "bad.txt, line 3: bad.fa");
            assert_eq!(run.out.replace('\t', " "), before);
        }
        shell.run("build --list bad.txt").fails(1, "bad.txt, line 3: bad.fa");
        assert!(!shell.names().iter().any(|name| name.contains("txt.")));
    }
    shell.write("twice.fa", good.clone() + &good);
    in_parts(&shell, 1, "find twice.fa").fails(1, "line 5: the name \"a\" is already used at");
    let renamed =
        in_parts(&shell, 1, "find twice.fa --min-arm 7 --rename-duplicates --columns seq");
    assert_eq!(renamed.rows(), "#seq\na\nb\na_2\nb_2\n");
}

#[test]
fn empty_files_are_passed_over_on_request_with_one_warning() {
    let shell = Shell::new();
    shell.write("none.fa", "");
    shell.write("blank.fa.gz", gzip("\n \n"));
    shell.write("list.txt", "none.fa\nsites.fa\nblank.fa.gz\n");
    shell.run("query --list list.txt").fails(1, "or pass --skip-empty");
    let run = shell.run("query --list list.txt --skip-empty --columns seq");
    assert_eq!(run.rows(), "#seq\nsites#a\n");
    assert_eq!(
        run.err,
        "warning: list.txt, line 1: none.fa: the file holds no sequence; listed files passed over: 2\n"
    );
    shell.pipe("none.fa", "query --list - --skip-empty").fails(1, "no sequence to index");
}

#[test]
fn a_list_of_circles_gets_one_warning() {
    let shell = Shell::new();
    for name in ["a.gb", "b.gb"] {
        shell.write(name, "LOCUS       p   6 bp    DNA     circular\nORIGIN\n 1 gaattc\n//\n");
    }
    let run = shell.pipe("a.gb\nb.gb", "query --list - --per-sample --no-header --columns seq");
    assert_eq!((run.rows().as_str(), run.err.matches("is a circle").count()), ("a#p\nb#p\n", 1));
}

#[test]
fn a_gzip_file_of_two_equal_members_is_read_whole() {
    let shell = Shell::new();
    shell.write("twice.fa.gz", gzip("GAATTC\n").repeat(2));
    let run = shell.pipe("twice.fa.gz\nsites.fa", "query --list - --columns length");
    assert_eq!(run.rows(), "#length\n12\n");
}

#[test]
fn rows_come_while_the_input_is_still_open() {
    let shell = Shell::new();
    let mut child = shell.command("find - --min-arm 7").env("PALIDX_PART", "9000").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    write!(input, ">first\nGGGGGAATTCCCCC\n").unwrap();
    (0..2000).for_each(|number| write!(input, ">{number}\n{}\n", "A".repeat(200)).unwrap());
    let row = BufReader::new(child.stdout.take().unwrap()).lines().nth(1).unwrap().unwrap();
    assert!(row.starts_with("first\t1\t14\t"), "{row}");
    drop(input);
    assert!(child.wait().unwrap().success());
}
