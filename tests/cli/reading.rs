//! A sequence file in place of an index.

use crate::shell::Shell;

#[test]
fn an_option_that_a_message_advises_works_on_the_same_command() {
    let shell = Shell::new();
    for (input, advised) in [
        ("@r\nGAATTC\n+\nIIIIII\n@r\nGGATCC\n+\nIIIIII\n", "--rename-duplicates"),
        (">a\nAAGAA--TTCAA\n", "--drop-gaps"),
        (">d\nACGTACGT\n>p\nMLEVELKQPF\n", "--alphabet protein"),
        ("a\0b\0\0a", "--input-format bytes"),
        (">a\nabé\n", "--input-format text"),
    ] {
        for command in ["build - -o index", "query -", "find -", "plot - -o -"] {
            let said = shell.pipe(input, command).err;
            assert!(said.contains(advised), "{command}: {said}");
            let again = shell.pipe(input, &format!("{command} {advised}"));
            assert!(again.code == Some(0) && !again.err.contains(advised), "{}", again.err);
        }
    }
    shell.write("binary", "a\0b\0\0a");
    for (command, option) in
        [("info binary", "--input-format"), ("plot sites.fa z -o -", "--skip-missing")]
    {
        let run = shell.run(command);
        assert!(run.code == Some(1) && !run.err.contains(option), "{}", run.err);
    }
}

#[test]
fn reading_options_change_the_answer() {
    let shell = Shell::new();
    for (input, options, expected) in [
        ("GAATTC\n", "", "stdin 1 6 6 1 * GAATTC\n"),
        (">a\nAAGAA--TTCAA\n", "--drop-gaps", "a 3 8 6 1 * GAATTC\n"),
        (">a\nGATTAC\n", "--pairing mirror", "a 2 5 4 1 * ATTA\n"),
        (">a\ngAATTc\n", "--skip-lowercase", "a 2 5 4 1 * AATT\n"),
        ("Racecar\n", "--input-format text --ignore-case", "stdin 1 7 7 1 * racecar\n"),
    ] {
        assert_eq!(shell.pipe(input, &format!("query - --no-header {options}")).rows(), expected);
    }
}

#[test]
fn an_index_refuses_only_the_options_that_contradict_it() {
    let shell = Shell::new();
    shell.run("build sites.fa -o index").rows();
    for option in [
        "--pairing mirror",
        "--alphabet protein",
        "--input-format text",
        "--skip-lowercase",
        "--drop-gaps",
    ] {
        for command in ["query index", "find index", "plot index -o -"] {
            shell.run(&format!("{command} {option}")).fails(2, option.split(' ').next().unwrap());
        }
    }
    let agreeing =
        "--pairing revcomp --alphabet dna --input-format fasta --ignore-case --rename-duplicates";
    assert_eq!(
        shell.run(&format!("query index {agreeing}")).rows(),
        shell.run("query index").rows()
    );
}

#[test]
fn an_index_says_which_options_changed_it_and_only_then_grows() {
    let shell = Shell::new();
    for (option, changed, unchanged) in [
        ("--skip-lowercase", ">s\nGAatTC\n", ">s\nGAnnTC\n"),
        ("--skip-lowercase", ">s\nMEFLIQpEFLIQ\n", ">s\nMEFLIQxEFLIQ\n"),
        ("--drop-gaps", ">s\nGAATTC-\n", ">s\nGAATTC\n"),
        ("--ignore-case", "Never odd", "never odd"),
    ] {
        shell.pipe(changed, &format!("build -q - -o changed {option}")).rows();
        assert!(shell.run("info changed").out.contains(&format!("altered by      {option}\n")));
        assert!(shell.run("info changed --json").out.contains(&option[2..].replace('-', "_")));
        assert_eq!(
            shell.run(&format!("query changed {option}")).rows(),
            shell.run("query changed").rows()
        );
        assert_eq!(shell.run("verify changed").code, Some(0));

        shell.pipe(unchanged, &format!("build -q - -o same {option}")).rows();
        shell.pipe(unchanged, "build -q - -o plain").rows();
        assert!(
            shell.read("same") == shell.read("plain")
                && !shell.run("info same").out.contains("altered")
        );
    }
}

#[test]
fn what_is_not_one_sequence_file_gets_advice() {
    let shell = Shell::new();
    shell.write("empty.fa", "");
    shell.write("paths.txt", "sites.fa\r\nempty.fa\r\n");
    shell.write("four.fa", ">NC_1.1\nA\n>NC_2.1\nA\n>NC_3.1\nA\n>NC_4.1\nA\n");
    for (command, advice) in [
        ("find empty.fa", "empty.fa: the file is empty; check"),
        ("info empty.fa", "empty.fa: the file is empty; check"),
        ("build paths.txt", "a list of files"),
        ("find paths.txt", "a list of files"),
        ("find sites.fa four.fa", "that is a file"),
        ("find .", "not their folder"),
        ("build . -o index", "not their folder"),
        ("find https://example.org/a.fa", "fetch it"),
        ("info s3://bucket/a.palidx", "fetch it"),
        ("query four.fa chromosome", "like \"NC_1.1\""),
    ] {
        shell.run(command).fails(1, advice);
    }
    assert!(shell.run("build paths.txt --input-format text").err.contains(", text,"));
}
