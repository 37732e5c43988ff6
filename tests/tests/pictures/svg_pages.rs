//! Whole SVG pages against librsvg, which shares no code with the resvg that we draw with.
//!
//! They are compared tile by tile, so that a missing word fails though the rest of the page is right.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use image::RgbaImage;
use macf::{Backend, Fit};
use macf_tests::{BACKENDS, gpu, player, png, root, third_party};
use tempfile::TempDir;

use crate::album::{album, files_in, name};
use crate::support::{Mismatches, librsvg, magick, seek_to, snapshot, stage, start_of, worst_tile};

/// The mean difference that a tile may have, in levels of 255. The two renderers differ along edges, and in how they
/// filter a raster. The tests of missing parts show that this limit still notices one letter.
const MAX_TILE_DIFFERENCE: f64 = 12.0;
/// The real pages are 2,481 pixels wide and their art is 992, so at this scale the art keeps its pixels.
const REAL_PAGE_SCALE: f64 = 0.4;

/// Two panels of linked art, each with a speech bubble. `cargo xtask setup` installs the font.
const LETTERED_PAGE: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
  width="600" height="800" font-family="DejaVu Sans" font-size="24" text-anchor="middle">
<rect width="600" height="800" fill="#fff"/>
<image xlink:href="art.png" x="20" y="20" width="560" height="370"/>
<image xlink:href="art.png" x="20" y="410" width="560" height="370"/>
<g fill="#fff" stroke="#000" stroke-width="3"><ellipse cx="200" cy="120" rx="160" ry="70"/>
<ellipse cx="400" cy="520" rx="160" ry="70"/></g>
<text x="200" y="112">Is anyone there?<tspan x="200" dy="30" font-weight="bold">I need a light.</tspan></text>
<text x="400" y="528" fill="#b01020">Over here, Pip</text>
<text transform="translate(160 700) rotate(-12)" font-size="64" fill="#ffd020" stroke="#000">WHOOSH</text>
</svg>"##;

/// A folder with a page and the art that it links to.
fn lettered_page(svg: &str) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("art.png"), png(560, 370, |x, y| [(x / 4) as u8, (y / 2) as u8, 180, 255])).unwrap();
    let page = folder.path().join("page.svg");
    fs::write(&page, svg).unwrap();
    (folder, page)
}

/// Our picture of the `page.svg` in a folder.
fn draw(folder: &Path, size: [u32; 2], backend: Backend) -> RgbaImage {
    let mut player = player(&album(folder, &[folder.join("page.svg")], &files_in(folder, &[".png"])));
    player.set_fit(Fit::Fill);
    seek_to(&mut player, None, 0.0);
    snapshot(&mut player, &gpu(backend), size)
}

#[test]
fn a_lettered_page_matches_librsvg() {
    let (folder, page) = lettered_page(LETTERED_PAGE);
    let (expected, mut mismatches) = (librsvg(&page, [600, 800]), Mismatches::default());
    for backend in BACKENDS {
        let actual = draw(folder.path(), [600, 800], backend);
        mismatches.compare_tiles(&format!("lettered page {backend:?}"), &actual, &expected, MAX_TILE_DIFFERENCE);
    }
    mismatches.assert_none();
}

#[test]
fn a_page_that_lacks_a_letter_a_line_or_a_panel_does_not_match() {
    let (_folder, page) = lettered_page(LETTERED_PAGE);
    let expected = librsvg(&page, [600, 800]);
    // A hidden letter keeps its room, so that the rest of its line stays in place.
    let removals = [
        ("anyone", r#"any<tspan visibility="hidden">o</tspan>ne"#),
        ("I need a light.", ""),
        (r#"<image xlink:href="art.png" x="20" y="410" width="560" height="370"/>"#, ""),
    ];
    for (part, replacement) in removals {
        assert!(LETTERED_PAGE.contains(part));
        let (folder, _) = lettered_page(&LETTERED_PAGE.replace(part, replacement));
        let (_, difference) = worst_tile(&draw(folder.path(), [600, 800], BACKENDS[0]), &expected);
        println!("without {part:?}: {difference:.1}");
        assert!(difference > MAX_TILE_DIFFERENCE, "a page without {part:?} differs by only {difference:.1}");
    }
}

#[test]
fn the_samples_art_and_outlined_lettering_match_librsvg() {
    let folder = root().join("samples/lantern/art");
    let files = files_in(&folder, &[".svg"]);
    assert!(files.len() > 80);
    let (mut player, mut mismatches) = (player(&album(&folder, &files, &[])), Mismatches::default());
    for file in &files {
        let name = name(&folder, file);
        let actual = start_of(&mut player, &name, BACKENDS[0]);
        mismatches.compare_tiles(&name, &actual, &librsvg(file, actual.dimensions().into()), MAX_TILE_DIFFERENCE);
    }
    mismatches.assert_none();
}

/// The PNG beside each file is resvg's own picture of it. So that half shows only that we pass resvg's pixels on unchanged.
#[test]
fn resvgs_test_files_match_librsvg_and_keep_the_pixels_that_resvg_draws() {
    let Some(folder) = third_party("svg") else { return };
    let files = files_in(&folder, &[".svg"]);
    assert!(files.len() >= 4);
    let (comic, mut mismatches) = (album(&folder, &files, &[]), Mismatches::default());
    for (file, backend) in files.iter().flat_map(|file| BACKENDS.map(|backend| (file, backend))) {
        let (name, by_resvg) = (name(&folder, file), magick(&file.with_extension("png"), &[]));
        let size = by_resvg.dimensions().into();
        let mut player = player(&comic);
        seek_to(&mut player, Some(&name), 0.0);
        let actual = snapshot(&mut player, &gpu(backend), size);
        mismatches.compare(&format!("resvg {name} {backend:?}"), &actual, &by_resvg, (3, 0.1));
        mismatches.compare_tiles(&format!("{name} {backend:?}"), &actual, &librsvg(file, size), MAX_TILE_DIFFERENCE);
    }
    mismatches.assert_none();
}

/// librsvg follows no link out of an SVG's folder, so this copies a real page and its art into one folder.
fn beside_its_art(svg: &str, art: &[PathBuf]) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    for file in art.iter().filter(|file| svg.contains(file.file_name().unwrap().to_str().unwrap())) {
        fs::copy(file, folder.path().join(file.file_name().unwrap())).unwrap();
    }
    let page = folder.path().join("page.svg");
    // The bubbles blend with `BackgroundImage`, which librsvg has. docs/format.md says that we use the element itself.
    let svg = svg.replace("\"BackgroundImage\"", "\"SourceGraphic\"");
    fs::write(&page, svg.replace("\"../gfx_", "\"gfx_")).unwrap();
    (folder, page)
}

fn scaled(size: [u32; 2]) -> [u32; 2] {
    size.map(|side| (f64::from(side) * REAL_PAGE_SCALE).round() as u32)
}

/// The lettering of these pages is Inkscape's flowed text, which neither renderer draws. They test the art and the bubbles.
#[test]
fn a_comic_of_real_svg_pages_matches_librsvg_from_the_first_to_the_last() {
    let Some(folder) = third_party("comics") else { return };
    let (pages, art) = (files_in(&folder, &[".svg"]), files_in(&folder, &[".png"]));
    assert_eq!(pages.len(), 3 * 6);
    let (comic, mut mismatches) = (album(&folder, &pages, &art), Mismatches::default());
    let mut players = BACKENDS.map(|backend| (backend, player(&comic)));
    for (_, player) in &mut players {
        player.set_fit(Fit::Fill);
        player.advance(Duration::ZERO).unwrap();
    }
    for (second, file) in (0..).zip(&pages) {
        let name = name(&folder, file);
        for (_, player) in &mut players {
            player.advance(Duration::from_millis(second * 1000 + 500)).unwrap();
            assert_eq!(player.status().unwrap().movie, name);
        }
        let size = scaled(stage(&players[0].1));
        let (_copy, page) = beside_its_art(&fs::read_to_string(file).unwrap(), &art);
        let expected = librsvg(&page, size);
        for (backend, player) in &mut players {
            let actual = snapshot(player, &gpu(*backend), size);
            mismatches.compare_tiles(&format!("{backend:?} {name}"), &actual, &expected, MAX_TILE_DIFFERENCE);
        }
    }
    mismatches.assert_none();
}

#[test]
fn a_real_page_that_lacks_a_speech_bubble_does_not_match() {
    let Some(folder) = third_party("comics/peppercarrot-ep01-layers") else { return };
    let svg = fs::read_to_string(folder.join("en/Pepper-and-Carrot_by-David-Revoy_E01P01.svg")).unwrap();
    let (art, size) = (files_in(&folder, &[".png"]), scaled([2481, 3503]));
    let (_whole, page) = beside_its_art(&svg, &art);
    let (incomplete, _) = beside_its_art(&svg.replacen("<path", r#"<path display="none""#, 1), &art);
    let (_, difference) = worst_tile(&draw(incomplete.path(), size, BACKENDS[0]), &librsvg(&page, size));
    assert!(difference > MAX_TILE_DIFFERENCE, "{difference:.1}");
}
