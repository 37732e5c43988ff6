//! The rate limit on vibration.

use macf_format::Vibration;

use crate::{Ticks, seconds};

/// A burst may have this many vibrations, and after it come two a second.
const MAX_BURST: f64 = 4.0;
/// The motor may run this long, and after that half of the time.
const MAX_RUN_SECONDS: f64 = 20.0;
const PULSE_SECONDS: f64 = 0.1;

/// Keeps a comic from vibrating without end. It is a leaky bucket: each vibration fills it, and time drains it.
#[derive(Debug, Default)]
pub(crate) struct VibrationBudget {
    starts: f64,
    seconds: f64,
    updated_at: Ticks,
}

impl VibrationBudget {
    /// Counts a vibration if it fits, and returns whether it did.
    pub fn try_spend(&mut self, now: Ticks, vibration: Vibration) -> bool {
        let passed = seconds(now - self.updated_at);
        self.updated_at = now;
        self.starts = (self.starts - passed * 2.0).max(0.0);
        self.seconds = (self.seconds - passed / 2.0).max(0.0);
        let length = vibration.seconds + f64::from(vibration.count) * PULSE_SECONDS;
        let fits = self.starts + 1.0 <= MAX_BURST && self.seconds + length <= MAX_RUN_SECONDS;
        if fits {
            self.starts += 1.0;
            self.seconds += length;
        }
        fits
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SECOND: Ticks = 1_000_000_000;

    #[test]
    fn a_burst_of_four_is_followed_by_two_a_second() {
        let mut budget = VibrationBudget::default();
        let mut accepted = |now| (0..9).filter(|_| budget.try_spend(now, Vibration { count: 1, seconds: 0.0 })).count();
        assert_eq!([0, SECOND, 60 * SECOND].map(&mut accepted), [4, 2, 4]);
    }

    #[test]
    fn after_20_seconds_the_motor_runs_half_of_the_time() {
        let mut budget = VibrationBudget::default();
        let mut fits = |now, seconds| budget.try_spend(now * SECOND, Vibration { count: 0, seconds });
        assert_eq!([fits(0, 20.5), fits(0, 20.0), fits(10, 5.5), fits(10, 5.0)], [false, true, false, true]);
    }
}
