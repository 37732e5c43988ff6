//! The arithmetic coder of the binary form, and its adaptive models.

mod decoder;
mod encoder;

pub use decoder::Decoder;
pub use encoder::Encoder;

/// Below this range a byte is shifted in or out.
const MIN_RANGE: u32 = 1 << 24;
/// The weight of a bit that is as often 0 as 1.
const EVEN: u32 = 4096;
pub const MAX_SYMBOLS: usize = 2048;

/// Learns how often a bit is 0.
pub struct Bits {
    zeros: u32,
    total: u32,
    /// The chance of 0, out of 8192.
    weight: u32,
    period: u32,
    until_refresh: u32,
}

impl Bits {
    pub fn new() -> Self {
        Self { zeros: 1, total: 2, weight: EVEN, period: 4, until_refresh: 4 }
    }

    #[inline]
    fn update(&mut self, bit: bool) {
        self.zeros += u32::from(!bit);
        self.until_refresh -= 1;
        if self.until_refresh == 0 {
            self.refresh();
        }
    }

    #[cold]
    fn refresh(&mut self) {
        self.total += self.period;
        if self.total > 8192 {
            self.total = self.total.div_ceil(2);
            self.zeros = self.zeros.div_ceil(2);
            self.total += u32::from(self.total == self.zeros);
        }
        self.weight = (self.zeros * ((1 << 31) / self.total)) >> 18;
        self.period = (5 * self.period / 4).min(64);
        self.until_refresh = self.period;
    }
}

/// Learns how often each symbol comes.
pub struct Symbols {
    counts: Vec<u32>,
    /// Where each symbol starts, out of 32768. One more entry stops a search.
    starts: Vec<u32>,
    /// The symbol at the start of each 256th of the range, where a search begins. A small model leaves them 0.
    hints: [u16; 256],
    period: usize,
    until_refresh: usize,
}

impl Symbols {
    pub fn new(count: usize) -> Self {
        let period = (count + 6) / 2;
        let (counts, starts) = (vec![1; count], vec![u32::MAX; count + 1]);
        let mut model = Self { counts, starts, hints: [0; 256], period, until_refresh: period };
        model.rebuild();
        model
    }

    /// About how often a symbol has come.
    pub fn count(&self, symbol: u32) -> u32 {
        self.counts[symbol as usize]
    }

    #[inline]
    fn update(&mut self, symbol: usize) {
        self.counts[symbol] += 1;
        self.until_refresh -= 1;
        if self.until_refresh == 0 {
            self.refresh();
        }
    }

    #[cold]
    fn refresh(&mut self) {
        if self.counts.iter().sum::<u32>() > 32768 {
            for count in &mut self.counts {
                *count = count.div_ceil(2);
            }
        }
        self.rebuild();
        self.period = (5 * self.period / 4).min(8 * (self.counts.len() + 6));
        self.until_refresh = self.period;
    }

    fn rebuild(&mut self) {
        let scale = (1 << 31) / self.counts.iter().sum::<u32>();
        let mut before = 0;
        for (start, count) in self.starts.iter_mut().zip(&self.counts) {
            *start = (scale * before) >> 16;
            before += count;
        }
        if self.counts.len() > 32 {
            self.hints.fill(0);
            for (symbol, start) in self.starts.iter().enumerate() {
                if let Some(hint) = self.hints.get_mut(start.div_ceil(128) as usize) {
                    *hint = symbol as u16;
                }
            }
            let mut highest = 0;
            for hint in &mut self.hints {
                highest = highest.max(*hint);
                *hint = highest;
            }
        }
    }

    /// Where a symbol lies in a range: its start and its width.
    #[inline]
    fn interval(&self, symbol: usize, range: u32) -> (u32, u32) {
        let unit = range >> 15;
        let start = self.starts[symbol] * unit;
        let end = if symbol + 1 == self.counts.len() { range } else { self.starts[symbol + 1] * unit };
        (start, end - start)
    }
}

/// Numbers below `limit` are symbols. A larger one is the symbol `limit`, and the excess in an Exp-Golomb code.
pub struct Numbers {
    pub symbols: Symbols,
    limit: u32,
    order: u32,
}

impl Numbers {
    pub fn new(limit: u32, order: u32) -> Self {
        Self { symbols: Symbols::new(limit as usize + 2), limit, order }
    }
}
