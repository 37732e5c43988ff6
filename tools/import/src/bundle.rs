//! The files of a source: a folder or a ZIP archive. Nothing outside it is read.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use macf_format::{Limit, Limits};
use macf_picture::resolve_path;
use zip::ZipArchive;

use crate::charset::decode_names;
use crate::{Error, names, text};

const MAX_FILES: usize = 100_000;
/// Pictures hardly compress. Blank layers do, so a small archive gets room whatever its ratio.
const MAX_RATIO: u64 = 100;
const ALWAYS_ALLOWED_BYTES: u64 = 256 << 20;

pub(crate) struct Bundle {
    container: Container,
    limits: Limits,
}

enum Container {
    /// With the real paths of the files that have been listed, whose names may be in any encoding.
    Folder(PathBuf, HashMap<String, PathBuf>),
    Zip(ZipArchive<BufReader<File>>, HashMap<String, usize>),
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the archive is damaged or cut short: {cause}"))
}

impl Bundle {
    pub fn folder(path: &Path, limits: &Limits) -> Result<Self, Error> {
        Ok(Self {
            container: Container::Folder(path.canonicalize().map_err(Error::new)?, HashMap::new()),
            limits: *limits,
        })
    }

    pub fn zip(path: &Path, limits: &Limits) -> Result<Self, Error> {
        let file = File::open(path).map_err(Error::new)?;
        let packed = file.metadata().map_err(Error::new)?.len();
        let mut archive = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
        if archive.len() > MAX_FILES {
            return Err(Error::new(format!("it has more than the limit of {MAX_FILES} files")));
        }
        let (mut raw_names, mut unpacked) = (Vec::new(), 0u64);
        for index in 0..archive.len() {
            let entry = archive.by_index_raw(index).map_err(damaged)?;
            unpacked = unpacked.saturating_add(entry.size());
            raw_names.push((entry.name_raw().to_vec(), entry.is_symlink()));
        }
        if unpacked > packed.saturating_mul(MAX_RATIO).max(ALWAYS_ALLOWED_BYTES) {
            let sizes = format!("its {packed} bytes would unpack to {unpacked}");
            return Err(Error::new(format!("it looks like an archive bomb: {sizes}, over {MAX_RATIO} times as many")));
        }
        let decoded = decode_names(&raw_names.iter().map(|(name, _)| name.as_slice()).collect::<Vec<_>>());
        let mut entries = HashMap::new();
        for (index, (name, (_, is_link))) in decoded.iter().zip(&raw_names).enumerate() {
            let outside = || Error::new(format!("the entry {name:?} points outside the archive"));
            let path = resolve_path("", name).filter(|_| !is_link).ok_or_else(outside)?;
            if name.ends_with(['/', '\\']) {
                continue;
            }
            let earlier = entries.insert(path, index);
            if earlier.is_some() {
                return Err(damaged(format!("it has {name:?} twice")));
            }
        }
        Ok(Self { container: Container::Zip(archive, entries), limits: *limits })
    }

    /// Every file but junk, in natural order.
    pub fn list(&mut self) -> Result<Vec<String>, Error> {
        let mut names: Vec<String> = match &mut self.container {
            Container::Zip(_, entries) => entries.keys().cloned().collect(),
            Container::Folder(root, listed) => {
                let paths = walk(root)?;
                let raw: Vec<&[u8]> = paths.iter().map(|path| path.as_os_str().as_encoded_bytes()).collect();
                let names = decode_names(&raw).into_iter().map(|name| name.replace(std::path::MAIN_SEPARATOR, "/"));
                *listed = names.zip(paths.iter().cloned()).collect();
                listed.keys().cloned().collect()
            }
        };
        names.retain(|name| !names::is_junk_file(name));
        names.sort_by_cached_key(|name| names::natural_order(name));
        Ok(names)
    }

    pub fn has(&self, name: &str) -> bool {
        match &self.container {
            Container::Zip(_, entries) => entries.contains_key(name),
            Container::Folder(root, listed) => listed.contains_key(name) || root.join(name).is_file(),
        }
    }

    pub fn read(&mut self, name: &str) -> Result<Vec<u8>, Error> {
        let limits = self.limits;
        let (size, content) = self.open(name)?;
        limits.check(Limit::ResourceBytes, size, || format!("{name:?}")).map_err(Error::new)?;
        // One byte more reaches the end, where an archive checks its sum.
        let bytes = read_up_to(content, size + 1, name)?;
        if bytes.len() as u64 != size {
            return Err(Error::at(name)(format!("it is damaged: it doesn't have the {size} bytes that it claims")));
        }
        Ok(bytes)
    }

    pub fn read_text(&mut self, name: &str) -> Result<String, Error> {
        text::decode(&self.read(name)?).map_err(Error::at(name))
    }

    pub fn read_json<T: serde::de::DeserializeOwned>(&mut self, name: &str) -> Result<T, Error> {
        serde_json::from_str(&self.read_text(name)?).map_err(Error::at(name))
    }

    /// The first few kilobytes, which tell what a file is.
    pub fn read_start(&mut self, name: &str) -> Result<Vec<u8>, Error> {
        read_up_to(self.open(name)?.1, 4096, name)
    }

    /// The path and the bytes of the file that a link in the file `from` leads to.
    pub fn follow(&mut self, from: &str, link: &str) -> Result<(String, Vec<u8>), Error> {
        let path = linked_path(from, link)?;
        self.read(&path).map(|bytes| (path, bytes))
    }

    fn open(&mut self, name: &str) -> Result<(u64, Box<dyn Read + '_>), Error> {
        let absent = || Error::new(format!("there is no file {name:?}"));
        match &mut self.container {
            Container::Zip(archive, entries) => {
                let index = *entries.get(name).ok_or_else(absent)?;
                let entry = archive.by_index(index).map_err(|error| match error {
                    zip::result::ZipError::InvalidArchive(_) | zip::result::ZipError::Io(_) => damaged(error),
                    _ => Error::at(name)(format!("{error}; unpack the archive, and import its folder")),
                })?;
                Ok((entry.size(), Box::new(entry)))
            }
            Container::Folder(root, listed) => {
                let path = root.join(listed.get(name).map_or(Path::new(name), PathBuf::as_path));
                let path = path.canonicalize().ok().filter(|path| path.is_file()).ok_or_else(absent)?;
                if !path.starts_with(root) {
                    return Err(Error::new(format!("{name:?} is a link that points outside the folder")));
                }
                let file = File::open(path).map_err(Error::at(name))?;
                Ok((file.metadata().map_err(Error::at(name))?.len(), Box::new(file)))
            }
        }
    }
}

/// Where a relative path in the file `from` leads. If that is outside the source, the error names both.
pub(crate) fn linked_path(from: &str, link: &str) -> Result<String, Error> {
    resolve_path(from, link)
        .ok_or_else(|| Error::at(from)(format!("it links to {link:?}, which is outside the source")))
}

fn read_up_to(content: impl Read, max_bytes: u64, name: &str) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let unreadable = |error: io::Error| Error::at(name)(format!("it is damaged or can't be read: {error}"));
    content.take(max_bytes).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

/// The paths of all that is no folder, from the root. A link to a folder is listed, not followed.
fn walk(root: &Path) -> Result<Vec<PathBuf>, Error> {
    let (mut files, mut folders) = (Vec::new(), vec![PathBuf::new()]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(root.join(&folder)).map_err(Error::at(&folder))? {
            let entry = entry.map_err(Error::at(&folder))?;
            let is_folder = entry.file_type().map_err(Error::at(&folder))?.is_dir();
            if names::is_junk_file(&entry.file_name().to_string_lossy()) {
                continue;
            }
            let path = folder.join(entry.file_name());
            if is_folder {
                folders.push(path);
            } else {
                files.push(path);
            }
        }
        if files.len() > MAX_FILES {
            return Err(Error::new(format!("it has more than the limit of {MAX_FILES} files")));
        }
    }
    Ok(files)
}
