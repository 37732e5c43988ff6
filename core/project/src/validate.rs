use std::sync::mpsc::sync_channel;

use macf_format::Error::{Damaged, Invalid, Limit};
use macf_format::{Archive, Limits, Payload, Problem, Stall, check};

use crate::content::Contents;
use crate::dead_ends::dead_ends;
use crate::{Error, Progress};

/// Decoding and hashing are most of the work. Each thread holds a whole resource, so there are few.
const THREADS: usize = 2;

/// Every problem of a comic that has all its bytes, errors first. It fails only if the JSON can't be read.
pub fn validate(archive: &Archive, limits: &Limits, progress: Progress<'_>) -> Result<Vec<Problem>, Error> {
    let reading = archive.read_all()?;
    let (document, mut problems) = (reading.document, reading.problems);
    problems.extend(check::document(&document, limits));

    let (mut contents, count) = (Contents::new(&document.assets, limits), document.files.len());
    std::thread::scope(|scope| {
        // The threads take the resources in turn, so asking them in turn keeps the order of the file.
        let results: [_; THREADS] = std::array::from_fn(|first| {
            let (sender, receiver) = sync_channel(0);
            scope.spawn(move || (first..count).step_by(THREADS).all(|index| sender.send(load(archive, index)).is_ok()));
            receiver
        });
        for (index, loaded) in results.iter().cycle().take(count).map_while(|thread| thread.recv().ok()).enumerate() {
            match loaded? {
                Loaded::Intact(payload) => contents.look_at(&document.files[index].id, &payload.bytes),
                Loaded::Faulty(problem) => problems.extend(problem),
            }
            progress(index + 1, count);
        }
        Ok::<(), Error>(())
    })?;
    problems.extend(contents.problems(&document.assets));
    problems.extend(dead_ends(&document, limits));
    problems.sort_by_key(|problem| !problem.is_error());
    Ok(problems)
}

enum Loaded {
    Intact(Payload),
    /// With its problem, unless that was reported when the item was read.
    Faulty(Option<Problem>),
}

fn load(archive: &Archive, index: usize) -> Result<Loaded, macf_format::Error> {
    let faulty = |key: &str, cause: macf_format::Error, mend: &str| {
        Loaded::Faulty(Some(Problem::error(format!("$.files[{index}].{key}"), "4", cause, mend)))
    };
    Ok(match archive.payload(index).map_err(Stall::into_error) {
        Ok(payload) => match payload.verify() {
            Ok(()) => Loaded::Intact(payload),
            Err(cause) => faulty("hash", cause, "get the file again, or pack it again if the data is meant"),
        },
        Err(cause @ Damaged(_)) => faulty("data", cause, "encode the file again"),
        Err(cause @ Limit(_)) => faulty("data", cause, "use a smaller file"),
        Err(Invalid(_)) => Loaded::Faulty(None),
        Err(other) => return Err(other),
    })
}
