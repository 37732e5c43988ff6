//! From the bytes of a picture to premultiplied pixels at the size that is shown.
//!
//! Content decides the codec, never a name. This crate is a part of `macf`, which has the stable API.

mod links;
mod raster;
mod shrink;
#[cfg(feature = "svg")]
mod svg;

use std::borrow::Cow;

pub use links::{linked_paths, resolve_link};
use macf_draw::{Bitmap, Rect, Vec2};
pub use raster::{decode_raster, encode_png};
pub use shrink::mipmaps;
#[cfg(feature = "svg")]
pub use svg::parse_xml;

/// Why a picture can't be shown.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// The bytes are no picture that we know.
    #[error("it is not a PNG, JPEG, WebP, GIF or SVG picture")]
    UnknownFormat,
    /// The build has no `svg` feature.
    #[error("it is an SVG, and this build leaves SVG out")]
    SvgLeftOut,
    /// The decoder found a fault.
    #[error("it is a broken {format}: {cause}")]
    Broken {
        /// What it claims to be.
        format: &'static str,
        /// What the decoder says.
        cause: String,
    },
    /// It has more pixels than allowed.
    #[error("its {} x {} pixels are over the limit of {} megapixels for one picture", .size[0], .size[1], *.most as f64 / 1e6)]
    TooLarge {
        /// What its header claims.
        size: [u32; 2],
        /// The most pixels allowed.
        most: u64,
    },
}

/// Gives the bytes that an SVG's link leads to, if the comic has them.
pub type Links<'a> = &'a (dyn Fn(&str) -> Option<Vec<u8>> + Sync);

/// A decoded picture.
pub struct Picture(Content);

enum Content {
    Raster(Bitmap),
    #[cfg(feature = "svg")]
    Vector(Box<svg::Svg>),
}

/// A part of a picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cut {
    /// Where it lies, in the picture's own pixels.
    pub area: Rect,
    /// Whether the picture holds it turned 90 degrees clockwise.
    pub rotated: bool,
}

impl Cut {
    /// Its size once upright.
    pub fn size(&self) -> Vec2 {
        if self.rotated { Vec2::new(self.area.size().y, self.area.size().x) } else { self.area.size() }
    }
}

/// Text without its byte order mark, and as UTF-8 if that mark says UTF-16. Other bytes stay as they are.
pub fn as_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    let (unit, rest): (fn([u8; 2]) -> u16, _) = match bytes {
        [0xff, 0xfe, rest @ ..] => (u16::from_le_bytes, rest),
        [0xfe, 0xff, rest @ ..] => (u16::from_be_bytes, rest),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => return Cow::Borrowed(rest),
    };
    let units: Vec<u16> = rest.as_chunks().0.iter().copied().map(unit).collect();
    Cow::Owned(String::from_utf16_lossy(&units).into_bytes())
}

/// Whether it is an SVG with a `flowRoot`, which only Inkscape draws.
pub fn has_flowed_text(bytes: &[u8]) -> bool {
    is_svg(bytes) && as_utf8(bytes).windows(9).any(|window| window == b"<flowRoot")
}

/// Whether the bytes look like an SVG.
pub fn is_svg(bytes: &[u8]) -> bool {
    let text = as_utf8(bytes);
    let text = text.trim_ascii_start();
    text.starts_with(b"<") && text.windows(4).any(|window| window == b"<svg" || window == b":svg")
}

/// The upright size of a picture, without decoding its pixels.
pub fn probe(bytes: &[u8], max_pixels: u64) -> Result<Vec2, Error> {
    if is_svg(bytes) {
        Ok(Picture::decode(bytes, max_pixels, &|_| None)?.size())
    } else {
        raster::probe(bytes, max_pixels)
    }
}

impl Picture {
    /// Decodes a picture. A JPEG is turned as its EXIF says, and an animation gives its first frame.
    #[cfg_attr(not(feature = "svg"), expect(unused_variables, reason = "only an SVG has links"))]
    pub fn decode(bytes: &[u8], max_pixels: u64, links: Links<'_>) -> Result<Self, Error> {
        if !is_svg(bytes) {
            return Ok(Self(Content::Raster(raster::decode(bytes, max_pixels)?)));
        }
        #[cfg(feature = "svg")]
        return Ok(Self(Content::Vector(Box::new(svg::Svg::parse(bytes, max_pixels, links)?))));
        #[cfg(not(feature = "svg"))]
        Err(Error::SvgLeftOut)
    }

    /// Its own size in pixels.
    pub fn size(&self) -> Vec2 {
        match &self.0 {
            Content::Raster(bitmap) => Vec2::new(bitmap.width as f32, bitmap.height as f32),
            #[cfg(feature = "svg")]
            Content::Vector(svg) => svg.size(),
        }
    }

    /// Whether it can be drawn sharp at any size.
    pub fn is_vector(&self) -> bool {
        !matches!(self.0, Content::Raster(_))
    }

    /// All of it.
    pub fn whole(&self) -> Cut {
        Cut { area: Rect::new(Vec2::ZERO, self.size()), rotated: false }
    }

    /// The upright pixels of a part. A vector picture is drawn at `size`. A raster is never enlarged,
    /// and is halved for as long as it stays at least that large.
    pub fn pixels(&self, cut: Cut, size: [u32; 2]) -> Bitmap {
        match &self.0 {
            Content::Raster(bitmap) => shrink::halve_towards(raster::cut(bitmap, cut), size),
            #[cfg(feature = "svg")]
            Content::Vector(svg) => svg.draw(cut, size),
        }
    }

    /// Like [`pixels`](Self::pixels) for all of it, but without a second copy in memory.
    pub fn into_pixels(self, size: [u32; 2]) -> Bitmap {
        match self.0 {
            Content::Raster(bitmap) => shrink::halve_towards(bitmap, size),
            #[cfg(feature = "svg")]
            Content::Vector(_) => self.pixels(self.whole(), size),
        }
    }
}
