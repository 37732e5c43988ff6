//! The bytes of a download on disk: each at its own offset in one file, and a ledger beside it.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::lock;
use crate::ranges::Ranges;

/// How many new bytes a kill can cost.
const SAVE_EVERY: u64 = 256 << 10;

/// What the data file holds. It is written after the data, so it never claims too much.
#[derive(Serialize, Deserialize)]
struct Ledger {
    version: u32,
    size: Option<u64>,
    validator: Option<String>,
    ranges: Vec<[u64; 2]>,
}

pub(crate) struct Cache {
    file: File,
    ledger: Option<PathBuf>,
    unsaved: u64,
    pub held: Ranges,
    pub size: Option<u64>,
    /// What the server calls this version of the file.
    pub validator: Option<String>,
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Takes the lock unless another download has it. One that is just ending gets a moment to let go.
fn is_in_use(file: &File) -> bool {
    (0..5).all(|attempt| {
        std::thread::sleep(Duration::from_millis(5) * attempt);
        lock::is_refused(file)
    })
}

impl Cache {
    const VERSION: u32 = 1;

    /// One that is gone when it is closed.
    pub fn temporary(folder: &Path) -> io::Result<Self> {
        Ok(Self::empty(tempfile::tempfile_in(folder)?, None))
    }

    fn empty(file: File, ledger: Option<PathBuf>) -> Self {
        Self { file, ledger, unsaved: 0, held: Ranges::default(), size: None, validator: None }
    }

    /// Opens or makes the cache at `path`. If another download has it open, this one is temporary.
    pub fn open(path: &Path) -> io::Result<Self> {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        if is_in_use(&file) {
            return Self::temporary(folder);
        }
        let (length, ledger_path) = (file.metadata()?.len(), with_suffix(path, ".ledger"));
        let ledger = fs::read(&ledger_path).ok().and_then(|json| serde_json::from_slice::<Ledger>(&json).ok());
        let mut cache = Self::empty(file, Some(ledger_path));
        // A system that is short of space may delete either file alone.
        let is_sound =
            |ledger: &Ledger| ledger.version == Self::VERSION && ledger.ranges.iter().all(|[_, end]| *end <= length);
        match ledger.filter(is_sound) {
            Some(ledger) => {
                ledger.ranges.into_iter().for_each(|[start, end]| cache.held.insert(start..end));
                (cache.size, cache.validator) = (ledger.size, ledger.validator);
            }
            None => cache.save()?,
        }
        Ok(cache)
    }

    pub fn is_complete(&self) -> bool {
        self.size.is_some_and(|size| self.held.run_from(0) >= size)
    }

    pub fn read(&mut self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(offset))?;
        self.file.read_exact(buffer)
    }

    pub fn write(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(offset))?;
        self.file.write_all(bytes)?;
        self.held.insert(offset..offset + bytes.len() as u64);
        self.unsaved += bytes.len() as u64;
        if self.unsaved >= SAVE_EVERY || self.is_complete() { self.save() } else { Ok(()) }
    }

    /// Forgets everything. The ledger goes first, so that a kill can't leave old bytes under a new name.
    pub fn clear(&mut self) -> io::Result<()> {
        (self.held, self.size, self.validator) = Default::default();
        self.save()?;
        self.file.set_len(0)
    }

    /// Leaves the files to the next download. This one may still read.
    pub fn release(&mut self) {
        // A ledger that can't be saved only costs the next run some bytes.
        let _ = self.save();
        if self.ledger.take().is_some() {
            lock::release(&self.file);
        }
    }

    pub fn save(&mut self) -> io::Result<()> {
        self.unsaved = 0;
        let Some(path) = &self.ledger else { return Ok(()) };
        let ranges = self.held.iter().map(|range| [range.start, range.end]).collect();
        let ledger = Ledger { version: Self::VERSION, size: self.size, validator: self.validator.clone(), ranges };
        let draft = with_suffix(path, ".new");
        fs::write(&draft, serde_json::to_vec(&ledger)?)?;
        fs::rename(draft, path)
    }
}
