//! Long runs of plain sprites, laid out for vector instructions.
//!
//! The current segment of each track is held in a SIMD lane, so a frame searches no keys. All segments are sorted by
//! their start, and a cursor copies those that are due into their lanes. What the lanes hold depends on the time
//! alone, however play got there. Hit tests and reduced motion use the sprites' ordinary nodes.

mod build;
mod lanes;

pub(super) use build::find_batches;
use lanes::{CHUNK, LANES, LaneSegment, SegmentX8, direction, values_at};
use macf_draw::{Affine2, Blend, Command, Content, PictureId, Rect, Sprite};
use wide::f32x8;

use super::slot::Slot;
use crate::{NEVER, Ticks};

/// What a sprite of a batch may have tracks for.
const SLOTS: [Slot; 6] = [Slot::X, Slot::Y, Slot::ScaleX, Slot::ScaleY, Slot::Rotation, Slot::Alpha];
const ALPHA: usize = 5;

#[derive(Debug)]
pub(super) struct SpriteBatch {
    /// How many nodes it stands for.
    pub count: usize,
    groups: Vec<SpriteX8>,
    /// The indices of those of [`SLOTS`] in which its sprites differ, or move.
    varied: Vec<usize>,
    /// The values of the others.
    shared: [f32; SLOTS.len()],
    starts: Vec<SegmentStart>,
}

/// What never changes of eight sprites.
#[derive(Clone, Debug, Default)]
struct SpriteX8 {
    pictures: [u32; LANES],
    /// From the pivot to the corner of the pixels, and their size.
    corner: [f32x8; 2],
    size: [f32x8; 2],
}

/// A segment, and when it goes into which lane.
#[derive(Debug)]
struct SegmentStart {
    time: Ticks,
    lane: u32,
    segment: LaneSegment<i32, f32>,
}

/// The lanes of one instance of a batch.
#[derive(Debug, Default)]
pub(super) struct BatchCursor {
    /// For each group of eight sprites, one for each varied slot.
    segments: Vec<SegmentX8>,
    starts_passed: usize,
}

fn microseconds(time: Ticks) -> i32 {
    time.div_euclid(1000) as i32
}

impl SpriteBatch {
    /// Brings the lanes to a time, and returns how long it is until the next segment starts.
    fn seek(&self, cursor: &mut BatchCursor, time: Ticks) -> Ticks {
        cursor.segments.resize(self.groups.len() * self.varied.len(), SegmentX8::default());
        if self.starts[..cursor.starts_passed].last().is_some_and(|last| last.time > time) {
            cursor.starts_passed = 0;
        }
        for start in &self.starts[cursor.starts_passed..] {
            if start.time > time {
                return start.time - time;
            }
            cursor.segments[start.lane as usize / LANES].set(start.lane as usize % LANES, &start.segment);
            cursor.starts_passed += 1;
        }
        NEVER
    }

    /// Lists the sprites that can be seen, and returns how long they stay as they are.
    pub fn draw(
        &self,
        cursor: &mut BatchCursor,
        time: Ticks,
        transform: Affine2,
        opacity: f32,
        window: Rect,
        commands: &mut Vec<Command>,
    ) -> Ticks {
        let (until_next_start, now) = (self.seek(cursor, time), microseconds(time));
        let [a, b, c, d, e, f] = transform.to_cols_array().map(f32x8::splat);
        let transformed = |[x, y]: [f32x8; 2]| [a * x + c * y, b * x + d * y];
        let [[left, top], [right, bottom]] = [window.min, window.max].map(|it| it.to_array().map(f32x8::splat));
        let (mut values, mut moving) = (self.shared.map(f32x8::splat), f32x8::ZERO);
        let mut chunk = [f32x8::ZERO; CHUNK];
        commands.reserve(self.count);
        for (index, group) in self.groups.iter().enumerate() {
            let (mut moves, mut fades) = (f32x8::ZERO, f32x8::ZERO);
            for (at, &slot) in (index * self.varied.len()..).zip(&self.varied) {
                if at % CHUNK == 0 {
                    values_at(&cursor.segments[at..], now, &mut chunk);
                }
                values[slot] = chunk[at % CHUNK];
                if slot == ALPHA {
                    fades |= cursor.segments[at].moving();
                } else {
                    moves |= cursor.segments[at].moving();
                }
            }
            let [x, y, scale_x, scale_y, rotation, alpha] = values;
            let alpha = alpha.fast_max(f32x8::ZERO).fast_min(f32x8::ONE) * opacity;
            let is_shown = alpha.simd_gt(f32x8::ZERO);
            // What is hidden may move as it likes without costing a frame.
            moving |= fades | moves & is_shown;

            let [cos, sin] = direction(rotation);
            let (across, down) =
                (transformed([cos * scale_x, sin * scale_x]), transformed([-sin * scale_y, cos * scale_y]));
            let position = transformed([x, y]);
            let corner = |axis: usize, shift: f32x8| {
                position[axis] + shift + across[axis] * group.corner[0] + down[axis] * group.corner[1]
            };
            let corner = [corner(0, e), corner(1, f)];
            let (across, down) = (across.map(|it| it * group.size[0]), down.map(|it| it * group.size[1]));
            let overlaps = |axis: usize, from: f32x8, to: f32x8| {
                let low = corner[axis] + across[axis].fast_min(f32x8::ZERO) + down[axis].fast_min(f32x8::ZERO);
                let high = corner[axis] + across[axis].fast_max(f32x8::ZERO) + down[axis].fast_max(f32x8::ZERO);
                low.fast_max(from).simd_lt(high.fast_min(to))
            };
            let visible = (is_shown & overlaps(0, left, right) & overlaps(1, top, bottom)).to_bitmask();

            let rows = f32x8::transpose([across[0], across[1], down[0], down[1], corner[0], corner[1], alpha, alpha]);
            let sprite = |lane: usize| {
                let [transform @ .., alpha, _] = rows[lane].to_array();
                let content = Content::Picture(PictureId(group.pictures[lane]));
                Command::Sprite(Sprite {
                    content,
                    transform: Affine2::from_cols_array(&transform),
                    alpha,
                    blend: Blend::Normal,
                })
            };
            match visible {
                0xff => commands.extend((0..LANES).map(sprite)),
                _ => commands.extend((0..LANES).filter(|lane| visible >> lane & 1 == 1).map(sprite)),
            }
        }
        if moving.any() { 0 } else { until_next_start }
    }
}
