use super::{Bits, EVEN, MIN_RANGE, Numbers, Symbols};
use crate::Error;
use crate::fields::Reader;

/// Any bytes decode to something, so reading never fails. [`Self::check`] tells whether it made sense.
pub struct Decoder<'a> {
    payload: &'a [u8],
    /// Where the payload lies in the stream.
    offset: usize,
    at: usize,
    code: u32,
    range: u32,
    golomb: Bits,
    has_overflowed: bool,
}

impl<'a> Decoder<'a> {
    pub fn new(reader: &Reader<'a>) -> Self {
        let payload = reader.rest();
        let code = u32::from_be_bytes(std::array::from_fn(|at| payload.get(at).copied().unwrap_or(0)));
        Self { payload, offset: reader.at, at: 4, code, range: u32::MAX, golomb: Bits::new(), has_overflowed: false }
    }

    #[inline]
    pub fn check(&self) -> Result<(), Error> {
        // A valid payload leaves out at most three bytes.
        if self.at > self.payload.len() + 3 || self.has_overflowed { Err(self.error()) } else { Ok(()) }
    }

    #[cold]
    fn error(&self) -> Error {
        let cause = if self.has_overflowed { "a number has more than 32 bits" } else { "the data ends too early" };
        Error::invalid(format_args!("{cause} (near byte {})", self.offset + self.at.min(self.payload.len())))
    }

    #[inline]
    fn narrow(&mut self, start: u32, width: u32) {
        self.code -= start;
        self.range = width;
        while self.range < MIN_RANGE {
            self.code = self.code << 8 | u32::from(self.payload.get(self.at).copied().unwrap_or(0));
            self.range <<= 8;
            self.at += 1;
        }
    }

    #[inline]
    fn weighted(&mut self, weight: u32) -> bool {
        let cut = weight * (self.range >> 13);
        let bit = self.code >= cut;
        let (start, width) = if bit { (cut, self.range - cut) } else { (0, cut) };
        self.narrow(start, width);
        bit
    }

    pub fn bit(&mut self, model: &mut Bits) -> bool {
        let bit = self.weighted(model.weight);
        model.update(bit);
        bit
    }

    #[inline(always)]
    pub fn symbol(&mut self, model: &mut Symbols) -> u32 {
        let place = (self.code / (self.range >> 15)).min(32767);
        let mut symbol = usize::from(model.hints[place as usize >> 7]);
        while model.starts[symbol + 1] <= place {
            symbol += 1;
        }
        let (start, width) = model.interval(symbol, self.range);
        self.narrow(start, width);
        model.update(symbol);
        symbol as u32
    }

    /// An Exp-Golomb code, plus `base`.
    pub fn golomb(&mut self, mut order: u32, base: u32) -> u32 {
        let mut sum = u64::from(base);
        while order <= 32 {
            let bit = self.weighted(self.golomb.weight);
            self.golomb.update(bit);
            if !bit {
                break;
            }
            sum += 1 << order;
            order += 1;
        }
        let mut bits = 0_u64;
        for _ in 0..order {
            bits = bits << 1 | u64::from(self.weighted(EVEN));
        }
        sum += bits;
        self.has_overflowed |= sum > u64::from(u32::MAX);
        sum as u32
    }

    #[inline(always)]
    pub fn number(&mut self, model: &mut Numbers) -> u32 {
        let symbol = self.symbol(&mut model.symbols);
        if symbol == model.limit { self.golomb(model.order, symbol) } else { symbol }
    }
}
