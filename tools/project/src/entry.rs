//! One resource of a project, and where its bytes are.

use std::io;
use std::path::PathBuf;

use macf_format::Resource;

use crate::assets_3d::Resources;

pub(crate) enum Data {
    File(PathBuf, u64),
    Generated(Vec<u8>),
}

/// A resource, and where `comic.json` names it.
pub(crate) struct Entry {
    pub resource: Resource,
    pub json_path: String,
    pub data: Option<Data>,
    /// The entries that an SVG or the main file of a 3D asset links to.
    pub links: Vec<usize>,
}

impl Data {
    pub fn size(&self) -> u64 {
        match self {
            Self::File(_, size) => *size,
            Self::Generated(bytes) => bytes.len() as u64,
        }
    }

    pub fn bytes(&self) -> io::Result<Vec<u8>> {
        match self {
            Self::File(path, _) => std::fs::read(path),
            Self::Generated(bytes) => Ok(bytes.clone()),
        }
    }
}

impl Resources for Vec<Entry> {
    fn by_id(&self, id: &str) -> Option<(String, Vec<u8>)> {
        let entry = self.iter().find(|entry| entry.resource.id == id)?;
        Some((entry.resource.path.clone(), entry.data.as_ref()?.bytes().ok()?))
    }

    fn by_path(&self, paths: &[String]) -> Option<Vec<u8>> {
        let entry = paths.iter().find_map(|path| self.iter().find(|entry| entry.resource.path == *path))?;
        entry.data.as_ref()?.bytes().ok()
    }
}
