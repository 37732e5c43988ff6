//! The work that is done off the frame thread.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use macf_audio::Sound;
use macf_draw::{Bitmap, PictureId, Rect, Vec2};
use macf_engine::{Library, Scene};
use macf_format::{Archive, Asset, AssetKind, Error, Limit, Limits, Problem, ReadError, Sensor, Source};
use macf_picture::{Cut, Picture, linked_paths, mipmaps, resolve_link};
use macf_source::Download;

use super::pictures::Request;
use super::world::{self, Asset3d};

/// A file that is being played.
pub(crate) struct Comic {
    archive: Archive,
    limits: Limits,
    pub download: Option<Download>,
    /// What has been found damaged and fetched again, with the fault and the revision of that moment.
    /// The key is a resource's id, or `None` for the JSON around the resources.
    refetched: Mutex<HashMap<Option<String>, (Error, u64)>>,
}

pub(crate) enum Loaded {
    Manifest(Arc<Library>, Vec<Problem>),
    /// `rest` is what a movie that has arrived only in part wants next.
    Scene {
        scene: Arc<Scene>,
        problems: Vec<Problem>,
        rest: Option<Range<u64>>,
    },
    Pictures(Vec<Decoded>),
    /// A 3D asset, which stands for a picture.
    Asset3d(PictureId, Box<Asset3d>),
    Sound(Sound),
}

pub(crate) struct Decoded {
    pub id: PictureId,
    pub levels: Vec<Bitmap>,
    /// The part of the picture's unit square that it shows.
    pub area: Rect,
    pub is_vector: bool,
    /// Whether a raster has all the pixels that there are.
    pub is_full_size: bool,
}

impl Comic {
    pub fn new(source: Arc<dyn Source>, download: Option<&Download>, limits: Limits) -> Self {
        let download = download.map(Download::without_lease);
        Self { archive: Archive::new(source, limits), limits, download, refetched: Mutex::default() }
    }

    pub fn take_stale_addresses(&self) -> Vec<Problem> {
        self.archive.take_stale_addresses()
    }

    /// Reads a part. If a download has it damaged, its bytes are fetched once more before that is believed.
    fn read<T>(&self, resource: Option<&str>, read: impl Fn() -> Result<T, ReadError>) -> Result<T, ReadError> {
        let Some(download) = &self.download else { return read() };
        loop {
            let (revision, result) = (download.revision(), read());
            let mut refetched = self.refetched.lock().unwrap_or_else(PoisonError::into_inner);
            let span = result.is_err().then(|| self.archive.resource_span(resource?)).flatten();
            let key = resource.filter(|_| span.is_some()).map(str::to_owned);
            match (result, refetched.get(&key)) {
                (Err(ReadError::NeedBytes(_)), Some((fault, _))) if download.closed().is_some() => {
                    return Err(fault.clone().into());
                }
                // Another job met the same damage first, while this one was reading.
                (Err(ReadError::Failed(_)), Some((_, discarded_at))) if revision < *discarded_at => {}
                // An indexed resource that has no data, or can't be found, may have a spoilt key or id.
                (Err(ReadError::Failed(fault)), None)
                    if download.may_have_caused(&fault)
                        || (matches!(fault, Error::Invalid(_)) && span.is_some() && download.closed().is_none()) =>
                {
                    download.discard(&span.unwrap_or(0..u64::MAX));
                    self.archive.forget_scan();
                    refetched.insert(key, (fault, download.revision()));
                }
                (result, _) => return result,
            }
        }
    }

    pub fn manifest(&self) -> Result<Loaded, ReadError> {
        let library = Library::new(self.read(None, || self.archive.manifest())?, self.limits);
        let problems = [library.manifest().problems.clone(), library.catalogue().problems()].concat();
        Ok(Loaded::Manifest(Arc::new(library), problems))
    }

    pub fn scene(&self, library: &Library, index: usize) -> Result<Loaded, ReadError> {
        let id = &library.movies()[index].id;
        let (movie, mut problems, rest) = match self.read(None, || self.archive.movie(id)) {
            Ok((movie, problems)) => (movie, problems, None),
            Err(ReadError::NeedBytes(rest)) => {
                (self.archive.movie_so_far(id).ok_or(ReadError::NeedBytes(rest.clone()))?, Vec::new(), Some(rest))
            }
            Err(failure) => return Err(failure),
        };
        let catalogue = library.catalogue();
        catalogue.check_expansion(&movie)?;
        if rest.is_none() {
            problems.extend(catalogue.movie_problems(&movie, index));
        }
        let probed = self.unstated_sizes(library, &catalogue.assets_of(movie.clips.iter().flat_map(|c| &c.objects)))?;
        let horizon = rest.as_ref().map(|_| movie.stream_end().unwrap_or(0.0));
        let scene = Scene::compile(library, &catalogue, index, movie, &probed, horizon)?;
        Ok(Loaded::Scene { scene: Arc::new(scene), problems, rest })
    }

    /// The sensors that any movie uses, or `None` if one hasn't arrived.
    pub fn sensors(&self, library: &Library) -> Option<Vec<Sensor>> {
        let (catalogue, mut sensors) = (library.catalogue(), BTreeSet::new());
        for info in library.movies() {
            match self.archive.movie(&info.id) {
                Ok((movie, _)) => sensors.extend(catalogue.sensors(&movie)),
                Err(ReadError::NeedBytes(_)) => return None,
                Err(ReadError::Failed(_)) => {}
            }
        }
        Some(sensors.into_iter().collect())
    }

    /// The sizes of the pictures that state none. One that can't be read is reported when it is shown.
    fn unstated_sizes(&self, library: &Library, assets: &[usize]) -> Result<HashMap<usize, Vec2>, ReadError> {
        let mut sizes = HashMap::new();
        for (index, asset) in assets.iter().map(|index| (*index, &library.assets()[*index])) {
            if asset.kind == AssetKind::Picture && asset.attributes.size().is_none() {
                let probe =
                    |_: &str, bytes: Vec<u8>| Ok(macf_picture::probe(&bytes, self.max_pixels()).map_err(picture_fault));
                match self.first_usable(asset, probe) {
                    Err(wants @ ReadError::NeedBytes(_)) => return Err(wants),
                    size => sizes.insert(index, size.unwrap_or(Vec2::ONE)),
                };
            }
        }
        Ok(sizes)
    }

    fn max_pixels(&self) -> u64 {
        self.limits.get(Limit::PicturePixels)
    }

    /// Opens the first of an asset's resources that decodes. `open` gets its path and its bytes.
    fn first_usable<T>(
        &self,
        asset: &Asset,
        open: impl Fn(&str, Vec<u8>) -> Result<Result<T, Error>, ReadError>,
    ) -> Result<T, ReadError> {
        let mut faults = Vec::new();
        for id in &asset.file_ids {
            match self.read(Some(id), || self.archive.resource(id)) {
                Ok(payload) => match open(&payload.resource.path, payload.bytes)? {
                    Ok(opened) => return Ok(opened),
                    Err(cause) => faults.push((format!("the resource {id:?} can't be used: {cause}"), cause)),
                },
                Err(ReadError::Failed(cause)) => faults.push((cause.to_string(), cause)),
                Err(wants) => return Err(wants),
            }
        }
        let (causes, faults): (Vec<String>, Vec<Error>) = faults.into_iter().unzip();
        let cause = if causes.is_empty() { "it names no resource".to_owned() } else { causes.join("; ") };
        let passes_limit = faults.iter().any(|fault| matches!(fault, Error::Limit(_)));
        Err(if passes_limit { Error::Limit(cause) } else { Error::Invalid(cause) }.into())
    }

    pub fn sound(&self, asset: &Asset) -> Result<Loaded, ReadError> {
        self.first_usable(asset, |_, bytes| Ok(Sound::open(bytes).map_err(|error| Error::Invalid(error.to_string()))))
            .map(Loaded::Sound)
    }

    /// The other resources that the file at `path` links to, by their links. One that fails is left out.
    fn linked(&self, path: &str, links: Vec<String>) -> Result<HashMap<String, Vec<u8>>, ReadError> {
        /// Parts that lie this close are asked for together, which saves a round trip for each.
        const NEAR: u64 = 4096;
        let (mut linked, mut wanted) = (HashMap::new(), None::<Range<u64>>);
        for link in links {
            let id = resolve_link(path, &link).map(|path| self.archive.resource_id(&path)).transpose()?.flatten();
            let read = |id: String| self.read(Some(&id), || self.archive.resource(&id));
            match id.filter(|_| !linked.contains_key(&link)).map(read) {
                Some(Ok(payload)) => _ = linked.insert(link, payload.bytes),
                Some(Err(ReadError::NeedBytes(more))) => {
                    let wanted = wanted.get_or_insert(more.clone());
                    if more.start.abs_diff(wanted.end) <= NEAR {
                        wanted.end = wanted.end.max(more.end);
                    }
                }
                Some(Err(ReadError::Failed(_))) | None => {}
            }
        }
        wanted.map_or(Ok(linked), |wanted| Err(ReadError::NeedBytes(wanted)))
    }

    fn world(&self, asset: &Asset) -> Result<Asset3d, ReadError> {
        self.first_usable(asset, |path, main| {
            let linked = self.linked(path, world::links(&asset.kind, &main))?;
            Ok(world::open(&asset.kind, &main, &|link| linked.get(link).cloned(), self.max_pixels()))
        })
    }

    pub fn pictures(&self, asset: &Asset, requests: &[Request]) -> Result<Loaded, ReadError> {
        if let Some(request) = requests.first().filter(|_| asset.kind.is_3d()) {
            return Ok(Loaded::Asset3d(request.id, Box::new(self.world(asset)?)));
        } else if asset.kind.is_3d() {
            return Ok(Loaded::Pictures(Vec::new()));
        }
        let picture = self.first_usable(asset, |path, bytes| {
            let linked = self.linked(path, linked_paths(&bytes))?;
            Ok(Picture::decode(&bytes, self.max_pixels(), &|link| linked.get(link).cloned()).map_err(picture_fault))
        })?;
        let (is_vector, whole) = (picture.is_vector(), picture.whole());
        // A subtexture may claim to reach outside its atlas, and then has only the pixels inside.
        let picture_part = |cut: Cut| {
            let [min, max] = [cut.area.min, cut.area.max].map(Vec2::round);
            Cut { area: Rect { min, max }.intersection(whole.area), ..cut }
        };
        let decoded = |request: &Request, cut: Cut, bitmap: Bitmap| {
            // A side of one pixel can't be halved, so both sides have to be looked at.
            let size = Vec2::new(bitmap.width as f32, bitmap.height as f32);
            let is_full_size = !is_vector && size.cmpgt(picture_part(cut).size() * 0.6).all();
            Decoded { id: request.id, levels: mipmaps(bitmap), area: request.area, is_vector, is_full_size }
        };
        Ok(Loaded::Pictures(match requests {
            [request] if request.part.is_none() && request.area == Rect::UNIT => {
                vec![decoded(request, whole, picture.into_pixels(request.size(is_vector)))]
            }
            _ => (requests.iter().map(|request| (request, cut_for(asset, request, whole))))
                .map(|(request, cut)| decoded(request, cut, picture.pixels(cut, request.size(is_vector))))
                .collect(),
        }))
    }
}

fn picture_fault(fault: macf_picture::Error) -> Error {
    match fault {
        macf_picture::Error::TooLarge { .. } => Error::Limit(fault.to_string()),
        _ => Error::Invalid(fault.to_string()),
    }
}

/// Where a request lies in its picture.
fn cut_for(asset: &Asset, request: &Request, whole: Cut) -> Cut {
    let vector = |sides: [f64; 2]| Vec2::from(sides.map(|side| side as f32));
    let cut = request.part.map(|part| &asset.sub_textures[part]).map_or(whole, |part| {
        // Subtextures are measured in the atlas's stated size, which a rasterised SVG may exceed.
        let scale = asset.attributes.size().map_or(Vec2::ONE, |stated| whole.size() / vector(stated));
        Cut {
            area: Rect::new(vector([part.x, part.y]) * scale, vector(part.stored_size()) * scale),
            rotated: part.rotated,
        }
    });
    let Rect { min, max } = request.area;
    let stored = if cut.rotated {
        Rect { min: Vec2::new(1.0 - max.y, min.x), max: Vec2::new(1.0 - min.y, max.x) }
    } else {
        request.area
    };
    Cut { area: stored.transformed(&cut.area.quad()), ..cut }
}
