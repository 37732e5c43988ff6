//! The files that `render` writes.

mod frames;
mod gif;
mod mp4;
mod palette;
mod wav;

use anyhow::Result;
pub use frames::FrameFolder;
use macf::Image;
pub use mp4::Mp4;
pub use wav::Wav;

pub use self::gif::Gif;

/// A PNG with straight alpha.
pub fn png(image: Image) -> Result<Vec<u8>> {
    Ok(macf_picture::encode_png(macf_draw::Bitmap { width: image.width, height: image.height, pixels: image.pixels })?)
}
