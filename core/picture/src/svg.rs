//! SVG, through resvg.

use std::sync::{Arc, LazyLock};

use macf_draw::{Bitmap, Vec2};
use resvg::tiny_skia::{PixmapMut, Transform};
use resvg::usvg::{FontdbResolver, ImageHrefResolver, ImageKind, Options, Resolvers, Tree, fontdb, roxmltree};

use crate::{Cut, Error, Links, as_utf8, is_svg, raster};

/// The XML parser recurses, and a stack overflow can't be caught.
const MAX_DEPTH: usize = 256;

/// The device's fonts, which are listed only when an SVG has text.
static FONTS: LazyLock<FontdbResolver> = LazyLock::new(|| FontdbResolver::new(system_fonts));

pub(crate) struct Svg(Tree);

impl Svg {
    pub fn parse(bytes: &[u8], max_pixels: u64, links: Links<'_>) -> Result<Self, Error> {
        let resolvers = Resolvers {
            image_href: ImageHrefResolver {
                resolve_data: Box::new(|_, bytes, _, _| inner_picture(bytes, max_pixels)),
                resolve_string: Box::new(|link, _, _| inner_picture(Arc::new(links(link)?), max_pixels)),
            },
            font: &*FONTS,
        };
        Ok(Self(Tree::from_xmltree(&xml(&as_utf8(bytes))?, &Options::default(), &resolvers).map_err(broken)?))
    }

    pub fn size(&self) -> Vec2 {
        Vec2::new(self.0.size().width(), self.0.size().height())
    }

    pub fn draw(&self, cut: Cut, [width, height]: [u32; 2]) -> Bitmap {
        let mut bitmap = Bitmap::transparent(width.max(1), height.max(1));
        let scale = Vec2::new(bitmap.width as f32, bitmap.height as f32) / cut.size();
        let upright = if cut.rotated {
            Transform::from_row(0.0, -1.0, 1.0, 0.0, -cut.area.min.y, cut.area.max.x)
        } else {
            Transform::from_translate(-cut.area.min.x, -cut.area.min.y)
        };
        let canvas = PixmapMut::from_bytes(&mut bitmap.pixels, bitmap.width, bitmap.height);
        if let Some(mut canvas) = canvas.filter(|_| scale.is_finite()) {
            resvg::render(&self.0, upright.post_scale(scale.x, scale.y), &mut canvas);
        }
        bitmap
    }
}

pub(crate) fn links(bytes: &[u8]) -> Vec<String> {
    let text = as_utf8(bytes);
    let Ok(document) = xml(&text) else { return Vec::new() };
    let pictures = document.descendants().filter(|node| matches!(node.tag_name().name(), "image" | "feImage"));
    let links = pictures.filter_map(|node| node.attributes().find(|attribute| attribute.name() == "href"));
    let is_file = |link: &&str| !link.trim_start().starts_with("data:") && !link.starts_with('#');
    links.map(|link| link.value()).filter(is_file).map(str::to_owned).collect()
}

fn broken(cause: impl ToString) -> Error {
    Error::Broken { format: "SVG", cause: cause.to_string() }
}

fn xml(bytes: &[u8]) -> Result<roxmltree::Document<'_>, Error> {
    parse_xml(std::str::from_utf8(bytes).map_err(|_| broken("its text is not UTF-8"))?).map_err(broken)
}

/// Parses XML of any kind, unless it is nested deeply enough to overflow the stack.
pub fn parse_xml(text: &str) -> Result<roxmltree::Document<'_>, String> {
    if depth(text) > MAX_DEPTH {
        return Err(format!("its elements are nested deeper than the limit of {MAX_DEPTH}"));
    }
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    roxmltree::Document::parse_with_options(text, options).map_err(|error| error.to_string())
}

/// How deep the elements nest, or more.
fn depth(mut text: &str) -> usize {
    let (mut depth, mut max_depth) = (0_usize, 0);
    while let Some((_, tag)) = text.split_once('<') {
        let skip_to = |end: &str| tag.split_once(end).map_or("", |(_, rest)| rest);
        text = match tag.as_bytes() {
            [b'!', b'-', b'-', ..] => skip_to("-->"),
            [b'!', b'[', ..] => skip_to("]]>"),
            [b'?', ..] => skip_to("?>"),
            [b'!', ..] => tag,
            [b'/', ..] => {
                depth = depth.saturating_sub(1);
                tag
            }
            _ => {
                depth += usize::from(!closes_itself(tag));
                max_depth = max_depth.max(depth);
                tag
            }
        };
    }
    max_depth
}

fn closes_itself(tag: &str) -> bool {
    let (mut quote, mut previous) = (None, 0);
    for byte in tag.bytes().take_while(|byte| *byte != b'<') {
        match (quote, byte) {
            (None, b'>') => return previous == b'/',
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        previous = byte;
    }
    false
}

/// A picture inside an SVG. It keeps to the same limits, and has no links of its own.
fn inner_picture(bytes: Arc<Vec<u8>>, max_pixels: u64) -> Option<ImageKind> {
    if is_svg(&bytes) {
        return Svg::parse(&bytes, max_pixels, &|_| None).ok().map(|svg| ImageKind::SVG(svg.0));
    }
    raster::probe(&bytes, max_pixels).ok()?;
    Some(match bytes[0] {
        0x89 => ImageKind::PNG(bytes),
        0xff => ImageKind::JPEG(bytes),
        b'G' => ImageKind::GIF(bytes),
        _ => ImageKind::WEBP(bytes),
    })
}

/// A browser doesn't let a page list its fonts.
#[cfg(target_family = "wasm")]
fn system_fonts() -> Arc<fontdb::Database> {
    Arc::default()
}

#[cfg(not(target_family = "wasm"))]
fn system_fonts() -> Arc<fontdb::Database> {
    let mut fonts = fontdb::Database::new();
    fonts.load_system_fonts();
    for phone_folder in ["/system/fonts", "/System/Library/Fonts"] {
        if fonts.is_empty() {
            fonts.load_fonts_dir(phone_folder);
        }
    }
    // Text whose font is missing falls back to the serif family, so that must be one that exists.
    let families: Vec<String> = fonts.faces().flat_map(|face| &face.families).map(|(name, _)| name.clone()).collect();
    let first_of = |preferred: &[&str]| {
        let preferred = preferred.iter().find_map(|name| families.iter().find(|family| family == name));
        preferred.or(families.iter().min()).cloned().unwrap_or_default()
    };
    fonts.set_serif_family(first_of(&["Times New Roman", "Noto Serif", "DejaVu Serif", "Liberation Serif"]));
    fonts.set_sans_serif_family(first_of(&["Arial", "Helvetica", "Roboto", "Noto Sans", "DejaVu Sans"]));
    Arc::new(fonts)
}
