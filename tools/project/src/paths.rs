//! The `path` of a resource is text from a comic. It must never lead outside the project folder.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use crate::DOCUMENT;

/// In `comic.json`: where a resource lies in the folder, if its `path` can't be used for that.
pub(crate) const STORED_AS: &str = "storedAs";

/// The file at `path` in `folder`, which must be canonical. A link that leads outside is refused too.
pub(crate) fn find_inside(folder: &Path, path: &str) -> Result<PathBuf, String> {
    let found = folder.join(path.replace('\\', "/")).canonicalize().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => format!("the project has no file {path:?}"),
        _ => format!("{path:?} can't be read: {error}"),
    })?;
    if !found.starts_with(folder) {
        return Err(format!("{path:?} leads outside the project folder"));
    }
    if !found.is_file() {
        return Err(format!("{path:?} is not a file"));
    }
    Ok(found)
}

/// Hands out names that are safe and distinct on every file system.
pub struct Namer {
    files: HashSet<String>,
    folders: HashSet<String>,
}

impl Namer {
    /// One that has handed out only the name of the document.
    #[expect(clippy::new_without_default, reason = "it doesn't start empty")]
    pub fn new() -> Self {
        Self { files: HashSet::from([DOCUMENT.to_owned()]), folders: HashSet::new() }
    }

    /// `path` itself if it can be used, and otherwise a name like it.
    pub fn name(&mut self, path: &str) -> String {
        const MAX_DEPTH: usize = 8;
        let parts = path.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | ".."));
        let mut parts: Vec<String> = parts.map(sanitise).collect();
        let file = parts.pop().unwrap_or_else(|| "resource".to_owned());
        parts.truncate(MAX_DEPTH);
        let folders: Vec<String> = (1..=parts.len()).map(|depth| parts[..depth].join("/").to_lowercase()).collect();
        let mut prefix = String::new();
        if !folders.iter().any(|folder| self.files.contains(folder)) {
            self.folders.extend(folders);
            prefix = parts.iter().flat_map(|part| [part, "/"]).collect();
        }
        let mut name = format!("{prefix}{file}");
        let mut number = self.files.len();
        while self.folders.contains(&name.to_lowercase()) || self.files.contains(&name.to_lowercase()) {
            name = format!("{prefix}{number}-{file}");
            number += 1;
        }
        self.files.insert(name.to_lowercase());
        name
    }
}

/// One part of a path that is not hidden, too long, or special to Windows.
fn sanitise(part: &str) -> String {
    const MAX_NAME_BYTES: usize = 200;
    let is_forbidden = |character: char| character.is_control() || "<>:\"|?*".contains(character);
    let tail = (part.len().saturating_sub(MAX_NAME_BYTES)..).find(|start| part.is_char_boundary(*start)).unwrap_or(0);
    let mut part = part[tail..].replace(is_forbidden, "_");
    let stem = part.split('.').next().unwrap_or_default().to_ascii_lowercase();
    let is_port = stem.len() == 4 && matches!(stem.trim_end_matches(|c: char| c.is_ascii_digit()), "com" | "lpt");
    if stem.is_empty() || is_port || matches!(stem.as_str(), "con" | "prn" | "aux" | "nul") {
        part.insert(0, '_');
    }
    if part.ends_with(['.', ' ']) {
        part.push('_');
    }
    part
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_inside_visible_and_distinct() {
        let mut namer = Namer::new();
        let cases = [
            ("art/猫.png", "art/猫.png"),
            ("../../etc/passwd", "etc/passwd"),
            ("C:\\x\\y.png", "C_/x/y.png"),
            (".git/config", "_.git/config"),
            ("ART/猫.PNG", "ART/5-猫.PNG"),
            ("Comic.json", "6-Comic.json"),
            ("art", "7-art"),
            ("comic.json/a", "a"),
            ("nul.png", "_nul.png"),
            ("", "resource"),
        ];
        for (path, name) in cases {
            assert_eq!(namer.name(path), name);
        }
    }
}
