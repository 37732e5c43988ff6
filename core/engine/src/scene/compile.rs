//! From the document's movie to a [`Scene`]. A part that makes no sense is left out; the checks report it.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use macf_draw::{Blend, Polygon, Rect, Vec2};
use macf_format::check::Catalogue;
use macf_format::{Action, ActionTrack, Asset, AssetKind, Attribute, Attributes, Error, Movie, Object, Scalar};

use super::flock::{self, Flock};
use super::path::Path;
use super::track::{Channel, Keys, finite};
use super::{Content, EventTrack, Marker, Node, Rare, Scene, Slot, Steering, Trigger};
use crate::{Library, NEVER, Ticks, ticks};

/// Each slot in order, with its attribute and default.
const SLOTS: [(Slot, Attribute, f32); 13] = [
    (Slot::X, Attribute::X, 0.0),
    (Slot::Y, Attribute::Y, 0.0),
    (Slot::ScaleX, Attribute::ScaleX, 1.0),
    (Slot::ScaleY, Attribute::ScaleY, 1.0),
    (Slot::Rotation, Attribute::Rotation, 0.0),
    (Slot::SkewX, Attribute::SkewX, 0.0),
    (Slot::SkewY, Attribute::SkewY, 0.0),
    (Slot::Progress, Attribute::Path, 0.0),
    (Slot::Alpha, Attribute::Alpha, 1.0),
    (Slot::Visible, Attribute::Visible, 1.0),
    (Slot::ZOrder, Attribute::ZOrder, 0.0),
    (Slot::Volume, Attribute::Volume, 100.0),
    (Slot::Play, Attribute::Play, 0.0),
];

/// A loop shorter than this could fire more events than any host can take.
const SHORTEST_LOOP: Ticks = 1_000_000;

impl Scene {
    /// Compiles the movie at `index` in the order of play.
    ///
    /// `probed` has the size of each picture asset that states none, by its index. `horizon` is the
    /// time from which the stream is still missing, if it is.
    pub fn compile(
        library: &Library,
        catalogue: &Catalogue<'_>,
        index: usize,
        mut movie: Movie,
        probed: &HashMap<usize, Vec2>,
        horizon: Option<f64>,
    ) -> Result<Self, Error> {
        catalogue.check_expansion(&movie)?;
        // What is predicted from a movie's tracks must not depend on how much of it has arrived.
        let first_period = movie.stream.first().filter(|_| movie.progressive).and_then(|segment| segment.period()?.1);
        let settled = first_period.map_or(NEVER, |end| ticks(end) - 1);
        movie.join_stream();
        let length = library.movies()[index].length;
        let mut compiler = Compiler { library, catalogue, probed, arrays: Arrays::default(), assets: HashMap::new() };
        let clips = movie.clips.iter().zip(movie.lives()).map(|(clip, life)| {
            let children = compiler.objects(&clip.objects);
            let content = compiler.clip(children, size_of(&clip.attributes));
            let mut node = compiler.node(&clip.attributes, None, content);
            if !life.is_empty() {
                node.rare.get_or_insert_default().life = life_span(life, length);
            }
            node
        });
        let clips = clips.collect();
        let children = compiler.arrays.add_siblings(clips);
        let root = compiler.node(&movie.attributes, None, compiler.clip(children, None));

        let Arrays { nodes, channels, keys, flocks } = compiler.arrays;
        static COMPILED: AtomicU64 = AtomicU64::new(1);
        let mut scene = Self {
            root,
            nodes,
            channels,
            keys,
            flocks,
            serial: COMPILED.fetch_add(1, Ordering::Relaxed),
            length,
            horizon: horizon.map_or(NEVER, ticks),
            stage: Vec2::ONE,
            background: movie.background_colour(),
            labels: HashMap::new(),
            uses: Vec::new(),
            asks_for_yaw: false,
        };
        let side = |side: Attribute| movie.attributes.get(side).map(finite).filter(|length| *length > 0.0);
        let (width, height) = (side(Attribute::Width), side(Attribute::Height));
        let natural = if width.and(height).is_some() { Vec2::ONE } else { scene.natural_stage() };
        scene.stage = Vec2::new(width.unwrap_or(natural.x), height.unwrap_or(natural.y));
        scene.summarise(settled, &|picture| library.pictures()[picture.0 as usize].asset);
        Ok(scene)
    }
}

/// A span that reaches the end of the movie includes its last instant.
fn life_span(life: &[f64], length: Ticks) -> Box<[Ticks]> {
    let mut latest = -NEVER;
    let times = life.iter().enumerate().map(|(index, time)| {
        latest = latest.max(ticks(*time));
        if index % 2 == 1 && latest >= length && ticks(life[index - 1]) <= length {
            latest = NEVER;
        }
        latest
    });
    times.collect()
}

fn vector([x, y]: [f64; 2]) -> Vec2 {
    Vec2::new(finite(x), finite(y))
}

fn size_of(attributes: &Attributes) -> Option<Vec2> {
    attributes.size().map(vector)
}

#[derive(Default)]
struct Arrays {
    nodes: Vec<Node>,
    channels: Vec<Channel>,
    keys: Keys,
    flocks: Vec<Flock>,
}

impl Arrays {
    fn add_siblings(&mut self, mut siblings: Vec<Node>) -> Range<u32> {
        let mut offset = 1;
        for (order, node) in (0..).zip(&mut siblings) {
            (node.order, node.offset) = (order, offset);
            offset += node.bulk;
        }
        let depth = |node: &Node| node.values[Slot::ZOrder as usize] + 0.0;
        siblings.sort_by(|a, b| depth(a).total_cmp(&depth(b)));
        flock::gather(&mut siblings, &self.channels, &self.keys, &mut self.flocks);
        let first = self.nodes.len() as u32;
        self.nodes.append(&mut siblings);
        first..self.nodes.len() as u32
    }

    fn slice(&self, range: &Range<u32>) -> &[Node] {
        &self.nodes[range.start as usize..range.end as usize]
    }
}

/// The costly parts of a set of attributes. An asset's are compiled once and shared.
#[derive(Default)]
struct Compiled {
    channels: Vec<Channel>,
    rare: Rare,
    children: Range<u32>,
}

struct Compiler<'a> {
    library: &'a Library,
    catalogue: &'a Catalogue<'a>,
    probed: &'a HashMap<usize, Vec2>,
    arrays: Arrays,
    assets: HashMap<usize, Arc<Compiled>>,
}

impl Compiler<'_> {
    fn objects(&mut self, objects: &[Object]) -> Range<u32> {
        let nodes = objects.iter().map(|object| self.object(object)).collect();
        self.arrays.add_siblings(nodes)
    }

    fn object(&mut self, object: &Object) -> Node {
        let Some((index, asset)) = self.catalogue.asset(&object.asset_id) else {
            return self.node(&object.attributes, None, Content::Nothing);
        };
        if !self.assets.contains_key(&index) {
            let mut compiled =
                Compiled { children: self.objects(&asset.children), ..self.parts(&asset.attributes, true) };
            let steering = || Steering::compile(&asset.attributes, true, &mut self.arrays.keys);
            compiled.rare.steering = asset.kind.is_3d().then(steering);
            self.assets.insert(index, Arc::new(compiled));
        }
        let shared = self.assets[&index].clone();
        let stated = |attribute: Attribute| object.attributes.get(attribute).or(asset.attributes.get(attribute));
        let (width, height) = (stated(Attribute::Width).map(finite), stated(Attribute::Height).map(finite));
        let content = match asset.kind {
            AssetKind::Picture | AssetKind::Model | AssetKind::Scene => {
                let unprobed = Vec2::splat(if asset.kind.is_3d() { Asset::SIDE_OF_3D as f32 } else { 0.0 });
                let size = picture_size(width, height, self.probed.get(&index).copied().unwrap_or(unprobed));
                Content::Picture { id: self.library.picture_id(index, 0), pixels: Rect::new(Vec2::ZERO, size), size }
            }
            AssetKind::Texture => self.sub_texture(object, index, asset).unwrap_or(Content::Nothing),
            AssetKind::MovieClip => self.clip(shared.children.clone(), width.zip(height).map(Vec2::from)),
            AssetKind::Sound => Content::Sound { asset: index, plays: stated(Attribute::Play).map(finite) },
            AssetKind::Other(_) => Content::Nothing,
        };
        self.node(&object.attributes, Some((&asset.attributes, &shared)), content)
    }

    fn sub_texture(&self, object: &Object, index: usize, asset: &Asset) -> Option<Content> {
        let place = asset.sub_texture(object.name.as_deref()?)?;
        let part = &asset.sub_textures[place];
        let frame = vector(part.frame_size());
        // The texture's own width and height are the atlas's, so only the object's stretch the part.
        let side = |side: Attribute, own: f32| object.attributes.get(side).map_or(own, finite).max(0.0);
        let size = Vec2::new(side(Attribute::Width, frame.x), side(Attribute::Height, frame.y));
        let corner = vector([part.frame_x.unwrap_or(0.0), part.frame_y.unwrap_or(0.0)]).abs();
        let pixels = Rect::new(corner * (size / frame), vector([part.width, part.height]) * (size / frame));
        (!pixels.is_empty()).then(|| Content::Picture { id: self.library.picture_id(index, place), pixels, size })
    }

    fn clip(&self, children: Range<u32>, size: Option<Vec2>) -> Content {
        let channels = |node: &Node| &self.arrays.channels[node.channels.start as usize..node.channels.end as usize];
        let reorders = self.arrays.slice(&children).iter().flat_map(channels).any(|c| c.slot == Slot::ZOrder);
        Content::Clip { children, size, reorders }
    }

    fn parts(&mut self, attributes: &Attributes, of_asset: bool) -> Compiled {
        let channels = SLOTS.iter().filter_map(|&(slot, attribute, _)| {
            let keys = self.arrays.keys.add(attributes.tracks.get(attribute)?, attribute.interpolates());
            Some(Channel { slot, of_asset, keys })
        });
        let channels = channels.collect();
        let events = attributes.tracks.get(Attribute::Event).map(|keys| EventTrack {
            keys: keys.iter().map(|key| (ticks(key.time), marker(&key.value))).collect(),
            of_asset,
        });
        let corners = |numbers: &Vec<f64>| Polygon::new(numbers.as_chunks().0.iter().copied().map(vector));
        let rare = Rare {
            mask: attributes.mask.as_ref().map(corners).map(Arc::new),
            path: attributes.path.as_deref().and_then(Path::new).map(Arc::new),
            triggers: attributes.action_tracks.iter().filter_map(|track| self.trigger(track)).collect(),
            description: attributes.description.as_deref().filter(|text| !text.is_empty()).map(Arc::from),
            events,
            ..Rare::default()
        };
        Compiled { channels, rare, children: 0..0 }
    }

    fn trigger(&self, track: &ActionTrack) -> Option<Arc<Trigger>> {
        let (condition, action) = (track.parse_condition().ok()?, track.parse_action().ok()?);
        let sound = match &action {
            Action::PlaySound(id) | Action::StopSound(Some(id)) => {
                Some(self.catalogue.asset(id).filter(|(_, asset)| asset.kind == AssetKind::Sound)?.0)
            }
            _ => None,
        };
        Some(Arc::new(Trigger { condition, action, sound }))
    }

    /// Merges an object with its asset: the object's track, the asset's track, the object, the asset.
    fn node(&mut self, own: &Attributes, asset: Option<(&Attributes, &Compiled)>, content: Content) -> Node {
        let stated = |attribute: Attribute| own.get(attribute).or_else(|| asset?.0.get(attribute));
        let Compiled { mut channels, mut rare, .. } = self.parts(own, false);
        if let Some((_, shared)) = asset {
            for channel in &shared.channels {
                if channels.iter().all(|own| own.slot != channel.slot) {
                    channels.push(channel.clone());
                }
            }
            let steering = |_: &Steering| Steering::compile(own, false, &mut self.arrays.keys);
            rare.steering = shared.rare.steering.as_ref().map(steering);
            rare.inherit(&shared.rare);
            rare.start = stated(Attribute::StartTime).map_or(0, ticks);
            rare.period = stated(Attribute::Loop).filter(|loop_| *loop_ > 0.0).map(|l| ticks(l).max(SHORTEST_LOOP));
        }
        let (size, children) = match &content {
            Content::Picture { size, .. } => (*size, &[][..]),
            Content::Clip { size, children, .. } => (size.unwrap_or_default(), self.arrays.slice(children)),
            Content::Sound { .. } | Content::Nothing => (Vec2::ZERO, &[][..]),
        };
        let has_cues = rare.events.is_some() || !rare.triggers.is_empty() || matches!(content, Content::Sound { .. });
        let first = self.arrays.channels.len() as u32;
        let pivot = |attribute: Attribute, length: f32| stated(attribute).map_or(length / 2.0, finite);
        let blend = own.blend.as_deref().or_else(|| asset?.0.blend.as_deref());
        let node = Node {
            values: SLOTS.map(|(_, attribute, default)| stated(attribute).map_or(default, finite)),
            pivot: Vec2::new(pivot(Attribute::PivotX, size.x), pivot(Attribute::PivotY, size.y)),
            channels: first..first + channels.len() as u32,
            blend: blend.and_then(Blend::from_name).unwrap_or_default(),
            order: 0,
            offset: 0,
            bulk: 1 + children.iter().map(|child| child.bulk).sum::<u32>(),
            moves: !channels.is_empty() || rare.steering.is_some() || children.iter().any(|child| child.moves),
            has_cues: has_cues || children.iter().any(|child| child.has_cues),
            flock: None,
            rare: (!rare.is_empty()).then(|| Box::new(rare)),
            content,
        };
        self.arrays.channels.append(&mut channels);
        node
    }
}

/// With one side stated, the other keeps the picture's own proportions.
fn picture_size(width: Option<f32>, height: Option<f32>, own: Vec2) -> Vec2 {
    let size = match (width, height) {
        (Some(width), Some(height)) => Vec2::new(width, height),
        (Some(width), None) => Vec2::new(width, own.y * width / own.x),
        (None, Some(height)) => Vec2::new(own.x * height / own.y, height),
        (None, None) => own,
    };
    if size.is_finite() { size.max(Vec2::ZERO) } else { Vec2::ZERO }
}

fn marker(value: &Scalar) -> Marker {
    let number = if let Scalar::Number(number) = value { Some(*number) } else { None };
    Marker { text: value.to_string().into(), number }
}

impl Rare {
    fn inherit(&mut self, asset: &Self) {
        self.mask = self.mask.take().or_else(|| asset.mask.clone());
        self.path = self.path.take().or_else(|| asset.path.clone());
        self.events = self.events.take().or_else(|| asset.events.clone());
        self.description = self.description.take().or_else(|| asset.description.clone());
        self.triggers.extend_from_slice(&asset.triggers);
        self.steering.iter_mut().zip(&asset.steering).for_each(|(own, asset)| own.inherit(asset));
    }

    fn is_empty(&self) -> bool {
        let has_shape = self.mask.is_some() || self.path.is_some();
        let has_clock = self.start != 0 || self.period.is_some();
        let has_cues = self.events.is_some() || !self.triggers.is_empty();
        !has_shape && !has_clock && !has_cues && self.description.is_none() && self.steering.is_none()
    }
}
