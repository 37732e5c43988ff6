/// Pixels in rows from the top: sRGB red, green, blue and alpha, with the colours premultiplied.
#[derive(Clone, PartialEq, Eq)]
pub struct Bitmap {
    /// Pixels in a row.
    pub width: u32,
    /// Rows.
    pub height: u32,
    /// Four bytes for each pixel.
    pub pixels: Vec<u8>,
}

impl std::fmt::Debug for Bitmap {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Bitmap({} x {})", self.width, self.height)
    }
}

impl Bitmap {
    /// A transparent bitmap.
    pub fn transparent(width: u32, height: u32) -> Self {
        Self { width, height, pixels: vec![0; width as usize * height as usize * 4] }
    }

    /// Takes pixels whose colours are not premultiplied.
    pub fn from_straight(width: u32, height: u32, mut pixels: Vec<u8>) -> Self {
        for [red, green, blue, alpha] in pixels.as_chunks_mut().0.iter_mut().filter(|pixel| pixel[3] != 255) {
            for colour in [red, green, blue] {
                *colour = ((u16::from(*colour) * u16::from(*alpha) + 127) / 255) as u8;
            }
        }
        Self { width, height, pixels }
    }

    /// The pixels with their colours not premultiplied, as PNG has them.
    pub fn into_straight(mut self) -> Vec<u8> {
        for [red, green, blue, alpha] in self.pixels.as_chunks_mut().0.iter_mut().filter(|pixel| pixel[3] != 255) {
            let alpha = u16::from(*alpha);
            for colour in [red, green, blue] {
                *colour = (u16::from(*colour) * 255 + alpha / 2).checked_div(alpha).unwrap_or(0).min(255) as u8;
            }
        }
        self.pixels
    }

    /// Whether nothing shows through it.
    pub fn is_opaque(&self) -> bool {
        // Whole rows at a time, since a loop that can't end early uses vector instructions.
        (0..self.height).all(|y| self.row(y).iter().fold(u8::MAX, |alpha, pixel| alpha & pixel[3]) == u8::MAX)
    }

    /// The pixels of one row.
    pub fn row(&self, y: u32) -> &[[u8; 4]] {
        &self.pixels.as_chunks().0[y as usize * self.width as usize..][..self.width as usize]
    }
}
