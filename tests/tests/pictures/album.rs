//! A comic with one page for each picture file of a folder.

use std::fs;
use std::path::{Path, PathBuf};

use macf_tests::pack;
use serde_json::{Value, json};

use crate::support::{document, picture};

/// The files with one of those endings, at any depth, sorted.
pub fn files_in(folder: &Path, endings: &[&str]) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(files_in(&path, endings));
        } else if endings.iter().any(|ending| path.to_string_lossy().ends_with(ending)) {
            found.push(path);
        }
    }
    found.sort();
    found
}

/// The path of a file within the folder, which is also the id of its movie.
pub fn name(folder: &Path, file: &Path) -> String {
    file.strip_prefix(folder).unwrap().to_string_lossy().into_owned()
}

/// A comic with a movie for each page, which is named after it and takes its size from it.
pub fn album(folder: &Path, pages: &[PathBuf], linked: &[PathBuf]) -> Vec<u8> {
    let names: Vec<String> = pages.iter().chain(linked).map(|file| name(folder, file)).collect();
    let files: Vec<(&str, Vec<u8>)> =
        names.iter().map(|name| (&**name, fs::read(folder.join(name)).unwrap())).collect();
    let page = |name: &String| json!({"id": name, "totaltime": 1, "movieClips": [{"id": "page", "objects": [{"assetId": name}]}]});
    let names = &names[..pages.len()];
    pack(
        &document(Value::from_iter(names.iter().map(|name| picture(name))), Value::from_iter(names.iter().map(page))),
        &files,
    )
}
