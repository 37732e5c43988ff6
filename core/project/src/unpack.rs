//! From a comic to a project folder.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use macf_format::{Archive, Problem, write_draft};

use crate::output::folder_of;
use crate::paths::{Namer, STORED_AS};
use crate::{DOCUMENT, Error, Progress};

/// Makes a project folder, whole or not at all, and gives the problems that were met in reading.
///
/// The folder must be new or empty. A resource that fails its hash stops it, since packing the
/// folder again would give the damage a true hash; with `keep_damaged` it is written all the same.
pub fn unpack(
    archive: &Archive,
    folder: &Path,
    keep_damaged: bool,
    progress: Progress<'_>,
) -> Result<Vec<Problem>, Error> {
    let is_there = match fs::read_dir(folder).map(|mut entries| entries.next().is_none()) {
        Ok(true) => true,
        Ok(false) => return Err(Error::at(folder)(io::Error::other("the folder is not empty; choose a new one"))),
        Err(error) if error.kind() == io::ErrorKind::NotFound => false,
        Err(error) => return Err(Error::at(folder)(error)),
    };
    let reading = archive.read_all()?;
    let (mut document, mut problems) = (reading.document, reading.problems);

    let parent = if is_there { folder } else { folder_of(folder) };
    fs::create_dir_all(parent).map_err(Error::at(parent))?;
    let temporary = tempfile::Builder::new().prefix(".macf-").tempdir_in(parent).map_err(Error::at(parent))?;
    // The temporary folder itself is private, which the result shouldn't be.
    let draft = temporary.path().join("project");
    let save = |name: &str, bytes: &[u8]| {
        let path = draft.join(name);
        let saved = fs::create_dir_all(folder_of(&path)).and_then(|()| fs::File::create_new(&path)?.write_all(bytes));
        saved.map_err(Error::at(&folder.join(name)))
    };

    let (mut namer, count) = (Namer::new(), document.files.len());
    for (index, file) in document.files.iter_mut().enumerate() {
        let payload = archive.payload(index)?;
        match payload.verify() {
            Err(damage) if keep_damaged => {
                problems.push(Problem::warning(format!("$.files[{index}].hash"), "4", damage, "replace the file"));
            }
            verdict => verdict?,
        }
        let name = namer.name(if file.path.is_empty() { &file.id } else { &file.path });
        save(&name, &payload.bytes)?;
        if name != file.path || file.extra.iter().any(|(key, _)| key == STORED_AS) {
            file.extra.insert(0, (STORED_AS.to_owned(), serde_json::Value::from(name).to_string()));
        }
        progress(index + 1, count);
    }
    save(DOCUMENT, write_draft(&document).as_bytes())?;

    // A folder that exists may be someone's working directory, so it is filled and not replaced.
    let fill =
        || fs::read_dir(&draft)?.try_for_each(|e| e.and_then(|e| fs::rename(e.path(), folder.join(e.file_name()))));
    if is_there { fill() } else { fs::rename(&draft, folder) }.map_err(Error::at(folder))?;
    Ok(problems)
}
