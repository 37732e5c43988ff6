//! Finds the files of a project: those that `comic.json` names, and those that they link to.

use std::collections::{HashMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};

use macf_afx::Kind;
use macf_format::{Document, Limit, Limits, Problem, Resource};
use macf_picture::{Picture, is_svg, linked_paths, resolve_link};

use crate::assets_3d::kind_of;
use crate::content::Contents;
use crate::entry::{Data, Entry};
use crate::paths::{STORED_AS, find_inside};
use crate::{PackOptions, Progress, atlas};

/// Every resource of a project, and what was learnt of them.
pub(crate) struct Gathered {
    pub entries: Vec<Entry>,
    pub contents: Contents,
    /// The ids of the SVGs that have become PNGs.
    pub rasterised: HashSet<String>,
    pub problems: Vec<Problem>,
}

/// Takes the `files` out of a document, and looks at each. `folder` must be canonical.
///
/// `problems` are those of reading it. An atlas may resolve some.
pub(crate) fn gather(
    document: &mut Document,
    folder: PathBuf,
    options: &PackOptions,
    mut problems: Vec<Problem>,
    progress: Progress<'_>,
) -> Gathered {
    let mut entries = entries(document);
    expand_atlases(document, &mut entries, &folder, &options.limits, &mut problems);
    let assets_3d = document.assets.iter().filter_map(|asset| Some((asset, kind_of(asset)?)));
    let main_files =
        assets_3d.flat_map(|(asset, kind)| asset.file_ids.iter().map(move |id| (id.clone(), kind))).collect();
    let contents = Contents::new(&document.assets, &options.limits);
    let mut gatherer =
        Gatherer { folder, options, main_files, entries, contents, rasterised: HashSet::new(), problems };
    gatherer.gather(progress);
    let Gatherer { entries, contents, rasterised, problems, .. } = gatherer;
    Gathered { entries, contents, rasterised, problems }
}

/// The items of `files`, and one more for each `fileId` that is no id, and so is a path.
fn entries(document: &mut Document) -> Vec<Entry> {
    let entry = |resource: Resource, json_path: String| Entry { resource, json_path, data: None, links: Vec::new() };
    let mut ids: HashSet<String> = document.files.iter().map(|file| file.id.clone()).collect();
    let listed = document.files.drain(..).enumerate();
    let mut entries: Vec<Entry> = listed.map(|(index, file)| entry(file, format!("$.files[{index}].path"))).collect();
    for (index, asset) in document.assets.iter().enumerate() {
        for (place, id) in asset.file_ids.iter().enumerate() {
            if ids.contains(id) {
                continue;
            }
            ids.insert(id.clone());
            let resource = Resource { id: id.clone(), path: id.clone(), ..Resource::default() };
            entries.push(entry(resource, format!("$.assets[{index}].fileId[{place}]")));
        }
    }
    entries
}

/// Makes the entry of each atlas stand for the picture that it names.
fn expand_atlases(
    document: &mut Document,
    entries: &mut Vec<Entry>,
    folder: &Path,
    limits: &Limits,
    problems: &mut Vec<Problem>,
) {
    let resources = entries.iter().rev().map(|entry| &entry.resource);
    let at_their_paths = resources.filter(|file| file.extra.iter().all(|(key, _)| key != STORED_AS));
    let path = |file: &Resource| if file.path.is_empty() { &file.id } else { &file.path }.clone();
    let paths = at_their_paths.map(|file| (file.id.clone(), path(file))).collect();
    let files = &mut |path: &str| read(folder, path, limits).map(|(_, bytes)| bytes);
    for (id, picture) in atlas::expand(document, &paths, files, limits, problems) {
        match (entries.iter_mut().find(|entry| entry.resource.id == id), picture) {
            (Some(entry), Some(path)) => entry.resource.path = path,
            // It has been reported, and needn't be again as a file that is no picture.
            (Some(entry), None) => entry.data = Some(Data::Generated(Vec::new())),
            (None, path) => {
                let resource = Resource { id, path: path.unwrap_or_default(), ..Resource::default() };
                entries.push(Entry { resource, json_path: "$.assets".to_owned(), data: None, links: Vec::new() });
            }
        }
    }
}

fn read(folder: &Path, path: &str, limits: &Limits) -> Result<(PathBuf, Vec<u8>), String> {
    let file = find_inside(folder, path)?;
    let unreadable = |error: io::Error| format!("{path:?} can't be read: {error}");
    let size = file.metadata().map_err(unreadable)?.len();
    limits.check(Limit::ResourceBytes, size, || format!("{path:?}")).map_err(|error| error.to_string())?;
    std::fs::read(&file).map(|bytes| (file, bytes)).map_err(unreadable)
}

struct Gatherer<'a> {
    folder: PathBuf,
    options: &'a PackOptions,
    /// The ids of the main files of 3D assets.
    main_files: HashMap<String, Kind>,
    entries: Vec<Entry>,
    contents: Contents,
    rasterised: HashSet<String>,
    problems: Vec<Problem>,
}

impl Gatherer<'_> {
    fn gather(&mut self, progress: Progress<'_>) {
        // The list grows as files are found to link to others.
        let mut index = 0;
        while index < self.entries.len() {
            if self.entries[index].data.is_none() {
                match self.load(index) {
                    Ok(data) => self.entries[index].data = Some(data),
                    Err(cause) => {
                        let mend = "name a file by its path from the project folder";
                        self.problems.push(Problem::error(&self.entries[index].json_path, "4", cause, mend));
                    }
                }
            }
            index += 1;
            progress(index, self.entries.len());
        }
    }

    fn load(&mut self, index: usize) -> Result<Data, String> {
        let resource = &mut self.entries[index].resource;
        let mut stored_as: Option<String> = None;
        if let Some(at) = resource.extra.iter().position(|(key, _)| key == STORED_AS) {
            let (_, json) = resource.extra.remove(at);
            stored_as = serde_json::from_str(&json).ok();
        }
        if resource.path.is_empty() && stored_as.is_none() {
            resource.path.clone_from(&resource.id);
        }
        let (id, path) = (resource.id.clone(), resource.path.clone());
        let (file, bytes) = read(&self.folder, stored_as.as_ref().unwrap_or(&path), &self.options.limits)?;
        self.contents.inspect(&id, &bytes);
        if let Some(scale) = self.options.svg_scale
            && is_svg(&bytes)
        {
            let png = self.rasterise(&path, &bytes, scale);
            self.entries[index].resource.path = format!("{}.png", path.strip_suffix(".svg").unwrap_or(&path));
            self.rasterised.insert(id);
            return png.map(Data::Generated);
        }
        let kind = self.main_files.get(&id).copied();
        for link in kind.map_or_else(|| linked_paths(&bytes), |kind| kind.links(&bytes)) {
            // A 3D asset tells what it lacks when it is opened.
            let is_found = self.follow(index, &path, &link);
            if !is_found && kind.is_none() {
                let message = format!("{path:?} links to {link:?}, which is not in the project and won't be drawn");
                let json_path = &self.entries[index].json_path;
                self.problems.push(Problem::warning(json_path, "4", message, "copy it in, or embed it"));
            }
        }
        Ok(Data::File(file, bytes.len() as u64))
    }

    /// Adds a file that another links to, and returns whether it is there.
    fn follow(&mut self, index: usize, from: &str, link: &str) -> bool {
        for path in resolve_link(from, link).unwrap_or_default() {
            let linked = match self.entries.iter().position(|entry| entry.resource.path == path) {
                Some(known) => known,
                None if find_inside(&self.folder, &path).is_ok() => {
                    let resource = Resource { id: path.clone(), path, ..Resource::default() };
                    let json_path = self.entries[index].json_path.clone();
                    self.entries.push(Entry { resource, json_path, data: None, links: Vec::new() });
                    self.entries.len() - 1
                }
                None => continue,
            };
            self.entries[index].links.push(linked);
            return true;
        }
        false
    }

    fn rasterise(&self, path: &str, svg: &[u8], scale: f32) -> Result<Vec<u8>, String> {
        let limits = &self.options.limits;
        let links = |link: &str| {
            let (_, bytes) = resolve_link(path, link)?.iter().find_map(|path| read(&self.folder, path, limits).ok())?;
            Some(bytes)
        };
        let failed = |error: macf_picture::Error| format!("{path:?} can't be rasterised: {error}");
        let picture = Picture::decode(svg, limits.get(Limit::PicturePixels), &links).map_err(failed)?;
        let size = (picture.size() * scale).ceil().as_uvec2().to_array();
        let pixels = u64::from(size[0]) * u64::from(size[1]);
        limits.check(Limit::PicturePixels, pixels, || format!("{path:?} at this scale")).map_err(|e| e.to_string())?;
        macf_picture::encode_png(picture.into_pixels(size)).map_err(failed)
    }
}
