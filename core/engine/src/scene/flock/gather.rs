//! Finds the flocks among siblings.

use macf_draw::Blend;
use wide::f32x8;

use super::lanes::{LANES, Leg};
use super::{Eight, Flock, SLOTS, Turn, microseconds};
use crate::Ticks;
use crate::scene::track::{Channel, Keys, Stretch};
use crate::scene::{Content, Node, Slot};

/// A shorter run is as quick one sprite at a time.
const MIN_SPRITES: usize = 2 * LANES;
/// Within these a leg's progress is exact to a ten-thousandth, and its microseconds don't wrap.
const LEG_TICKS: std::ops::Range<Ticks> = 10_000_000..2_000_000_000_000;
/// Below this no product of a sprite's numbers overflows, and an angle keeps its degrees.
const MAX_MAGNITUDE: f32 = 1e6;

/// Adds the flocks of some siblings, and marks the first node of each.
pub(in crate::scene) fn gather(siblings: &mut [Node], channels: &[Channel], keys: &Keys, flocks: &mut Vec<Flock>) {
    if siblings.len() < MIN_SPRITES {
        return;
    }
    let tracks = Tracks { channels, keys };
    let fits: Vec<bool> = siblings.iter().map(|node| tracks.fits(node)).collect();
    let mut first = 0;
    for run in fits.chunk_by(|a, b| a == b) {
        if run[0] && run.len() >= MIN_SPRITES {
            siblings[first].flock = Some(flocks.len() as u32);
            flocks.push(tracks.flock(&siblings[first..][..run.len()]));
        }
        first += run.len();
    }
}

struct Tracks<'a> {
    channels: &'a [Channel],
    keys: &'a Keys,
}

impl Tracks<'_> {
    fn of(&self, node: &Node) -> &[Channel] {
        &self.channels[node.channels.start as usize..node.channels.end as usize]
    }

    fn fits(&self, node: &Node) -> bool {
        let Content::Picture { pixels, .. } = node.content else { return false };
        let is_modest = |number: &f32| number.abs() < MAX_MAGNITUDE;
        let is_plain = |stretch: Stretch| {
            let moves_well = |(length, to, easing): (Ticks, f32, Option<[f32; 4]>)| {
                LEG_TICKS.contains(&length)
                    && is_modest(&to)
                    && easing.is_some_and(|terms| terms.iter().all(|term| term.abs() < 100.0))
            };
            is_modest(&stretch.from) && stretch.movement.is_none_or(moves_well)
        };
        let value = |slot: Slot| node.values[slot as usize];
        node.rare.is_none()
            && node.blend == Blend::Normal
            && (value(Slot::SkewX), value(Slot::SkewY), value(Slot::Visible) != 0.0) == (0.0, 0.0, true)
            && node
                .values
                .iter()
                .chain([pixels.min, pixels.max, node.pivot].map(|it| it.to_array()).as_flattened())
                .all(is_modest)
            && self
                .of(node)
                .iter()
                .all(|channel| SLOTS.contains(&channel.slot) && self.keys.stretches(channel).all(is_plain))
    }

    fn flock(&self, nodes: &[Node]) -> Flock {
        let shared = SLOTS.map(|slot| nodes[0].values[slot as usize]);
        let channel = |node: &Node, at: usize| self.of(node).iter().find(|channel| channel.slot == SLOTS[at]);
        let varies = |at: &usize| {
            nodes.iter().any(|node| channel(node, *at).is_some() || node.values[SLOTS[*at] as usize] != shared[*at])
        };
        let varied: Vec<usize> = (0..SLOTS.len()).filter(varies).collect();
        let mut turns = Vec::new();
        for (index, node) in nodes.iter().enumerate() {
            for (place, &at) in varied.iter().enumerate() {
                let lane = ((index / LANES * varied.len() + place) * LANES + index % LANES) as u32;
                let turn = |stretch: Stretch| Turn { time: stretch.start, lane, leg: leg(&stretch) };
                match channel(node, at) {
                    Some(channel) => turns.extend(self.keys.stretches(channel).map(turn)),
                    None => turns.push(turn(Stretch::for_ever(node.values[SLOTS[at] as usize]))),
                }
            }
        }
        turns.sort_by_key(|turn| turn.time);
        Flock { count: nodes.len(), eights: nodes.chunks(LANES).map(eight).collect(), varied, shared, turns }
    }
}

fn leg(stretch: &Stretch) -> Leg<i32, f32> {
    const LINE: [f32; 4] = [1.0, 0.0, 1.0, 0.0];
    let held = Leg { from: stretch.from, easing: LINE, ..Leg::default() };
    stretch.movement.map_or(held, |(length, to, easing)| Leg {
        start: microseconds(stretch.start),
        per_microsecond: 1000.0 / length as f32,
        change: to - stretch.from,
        easing: easing.unwrap_or(LINE),
        ..held
    })
}

/// A lane that no sprite fills has no size, and so is never seen.
fn eight(nodes: &[Node]) -> Eight {
    let (mut pictures, mut numbers) = ([0; LANES], [[0.0; LANES]; 4]);
    for (lane, node) in nodes.iter().enumerate() {
        if let Content::Picture { id, pixels, .. } = node.content {
            let (corner, size) = (pixels.min - node.pivot, pixels.size());
            pictures[lane] = id.0;
            numbers.iter_mut().zip([corner.x, corner.y, size.x, size.y]).for_each(|(all, own)| all[lane] = own);
        }
    }
    let [left, top, width, height] = numbers.map(f32x8::from);
    Eight { pictures, corner: [left, top], size: [width, height] }
}
