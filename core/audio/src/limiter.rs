//! A peak limiter for the mix.

use crate::{Frame, RATE};

/// Lowers the gain of the mix while it is too loud, instead of cutting off its peaks.
///
/// It acts at once and adds no delay. It then holds for longer than the period of any audible tone,
/// so that the gain is steady and the tone stays clean. A mix that fits passes unchanged.
#[derive(Debug, Default)]
pub(crate) struct Limiter {
    /// How far above full scale the recent peak is.
    excess: f32,
    hold: u32,
}

impl Limiter {
    const HOLD: u32 = RATE / 20;
    /// A time constant of 0.1 s.
    const RELEASE: f32 = 1.0 - 10.0 / RATE as f32;

    pub fn apply(&mut self, [left, right]: Frame) -> Frame {
        let excess = left.abs().max(right.abs()) - 1.0;
        if excess > self.excess * 0.98 {
            self.excess = self.excess.max(excess);
            self.hold = Self::HOLD;
        } else if self.hold > 0 {
            self.hold -= 1;
        } else {
            self.excess = if self.excess < 1e-5 { 0.0 } else { self.excess * Self::RELEASE };
        }
        [left, right].map(|sample| sample / (1.0 + self.excess))
    }
}
