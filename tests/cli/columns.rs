//! `--columns`: each is held to its definition, worked out from the letters alone.

use std::collections::HashMap;

use crate::shell::Shell;

const MORE: &str = "+sample,strand,length,left_arm,right_arm,mismatches,identity,sequence,left_start,left_end,\
                    right_start,right_end,matches,gaps,gap_symbols,first_letters,spacer_letters,last_letters,structure";

fn reverse_complement(letters: &str) -> String {
    letters
        .chars()
        .rev()
        .map(|base| char::from(b"TGCAYRN"["ACGTRYN".find(base).unwrap()]))
        .collect()
}

/// A circle of hairpins with mismatches, bulges and ambiguity codes, cut inside one of them.
fn circle(random: &mut fastrand::Rng) -> String {
    let mut letters = String::new();
    for _ in 0..8 {
        let mut noise = |most: usize| {
            String::from_iter(
                (0..random.usize(..most))
                    .map(|_| random.choice("ACGTACGTACGTR".chars().collect::<Vec<_>>()).unwrap()),
            )
        };
        let (outer, inner) = (noise(80), noise(30) + "GATCCGTAGC");
        letters += &[
            &outer,
            &noise(3),
            &inner,
            &noise(9),
            &reverse_complement(&inner),
            &noise(3),
            &reverse_complement(&outer),
        ]
        .map(String::as_str)
        .concat();
    }
    let cut = random.usize(1..60);
    format!("{}{}", &letters[cut..], &letters[..cut])
}

/// A letter for each column of the alignment, from the outermost pair in, along the strand.
fn steps(row: &HashMap<&str, &str>, letters: &[u8], pairs: impl Fn(u8, u8) -> bool) -> String {
    let Some(cigar) = row.get("cigar") else {
        let step =
            |at: usize| if pairs(letters[at], letters[letters.len() - 1 - at]) { '=' } else { 'X' };
        return (0..row["arm"].parse().unwrap()).map(step).collect();
    };
    let runs = cigar.split_inclusive(['=', 'X', 'I', 'D']).map(|run| run.split_at(run.len() - 1));
    let steps: String = runs.map(|(count, step)| step.repeat(count.parse().unwrap())).collect();
    if row["strand"] == "-" {
        steps.replace('I', "d").replace('D', "I").to_uppercase()
    } else {
        steps
    }
}

fn expected(row: &HashMap<&str, &str>, text: &str, options: &str) -> Vec<(&'static str, String)> {
    let [start, end] = ["start", "end"].map(|name| row[name].parse::<usize>().unwrap());
    let is_minus = row["strand"] == "-";
    let forward = text.repeat(2)[start - 1..end].to_owned();
    let letters = if is_minus { reverse_complement(&forward) } else { forward };
    let bases = |code: u8| match code {
        b'R' if options.contains("iupac") => "AG".to_owned(),
        b'Y' if options.contains("iupac") => "CT".to_owned(),
        base => char::from(base).to_string(),
    };
    let allowed = if options.contains("wobble") { "AT TA CG GC GT TG" } else { "AT TA CG GC" };
    let pairs = |one: u8, other: u8| {
        bases(one)
            .chars()
            .any(|one| bases(other).chars().any(|other| allowed.contains(&format!("{one}{other}"))))
    };
    let steps = steps(row, letters.as_bytes(), pairs);
    let side = |absent: char, bracket: char| {
        String::from_iter(
            steps
                .chars()
                .filter(|&step| step != absent)
                .map(|step| if step == '=' { bracket } else { '.' }),
        )
    };
    let (first, last) = (side('D', '('), String::from_iter(side('I', ')').chars().rev()));
    let spacer = &letters[first.len()..letters.len() - last.len()];
    let (left, right) =
        if is_minus { (last.len(), first.len()) } else { (first.len(), last.len()) };
    let right_start = (end - right) % text.len() + 1;
    let count = |wanted: &str| steps.chars().filter(|&step| wanted.contains(step)).count();
    let gaps = steps.as_bytes().chunk_by(u8::eq).filter(|run| b"ID".contains(&run[0])).count();
    let numbers = [
        ("length", letters.len()),
        ("left_arm", left),
        ("right_arm", right),
        ("left_start", start),
        ("left_end", start + left - 1),
        ("right_start", right_start),
        ("right_end", right_start + right - 1),
        ("matches", count("=")),
        ("mismatches", count("X")),
        ("gaps", gaps),
        ("gap_symbols", count("ID")),
    ];
    let texts = [
        ("sample", "A".to_owned()),
        ("identity", format!("{:.2}", 100.0 * count("=") as f64 / (count("=X") + gaps) as f64)),
        ("first_letters", letters[..first.len()].to_owned()),
        ("spacer_letters", if spacer.is_empty() { "." } else { spacer }.to_owned()),
        ("last_letters", letters[letters.len() - last.len()..].to_owned()),
        ("structure", format!("{first}{}{last}", ".".repeat(spacer.len()))),
        ("sequence", letters.clone()),
    ];
    numbers.map(|(name, number)| (name, number.to_string())).into_iter().chain(texts).collect()
}

#[test]
fn each_column_is_its_definition_on_both_strands_and_across_an_origin() {
    let (shell, mut random, mut seen) = (Shell::new(), fastrand::Rng::with_seed(21), [0; 3]);
    for _ in 0..8 {
        let text = circle(&mut random);
        shell.write("s.fa", format!(">A#p#1\n{text}\n"));
        shell.write(
            "r.bed",
            ["+", "-"].map(|strand| format!("A#p#1\t0\t{}\t.\t0\t{strand}\n", text.len())).concat(),
        );
        for options in [
            "find --max-spacer 12 --max-mismatches 3",
            "find --max-spacer 9 --max-mismatches 4 --wobble --iupac",
            "align --min-score 25",
            "align --min-score 25 --wobble",
        ] {
            let out = shell
                .run(&format!("{options} s.fa -R r.bed -s --circular --columns {MORE}"))
                .rows();
            let mut lines = out.trim_start_matches('#').lines();
            let header = Vec::from_iter(lines.next().unwrap().split(' '));
            for line in lines {
                let row: HashMap<&str, &str> =
                    header.iter().copied().zip(line.split(' ')).collect();
                for (name, value) in expected(&row, &text, options) {
                    assert_eq!(row[name], value, "{name} of {options}: {line}");
                }
                let crosses = row["end"].parse::<usize>().unwrap() > text.len();
                for (seen, is_so) in
                    seen.iter_mut().zip([crosses, row["gaps"] != "0", row["strand"] == "-"])
                {
                    *seen += usize::from(is_so);
                }
            }
        }
    }
    assert!(seen.iter().all(|&count| count >= 10), "{seen:?}");
}

#[test]
fn the_default_writer_agrees_with_the_table() {
    let shell = Shell::new();
    shell.write("=t.txt", "=\"a\tb\"=\"b\ta\"=");
    shell.write("r.bed", "a\t0\t10\t=x\t0\t-\nb\t0\t6\nc\t0\t17\t\\y\t0\t+\n");
    for input in [
        "sites.fa -R r.bed -s",
        "sites.fa --no-sequence",
        "=t.txt --input-format text",
        "=t.txt --input-format bytes",
    ] {
        for search in ["query -k 5", "find --min-arm 1 --max-spacer 5"] {
            let command = format!("{search} {input} --keep-empty");
            assert_eq!(
                shell.run(&command).rows(),
                shell.run(&format!("{command} --columns +seq")).rows()
            );
        }
    }
}

#[test]
fn columns_come_as_asked_in_tsv_and_json_lines() {
    let shell = Shell::new();
    let find = |more: &str| {
        shell.run(&format!("find sites.fa b c --min-arm 5 --max-spacer 5 --keep-empty {more}"))
    };
    assert_eq!(
        find("--columns structure,sample,seq").rows(),
        "#structure sample seq\n. . b\n((((((.....)))))) . c\n"
    );
    assert_eq!(
        find("--columns right_start,spacer_letters,identity,sample -f jsonl").rows(),
        "{\"right_start\":null,\"spacer_letters\":null,\"identity\":null,\"sample\":null}\n\
         {\"right_start\":12,\"spacer_letters\":\"AAAAA\",\"identity\":100.00,\"sample\":null}\n"
    );
    find("--columns seq,score").fails(2, "no \"score\" in this search; choose from seq, start,");
    find("--columns seq,seq").fails(2, "twice");
    find("--columns seq -f bed").fails(2, "-f tsv");

    let read_back = |columns: &str| {
        shell.pipe(
            shell.run(&format!("find sites.fa --min-arm 5 --max-spacer 5 --columns {columns}")).out,
            "fetch sites.fa -R -",
        )
    };
    assert!(read_back("seq,start,end,structure").rows().starts_with(">c:1-17\n"));
    assert!(read_back("seq,start,end").err.contains("--one-based"));
}
