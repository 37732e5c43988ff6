//! From a project folder to a comic.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use macf_format::{
    Archive, Attribute, Document, FileSource, Layout, Limit, Limits, Payloads, Problem, Resource, check,
};
use macf_picture::{Picture, is_svg, linked_paths, resolve_link};

use crate::complete::complete;
use crate::content::Contents;
use crate::dead_ends::dead_ends;
use crate::order::assets_by_first_use;
use crate::paths::{STORED_AS, find_inside};
use crate::{DOCUMENT, Error, Progress, atlas};

/// How to pack.
#[derive(Clone, Copy, Debug, Default)]
pub struct PackOptions {
    /// Replaces each SVG by a PNG with this many pixels for each of its own, for players without SVG.
    pub svg_scale: Option<f32>,
    /// What the comic must keep within.
    pub limits: Limits,
}

/// A project folder that has been read and checked, with everything worked out.
pub struct Project {
    document: Document,
    /// The data of each item of `files`.
    data: Vec<Data>,
    /// What is doubtful in it.
    pub warnings: Vec<Problem>,
}

enum Data {
    File(PathBuf, u64),
    Made(Vec<u8>),
}

/// A resource, and where `comic.json` names it.
struct Entry {
    resource: Resource,
    json_path: String,
    data: Option<Data>,
    /// The entries that its SVG links to.
    links: Vec<usize>,
}

impl Project {
    /// Reads `comic.json` and looks at every resource. It fails if the comic would have errors.
    pub fn open(folder: &Path, options: &PackOptions, progress: Progress<'_>) -> Result<Self, Error> {
        let path = folder.join(DOCUMENT);
        let source = FileSource::open(&path).map_err(Error::at(&path))?;
        let reading = Archive::draft(Arc::new(source), options.limits).read_all();
        let reading = reading.map_err(|stall| Error::File { path, cause: stall.into_error().to_string() })?;
        let (mut document, mut problems) = (reading.document, reading.problems);

        let folder = folder.canonicalize().map_err(Error::at(folder))?;
        let mut entries = entries(&mut document);
        take_in_atlases(&mut document, &mut entries, &folder, &options.limits, &mut problems);
        let mut gatherer = Gatherer {
            folder,
            options,
            entries,
            contents: Contents::new(&document.assets, &options.limits),
            rasterised: HashSet::new(),
            problems,
        };
        gatherer.gather(progress);
        let Gatherer { entries, contents, rasterised, mut problems, .. } = gatherer;
        for asset in document.assets.iter_mut().filter(|asset| asset.file_ids.iter().any(|id| rasterised.contains(id)))
        {
            // An atlas keeps the coordinates of its SVG, however many pixels it now has.
            if let Some([width, height]) = contents.picture_size(asset).filter(|_| !asset.sub_textures.is_empty()) {
                asset.attributes.set_default(Attribute::Width, width);
                asset.attributes.set_default(Attribute::Height, height);
            }
        }

        // Checked before the tracks move into the stream, so that each path is one of `comic.json`.
        document.files = entries.iter().map(|entry| entry.resource.clone()).collect();
        problems.extend(check::document(&document, &options.limits));
        problems.extend(contents.problems(&document.assets));
        problems.extend(complete(&mut document, &contents));
        problems.extend(dead_ends(&document, &options.limits));
        if problems.iter().any(Problem::is_error) {
            problems.sort_by_key(|problem| !problem.is_error());
            return Err(Error::Problems(problems));
        }
        let (files, data) = in_order_of_use(entries, &document, &options.limits).into_iter().unzip();
        Ok(Self { document: Document { files, ..document }, data, warnings: problems })
    }

    /// Writes the comic. The same project always gives the same bytes.
    pub fn write(&self, layout: Layout, out: &mut dyn Write, progress: Progress<'_>) -> io::Result<()> {
        macf_format::write(&self.document, &mut Feed { data: &self.data, progress }, layout, out)
    }
}

/// The items of `files`, and one more for each `fileId` that is no id, and so is a path.
fn entries(document: &mut Document) -> Vec<Entry> {
    let entry = |resource: Resource, json_path: String| Entry { resource, json_path, data: None, links: Vec::new() };
    let mut ids: HashSet<String> = document.files.iter().map(|file| file.id.clone()).collect();
    let listed = document.files.drain(..).enumerate();
    let mut entries: Vec<Entry> = listed.map(|(index, file)| entry(file, format!("$.files[{index}].path"))).collect();
    for (index, asset) in document.assets.iter().enumerate() {
        for (place, id) in asset.file_ids.iter().enumerate().filter(|(_, id)| ids.insert((*id).clone())) {
            let resource = Resource { id: id.clone(), path: id.clone(), ..Resource::default() };
            entries.push(entry(resource, format!("$.assets[{index}].fileId[{place}]")));
        }
    }
    entries
}

/// Makes the entry of each atlas stand for the picture that it names.
fn take_in_atlases(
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
    for (id, picture) in atlas::take_in(document, &paths, files, limits, problems) {
        match (entries.iter_mut().find(|entry| entry.resource.id == id), picture) {
            (Some(entry), Some(path)) => entry.resource.path = path,
            // It has been reported, and needn't be again as a file that is no picture.
            (Some(entry), None) => entry.data = Some(Data::Made(Vec::new())),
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
    entries: Vec<Entry>,
    contents: Contents,
    rasterised: HashSet<String>,
    problems: Vec<Problem>,
}

impl Gatherer<'_> {
    fn gather(&mut self, progress: Progress<'_>) {
        // The list grows as SVGs are found to link to files.
        let mut index = 0;
        while index < self.entries.len() {
            match self.entries[index].data.take().map_or_else(|| self.load(index), Ok) {
                Ok(data) => self.entries[index].data = Some(data),
                Err(cause) => {
                    let mend = "name a file by its path from the project folder";
                    self.problems.push(Problem::error(&self.entries[index].json_path, "4", cause, mend));
                }
            }
            index += 1;
            progress(index, self.entries.len());
        }
    }

    fn load(&mut self, index: usize) -> Result<Data, String> {
        let resource = &mut self.entries[index].resource;
        let stored_as = resource.extra.iter().position(|(key, _)| key == STORED_AS).map(|at| resource.extra.remove(at));
        let stored_as: Option<String> = stored_as.and_then(|(_, json)| serde_json::from_str(&json).ok());
        if resource.path.is_empty() && stored_as.is_none() {
            resource.path.clone_from(&resource.id);
        }
        let (id, path) = (resource.id.clone(), resource.path.clone());
        let (file, bytes) = read(&self.folder, stored_as.as_ref().unwrap_or(&path), &self.options.limits)?;
        self.contents.look_at(&id, &bytes);
        if let Some(png) =
            self.options.svg_scale.filter(|_| is_svg(&bytes)).map(|scale| self.rasterise(&path, &bytes, scale))
        {
            self.entries[index].resource.path = format!("{}.png", path.strip_suffix(".svg").unwrap_or(&path));
            self.rasterised.insert(id);
            return png.map(Data::Made);
        }
        for link in linked_paths(&bytes) {
            self.follow(index, &path, &link);
        }
        Ok(Data::File(file, bytes.len() as u64))
    }

    /// Takes along a file that an SVG links to.
    fn follow(&mut self, index: usize, from: &str, link: &str) {
        let json_path = self.entries[index].json_path.clone();
        let path = resolve_link(from, link);
        let known = self.entries.iter().position(|entry| Some(&entry.resource.path) == path.as_ref());
        match (known, path.filter(|path| find_inside(&self.folder, path).is_ok())) {
            (Some(known), _) => self.entries[index].links.push(known),
            (None, Some(path)) => {
                let (resource, new) = (Resource { id: path.clone(), path, ..Resource::default() }, self.entries.len());
                self.entries[index].links.push(new);
                self.entries.push(Entry { resource, json_path, data: None, links: Vec::new() });
            }
            (None, None) => {
                let message = format!("{from:?} links to {link:?}, which is not in the project and won't be drawn");
                self.problems.push(Problem::warning(json_path, "4", message, "copy it in, or embed it"));
            }
        }
    }

    fn rasterise(&self, path: &str, svg: &[u8], scale: f32) -> Result<Vec<u8>, String> {
        let limits = &self.options.limits;
        let links = |link: &str| read(&self.folder, &resolve_link(path, link)?, limits).ok().map(|(_, bytes)| bytes);
        let failed = |error: macf_picture::Error| format!("{path:?} can't be rasterised: {error}");
        let picture = Picture::decode(svg, limits.get(Limit::PicturePixels), &links).map_err(failed)?;
        let size = (picture.size() * scale).ceil().as_uvec2().to_array();
        let pixels = u64::from(size[0]) * u64::from(size[1]);
        limits.check(Limit::PicturePixels, pixels, || format!("{path:?} at this scale")).map_err(|e| e.to_string())?;
        macf_picture::encode_png(picture.into_pixels(size)).map_err(failed)
    }
}

fn in_order_of_use(mut entries: Vec<Entry>, document: &Document, limits: &Limits) -> Vec<(Resource, Data)> {
    let by_id: HashMap<&str, usize> = document.files.iter().enumerate().map(|(at, file)| (&*file.id, at)).collect();
    let assets = assets_by_first_use(document, limits).into_iter().map(|index| &document.assets[index]);
    let used = assets.flat_map(|asset| &asset.file_ids).filter_map(|id| by_id.get(id.as_str()).copied());
    let with_links = used.flat_map(|index| [index].into_iter().chain(entries[index].links.clone()));
    let order: Vec<usize> = with_links.chain(0..entries.len()).collect();
    order
        .into_iter()
        .filter_map(|index| entries[index].data.take().map(|data| (document.files[index].clone(), data)))
        .collect()
}

struct Feed<'a, 'p> {
    data: &'a [Data],
    progress: Progress<'p>,
}

impl Payloads for Feed<'_, '_> {
    fn size(&self, index: usize) -> u64 {
        match &self.data[index] {
            Data::File(_, size) => *size,
            Data::Made(bytes) => bytes.len() as u64,
        }
    }

    fn bytes(&mut self, index: usize) -> io::Result<Vec<u8>> {
        (self.progress)(index + 1, self.data.len());
        match &self.data[index] {
            Data::File(path, _) => std::fs::read(path),
            Data::Made(bytes) => Ok(bytes.clone()),
        }
    }
}
