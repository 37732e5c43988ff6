//! Long runs of plain sprites, laid out for vector instructions.
//!
//! Each track's current leg lies in a lane, so a frame searches no keys. All legs are listed by their start, and play
//! moves those that are due into their lanes. What the lanes hold is a function of the time alone, however play got
//! there. Hit tests and reduced motion use the sprites' nodes, which stay.

mod gather;
mod lanes;

pub(super) use gather::gather;
use lanes::{BATCH, LANES, Leg, Legs, direction, values_at};
use macf_draw::{Affine2, Blend, Command, PictureId, Sprite};
use wide::f32x8;

use super::Slot;
use super::draw::Context;
use crate::{NEVER, Ticks};

/// What a sprite of a flock may have tracks for.
const SLOTS: [Slot; 6] = [Slot::X, Slot::Y, Slot::ScaleX, Slot::ScaleY, Slot::Rotation, Slot::Alpha];
const ALPHA: usize = 5;

#[derive(Debug)]
pub(super) struct Flock {
    /// How many nodes it stands for.
    pub count: usize,
    eights: Vec<Eight>,
    /// The indices of those of [`SLOTS`] in which its sprites differ, or move.
    varied: Vec<usize>,
    /// The values of the others.
    shared: [f32; SLOTS.len()],
    turns: Vec<Turn>,
}

/// What never changes of eight sprites.
#[derive(Clone, Debug, Default)]
struct Eight {
    pictures: [u32; LANES],
    /// From the pivot to the corner of the pixels, and their size.
    corner: [f32x8; 2],
    size: [f32x8; 2],
}

/// A leg, and when it goes into which lane.
#[derive(Debug)]
struct Turn {
    time: Ticks,
    lane: u32,
    leg: Leg<i32, f32>,
}

/// The lanes of one placing of a flock.
#[derive(Debug, Default)]
pub(super) struct Flight {
    /// For each eight, one for each varied slot.
    legs: Vec<Legs>,
    turns_taken: usize,
}

fn microseconds(time: Ticks) -> i32 {
    time.div_euclid(1000) as i32
}

impl Flock {
    /// Brings the lanes to a time, and gives how long it is until the next turn.
    fn steer(&self, flight: &mut Flight, time: Ticks) -> Ticks {
        flight.legs.resize(self.eights.len() * self.varied.len(), Legs::default());
        if self.turns[..flight.turns_taken].last().is_some_and(|last| last.time > time) {
            flight.turns_taken = 0;
        }
        for turn in &self.turns[flight.turns_taken..] {
            if turn.time > time {
                return turn.time - time;
            }
            flight.legs[turn.lane as usize / LANES].set(turn.lane as usize % LANES, &turn.leg);
            flight.turns_taken += 1;
        }
        NEVER
    }

    /// Lists the sprites that can be seen, and gives how long they stay as they are.
    pub fn draw(&self, flight: &mut Flight, time: Ticks, parent: &Context, commands: &mut Vec<Command>) -> Ticks {
        let (until_turn, now) = (self.steer(flight, time), microseconds(time));
        let [a, b, c, d, e, f] = parent.transform.to_cols_array().map(f32x8::splat);
        let turned = |[x, y]: [f32x8; 2]| [a * x + c * y, b * x + d * y];
        let [[left, top], [right, bottom]] =
            [parent.window.min, parent.window.max].map(|it| it.to_array().map(f32x8::splat));
        let (mut values, mut moving) = (self.shared.map(f32x8::splat), f32x8::ZERO);
        let mut batch = [f32x8::ZERO; BATCH];
        commands.reserve(self.count);
        for (index, eight) in self.eights.iter().enumerate() {
            let (mut moves, mut fades) = (f32x8::ZERO, f32x8::ZERO);
            for (at, &slot) in (index * self.varied.len()..).zip(&self.varied) {
                if at % BATCH == 0 {
                    values_at(&flight.legs[at..], now, &mut batch);
                }
                values[slot] = batch[at % BATCH];
                *(if slot == ALPHA { &mut fades } else { &mut moves }) |= flight.legs[at].moving();
            }
            let [x, y, scale_x, scale_y, rotation, alpha] = values;
            let alpha = alpha.fast_max(f32x8::ZERO).fast_min(f32x8::ONE) * parent.alpha;
            let is_shown = alpha.simd_gt(f32x8::ZERO);
            // What is hidden may move as it likes without costing a frame.
            moving |= fades | moves & is_shown;

            let [cos, sin] = direction(rotation);
            let (across, down) = (turned([cos * scale_x, sin * scale_x]), turned([-sin * scale_y, cos * scale_y]));
            let place = turned([x, y]);
            let corner = |axis: usize, shift: f32x8| {
                place[axis] + shift + across[axis] * eight.corner[0] + down[axis] * eight.corner[1]
            };
            let corner = [corner(0, e), corner(1, f)];
            let (across, down) = (across.map(|it| it * eight.size[0]), down.map(|it| it * eight.size[1]));
            let overlaps = |axis: usize, from: f32x8, to: f32x8| {
                let low = corner[axis] + across[axis].fast_min(f32x8::ZERO) + down[axis].fast_min(f32x8::ZERO);
                let high = corner[axis] + across[axis].fast_max(f32x8::ZERO) + down[axis].fast_max(f32x8::ZERO);
                low.fast_max(from).simd_lt(high.fast_min(to))
            };
            let seen = (is_shown & overlaps(0, left, right) & overlaps(1, top, bottom)).to_bitmask();

            let rows = f32x8::transpose([across[0], across[1], down[0], down[1], corner[0], corner[1], alpha, alpha]);
            let sprite = |lane: usize| {
                let [transform @ .., alpha, _] = rows[lane].to_array();
                let (picture, transform) = (PictureId(eight.pictures[lane]), Affine2::from_cols_array(&transform));
                Command::Sprite(Sprite { picture, transform, alpha, blend: Blend::Normal })
            };
            match seen {
                0xff => commands.extend((0..LANES).map(sprite)),
                _ => commands.extend((0..LANES).filter(|lane| seen >> lane & 1 == 1).map(sprite)),
            }
        }
        if moving.any() { 0 } else { until_turn }
    }
}
