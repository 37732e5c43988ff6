use std::io::Write;

use anyhow::{Context, Result};

const RATE: u32 = 48_000;
const BYTES_PER_FRAME: u32 = 4;

/// A 16-bit stereo WAV at 48 kHz, of a length that is known from the start.
pub struct Wav<W> {
    out: W,
    samples_left: usize,
}

impl<W: Write> Wav<W> {
    pub fn start(mut out: W, seconds: f64) -> Result<Self> {
        let bytes = (seconds * f64::from(RATE)).round() as u64 * u64::from(BYTES_PER_FRAME);
        let riff_size =
            u32::try_from(bytes + 36).ok().context("a WAV holds about 6 hours at most; give a --duration")?;
        let header: [&[u8]; 9] = [
            b"RIFF",
            &riff_size.to_le_bytes(),
            // A format chunk of 16 bytes: PCM, two channels.
            b"WAVEfmt \x10\0\0\0\x01\0\x02\0",
            &RATE.to_le_bytes(),
            &(RATE * BYTES_PER_FRAME).to_le_bytes(),
            &(BYTES_PER_FRAME as u16).to_le_bytes(),
            &16_u16.to_le_bytes(),
            b"data",
            &(riff_size - 36).to_le_bytes(),
        ];
        out.write_all(&header.concat())?;
        Ok(Self { out, samples_left: bytes as usize / 2 })
    }

    pub fn add(&mut self, samples: &[f32]) -> Result<()> {
        let samples = &samples[..samples.len().min(self.samples_left)];
        self.samples_left -= samples.len();
        // Scaling by 32,768 gives a 16-bit source back bit for bit, and the cast saturates.
        let bytes: Vec<u8> =
            samples.iter().flat_map(|sample| ((sample * 32_768.0).round() as i16).to_le_bytes()).collect();
        Ok(self.out.write_all(&bytes)?)
    }

    pub fn finish(mut self) -> Result<()> {
        self.add(&vec![0.0; self.samples_left])?;
        Ok(self.out.flush()?)
    }
}
