//! Finds the runs of siblings that can be drawn as a batch.

use macf_draw::Blend;
use wide::f32x8;

use super::lanes::{LANES, LaneSegment};
use super::{SLOTS, SegmentStart, SpriteBatch, SpriteX8, microseconds};
use crate::Ticks;
use crate::scene::node::{Node, NodeKind, SpriteSource};
use crate::scene::slot::Slot;
use crate::scene::track::{Channel, Keys, LINEAR, Movement, Segment};

/// A shorter run is as quick one sprite at a time.
const MIN_SPRITES: usize = 2 * LANES;
/// Within these a segment's progress is exact to a ten-thousandth, and its microseconds don't wrap.
const SEGMENT_TICKS: std::ops::Range<Ticks> = 10_000_000..2_000_000_000_000;
/// Below this no product of a sprite's numbers overflows, and an angle keeps its degrees.
const MAX_MAGNITUDE: f32 = 1e6;

/// Adds the batches among some siblings, and marks the first node of each.
pub(in crate::scene) fn find_batches(
    siblings: &mut [Node],
    channels: &[Channel],
    keys: &Keys,
    batches: &mut Vec<SpriteBatch>,
) {
    if siblings.len() < MIN_SPRITES {
        return;
    }
    let tracks = Tracks { channels, keys };
    let is_batchable: Vec<bool> = siblings.iter().map(|node| tracks.is_batchable(node)).collect();
    let mut first = 0;
    for run in is_batchable.chunk_by(|a, b| a == b) {
        if run[0] && run.len() >= MIN_SPRITES {
            siblings[first].batch = Some(batches.len() as u32);
            batches.push(tracks.batch(&siblings[first..][..run.len()]));
        }
        first += run.len();
    }
}

struct Tracks<'a> {
    channels: &'a [Channel],
    keys: &'a Keys,
}

impl Tracks<'_> {
    fn is_batchable(&self, node: &Node) -> bool {
        let NodeKind::Sprite { source: SpriteSource::Picture(_), pixels, .. } = node.kind else { return false };
        let value = |slot: Slot| node.values[slot as usize];
        let is_plain = node.extras.is_none() && node.blend == Blend::Normal && value(Slot::Visible) != 0.0;
        let is_skewed = value(Slot::SkewX) != 0.0 || value(Slot::SkewY) != 0.0;
        let geometry = [pixels.min, pixels.max, node.pivot].map(|point| point.to_array());
        let has_small_numbers = node.values.iter().chain(geometry.as_flattened()).copied().all(is_in_range);
        let fits_lanes =
            |channel: &Channel| SLOTS.contains(&channel.slot) && self.keys.segments(channel).all(fits_a_lane);
        is_plain && !is_skewed && has_small_numbers && node.channels(self.channels).iter().all(fits_lanes)
    }

    fn batch(&self, nodes: &[Node]) -> SpriteBatch {
        let shared = SLOTS.map(|slot| nodes[0].values[slot as usize]);
        let channel =
            |node: &Node, at: usize| node.channels(self.channels).iter().find(|channel| channel.slot == SLOTS[at]);
        let varies = |at: &usize| {
            nodes.iter().any(|node| channel(node, *at).is_some() || node.values[SLOTS[*at] as usize] != shared[*at])
        };
        let varied: Vec<usize> = (0..SLOTS.len()).filter(varies).collect();
        let mut starts = Vec::new();
        for (index, node) in nodes.iter().enumerate() {
            for (position, &at) in varied.iter().enumerate() {
                let lane = ((index / LANES * varied.len() + position) * LANES + index % LANES) as u32;
                let start = |segment: Segment| SegmentStart { time: segment.start, lane, segment: for_lane(&segment) };
                match channel(node, at) {
                    Some(channel) => starts.extend(self.keys.segments(channel).map(start)),
                    None => starts.push(start(Segment::constant(node.values[SLOTS[at] as usize]))),
                }
            }
        }
        starts.sort_by_key(|start| start.time);
        SpriteBatch { count: nodes.len(), groups: nodes.chunks(LANES).map(group).collect(), varied, shared, starts }
    }
}

fn is_in_range(number: f32) -> bool {
    number.abs() < MAX_MAGNITUDE
}

fn fits_a_lane(segment: Segment) -> bool {
    let fits = |Movement { duration, to, easing }: Movement| {
        let has_simple_easing = easing.is_some_and(|terms| terms.iter().all(|term| term.abs() < 100.0));
        SEGMENT_TICKS.contains(&duration) && is_in_range(to) && has_simple_easing
    };
    is_in_range(segment.from) && segment.movement.is_none_or(fits)
}

fn for_lane(segment: &Segment) -> LaneSegment<i32, f32> {
    let held = LaneSegment { from: segment.from, easing: LINEAR, ..LaneSegment::default() };
    let Some(Movement { duration, to, easing }) = segment.movement else { return held };
    LaneSegment {
        start: microseconds(segment.start),
        per_microsecond: 1000.0 / duration as f32,
        change: to - segment.from,
        easing: easing.unwrap_or(LINEAR),
        ..held
    }
}

/// A lane that no sprite fills has no size, and so is never seen.
fn group(nodes: &[Node]) -> SpriteX8 {
    let (mut pictures, mut numbers) = ([0; LANES], [[0.0; LANES]; 4]);
    for (lane, node) in nodes.iter().enumerate() {
        if let NodeKind::Sprite { source: SpriteSource::Picture(id), pixels, .. } = node.kind {
            let (corner, size) = (pixels.min - node.pivot, pixels.size());
            pictures[lane] = id.0;
            for (lanes, number) in numbers.iter_mut().zip([corner.x, corner.y, size.x, size.y]) {
                lanes[lane] = number;
            }
        }
    }
    let [left, top, width, height] = numbers.map(f32x8::from);
    SpriteX8 { pictures, corner: [left, top], size: [width, height] }
}
