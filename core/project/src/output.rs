use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// The folder that holds `path`, where a temporary file must lie to be renamed to it.
pub(crate) fn folder_of(path: &Path) -> &Path {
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
    std::fs::create_dir_all(folder)?;
    // The default of a temporary file is private, which an output shouldn't be.
    let temporary = tempfile::Builder::new().prefix(".macf-").make_in(folder, |path| File::create_new(path))?;
    let mut out = BufWriter::new(temporary.as_file());
    write(&mut out, temporary.path())?;
    out.flush()?;
    drop(out);
    temporary.persist(&path).map_err(|failure| failure.error)?;
    Ok(())
}
