use super::{Bits, EVEN, MIN_RANGE, Numbers, Symbols};

pub struct Encoder {
    bytes: Vec<u8>,
    low: u32,
    range: u32,
    golomb: Bits,
}

impl Encoder {
    pub fn new() -> Self {
        Self { bytes: Vec::new(), low: 0, range: u32::MAX, golomb: Bits::new() }
    }

    pub fn finish(mut self) -> Vec<u8> {
        // The widths are such that one byte is shifted out, or two.
        if self.range > 2 * MIN_RANGE {
            self.narrow(1 << 24, 1 << 23)
        } else {
            self.narrow(1 << 23, 1 << 15)
        }
        self.bytes
    }

    fn narrow(&mut self, start: u32, width: u32) {
        let (low, mut carries) = self.low.overflowing_add(start);
        self.low = low;
        self.range = width;
        let mut written = self.bytes.iter_mut().rev();
        while carries && let Some(byte) = written.next() {
            (*byte, carries) = byte.overflowing_add(1);
        }
        while self.range < MIN_RANGE {
            self.bytes.push((self.low >> 24) as u8);
            self.low <<= 8;
            self.range <<= 8;
        }
    }

    fn weighted(&mut self, weight: u32, bit: bool) {
        let cut = weight * (self.range >> 13);
        if bit { self.narrow(cut, self.range - cut) } else { self.narrow(0, cut) }
    }

    pub fn bit(&mut self, model: &mut Bits, bit: bool) {
        self.weighted(model.weight, bit);
        model.update(bit);
    }

    pub fn symbol(&mut self, model: &mut Symbols, symbol: u32) {
        let (start, width) = model.interval(symbol as usize, self.range);
        self.narrow(start, width);
        model.update(symbol as usize);
    }

    pub fn golomb(&mut self, mut order: u32, value: u32) {
        let mut left = u64::from(value);
        loop {
            let is_longer = left >= 1 << order;
            self.weighted(self.golomb.weight, is_longer);
            self.golomb.update(is_longer);
            if !is_longer {
                break;
            }
            left -= 1 << order;
            order += 1;
        }
        for bit in (0..order).rev() {
            self.weighted(EVEN, left >> bit & 1 == 1);
        }
    }

    pub fn number(&mut self, model: &mut Numbers, value: u32) {
        self.symbol(&mut model.symbols, value.min(model.limit));
        if value >= model.limit {
            self.golomb(model.order, value - model.limit);
        }
    }
}
