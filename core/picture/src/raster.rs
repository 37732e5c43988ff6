//! PNG, JPEG, WebP and GIF.

use std::io::Cursor;

use image::codecs::png::PngEncoder;
use image::metadata::Orientation;
use image::{DynamicImage, ExtendedColorType, ImageDecoder, ImageEncoder, ImageError, ImageFormat, ImageReader};
use macf_draw::{Bitmap, Vec2};

use crate::{Cut, Error};

fn broken(format: &'static str) -> impl Fn(ImageError) -> Error {
    move |error| Error::Broken { format, cause: error.to_string().trim_end().to_owned() }
}

/// Reads the header, and refuses a picture that is too large before anything is allocated for it.
fn open(bytes: &[u8], max_pixels: u64) -> Result<(impl ImageDecoder, Orientation, &'static str), Error> {
    let (format, name) = match image::guess_format(bytes) {
        Ok(format @ ImageFormat::Png) => (format, "PNG"),
        Ok(format @ ImageFormat::Jpeg) => (format, "JPEG"),
        Ok(format @ ImageFormat::WebP) => (format, "WebP"),
        Ok(format @ ImageFormat::Gif) => (format, "GIF"),
        _ => return Err(Error::UnknownFormat),
    };
    let within = |(width, height): (u32, u32)| match u64::from(width) * u64::from(height) {
        0 => Err(Error::Broken { format: name, cause: "it has no pixels".into() }),
        pixels if pixels > max_pixels => Err(Error::TooLarge { size: [width, height], max_pixels }),
        _ => Ok(()),
    };
    // The PNG decoder has limits of its own, and would refuse a huge header without saying how huge.
    if let (ImageFormat::Png, Some(([width, height, ..], _))) = (format, bytes.get(16..).map(<[u8]>::as_chunks)) {
        within((u32::from_be_bytes(*width), u32::from_be_bytes(*height)))?;
    }
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut limits = image::Limits::no_limits();
    limits.max_alloc = Some(max_pixels.saturating_mul(8).saturating_add(64 << 20));
    reader.limits(limits);
    let mut decoder = reader.into_decoder().map_err(broken(name))?;
    within(decoder.dimensions())?;
    let orientation = decoder.orientation().ok().filter(|_| format == ImageFormat::Jpeg);
    Ok((decoder, orientation.unwrap_or(Orientation::NoTransforms), name))
}

pub(crate) fn probe(bytes: &[u8], max_pixels: u64) -> Result<Vec2, Error> {
    use Orientation::{Rotate90, Rotate90FlipH, Rotate270, Rotate270FlipH};
    let (decoder, orientation, _) = open(bytes, max_pixels)?;
    let (width, height) = decoder.dimensions();
    let is_on_its_side = matches!(orientation, Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH);
    Ok(if is_on_its_side { Vec2::new(height as f32, width as f32) } else { Vec2::new(width as f32, height as f32) })
}

/// The upright pixels of a PNG, JPEG, WebP or GIF, with the channels and the bits that it has.
pub fn decode_raster(bytes: &[u8], max_pixels: u64) -> Result<DynamicImage, Error> {
    let (decoder, orientation, name) = open(bytes, max_pixels)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(broken(name))?;
    image.apply_orientation(orientation);
    Ok(image)
}

pub(crate) fn decode(bytes: &[u8], max_pixels: u64) -> Result<Bitmap, Error> {
    let image = decode_raster(bytes, max_pixels)?.into_rgba8();
    Ok(Bitmap::from_straight(image.width(), image.height(), image.into_raw()))
}

/// A copy of a part, upright. Nothing of its neighbours comes along, so none can bleed in.
pub(crate) fn cut(bitmap: &Bitmap, cut: Cut) -> Bitmap {
    let size = Vec2::new(bitmap.width as f32, bitmap.height as f32);
    let [min, max] = [cut.area.min, cut.area.max].map(|corner| corner.round().clamp(Vec2::ZERO, size).as_uvec2());
    if min.x >= max.x || min.y >= max.y {
        return Bitmap::transparent(1, 1);
    }
    let (across, down) = (max.x - min.x, max.y - min.y);
    let mut pixels = Vec::with_capacity(across as usize * down as usize * 4);
    if cut.rotated {
        for x in (min.x..max.x).rev() {
            pixels.extend((min.y..max.y).flat_map(|y| bitmap.row(y)[x as usize]));
        }
        return Bitmap { width: down, height: across, pixels };
    }
    for y in min.y..max.y {
        pixels.extend_from_slice(bitmap.row(y)[min.x as usize..max.x as usize].as_flattened());
    }
    Bitmap { width: across, height: down, pixels }
}

/// The bytes of a PNG file with these pixels.
pub fn encode_png(bitmap: Bitmap) -> Result<Vec<u8>, Error> {
    let (width, height, mut png) = (bitmap.width, bitmap.height, Vec::new());
    let encoder = PngEncoder::new(&mut png);
    encoder.write_image(&bitmap.into_straight(), width, height, ExtendedColorType::Rgba8).map_err(broken("PNG"))?;
    Ok(png)
}
