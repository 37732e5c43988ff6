//! The local time and the parameters of a dynamic asset at a moment.

use macf_draw::DynamicInstance;
use macf_draw::scene3d::Weight;
use macf_format::Control;

use super::instance::Instance;
use super::track::Channel;
use super::tracks_3d::Source;
use crate::{NEVER, Ticks, seconds};

impl Instance<'_> {
    /// Fills in the clocks and parameters of `dynamic`. Returns how long they stay the same, apart from the running
    /// of the clocks.
    pub(super) fn sample_dynamic(&self, dynamic: &mut DynamicInstance) -> Ticks {
        let has_begun = self.inner.time >= 0;
        let time = if self.inner.reduced_motion { 0.0 } else { seconds(self.inner.time.max(0)) };
        dynamic.params.time = time;
        dynamic.params.animation_time = time;
        dynamic.time_runs = self.inner.time_runs && has_begun && !self.inner.reduced_motion;
        dynamic.animation_runs = dynamic.time_runs;

        let mut valid_for = if has_begun { NEVER } else { self.inner.wait(-self.inner.time) };
        let Some(tracks) = self.extras().and_then(|extras| extras.tracks_3d.as_ref()) else { return valid_for };
        dynamic.params.settings.clone_from(&tracks.settings);
        for (control, source) in &tracks.controls {
            let value = match source {
                Source::Stated(value) => *value,
                Source::Track(channel) => {
                    let sample = self.sample(channel);
                    valid_for = valid_for.min(sample.valid_for);
                    if *control == Control::Animation {
                        self.restart_at_key(channel, dynamic);
                    }
                    sample.value
                }
            };
            let params = &mut dynamic.params;
            match *control {
                Control::OrbitX => params.orbit.x = value,
                Control::OrbitY => params.orbit.y = value,
                Control::Zoom => params.zoom = value,
                Control::Animation => params.animation = (value >= 0.0).then_some(value as usize),
                Control::Morph(morph, target) => params.weights.push(Weight { morph, target, value }),
            }
        }
        valid_for
    }

    /// An animation begins at its key. In an object with `loop` it follows the loop instead, and so outlasts a `stop`.
    fn restart_at_key(&self, channel: &Channel, dynamic: &mut DynamicInstance) {
        let clocks = self.clocks(channel.of_asset);
        let follows_loop = !channel.of_asset && self.extras().is_some_and(|extras| extras.period.is_some());
        if follows_loop || clocks.reduced_motion {
            return;
        }
        let keys = self.scene.keys.of(channel);
        if let Some(key) = keys[..keys.partition_point(|key| key.time <= clocks.time)].last() {
            dynamic.params.animation_time = seconds(clocks.time - key.time);
            dynamic.animation_runs = clocks.time_runs;
        }
    }
}
