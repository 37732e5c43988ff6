use macf_format::{Archive, Limits, Problem, Stall, check};

use crate::content::Contents;
use crate::dead_ends::dead_ends;
use crate::{Error, Progress};

/// Every problem of a comic that has all its bytes, errors first. It fails only if the JSON can't be read.
pub fn validate(archive: &Archive, limits: &Limits, progress: Progress<'_>) -> Result<Vec<Problem>, Error> {
    let reading = archive.read_all()?;
    let (document, mut problems) = (reading.document, reading.problems);
    problems.extend(check::document(&document, limits));

    let mut contents = Contents::new(&document.assets, limits);
    for (index, file) in document.files.iter().enumerate() {
        let error = |key: &str, cause: macf_format::Error, mend: &str| {
            Problem::error(format!("$.files[{index}].{key}"), "4", cause, mend)
        };
        match archive.payload(index).map_err(Stall::into_error) {
            Ok(payload) => match payload.verify() {
                Ok(()) => contents.look_at(&file.id, &payload.bytes),
                Err(cause) => {
                    problems.push(error("hash", cause, "get the file again, or pack it again if the data is meant"))
                }
            },
            Err(cause @ macf_format::Error::Damaged(_)) => problems.push(error("data", cause, "encode the file again")),
            Err(cause @ macf_format::Error::Limit(_)) => problems.push(error("data", cause, "use a smaller file")),
            // Missing data was reported when the item was read.
            Err(macf_format::Error::Invalid(_)) => {}
            Err(other) => return Err(other.into()),
        }
        progress(index + 1, document.files.len());
    }
    problems.extend(contents.problems(&document.assets));
    problems.extend(dead_ends(&document, limits));
    problems.sort_by_key(|problem| !problem.is_error());
    Ok(problems)
}
