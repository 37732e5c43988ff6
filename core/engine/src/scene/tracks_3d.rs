//! The tracks that steer a 3D asset, and what they ask of it at a moment.

use std::collections::BTreeMap;
use std::sync::Arc;

use macf_draw::scene3d::{Instance3d, Params3d, Setting, Weight};
use macf_format::{Attributes, Control};

use super::track::{Channel, Keys, finite};
use super::{Instance, Slot};
use crate::{NEVER, Ticks, seconds};

/// Those of one asset or object.
#[derive(Clone, Debug, Default)]
pub(super) struct Tracks3d {
    controls: BTreeMap<Control, Source>,
    settings: Option<Arc<[Setting]>>,
}

#[derive(Clone, Debug)]
enum Source {
    Stated(f32),
    Track(Channel),
}

impl Tracks3d {
    pub fn compile(attributes: &Attributes, of_asset: bool, keys: &mut Keys) -> Self {
        let (read, _) = macf_format::Tracks3d::read(attributes, "");
        let stated = read.stated.iter().map(|(control, value)| (*control, Source::Stated(finite(*value))));
        let tracks = read.tracks.iter().map(|(control, track)| {
            let keys = keys.add(track, *control != Control::Animation);
            // For reduced motion, the slot says that this is a move.
            (*control, Source::Track(Channel { slot: Slot::Rotation, of_asset, keys }))
        });
        let settings = (!read.settings.is_empty()).then(|| read.settings.into());
        Self { controls: stated.chain(tracks).collect(), settings }
    }

    /// The object's track, the asset's track, the object, the asset.
    pub fn inherit(&mut self, asset: &Self) {
        for (control, source) in &asset.controls {
            let own = self.controls.entry(*control).or_insert_with(|| source.clone());
            if let (Source::Stated(_), Source::Track(_)) = (&*own, source) {
                *own = source.clone();
            }
        }
        self.settings = self.settings.take().or_else(|| asset.settings.clone());
    }
}

impl Instance<'_> {
    /// What the sprite at `command` asks of its asset, and how long that stays so, the running of its clock aside.
    /// `weights` is an empty buffer.
    pub(super) fn sighting(
        &self,
        tracks_3d: &Tracks3d,
        command: usize,
        aspect: f32,
        weights: Vec<Weight>,
    ) -> (Instance3d, Ticks) {
        let has_begun = self.inner.time >= 0;
        let runs = self.inner.time_runs && has_begun && !self.inner.still;
        let time = if self.inner.still { 0.0 } else { seconds(self.inner.time.max(0)) };
        let controls = Params3d {
            time,
            animation_time: time,
            weights,
            settings: tracks_3d.settings.clone(),
            ..Params3d::default()
        };
        let mut sighting = Instance3d { command, aspect, controls, time_runs: runs, animation_runs: runs };
        let mut steady_for = if has_begun { NEVER } else { self.inner.wait(-self.inner.time) };
        for (control, source) in &tracks_3d.controls {
            let value = match source {
                Source::Stated(value) => *value,
                Source::Track(channel) => {
                    let sample = self.sample(channel);
                    steady_for = steady_for.min(sample.steady_for);
                    if *control == Control::Animation {
                        self.restart_at_key(channel, &mut sighting);
                    }
                    sample.value
                }
            };
            let controls = &mut sighting.controls;
            match *control {
                Control::OrbitX => controls.orbit.x = value,
                Control::OrbitY => controls.orbit.y = value,
                Control::Zoom => controls.zoom = value,
                Control::Animation => controls.animation = (value >= 0.0).then_some(value as usize),
                Control::Morph(morph, target) => controls.weights.push(Weight { morph, target, value }),
            }
        }
        (sighting, steady_for)
    }

    /// An animation begins at its key. In an object with `loop` it goes by that, so as to outlast a `stop`.
    fn restart_at_key(&self, channel: &Channel, sighting: &mut Instance3d) {
        let clocks = self.clocks(channel.of_asset);
        let follows_loop = !channel.of_asset && self.rare().is_some_and(|rare| rare.period.is_some());
        let keys = self.scene.keys.of(channel);
        let passed = &keys[..keys.partition_point(|key| key.time <= clocks.time)];
        if let Some(key) = passed.last().filter(|_| !follows_loop && !clocks.still) {
            (sighting.controls.animation_time, sighting.animation_runs) =
                (seconds(clocks.time - key.time), clocks.time_runs);
        }
    }
}
