//! The comic that has every table, and a folder to run the command in.

use std::path::{Path, PathBuf};
use std::process::Command;

use macf_format::{Document, Limits, Problem};
use macf_tests::archive;
use serde_json::Value;
use tempfile::TempDir;

/// A comic in the standard layout that was written without our writer. Python made its hashes and addresses.
pub const EVERY_TABLE: &str = include_str!("../../fuzz/cases/every-table.macf");

pub fn every_table() -> Value {
    serde_json::from_str(EVERY_TABLE).unwrap()
}

/// The document and the data of its resources.
pub fn contents(bytes: impl Into<Vec<u8>>) -> (Document, Vec<Vec<u8>>) {
    let comic = archive(bytes);
    let document = comic.read_all().unwrap().document;
    let data = document.files.iter().map(|file| comic.resource(&file.id).unwrap().bytes).collect();
    (document, data)
}

pub fn problems(bytes: impl Into<Vec<u8>>) -> Vec<Problem> {
    macf_project::validate(&archive(bytes), &Limits::default(), &mut |_, _| {}).unwrap()
}

/// The problems other than stale addresses, which every edit causes.
pub fn problems_except_stale(bytes: impl Into<Vec<u8>>) -> Vec<Problem> {
    problems(bytes).into_iter().filter(|problem| !problem.message.contains("stale")).collect()
}

/// A temporary folder to run the command in.
pub struct TempProject(TempDir);

/// How a run of the command ended.
#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl TempProject {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, bytes: impl AsRef<[u8]>) -> Self {
        let project = Self::new();
        std::fs::write(project.path(name), bytes).unwrap();
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// Every file under it, hidden ones too.
    pub fn files(&self) -> Vec<String> {
        fn walk(folder: &Path) -> Vec<PathBuf> {
            let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
            entries.flat_map(|path| if path.is_dir() { walk(&path) } else { vec![path] }).collect()
        }
        let relative = |path: PathBuf| path.strip_prefix(self.0.path()).unwrap().display().to_string();
        let mut files: Vec<String> = walk(self.0.path()).into_iter().map(relative).collect();
        files.sort();
        files
    }

    pub fn macf(&self, args: &str) -> Outcome {
        self.run(Command::new(env!("CARGO_BIN_EXE_macf-under-test")).args(args.split_whitespace()))
    }

    /// Runs it with at most 1 GiB of data and 20 s of processor time. Exceeding either kills it.
    pub fn capped_macf(&self, args: &str) -> Outcome {
        let script = format!("ulimit -d 1048576 && ulimit -t 20 && exec \"$0\" {args}");
        self.run(
            Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_macf-under-test")]).env("LP_NUM_THREADS", "2"),
        )
    }

    fn run(&self, command: &mut Command) -> Outcome {
        let output = command.current_dir(self.0.path()).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!stderr.contains("panicked"), "{stderr}");
        Outcome { code: output.status.code(), stdout, stderr }
    }
}

impl Outcome {
    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert_eq!(self.code, Some(0), "{self:?}");
        self
    }

    #[track_caller]
    pub fn fails(&self, code: i32, words: &str) {
        assert!(
            self.code == Some(code) && (self.stderr.contains(words) || self.stdout.contains(words)),
            "{words:?}: {self:?}"
        );
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
