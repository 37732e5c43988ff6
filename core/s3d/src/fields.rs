//! The basic fields, in the binary and the 7-bit form.

use std::fmt::Display;

use crate::Error;

/// Maps 0, -1, 1, -2 to 0, 1, 2, 3.
pub fn zigzag(value: i32) -> u32 {
    (value << 1 ^ value >> 31).cast_unsigned()
}

pub fn unzigzag(value: u32) -> i32 {
    (value >> 1).cast_signed() ^ -(value & 1).cast_signed()
}

/// Reads a stream or one of its sections. `at` always counts from the start of the stream.
#[derive(Clone)]
pub struct Reader<'a> {
    bytes: &'a [u8],
    pub at: usize,
    pub is_7_bit: bool,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8], is_7_bit: bool) -> Self {
        Self { bytes, at: 0, is_7_bit }
    }

    #[cold]
    pub fn error(&self, cause: impl Display) -> Error {
        Error::invalid(format_args!("{cause} (near byte {})", self.at))
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    #[inline]
    pub fn u8(&mut self) -> Result<u8, Error> {
        let byte = *self.bytes.get(self.at).ok_or_else(|| self.error("the data ends too early"))?;
        self.at += 1;
        Ok(byte)
    }

    pub fn u32(&mut self) -> Result<u32, Error> {
        let (count, bits) = if self.is_7_bit { (5, 7) } else { (4, 8) };
        (0..count).try_fold(0_u32, |sum, index| Ok(sum.wrapping_add(u32::from(self.u8()?) << (index * bits))))
    }

    /// A number of variable length, which only the 7-bit form has.
    #[inline]
    pub fn variable(&mut self) -> Result<u32, Error> {
        let mut sum = u64::from(self.u8()?);
        if sum < 127 {
            return Ok(sum as u32);
        }
        for shift in [0, 6, 12, 18, 24, 30] {
            let byte = self.u8()?;
            sum += u64::from(byte >> 1) << shift;
            if let (0, Ok(value)) = (byte & 1, u32::try_from(sum)) {
                return Ok(value);
            }
        }
        Err(self.error("a number has more than 32 bits"))
    }

    /// Reads a size that counts from `start`, steps over that much, and returns what follows the size in it.
    pub fn sized_from(&mut self, start: usize) -> Result<Self, Error> {
        let (size, left) = (self.u32()? as usize, self.bytes.len() - start);
        if size > left || start + size < self.at {
            return Err(self.error(format_args!("it claims {size} bytes, and there are {left}")));
        }
        let section = Self { bytes: &self.bytes[..start + size], ..*self };
        self.at = start + size;
        Ok(section)
    }

    /// A section that opens with its size.
    pub fn section(&mut self) -> Result<Self, Error> {
        self.sized_from(self.at)
    }
}

pub fn put(out: &mut Vec<u8>, value: u32) {
    out.extend(value.to_le_bytes());
}

/// Writes the parts after their size.
pub fn put_section(out: &mut Vec<u8>, parts: &[&[u8]]) {
    put(out, 4 + parts.iter().map(|part| part.len() as u32).sum::<u32>());
    for part in parts {
        out.extend_from_slice(part);
    }
}
