//! From an object and its asset to a node.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use macf_draw::{Blend, Polygon, Rect, Vec2};
use macf_format::check::Catalogue;
use macf_format::{Action, ActionTrack, Asset, AssetKind, Attribute, Attributes, Object, Scalar};

use super::Arrays;
use crate::scene::path::Path;
use crate::scene::track::{Channel, finite};
use crate::scene::{Content, EventTrack, Marker, Node, Rare, Slot, Tracks3d, Trigger};
use crate::{Library, Ticks, ticks};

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
const MIN_LOOP: Ticks = 1_000_000;

fn vector([x, y]: [f64; 2]) -> Vec2 {
    Vec2::new(finite(x), finite(y))
}

pub(super) fn size_of(attributes: &Attributes) -> Option<Vec2> {
    attributes.size().map(vector)
}

/// The costly parts of a set of attributes. An asset's are compiled once and shared.
#[derive(Default)]
pub(super) struct Compiled {
    channels: Vec<Channel>,
    rare: Rare,
    children: Range<u32>,
}

pub(super) struct Compiler<'a> {
    library: &'a Library,
    catalogue: &'a Catalogue<'a>,
    probed: &'a HashMap<usize, Vec2>,
    pub arrays: Arrays,
    assets: HashMap<usize, Arc<Compiled>>,
}

impl<'a> Compiler<'a> {
    pub fn new(library: &'a Library, catalogue: &'a Catalogue<'a>, probed: &'a HashMap<usize, Vec2>) -> Self {
        Self { library, catalogue, probed, arrays: Arrays::default(), assets: HashMap::new() }
    }

    pub fn objects(&mut self, objects: &[Object]) -> Range<u32> {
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
            let tracks_3d = || Tracks3d::compile(&asset.attributes, true, &mut self.arrays.keys);
            compiled.rare.tracks_3d = asset.kind.is_3d().then(tracks_3d);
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

    pub fn clip(&self, children: Range<u32>, size: Option<Vec2>) -> Content {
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
    pub fn node(&mut self, own: &Attributes, asset: Option<(&Attributes, &Compiled)>, content: Content) -> Node {
        let stated = |attribute: Attribute| own.get(attribute).or_else(|| asset?.0.get(attribute));
        let Compiled { mut channels, mut rare, .. } = self.parts(own, false);
        if let Some((_, shared)) = asset {
            for channel in &shared.channels {
                if channels.iter().all(|own| own.slot != channel.slot) {
                    channels.push(channel.clone());
                }
            }
            let tracks_3d = |_: &Tracks3d| Tracks3d::compile(own, false, &mut self.arrays.keys);
            rare.tracks_3d = shared.rare.tracks_3d.as_ref().map(tracks_3d);
            rare.inherit(&shared.rare);
            rare.start = stated(Attribute::StartTime).map_or(0, ticks);
            rare.period = stated(Attribute::Loop).filter(|loop_| *loop_ > 0.0).map(|l| ticks(l).max(MIN_LOOP));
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
            moves: !channels.is_empty() || rare.tracks_3d.is_some() || children.iter().any(|child| child.moves),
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
        self.tracks_3d.iter_mut().zip(&asset.tracks_3d).for_each(|(own, asset)| own.inherit(asset));
    }

    fn is_empty(&self) -> bool {
        let has_shape = self.mask.is_some() || self.path.is_some();
        let has_clock = self.start != 0 || self.period.is_some();
        let has_cues = self.events.is_some() || !self.triggers.is_empty();
        !has_shape && !has_clock && !has_cues && self.description.is_none() && self.tracks_3d.is_none()
    }
}
