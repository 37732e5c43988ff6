//! A release's folder is never edited. `NAME.md5` beside it lists each of its files, in the format of `md5sum`.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::{md5_hex, suite_folder};

const RELEASES: [&str; 1] = ["v1"];

/// Adds the checksum of each file in `root/folder`, by its path from `root`.
fn add_checksums(root: &Path, folder: &str, checksums: &mut BTreeMap<String, String>) {
    for entry in fs::read_dir(root.join(folder)).unwrap() {
        let path = format!("{folder}/{}", entry.unwrap().file_name().display());
        if root.join(&path).is_dir() {
            add_checksums(root, &path, checksums);
        } else {
            let checksum = md5_hex(&fs::read(root.join(&path)).unwrap());
            checksums.insert(path, checksum);
        }
    }
}

fn edits(root: &Path, release: &str) -> Vec<String> {
    let mut present = BTreeMap::new();
    add_checksums(root, release, &mut present);
    let mut edits = Vec::new();
    for line in fs::read_to_string(root.join(format!("{release}.md5"))).unwrap().lines() {
        let (listed, path) = line.split_once("  ").expect("a line has a checksum, two spaces and a path");
        match present.remove(path) {
            None => edits.push(format!("{path} was removed")),
            Some(checksum) if checksum != listed => edits.push(format!("{path} was changed")),
            Some(_) => {}
        }
    }
    edits.extend(present.keys().map(|path| format!("{path} was added")));
    edits
}

#[test]
fn no_release_has_been_edited() {
    for release in RELEASES {
        let edits = edits(&suite_folder(), release);
        assert!(edits.is_empty(), "tests/compat/{release} is frozen, so undo this:\n{}", edits.join("\n"));
    }
}

#[test]
fn a_changed_a_removed_and_an_added_file_are_each_found() {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir_all(root.path().join("v/deep")).unwrap();
    for (path, text) in [("v/same", "abc"), ("v/changed", "abd"), ("v/deep/added", "abc")] {
        fs::write(root.path().join(path), text).unwrap();
    }
    // The MD5 of "abc", from RFC 1321.
    let list = ["same", "changed", "removed"].map(|name| format!("900150983cd24fb0d6963f7d28e17f72  v/{name}\n"));
    fs::write(root.path().join("v.md5"), list.concat()).unwrap();
    assert_eq!(edits(root.path(), "v"), ["v/changed was changed", "v/removed was removed", "v/deep/added was added"]);
}
