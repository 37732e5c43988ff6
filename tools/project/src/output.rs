use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// The folder that holds `path`, where a temporary file must lie to be renamed to it.
fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Makes a file that appears whole or not at all. Whatever was at `path` stays if `write` fails.
/// `write` gets the file, and its temporary path for another program to write to.
pub fn write_whole<E: From<io::Error>>(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>, &Path) -> Result<(), E>,
) -> Result<(), E> {
    // A link is written through, and a device such as /dev/stdout must not be replaced by a file.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if path.metadata().is_ok_and(|existing| !existing.is_file()) {
        let cause = if path.is_dir() { "this is a folder" } else { "this is not a regular file" };
        return Err(io::Error::other(cause).into());
    }
    let folder = folder_of(&path);
    fs::create_dir_all(folder)?;
    // The default of a temporary file is private, which an output shouldn't be.
    let temporary = tempfile::Builder::new().prefix(".macf-").make_in(folder, |path| File::create_new(path))?;
    let mut out = BufWriter::new(temporary.as_file());
    write(&mut out, temporary.path())?;
    out.flush()?;
    drop(out);
    temporary.persist(&path).map_err(|failure| failure.error)?;
    Ok(())
}

/// A folder that appears whole or not at all.
pub struct NewFolder {
    path: PathBuf,
    exists: bool,
    temporary: tempfile::TempDir,
}

impl NewFolder {
    /// The folder must be new or empty.
    pub fn begin(path: &Path) -> io::Result<Self> {
        let exists = match fs::read_dir(path).map(|mut entries| entries.next().is_none()) {
            Ok(true) => true,
            Ok(false) => return Err(io::Error::other("the folder is not empty; choose a new one")),
            Err(error) if error.kind() == io::ErrorKind::NotFound => false,
            Err(error) => return Err(error),
        };
        let path = std::path::absolute(path)?;
        let parent = if exists { &path } else { folder_of(&path) };
        fs::create_dir_all(parent)?;
        let temporary = tempfile::Builder::new().prefix(".macf-").tempdir_in(parent)?;
        Ok(Self { path, exists, temporary })
    }

    /// The temporary folder itself is private, which the result shouldn't be.
    fn draft(&self) -> PathBuf {
        self.temporary.path().join("project")
    }

    /// Adds a file. `name` must be a safe path, such as a [`Namer`](crate::Namer) returns.
    pub fn save(&self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let path = self.draft().join(name);
        fs::create_dir_all(folder_of(&path))?;
        File::create_new(&path)?.write_all(bytes)
    }

    /// Puts the files in place.
    pub fn finish(self) -> io::Result<()> {
        // A folder that exists may be someone's working directory, so it is filled and not replaced.
        if self.exists { move_all(&self.draft(), &self.path) } else { fs::rename(self.draft(), &self.path) }
    }
}

/// Moves everything in one folder to another, or else takes back what it had moved.
fn move_all(from: &Path, to: &Path) -> io::Result<()> {
    let names = fs::read_dir(from)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()?;
    for (moved, name) in names.iter().enumerate() {
        if let Err(error) = fs::rename(from.join(name), to.join(name)) {
            for name in &names[..moved] {
                // The first error is the one to report.
                let _ = fs::rename(to.join(name), from.join(name));
            }
            return Err(error);
        }
    }
    Ok(())
}
