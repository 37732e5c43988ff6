//! Reading a binary file, with errors that say where.

use std::fmt::Display;

use crate::Error;

pub(crate) struct Bytes<'a> {
    all: &'a [u8],
    pub at: usize,
    pub is_big_endian: bool,
}

impl<'a> Bytes<'a> {
    pub fn new(all: &'a [u8]) -> Self {
        Self { all, at: 0, is_big_endian: false }
    }

    pub fn left(&self) -> usize {
        self.all.len().saturating_sub(self.at)
    }

    /// An error in what was read last.
    pub fn error(&self, cause: impl Display) -> Error {
        Error::invalid(format!("before byte {}: {cause}", self.at))
    }

    pub fn take<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let taken = self.all.get(self.at..).and_then(<[u8]>::first_chunk);
        self.at += N;
        taken.copied().ok_or_else(|| Error::invalid(format!("it is cut short after {} bytes", self.all.len())))
    }

    pub fn u8(&mut self) -> Result<u8, Error> {
        self.take().map(|[byte]| byte)
    }

    pub fn u32(&mut self) -> Result<u32, Error> {
        self.take().map(if self.is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes })
    }

    pub fn floats<const N: usize>(&mut self) -> Result<[f32; N], Error> {
        let mut floats = [0.0; N];
        for float in &mut floats {
            *float = f32::from_bits(self.u32()?);
            if !float.is_finite() {
                return Err(self.error("a number is not finite"));
            }
        }
        Ok(floats)
    }

    /// Seven bits a byte, lowest first. The top bit says that another follows.
    pub fn varint(&mut self) -> Result<u32, Error> {
        let mut value = 0_u64;
        for shift in [0, 7, 14, 21, 28] {
            let byte = self.u8()?;
            value |= u64::from(byte & 0x7f) << shift;
            if let Some(value) = u32::try_from(value).ok().filter(|_| byte < 0x80) {
                return Ok(value);
            }
        }
        Err(self.error("a number has more than 32 bits"))
    }
}
