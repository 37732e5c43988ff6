//! Raster pictures with all their frames: a still, or an animated GIF, PNG or WebP.

use std::io::Cursor;
use std::sync::Arc;

use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use image::codecs::webp::WebPDecoder;
use image::{AnimationDecoder, ColorType, DynamicImage, ImageDecoder, ImageFormat, ImageResult};
use macf_draw::Bitmap;
use macf_draw::scene3d::Image;

use crate::{Error, decode_raster, is_svg, mipmaps, raster};

const MAX_FRAMES: usize = 10_000;
/// The seconds that browsers show a frame whose file asks for no time at all.
const DEFAULT_DELAY: f64 = 0.1;

/// Why an [`AnimatedImage`] can't be decoded.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum AnimationError {
    /// It is an SVG, or no picture at all.
    #[error("it is not a PNG, JPEG, WebP or GIF picture")]
    NotRaster,
    /// Its header or its only frame is refused.
    #[error(transparent)]
    Picture(Error),
    /// One of several frames is broken, for this cause.
    #[error("it is a broken picture: {0}")]
    BrokenFrame(String),
    /// It is an animation without a frame.
    #[error("it has no frames")]
    NoFrames,
    /// It has more frames than allowed.
    #[error("{} frames are over the limit of {MAX_FRAMES}", MAX_FRAMES + 1)]
    TooManyFrames,
}

impl AnimationError {
    /// Whether the picture may be valid, but asks for too much.
    pub fn is_limit(&self) -> bool {
        matches!(self, Self::TooManyFrames | Self::Picture(Error::TooLarge { .. }))
    }
}

impl From<Error> for AnimationError {
    fn from(error: Error) -> Self {
        if error == Error::UnknownFormat { Self::NotRaster } else { Self::Picture(error) }
    }
}

/// The frames of a picture, decoded to straight RGBA with their mipmaps.
#[derive(Debug)]
pub struct AnimatedImage {
    /// At least one, all of one size.
    pub frames: Vec<ImageFrame>,
    /// How long it takes to play once. It is 0 for a still.
    pub seconds: f64,
}

/// One frame of an [`AnimatedImage`].
#[derive(Debug)]
pub struct ImageFrame {
    /// Its pixels.
    pub image: Arc<Image>,
    /// Grey and alpha of each pixel of a 16-bit file, since a depth map needs all their bits.
    pub grey_alpha_16: Option<Vec<[u16; 2]>>,
    /// When it is first shown, in seconds.
    pub start: f64,
}

impl ImageFrame {
    /// Its pixels at full size.
    pub fn bitmap(&self) -> &Bitmap {
        &self.image.levels[0]
    }
}

impl AnimatedImage {
    /// One frame of straight RGBA, in rows from the top.
    pub fn still(pixels: Bitmap, has_colour: bool, has_alpha: bool) -> Self {
        let image = Arc::new(Image { levels: mipmaps(pixels), has_colour, has_alpha });
        Self { frames: vec![ImageFrame { image, grey_alpha_16: None, start: 0.0 }], seconds: 0.0 }
    }

    /// The memory that a frame of that size takes, with its mipmaps.
    pub fn frame_bytes(width: u32, height: u32) -> usize {
        usize::try_from(u64::from(width) * u64::from(height) / 3 + 1).unwrap_or(usize::MAX).saturating_mul(16)
    }

    /// Decodes every frame if `all_frames`, and otherwise the first. `reserve` is told how many more bytes the result
    /// will take, and ends the decoding if it returns an error.
    pub fn decode<E: From<AnimationError>>(
        bytes: &[u8],
        all_frames: bool,
        max_pixels: u64,
        reserve: &mut dyn FnMut(usize) -> Result<(), E>,
    ) -> Result<Self, E> {
        if is_svg(bytes) {
            return Err(AnimationError::NotRaster.into());
        }
        let size = raster::probe(bytes, max_pixels).map_err(AnimationError::from)?.as_uvec2();
        let frame_bytes = Self::frame_bytes(size.x, size.y);
        reserve(frame_bytes)?;
        let broken = |error: image::ImageError| AnimationError::BrokenFrame(error.to_string());
        if all_frames && let Some((frames, colour)) = animation(bytes).map_err(broken)? {
            let mut animated = Self { frames: Vec::new(), seconds: 0.0 };
            for (index, frame) in frames.enumerate() {
                if index == MAX_FRAMES {
                    return Err(AnimationError::TooManyFrames.into());
                }
                if index > 0 {
                    reserve(frame_bytes)?;
                }
                animated.add(frame.map_err(broken)?, colour);
            }
            return if animated.frames.is_empty() { Err(AnimationError::NoFrames.into()) } else { Ok(animated) };
        }
        let image = decode_raster(bytes, max_pixels).map_err(AnimationError::from)?;
        let colour = image.color();
        let is_16_bit = colour.bytes_per_pixel() > colour.channel_count();
        let grey_alpha = is_16_bit.then(|| grey_alpha_16(&image));
        reserve(grey_alpha.as_deref().map_or(0, size_of_val))?;
        let mut still = Self::still(bitmap(image.into_rgba8()), colour.has_color(), colour.has_alpha());
        still.frames[0].grey_alpha_16 = grey_alpha;
        Ok(still)
    }

    fn add(&mut self, frame: image::Frame, colour: ColorType) {
        let delay = std::time::Duration::from(frame.delay()).as_secs_f64();
        let levels = mipmaps(bitmap(frame.into_buffer()));
        let image = Arc::new(Image { levels, has_colour: colour.has_color(), has_alpha: colour.has_alpha() });
        self.frames.push(ImageFrame { image, grey_alpha_16: None, start: self.seconds });
        self.seconds += if delay > 0.0 { delay } else { DEFAULT_DELAY };
    }

    /// The index of the frame that is shown at a time within the animation.
    pub fn index_at(&self, time: f64) -> usize {
        // Sums of delays are not exact.
        self.frames.partition_point(|frame| frame.start <= time + 1e-9).saturating_sub(1)
    }
}

fn bitmap(image: image::RgbaImage) -> Bitmap {
    Bitmap { width: image.width(), height: image.height(), pixels: image.into_raw() }
}

fn grey_alpha_16(image: &DynamicImage) -> Vec<[u16; 2]> {
    image.to_luma_alpha16().pixels().map(|pixel| pixel.0).collect()
}

/// The frames of a file that has several.
fn animation(bytes: &[u8]) -> ImageResult<Option<(image::Frames<'_>, ColorType)>> {
    let file = Cursor::new(bytes);
    Ok(match image::guess_format(bytes)? {
        ImageFormat::Gif => Some((GifDecoder::new(file)?.into_frames(), ColorType::Rgba8)),
        ImageFormat::Png => {
            let png = PngDecoder::new(file)?;
            let colour = png.color_type();
            if png.is_apng()? { Some((png.apng()?.into_frames(), colour)) } else { None }
        }
        ImageFormat::WebP => {
            let webp = WebPDecoder::new(file)?;
            let colour = webp.color_type();
            webp.has_animation().then(|| (webp.into_frames(), colour))
        }
        _ => None,
    })
}
