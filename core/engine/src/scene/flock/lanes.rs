//! The arithmetic of a flock, on eight sprites at once.

use wide::{f32x8, i32x8};

pub(super) const LANES: usize = 8;

/// The way from one key to the next, for one track or for eight.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Leg<Whole, Real> {
    /// In microseconds, which wrap round.
    pub start: Whole,
    pub per_microsecond: Real,
    pub from: Real,
    /// 0 while the value holds.
    pub change: Real,
    /// The linear and square terms of the easing's x and y. Each cubic term makes the sum 1.
    pub easing: [Real; 4],
}

pub(super) type Legs = Leg<i32x8, f32x8>;

impl Legs {
    pub fn set(&mut self, lane: usize, leg: &Leg<i32, f32>) {
        self.start.as_mut_array()[lane] = leg.start;
        let reals = [
            (&mut self.per_microsecond, leg.per_microsecond),
            (&mut self.from, leg.from),
            (&mut self.change, leg.change),
        ];
        for (all, own) in reals.into_iter().chain(self.easing.iter_mut().zip(leg.easing)) {
            all.as_mut_array()[lane] = own;
        }
    }

    /// All bits are set in the lanes that move.
    #[inline]
    pub fn moving(&self) -> f32x8 {
        !self.change.simd_eq(f32x8::ZERO)
    }

    #[inline]
    pub fn at(&self, now: i32) -> f32x8 {
        let x = ((i32x8::splat(now) - self.start).round_float() * self.per_microsecond).fast_min(f32x8::ONE);
        let [b, c, y_b, y_c] = self.easing;
        let t = solve(b, c, x);
        self.from + self.change * t * (y_b + t * (y_c + t * (1.0 - y_b - y_c)))
    }
}

/// Where a rising cubic from 0, 0 to 1, 1 reaches `x`. Halving finds the eighth that holds the answer, and Newton's
/// method stays inside that, since the slope may be 0. The steps are counted out so that no branch depends on a lane.
#[inline]
fn solve(b: f32x8, c: f32x8, x: f32x8) -> f32x8 {
    let d = 1.0 - b - c;
    let miss = |t: f32x8| t * (b + t * (c + t * d)) - x;
    let mut low = f32x8::ZERO;
    for step in [0.5, 0.25, 0.125].map(f32x8::splat) {
        low += miss(low + step).simd_lt(f32x8::ZERO) & step;
    }
    let (high, c2, d3) = (low + 0.125, c + c, d * 3.0);
    let newton = |t: f32x8, miss: f32x8| {
        (t - miss / (b + t * (c2 + t * d3)).fast_max(f32x8::splat(1e-9))).fast_max(low).fast_min(high)
    };
    let mut t = low + 0.0625;
    for _ in 0..2 {
        t = newton(t, miss(t));
    }
    for _ in 0..12 {
        let miss = miss(t);
        t = newton(t, miss);
        // The step that has just been taken squares that error.
        if miss.abs().simd_gt(f32x8::splat(2e-5)).none() {
            break;
        }
    }
    t
}

/// The cosine and sine of angles in degrees. Quarter turns are exact, so they keep pixels aligned.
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
