//! Running the real command against a loopback server.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use macf_tests::host::DEADLINE;
use tempfile::TempDir;

/// A folder to work in, with a cache of its own.
pub struct User(TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Outcome {
    #[track_caller]
    pub fn success(self) -> Self {
        assert_eq!(self.code, Some(0), "{self:?}");
        self
    }

    #[track_caller]
    pub fn fails_with(&self, cause: &str) {
        assert!(self.code == Some(1) && self.err.contains(cause), "{cause:?} is expected: {self:?}");
    }
}

impl User {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn spawn(&self, command: &str, input: &str, more: &[&str]) -> Child {
        let mut child = Command::new(env!("CARGO_BIN_EXE_macf-under-test"));
        for proxy in ["ALL_PROXY", "HTTP_PROXY", "HTTPS_PROXY"] {
            child.env_remove(proxy).env_remove(proxy.to_lowercase());
        }
        child.current_dir(self.0.path()).args([command, input, "--cache", "cache"]).args(more);
        let [out, err] = ["out", "err"].map(|name| File::create(self.path(name)).unwrap());
        child.stdout(out).stderr(err).spawn().unwrap()
    }

    pub fn run(&self, command: &str, input: &str, more: &[&str]) -> Outcome {
        let (mut child, began) = (self.spawn(command, input, more), Instant::now());
        while child.try_wait().unwrap().is_none() && began.elapsed() < DEADLINE {
            std::thread::sleep(Duration::from_millis(2));
        }
        let _ = child.kill();
        let [out, err] = ["out", "err"].map(|name| fs::read_to_string(self.path(name)).unwrap());
        Outcome { code: child.wait().unwrap().code(), out, err }
    }

    /// Renders the start of a page, and returns the PNG with what was said.
    #[track_caller]
    pub fn render(&self, input: &str, page: usize) -> (Vec<u8>, String) {
        let stderr = self.run("render", input, &["-o", "page.png", "--movie", &format!("page-{page}")]).success().err;
        (fs::read(self.path("page.png")).unwrap(), stderr)
    }

    /// The same from a local file.
    pub fn render_local(&self, comic: &[u8], page: usize) -> Vec<u8> {
        fs::write(self.path("local.macf"), comic).unwrap();
        self.render("local.macf", page).0
    }

    /// The one file of the cache with that extension.
    pub fn cached(&self, extension: &str) -> Option<Vec<u8>> {
        let mut paths = fs::read_dir(self.path("cache")).ok()?.map(|entry| entry.unwrap().path());
        fs::read(paths.find(|path| path.extension().is_some_and(|found| found == extension))?).ok()
    }
}
