//! Checks the bytes of each resource against the assets that use it.

use std::collections::{HashMap, HashSet};

use macf_audio::Sound;
use macf_format::{Asset, AssetKind, Limits, Problem, check};

/// What was learnt of the resources, by id.
pub(crate) struct Contents {
    picture_ids: HashSet<String>,
    sound_ids: HashSet<String>,
    pictures: HashMap<String, Result<[f64; 2], String>>,
    sounds: HashMap<String, Result<(), String>>,
    /// The SVGs with text that won't be drawn.
    with_flowed_text: HashSet<String>,
    max_pixels: u64,
}

impl Contents {
    pub fn new(assets: &[Asset], limits: &Limits) -> Self {
        let ids = |is_meant: fn(&AssetKind) -> bool| {
            assets.iter().filter(|asset| is_meant(&asset.kind)).flat_map(|asset| asset.file_ids.clone()).collect()
        };
        Self {
            picture_ids: ids(AssetKind::is_image),
            sound_ids: ids(|kind| *kind == AssetKind::Sound),
            pictures: HashMap::new(),
            sounds: HashMap::new(),
            with_flowed_text: HashSet::new(),
            max_pixels: limits.get(macf_format::Limit::PicturePixels),
        }
    }

    /// Of a picture only the header is read, which keeps a check about as fast as its hash.
    pub fn inspect(&mut self, id: &str, bytes: &[u8]) {
        let is_picture = self.picture_ids.remove(id);
        if is_picture {
            let size = macf_picture::probe(bytes, self.max_pixels).map(|size| size.as_dvec2().to_array());
            self.pictures.insert(id.to_owned(), size.map_err(|error| error.to_string()));
            if macf_picture::has_flowed_text(bytes) {
                self.with_flowed_text.insert(id.to_owned());
            }
        }
        let is_sound = self.sound_ids.remove(id);
        if is_sound {
            self.sounds.insert(id.to_owned(), Sound::open(bytes.to_vec()).map(drop).map_err(|e| e.to_string()));
        }
    }

    /// The size of the first of an asset's resources that is a picture.
    pub fn picture_size(&self, asset: &Asset) -> Option<[f64; 2]> {
        asset.file_ids.iter().find_map(|id| self.pictures.get(id)?.clone().ok())
    }

    /// Assets none of whose resources can be used, text that is lost, and subtextures outside their atlas.
    pub fn problems(&self, assets: &[Asset]) -> Vec<Problem> {
        let mut problems = Vec::new();
        for (index, asset) in assets.iter().enumerate() {
            let outcome = |id: &String| match &asset.kind {
                AssetKind::Sound => self.sounds.get(id).cloned(),
                kind => self.pictures.get(id).filter(|_| kind.is_image()).cloned().map(|size| size.map(drop)),
            };
            let outcomes: Vec<_> = asset.file_ids.iter().filter_map(|id| Some((id, outcome(id)?))).collect();
            if let Some((id, Err(cause))) =
                outcomes.first().filter(|_| outcomes.iter().all(|(_, found)| found.is_err()))
            {
                let message = format!("the resource {id:?} can't be used: {cause}");
                problems.push(Problem::error(format!("$.assets[{index}].fileId"), "6", message, "replace the file"));
            }
            if let Some(id) = asset.file_ids.iter().find(|id| self.with_flowed_text.contains(*id)) {
                let message =
                    format!("the resource {id:?} has Inkscape's flowed text, which isn't SVG and won't be drawn");
                let mend = "convert it to plain text or to paths";
                problems.push(Problem::warning(format!("$.assets[{index}].fileId"), "6", message, mend));
            }
            if let Some(size) = asset.attributes.size().or(self.picture_size(asset)) {
                problems.extend(check::atlas_bounds(asset, index, size));
            }
        }
        problems
    }
}
