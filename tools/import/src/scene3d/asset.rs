//! The files of a 3D asset, gathered in memory.

use std::collections::BTreeMap;

use macf_afx::{Asset3d, Kind, MAX_BYTES};
use macf_format::Limit;
use macf_picture::resolve_link;
use serde_json::{Value, json};

use crate::draft::Draft;
use crate::{Error, Options};

/// The files of a 3D asset.
pub(super) struct Asset {
    pub kind: Kind,
    /// The path of the main file.
    pub main: String,
    pub files: BTreeMap<String, Vec<u8>>,
    bytes: usize,
}

impl Asset {
    pub fn new(kind: Kind, main: &str) -> Self {
        Self { kind, main: main.to_owned(), files: BTreeMap::new(), bytes: 0 }
    }

    pub fn add(&mut self, path: &str, bytes: Vec<u8>) -> Result<(), Error> {
        self.bytes += bytes.len();
        if self.bytes > MAX_BYTES {
            return Err(Error::new(format!(
                "its files are over the limit of {} MiB for one 3D asset",
                MAX_BYTES >> 20
            )));
        }
        self.files.insert(path.to_owned(), bytes);
        Ok(())
    }

    /// Opens it as a player would, and stores it. Packing then reports its warnings. Returns it, and an
    /// object that fills a stage of that size with it.
    pub fn store(self, size: [u32; 2], draft: &mut Draft, options: &Options) -> Result<(Asset3d, Value), Error> {
        let linked = |url: &str| resolve_link(&self.main, url)?.iter().find_map(|path| self.files.get(path)).cloned();
        let opened =
            Asset3d::open(self.kind, &self.files[&self.main], &linked, options.limits.get(Limit::PicturePixels));
        let opened = opened.map_err(Error::new)?;
        for (path, bytes) in &self.files {
            draft.add_linked_file(path, bytes)?;
        }
        let kind = if self.kind == Kind::Model { "model" } else { "scene" };
        let (id, [width, height]) = (draft.id(kind), size);
        draft.assets.push(json!({"id": id, "type": kind, "fileId": self.main, "width": width, "height": height}));
        Ok((opened, json!({"assetId": id, "x": f64::from(width) / 2.0, "y": f64::from(height) / 2.0})))
    }
}

pub(super) fn png(image: image::DynamicImage) -> Result<Vec<u8>, Error> {
    let mut file = std::io::Cursor::new(Vec::new());
    image.write_to(&mut file, image::ImageFormat::Png).map_err(Error::new)?;
    Ok(file.into_inner())
}
