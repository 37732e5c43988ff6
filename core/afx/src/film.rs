//! The pixels of a texture node: one frame, or those of an animated GIF, PNG or WebP.

use std::io::Cursor;
use std::sync::Arc;

use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use image::codecs::webp::WebPDecoder;
use image::{AnimationDecoder, ColorType, DynamicImage, ImageDecoder, ImageFormat, ImageResult};
use macf_draw::Bitmap;
use macf_draw::scene3d::Image;
use macf_picture::mipmaps;

use crate::{Error, Loader};

const MAX_FRAMES: usize = 10_000;
/// What browsers give a frame whose file asks for no time at all.
const USUAL_DELAY: f64 = 0.1;

#[derive(Debug)]
pub(crate) struct Film {
    /// At least one, all of one size.
    pub frames: Vec<Frame>,
    /// 0 for a still.
    pub seconds: f64,
}

#[derive(Debug)]
pub(crate) struct Frame {
    pub image: Arc<Image>,
    /// Grey and alpha of each pixel of a 16-bit file, since depth needs all their bits.
    pub deep: Option<Vec<[u16; 2]>>,
    /// When it is first shown.
    pub start: f64,
}

impl Frame {
    pub fn bitmap(&self) -> &Bitmap {
        &self.image.levels[0]
    }
}

impl Film {
    /// One frame of straight RGBA, in rows from the top. The caller spends its [`cost`](Self::cost).
    pub fn still(pixels: Bitmap, has_colour: bool, has_alpha: bool) -> Self {
        let image = Arc::new(Image { levels: mipmaps(pixels), has_colour, has_alpha });
        Self { frames: vec![Frame { image, deep: None, start: 0.0 }], seconds: 0.0 }
    }

    /// The memory that a frame takes, with its mipmaps.
    pub fn cost(width: u32, height: u32) -> usize {
        usize::try_from(u64::from(width) * u64::from(height) / 3 + 1).unwrap_or(usize::MAX).saturating_mul(16)
    }

    pub fn decode(bytes: &[u8], is_movie: bool, max_pixels: u64, loader: &mut Loader<'_>) -> Result<Self, Error> {
        let fault = |error: macf_picture::Error| match error {
            macf_picture::Error::TooLarge { .. } => Error::limit(error),
            macf_picture::Error::UnknownFormat => Error::invalid("it is not a PNG, JPEG, WebP or GIF picture"),
            _ => Error::invalid(error),
        };
        if macf_picture::is_svg(bytes) {
            return Err(fault(macf_picture::Error::UnknownFormat));
        }
        let size = macf_picture::probe(bytes, max_pixels).map_err(fault)?.as_uvec2();
        loader.spend(Self::cost(size.x, size.y))?;
        let broken = |error: image::ImageError| Error::invalid(format!("it is a broken picture: {error}"));
        if let Some((frames, colour)) = is_movie.then(|| animation(bytes)).transpose().map_err(broken)?.flatten() {
            let mut film = Self { frames: Vec::new(), seconds: 0.0 };
            for frame in frames {
                Error::check(film.frames.len() + 1, MAX_FRAMES, "frames")?;
                loader.spend(if film.frames.is_empty() { 0 } else { Self::cost(size.x, size.y) })?;
                film.add(frame.map_err(broken)?, colour);
            }
            return if film.frames.is_empty() { Err(Error::invalid("it has no frames")) } else { Ok(film) };
        }
        let image = macf_picture::decode_raster(bytes, max_pixels).map_err(fault)?;
        let colour = image.color();
        let is_deep = colour.bytes_per_pixel() > colour.channel_count();
        let deep = is_deep.then(|| deep_pixels(&image));
        loader.spend(deep.as_deref().map_or(0, size_of_val))?;
        let mut film = Self::still(bitmap(image.into_rgba8()), colour.has_color(), colour.has_alpha());
        film.frames[0].deep = deep;
        Ok(film)
    }

    fn add(&mut self, frame: image::Frame, colour: ColorType) {
        let delay = std::time::Duration::from(frame.delay()).as_secs_f64();
        let levels = mipmaps(bitmap(frame.into_buffer()));
        let image = Arc::new(Image { levels, has_colour: colour.has_color(), has_alpha: colour.has_alpha() });
        self.frames.push(Frame { image, deep: None, start: self.seconds });
        self.seconds += if delay > 0.0 { delay } else { USUAL_DELAY };
    }

    /// The index of the frame that is shown at a time within the film.
    pub fn index_at(&self, time: f64) -> usize {
        // Sums of delays are not exact.
        self.frames.partition_point(|frame| frame.start <= time + 1e-9).saturating_sub(1)
    }
}

fn bitmap(image: image::RgbaImage) -> Bitmap {
    Bitmap { width: image.width(), height: image.height(), pixels: image.into_raw() }
}

fn deep_pixels(image: &DynamicImage) -> Vec<[u16; 2]> {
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
