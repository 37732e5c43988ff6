//! What an orbit uncovers: a coarse, unbroken surface just behind the picture. It carries each background on under the
//! things in front of it, and the picture on past its edges.

use glam::{UVec2, Vec2, Vec3};
use image::{Rgb, RgbImage, RgbaImage};

use super::plane::{Plane, positions};

/// Cells along the picture's longer side, and beyond each of its edges.
const CELLS: u32 = 256;
const MARGIN: u32 = 56;
/// How many cells a background goes on under what hides it.
const EXTEND_CELLS: i32 = 14;
/// Where a pixel is this many times as far away as its neighbour, one thing hides another.
const EDGE: f32 = 1.02;
/// A cell is at most this many times as far away as the next, which a player takes for one surface.
const MAX_STEP_RATIO: f32 = 1.05;
/// It lies this many times as far away as the picture, so that it never shows through.
const GAP: f32 = 1.02;

pub(super) struct Backdrop {
    pub colours: RgbImage,
    pub distances: Plane<f32>,
    /// How many times as wide and high as the picture it is.
    pub spread: Vec2,
}

pub(super) fn behind(picture: &RgbaImage, distances: &Plane<f32>) -> Backdrop {
    let pixels = distances.size;
    let inner = (pixels.as_vec2() * CELLS as f32 / pixels.max_element() as f32).round().as_uvec2().max(UVec2::ONE);
    let covered = |cell: UVec2| {
        let [from, to] =
            [cell, cell + 1].map(|corner| (corner.as_u64vec2() * pixels.as_u64vec2() / inner.as_u64vec2()).as_uvec2());
        positions((to - from).max(UVec2::ONE)).map(move |offset| from + offset)
    };
    let cell_max = |of: &dyn Fn(UVec2) -> f32| Plane::new(inner, |cell| covered(cell).map(of).fold(f32::MIN, f32::max));
    // At an edge, the distance of what is hidden. Elsewhere it is 0.
    let hidden = |pixel: UVec2| {
        let around = distances.neighbours(pixel).map(|other| distances[other]);
        around.filter(|other| *other > distances[pixel] * EDGE).fold(0.0, f32::max)
    };
    let backgrounds = cell_max(&hidden).dilated(EXTEND_CELLS);
    let farthest = cell_max(&|pixel| distances[pixel]).dilated(1);
    // A map's edges are seldom exact, so the cells beside a thing may have its colour too.
    let nearest = cell_max(&|pixel| -distances[pixel]).dilated(1);
    let halfway = cell_max(&|pixel| if hidden(pixel) > 0.0 { hidden(pixel).midpoint(distances[pixel]) } else { 0.0 });
    let halfway = halfway.dilated(EXTEND_CELLS);

    let colour = |cell: UVec2| {
        let colours = covered(cell).map(|pixel| Vec3::from_slice(&picture[(pixel.x, pixel.y)].0.map(f32::from)));
        (colours.sum::<Vec3>() / covered(cell).count() as f32, f32::from(-nearest[cell] >= halfway[cell]))
    };
    let mut colours = Plane::new(inner, colour);
    if colours.cells.iter().all(|(_, weight)| *weight == 0.0) {
        for (_, weight) in &mut colours.cells {
            *weight = 1.0;
        }
    }
    let colours = colours.filled();

    let (size, within) = (inner + 2 * MARGIN, |cell: UVec2| cell.as_ivec2() - MARGIN.cast_signed());
    let mut surface = Plane::new(size, |cell| farthest.near(within(cell)).max(backgrounds.near(within(cell))) * GAP);
    for cell in positions(size).chain(positions(size).rev()) {
        surface[cell] =
            surface.neighbours(cell).map(|other| surface[other] / MAX_STEP_RATIO).fold(surface[cell], f32::max);
    }
    let is_inside = |cell: UVec2| within(cell).as_uvec2().cmplt(inner).all();
    let colours = Plane::new(size, |cell| (colours.near(within(cell)), f32::from(is_inside(cell)))).filled();
    let colours = RgbImage::from_fn(size.x, size.y, |x, y| Rgb(colours[UVec2::new(x, y)].round().as_u8vec3().into()));
    Backdrop { colours, distances: surface, spread: size.as_vec2() / inner.as_vec2() }
}
