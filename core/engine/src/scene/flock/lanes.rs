//! The arithmetic of a flock, on eight sprites at once.

use wide::{f32x8, i32x8};

pub(super) const LANES: usize = 8;
pub(super) const BATCH: usize = 24;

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

    /// By how much the easing's x at `t` is past `x`, and its slope there.
    #[inline]
    fn miss(&self, t: f32x8, x: f32x8) -> [f32x8; 2] {
        let [b, c, ..] = self.easing;
        let cubic = (1.0 - b - c) * t;
        let bend = (c + cubic) * t;
        [(b + bend) * t - x, b + bend + bend + cubic * t]
    }
}

/// The values of up to [`BATCH`] legs.
///
/// Each easing is a rising cubic, to be solved for its x. Halving finds the eighth that holds the answer, and Newton's
/// method stays inside that, since the slope may be 0. A step waits long for the one before, so each is taken for the
/// whole batch before the next.
pub(super) fn values_at(legs: &[Legs], now: i32, values: &mut [f32x8; BATCH]) {
    const EIGHTH: f32 = 0.125;
    #[derive(Clone, Copy, Default)]
    struct Guess {
        x: f32x8,
        low: f32x8,
        t: f32x8,
    }
    let newton = |legs: &Legs, Guess { x, low, t }: &mut Guess| {
        let [miss, slope] = legs.miss(*t, *x);
        *t = (*t - miss / slope.fast_max(f32x8::splat(1e-9))).fast_max(*low).fast_min(*low + EIGHTH);
        // Whether that was the last step. It leaves an error of about miss² / slope³, or rounding is all there is.
        (miss * miss).simd_gt(slope * slope * slope * 2e-6 + 4e-14).none()
    };
    let mut guesses = [Guess::default(); BATCH];
    for (legs, Guess { x, low, t }) in legs.iter().zip(&mut guesses) {
        *x = ((i32x8::splat(now) - legs.start).round_float() * legs.per_microsecond).fast_min(f32x8::ONE);
        for step in [0.5, 0.25, EIGHTH].map(f32x8::splat) {
            *low += legs.miss(*low + step, *x)[0].simd_lt(f32x8::ZERO) & step;
        }
        *t = *low + EIGHTH / 2.0;
    }
    for _ in 0..2 {
        legs.iter().zip(&mut guesses).for_each(|(legs, guess)| _ = newton(legs, guess));
    }
    for ((legs, guess), value) in legs.iter().zip(&mut guesses).zip(values) {
        (0..16).find(|_| newton(legs, guess));
        let ([.., b, c], t) = (legs.easing, guess.t);
        *value = legs.from + legs.change * t * (b + t * (c + t * (1.0 - b - c)));
    }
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
