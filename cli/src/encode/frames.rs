use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use macf::Image;
use tempfile::TempDir;

/// A folder of `frame-00000.png` and so on. They appear together at the end, in place of any earlier frames.
pub struct FrameFolder {
    folder: PathBuf,
    draft: TempDir,
    count: u64,
}

fn name(index: u64) -> String {
    format!("frame-{index:05}.png")
}

impl FrameFolder {
    pub fn new(folder: &Path) -> Result<Self> {
        anyhow::ensure!(folder.is_dir() || !folder.exists(), "this is a file, not a folder");
        let nearest = folder.ancestors().find(|ancestor| ancestor.is_dir()).unwrap_or(Path::new("."));
        let draft = tempfile::Builder::new().prefix(".macf-").tempdir_in(nearest)?;
        Ok(Self { folder: folder.to_owned(), draft, count: 0 })
    }

    pub fn add(&mut self, image: Image) -> Result<()> {
        fs::write(self.draft.path().join(name(self.count)), super::png(image)?)?;
        self.count += 1;
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        fs::create_dir_all(&self.folder)?;
        for name in (0..self.count).map(name) {
            fs::rename(self.draft.path().join(&name), self.folder.join(name))?;
        }
        // The tail of a longer, earlier video would pass for a part of this one.
        let stale = (self.count..).map(|index| self.folder.join(name(index))).take_while(|path| path.exists());
        for path in stale {
            fs::remove_file(path)?;
        }
        Ok(())
    }
}
