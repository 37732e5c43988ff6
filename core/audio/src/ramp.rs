//! A change of gain without a click.

use crate::Frame;

/// A gain that moves in a straight line, so that a change makes no click.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GainRamp {
    target: f32,
    step: f32,
    frames_left: u32,
}

impl GainRamp {
    pub fn at(gain: f32) -> Self {
        Self { target: gain, step: 0.0, frames_left: 0 }
    }

    #[inline]
    pub fn value(&self) -> f32 {
        self.target - self.step * self.frames_left as f32
    }

    #[inline]
    pub fn target(&self) -> f32 {
        self.target
    }

    pub fn ramp_to(&mut self, target: f32, frames: u32) {
        *self = Self { target, step: (target - self.value()) / frames as f32, frames_left: frames };
    }

    #[inline]
    pub fn apply(&mut self, frame: Frame) -> Frame {
        let gain = self.value();
        self.frames_left = self.frames_left.saturating_sub(1);
        frame.map(|sample| sample * gain)
    }
}
