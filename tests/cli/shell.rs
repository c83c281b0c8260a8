//! A folder of one's own, and a way to run palidx in it.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Output, Stdio};

use tempfile::TempDir;

pub const SITES: &str = ">a\nTTGAATTCGG\n>b\nAAAAAA\n>c\nGACTGCAAAAAGCAGTC\n";

pub struct Shell(TempDir);

pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            code: output.status.code(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    /// The output of a run that must have succeeded, with tabs as spaces.
    #[track_caller]
    pub fn rows(&self) -> String {
        assert_eq!(self.code, Some(0), "{}", self.err);
        self.out.replace('\t', " ")
    }

    #[track_caller]
    pub fn fails(&self, code: i32, said: &str) {
        assert!(
            self.code == Some(code) && self.err.contains(said),
            "exit {:?}: {}",
            self.code,
            self.err
        );
    }
}

impl Shell {
    /// A folder that holds `sites.fa`.
    pub fn new() -> Self {
        let shell = Self(tempfile::tempdir().unwrap());
        shell.write("sites.fa", SITES);
        shell
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = fs::read_dir(self.0.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_palidx"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.pipe("", arguments)
    }

    pub fn pipe(&self, input: impl AsRef<[u8]>, arguments: &str) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        // A command that fails early need not read its input.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        child.wait_with_output().unwrap().into()
    }

    /// Runs a line of `sh`, in which `$PALIDX` is the command.
    #[cfg(unix)]
    pub fn script(&self, line: &str) -> Run {
        self.spawn(line).wait_with_output().unwrap().into()
    }

    /// Starts such a line, with pipes to and from it.
    #[cfg(unix)]
    pub fn spawn(&self, line: &str) -> Child {
        let mut shell = Command::new("sh");
        shell
            .args(["-c", line])
            .env("PALIDX", env!("CARGO_BIN_EXE_palidx"))
            .current_dir(self.0.path());
        shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }
}

pub fn random_fasta(name: &str, length: usize) -> String {
    let mut random = fastrand::Rng::with_seed(length as u64);
    format!(
        ">{name}\n{}\n",
        (0..length).map(|_| ['A', 'C', 'G', 'T'][random.usize(..4)]).collect::<String>()
    )
}
