//! From a comic to a project folder.

use std::path::Path;

use macf_format::{Archive, Problem, write_draft};

use crate::output::NewFolder;
use crate::paths::{Namer, STORED_AS};
use crate::{DOCUMENT, Error, Progress};

/// Makes a project folder, whole or not at all, and returns the problems that were met in reading.
///
/// The folder must be new or empty. A resource that fails its hash stops it, since packing the
/// folder again would give the damage a true hash; with `keep_damaged` it is written all the same.
pub fn unpack(
    archive: &Archive,
    folder: &Path,
    keep_damaged: bool,
    progress: Progress<'_>,
) -> Result<Vec<Problem>, Error> {
    let parsed = archive.read_all()?;
    let (mut document, mut problems) = (parsed.document, parsed.problems);

    let draft = NewFolder::begin(folder).map_err(Error::at(folder))?;
    let save = |name: &str, bytes: &[u8]| draft.save(name, bytes).map_err(Error::at(&folder.join(name)));

    let (mut namer, count) = (Namer::new(), document.files.len());
    for (index, file) in document.files.iter_mut().enumerate() {
        let payload = archive.payload(index)?;
        match payload.verify() {
            Err(damage) if keep_damaged => {
                problems.push(Problem::warning(format!("$.files[{index}].hash"), "4", damage, "replace the file"));
            }
            verified => verified?,
        }
        let name = namer.name(if file.path.is_empty() { &file.id } else { &file.path });
        save(&name, &payload.bytes)?;
        if name != file.path || file.extra.iter().any(|(key, _)| key == STORED_AS) {
            file.extra.insert(0, (STORED_AS.to_owned(), serde_json::Value::from(name).to_string()));
        }
        progress(index + 1, count);
    }
    save(DOCUMENT, write_draft(&document).as_bytes())?;
    draft.finish().map_err(Error::at(folder))?;
    Ok(problems)
}
