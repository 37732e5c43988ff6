//! Time as whole nanoseconds. Sums are exact, so how a span of time is cut into frames changes nothing.

/// Nanoseconds.
pub type Ticks = i64;

/// Later than anything, as a time or as a wait.
pub const NEVER: Ticks = Ticks::MAX / 4;

/// About 115 days. With 64 nested delays of this size, a sum still fits.
const MAX_SECONDS: f64 = 1e7;

/// The ticks in that many seconds. An absurd time is clamped to 115 days, and NaN is 0.
pub fn ticks(seconds: f64) -> Ticks {
    (seconds.clamp(-MAX_SECONDS, MAX_SECONDS) * 1e9).round() as Ticks
}

/// The seconds in that many ticks.
pub fn seconds(ticks: Ticks) -> f64 {
    ticks as f64 / 1e9
}
