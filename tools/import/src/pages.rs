//! A comic of pages: a CBZ, a ZIP, a folder, or one picture.

use macf_draw::Rect;
use macf_format::{Direction, Limit};
use macf_picture::Picture;
use serde_json::json;

use crate::bundle::Bundle;
use crate::draft::Draft;
use crate::page_movies::{self, Page, PanelView};
use crate::{Error, Options, Progress, comic_info, find_panels};

/// A file with one of these is meant as a page, so it is an error if it isn't one.
const PAGE_EXTENSIONS: [&str; 13] =
    ["png", "jpg", "jpeg", "webp", "gif", "svg", "avif", "jxl", "bmp", "tif", "tiff", "heic", "jp2"];
/// Gutters still show at this width, and finding them is quick.
const WIDTH_FOR_PANELS: f32 = 1000.0;

pub(crate) fn is_picture(start: &[u8]) -> bool {
    macf_picture::is_svg(start) || macf_picture::probe(start, u64::MAX) != Err(macf_picture::Error::UnknownFormat)
}

pub(crate) fn import(
    names: &[String],
    bundle: &mut Bundle,
    draft: &mut Draft,
    options: &Options,
    progress: Progress<'_>,
) -> Result<(), Error> {
    let is_info =
        |name: &&String| name.rsplit('/').next().is_some_and(|file| file.eq_ignore_ascii_case("ComicInfo.xml"));
    let info = names.iter().find(is_info);
    if let Some(name) = info {
        let read = comic_info::read(name, bundle, &mut draft.head);
        if let Err(error) = read {
            draft.warn(format!("the header stays empty, for {error}"));
        }
    }
    let (mut pages, mut others) = (Vec::new(), Vec::new());
    for (index, name) in names.iter().enumerate().filter(|(_, name)| Some(*name) != info) {
        let extension = name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase());
        if extension.is_some_and(|it| PAGE_EXTENSIONS.contains(&it.as_str())) || is_picture(&bundle.read_start(name)?) {
            pages.push(add_page(name, &bundle.read(name)?, pages.len(), draft, options)?);
        } else {
            others.push(name);
        }
        progress(index + 1, names.len());
    }
    if pages.is_empty() {
        return Err(Error::new("it has no pages. A page is a PNG, JPEG, WebP, GIF or SVG picture"));
    }
    for name in others {
        draft.warn(format!("{name:?} is no picture, and is left out"));
    }
    page_movies::add_movies(pages, draft);
    Ok(())
}

/// Stores a page as it is, and with `Options::panels` finds its panels.
pub(crate) fn add_page(
    name: &str,
    bytes: &[u8],
    index: usize,
    draft: &mut Draft,
    options: &Options,
) -> Result<Page, Error> {
    let size = draft.picture_size(name, bytes)?;
    let (file, asset) = (draft.add_file(name, bytes)?, format!("picture-{}", index + 1));
    draft.assets.push(json!({"id": asset, "type": "picture", "fileId": file, "pivotX": 0, "pivotY": 0}));
    let (mut views, mut backdrop) = (Vec::new(), "#000000");
    // Only decoding finds damage behind a valid header.
    match Picture::decode(bytes, options.limits.get(Limit::PicturePixels), &|_| None) {
        Err(cause) => draft.warn(format!("{name:?} is kept, but will show as a blank page: {cause}")),
        Ok(picture) if options.panels => match panels(picture, draft.head.direction.unwrap_or_default()) {
            Some((panels, is_opaque)) => {
                views.extend(panels.into_iter().map(|area| PanelView { area: Some(area), ..PanelView::default() }));
                // Ink on a transparent page would be lost on black.
                if !is_opaque {
                    backdrop = "#ffffff";
                }
            }
            None => draft.warn(format!("{name:?} has no clear panels, and is shown whole")),
        },
        Ok(_) => {}
    }
    Ok(Page { asset, size, backdrop, views })
}

/// The panels of a page, and whether it is opaque.
fn panels(picture: Picture, direction: Direction) -> Option<(Vec<Rect>, bool)> {
    let size = picture.size();
    // A vector page has no pixels of its own to hold it within the limit.
    let shrink = (WIDTH_FOR_PANELS / size.x).min((32e6 / size.element_product()).sqrt()).min(1.0);
    let small = picture.into_pixels((size * shrink).ceil().as_uvec2().to_array());
    let scale = size / macf_draw::Vec2::new(small.width as f32, small.height as f32);
    let on_page = |panel: Rect| Rect { min: (panel.min * scale).round(), max: (panel.max * scale).round() };
    let is_opaque = small.pixels.iter().skip(3).step_by(4).all(|alpha| *alpha == 255);
    Some((find_panels(&small, direction)?.into_iter().map(on_page).collect(), is_opaque))
}
