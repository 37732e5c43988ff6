//! The arithmetic of a batch, on eight sprites at once.

use wide::{f32x8, i32x8};

pub(super) const LANES: usize = 8;
/// How many vectors of segments are solved together.
pub(super) const CHUNK: usize = 24;

/// A segment from one key to the next, for one track or for eight.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LaneSegment<Whole, Real> {
    /// In microseconds, which wrap round.
    pub start: Whole,
    pub per_microsecond: Real,
    pub from: Real,
    /// 0 while the value holds.
    pub change: Real,
    /// The linear and square terms of the easing's x and y. Each cubic term makes the sum 1.
    pub easing: [Real; 4],
}

pub(super) type SegmentX8 = LaneSegment<i32x8, f32x8>;

impl SegmentX8 {
    pub fn set(&mut self, lane: usize, segment: &LaneSegment<i32, f32>) {
        self.start.as_mut_array()[lane] = segment.start;
        let reals = [
            (&mut self.per_microsecond, segment.per_microsecond),
            (&mut self.from, segment.from),
            (&mut self.change, segment.change),
        ];
        for (all, own) in reals.into_iter().chain(self.easing.iter_mut().zip(segment.easing)) {
            all.as_mut_array()[lane] = own;
        }
    }

    /// All bits are set in the lanes that move.
    #[inline]
    pub fn moving(&self) -> f32x8 {
        !self.change.simd_eq(f32x8::ZERO)
    }

    /// By how much the easing's x at `t` exceeds `x`, and its slope there.
    #[inline]
    fn error(&self, t: f32x8, x: f32x8) -> [f32x8; 2] {
        let [b, c, ..] = self.easing;
        let cubic = (1.0 - b - c) * t;
        let bend = (c + cubic) * t;
        [(b + bend) * t - x, b + bend + bend + cubic * t]
    }
}

/// The values of up to [`CHUNK`] segments.
///
/// Each easing is a rising cubic, to be solved for its x. Bisection finds the eighth that holds the answer, and Newton's
/// method stays inside that, since the slope may be 0. Each step depends on the one before, so it is taken for the
/// whole chunk before the next, which keeps the processor's pipeline full.
pub(super) fn values_at(segments: &[SegmentX8], now: i32, values: &mut [f32x8; CHUNK]) {
    const EIGHTH: f32 = 0.125;
    #[derive(Clone, Copy, Default)]
    struct Guess {
        x: f32x8,
        low: f32x8,
        t: f32x8,
    }
    let newton = |segments: &SegmentX8, Guess { x, low, t }: &mut Guess| {
        let [error, slope] = segments.error(*t, *x);
        *t = (*t - error / slope.fast_max(f32x8::splat(1e-9))).fast_max(*low).fast_min(*low + EIGHTH);
        // Whether that was the last step. It leaves an error of about miss² / slope³, or rounding is all there is.
        (error * error).simd_gt(slope * slope * slope * 2e-6 + 4e-14).none()
    };
    let mut guesses = [Guess::default(); CHUNK];
    for (segments, Guess { x, low, t }) in segments.iter().zip(&mut guesses) {
        *x = ((i32x8::splat(now) - segments.start).round_float() * segments.per_microsecond).fast_min(f32x8::ONE);
        for step in [0.5, 0.25, EIGHTH].map(f32x8::splat) {
            *low += segments.error(*low + step, *x)[0].simd_lt(f32x8::ZERO) & step;
        }
        *t = *low + EIGHTH / 2.0;
    }
    for _ in 0..2 {
        for (segments, guess) in segments.iter().zip(&mut guesses) {
            newton(segments, guess);
        }
    }
    for ((segments, guess), value) in segments.iter().zip(&mut guesses).zip(values) {
        for _ in 0..16 {
            let has_converged = newton(segments, guess);
            if has_converged {
                break;
            }
        }
        let ([.., b, c], t) = (segments.easing, guess.t);
        *value = segments.from + segments.change * t * (b + t * (c + t * (1.0 - b - c)));
    }
}

/// The cosine and sine of angles in degrees. Right angles are exact, so they keep pixels aligned.
#[inline]
pub(super) fn direction(degrees: f32x8) -> [f32x8; 2] {
    let quarters = (degrees * (1.0 / 90.0)).fast_round_int();
    let angle = (degrees - quarters.round_float() * 90.0) * 1_f32.to_radians();
    let square = angle * angle;
    let sin = angle + angle * square * (-1.0 / 6.0 + square * (1.0 / 120.0 - square * (1.0 / 5040.0)));
    let cos = 1.0 + square * (-0.5 + square * (1.0 / 24.0 + square * (-1.0 / 720.0 + square * (1.0 / 40_320.0))));
    let is_odd: f32x8 = bytemuck::cast::<i32x8, _>((quarters << 31) >> 31);
    let sign = |quarters: i32x8| bytemuck::cast::<i32x8, f32x8>((quarters >> 1) << 31);
    [is_odd.select(sin, cos) ^ sign(quarters + 1), is_odd.select(cos, sin) ^ sign(quarters)]
}
