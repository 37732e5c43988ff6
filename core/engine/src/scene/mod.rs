//! One movie, compiled into flat arrays.
//!
//! A scene has no state: everything about it is a function of the two clocks. So the children of a
//! clip asset are stored once however often it is placed, and a seek needs no replay.

mod compile;
mod cues;
mod draw;
mod flock;
mod inspect;
mod instance;
mod path;
mod stops;
mod track;
mod tracks_3d;
mod uses;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use cues::{Cues, SoundState};
pub(crate) use draw::Canvas;
use flock::Flock;
pub use inspect::{ArmedTrack, Description, TrackId};
pub(crate) use instance::{Instance, Moment};
use macf_draw::{Blend, PictureId, Polygon, Rect, Vec2};
use macf_format::{Action, Condition};
use path::Path;
pub use stops::Stop;
use track::{Channel, Keys};
use tracks_3d::Tracks3d;
pub use uses::{DrawScratch, Use};

use crate::{NEVER, Ticks, seconds};

/// A movie that is ready to play.
#[derive(Debug)]
pub struct Scene {
    root: Node,
    /// The children of each clip lie together, in the order of their stated `zOrder`.
    nodes: Vec<Node>,
    channels: Vec<Channel>,
    keys: Keys,
    flocks: Vec<Flock>,
    /// Tells it from every other scene, so that a canvas knows whose lanes it has.
    serial: u64,
    length: Ticks,
    horizon: Ticks,
    stage: Vec2,
    background: Option<[u8; 3]>,
    labels: HashMap<Arc<str>, Ticks>,
    uses: Vec<Use>,
    asks_for_yaw: bool,
}

impl Scene {
    /// The size of the stage.
    pub fn stage(&self) -> Vec2 {
        self.stage
    }

    /// The colour of the stage, if it isn't transparent.
    pub fn background(&self) -> Option<[u8; 3]> {
        self.background
    }

    /// The labels with their times in seconds, in order of time.
    pub fn labels(&self) -> Vec<(String, f64)> {
        let mut labels: Vec<(&Ticks, &Arc<str>)> = self.labels.iter().map(|(label, time)| (time, label)).collect();
        labels.sort();
        labels.into_iter().map(|(time, label)| (label.to_string(), seconds(*time))).collect()
    }

    /// The pictures and sounds that it can show or play, by when their clip first appears.
    pub fn uses(&self) -> &[Use] {
        &self.uses
    }

    /// Whether all of its stream was there when it was compiled.
    pub fn is_whole(&self) -> bool {
        self.horizon == NEVER
    }

    /// The time from which its tracks are not known yet.
    pub fn horizon(&self) -> Ticks {
        self.horizon
    }

    pub(crate) fn asks_for_yaw(&self) -> bool {
        self.asks_for_yaw
    }
}

/// What a track or a stated value can drive. The first [`Slot::Alpha`] are geometry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
enum Slot {
    X,
    Y,
    ScaleX,
    ScaleY,
    Rotation,
    SkewX,
    SkewY,
    Progress,
    Alpha,
    Visible,
    ZOrder,
    Volume,
    Play,
}

/// A value for each [`Slot`].
type Values = [f32; 13];

/// A movie, clip or object, with its asset's attributes merged in.
#[derive(Debug)]
struct Node {
    values: Values,
    pivot: Vec2,
    channels: Range<u32>,
    content: Content,
    blend: Blend,
    /// Its place among its siblings in the file, which breaks ties of `zOrder`.
    order: u32,
    /// From its parent's number to its own, when the tree is expanded and numbered depth first.
    offset: u32,
    /// How many nodes it expands to.
    bulk: u32,
    /// Whether it or anything inside it has tracks.
    moves: bool,
    /// Whether it or anything inside it has events, sounds or action tracks.
    has_cues: bool,
    /// The flock that begins with it.
    flock: Option<u32>,
    rare: Option<Box<Rare>>,
}

#[derive(Debug)]
enum Content {
    Picture {
        id: PictureId,
        /// Where the pixels lie in the box, which is all of it unless they were trimmed.
        pixels: Rect,
        size: Vec2,
    },
    Clip {
        children: Range<u32>,
        size: Option<Vec2>,
        /// Whether a child has a `zOrder` track.
        reorders: bool,
    },
    Sound {
        asset: usize,
        /// A plain `play` attribute.
        plays: Option<f32>,
    },
    Nothing,
}

/// What most nodes lack.
#[derive(Debug, Default)]
struct Rare {
    mask: Option<Arc<Polygon>>,
    path: Option<Arc<Path>>,
    life: Box<[Ticks]>,
    start: Ticks,
    period: Option<Ticks>,
    events: Option<EventTrack>,
    triggers: Vec<Arc<Trigger>>,
    description: Option<Arc<str>>,
    /// Only a 3D asset has it.
    tracks_3d: Option<Tracks3d>,
}

#[derive(Clone, Debug)]
struct EventTrack {
    keys: Arc<[(Ticks, Marker)]>,
    of_asset: bool,
}

/// The value of an `event` key.
#[derive(Clone, Debug, PartialEq)]
pub struct Marker {
    /// The value as text.
    pub text: Arc<str>,
    /// The value, if the file gave a number.
    pub number: Option<f64>,
}

/// An action track that can be used.
#[derive(Debug)]
pub(crate) struct Trigger {
    pub condition: Condition,
    pub action: Action,
    /// The index of the sound asset that the action names.
    pub sound: Option<usize>,
}
