use std::io::Write;

use anyhow::{Context, Result};
use gif::{DisposalMethod, Encoder, Frame, Repeat};
use macf::Image;

use super::palette::Palette;
use crate::terminal;

type Pixel = [u8; 4];

const TRANSPARENT: Pixel = [0; 4];
/// A colour that has drifted by no more than this is left as it is, which keeps slow fades small.
const TOLERANCE: u8 = 3;
/// Browsers slow down anything faster.
const MAX_FRAME_RATE: f64 = 50.0;

/// A looping GIF. Each frame has its own palette, and holds only what has changed.
pub struct Gif<W: Write> {
    encoder: Encoder<W>,
    width: usize,
    fps: f64,
    count: u64,
    /// What a viewer shows so far.
    canvas: Vec<Pixel>,
    /// A frame is written once the next is known, since only its disposal can make a pixel transparent again.
    pending: Option<Vec<Pixel>>,
}

impl<W: Write> Gif<W> {
    pub fn new(out: W, [width, height]: [u32; 2], fps: f64) -> Result<Self> {
        let side =
            |side: u32| u16::try_from(side).ok().context("a GIF has at most 65,535 pixels a side; give a --size");
        let mut encoder = Encoder::new(out, side(width)?, side(height)?, &[])?;
        encoder.set_repeat(Repeat::Infinite)?;
        if fps > MAX_FRAME_RATE {
            terminal::say("warning", "most viewers play a GIF of more than 50 frames a second too slowly");
        }
        Ok(Self { encoder, width: width as usize, fps, count: 0, canvas: Vec::new(), pending: None })
    }

    pub fn add(&mut self, image: Image) -> Result<()> {
        let on_or_off =
            |&[red, green, blue, alpha]: &Pixel| if alpha < 128 { TRANSPARENT } else { [red, green, blue, 255] };
        let next: Vec<Pixel> = image.into_straight().as_chunks().0.iter().map(on_or_off).collect();
        if let Some(frame) = self.pending.take() {
            self.write(&frame, frame.iter().zip(&next).any(|(now, next)| *now != TRANSPARENT && *next == TRANSPARENT))?;
        }
        self.pending = Some(next);
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        if let Some(frame) = self.pending.take() {
            self.write(&frame, frame.contains(&TRANSPARENT))?;
        }
        Ok(self.encoder.into_inner()?.flush()?)
    }

    fn write(&mut self, frame: &[Pixel], clears_after: bool) -> Result<()> {
        self.canvas.resize(frame.len(), TRANSPARENT);
        let mut changes = vec![TRANSPARENT; frame.len()];
        for ((shown, new), change) in self.canvas.iter_mut().zip(frame).zip(&mut changes) {
            if shown.iter().zip(new).any(|(shown, new)| shown.abs_diff(*new) > TOLERANCE) {
                *shown = *new;
                *change = *new;
            }
        }
        // Disposal clears only the frame's own rows, so one that clears has them all.
        let rows: Vec<&[Pixel]> = changes.chunks_exact(self.width).collect();
        let is_kept = |row: &&[Pixel]| clears_after || row.iter().any(|pixel| *pixel != TRANSPARENT);
        let (top, bottom) = (rows.iter().position(is_kept).unwrap_or(0), rows.iter().rposition(is_kept).unwrap_or(0));
        let mut encoded = indexed(&changes[top * self.width..(bottom + 1) * self.width], self.width);
        // Delays are whole hundredths, so each is rounded against the true clock.
        let hundredths = |frame: u64| (frame as f64 * 100.0 / self.fps).round();
        encoded.delay = ((hundredths(self.count + 1) - hundredths(self.count)) as u16).max(1);
        encoded.top = top as u16;
        encoded.dispose = if clears_after { DisposalMethod::Background } else { DisposalMethod::Keep };
        self.count += 1;
        if clears_after {
            self.canvas.clear();
        }
        Ok(self.encoder.write_frame(&encoded)?)
    }
}

/// The transparent entry comes after the colours.
fn indexed(pixels: &[Pixel], width: usize) -> Frame<'static> {
    let colour = |&[red, green, blue, alpha]: &Pixel| (alpha != 0).then_some([red, green, blue]);
    let Palette { mut colours, entries } = Palette::of(pixels.iter().filter_map(colour).collect());
    let transparent = colours.len() as u8;
    colours.push([0; 3]);
    let indices: Vec<u8> =
        pixels.iter().map(|pixel| colour(pixel).map_or(transparent, |colour| entries[&colour])).collect();
    Frame::from_palette_pixels(
        width as u16,
        (pixels.len() / width) as u16,
        indices,
        colours.into_flattened(),
        Some(transparent),
    )
}
