//! `DepthImageV2` (clause 4.5.4): pixels with depth, as splats or as plain points.

mod frustum;
mod grid;
mod splats;
mod textures;
mod tiles;

use std::sync::Arc;

pub(crate) use frustum::Frustum;
use glam::{Affine2, Affine3A, Vec4};
use grid::{Grid, MAX_POINTS};
use macf_draw::scene3d::{
    Cloud, DrawList3d, Function, Layer, Mode, MultiTexture, Part, Source, Splat, Stage, Texturing, Vertices,
};
use macf_picture::{AnimatedImage, ImageFrame};
use parking_lot::Mutex;
pub(crate) use textures::{Maps, PointTexture};

use crate::camera::Bounds;

use crate::{Error, Loader};

const MAP_NAMES: [&str; 5] = ["texture", "depth", "normal", "splatU", "splatV"];

pub(crate) struct DepthImage {
    frustum: Frustum,
    pictures: Maps<Arc<AnimatedImage>>,
    /// The surface that was made last, and the frames that it depends on.
    surface: Mutex<([usize; 5], Surface)>,
    /// Around the first frame.
    pub bounds: Bounds,
}

enum Surface {
    Tiles(Arc<Vertices>, Arc<Vec<[u32; 3]>>),
    Splats(Arc<Vec<Splat>>),
}

impl DepthImage {
    pub fn of_maps(
        frustum: Frustum,
        pictures: Maps<Arc<AnimatedImage>>,
        loader: &mut Loader<'_>,
    ) -> Result<Self, Error> {
        frustum.check()?;
        let maps = frames_of(&pictures, [0; 5]);
        loader.spend(check_maps(&maps)?)?;
        let surface = Surface::of_maps(&frustum, &maps);
        Ok(Self::new(frustum, pictures, surface))
    }

    pub fn of_points(frustum: Frustum, texture: &PointTexture, loader: &mut Loader<'_>) -> Result<Self, Error> {
        frustum.check()?;
        let grid = Grid::of_points(&frustum, texture)?;
        loader.spend(grid.distances.len() * tiles::COLOURED_BYTES)?;
        let surface = match splats::of_points(&frustum, &grid, texture) {
            Some(splats) => Surface::Splats(Arc::new(splats)),
            None => Surface::of_tiles(tiles::coloured(&frustum, &grid, &texture.colours)),
        };
        Ok(Self::new(frustum, Maps::default(), surface))
    }

    fn new(frustum: Frustum, pictures: Maps<Arc<AnimatedImage>>, surface: Surface) -> Self {
        let bounds = match &surface {
            Surface::Tiles(vertices, _) => Bounds::EMPTY.with(vertices.positions.iter().copied()),
            Surface::Splats(splats) => Bounds::EMPTY.with(splats.iter().flat_map(|splat| {
                let extent = splat.u.abs().max(splat.v.abs());
                [splat.position - extent, splat.position + extent]
            })),
        };
        Self { frustum, pictures, surface: Mutex::new(([0; 5], surface)), bounds }
    }

    /// About how many triangles it costs.
    pub fn triangles(&self) -> usize {
        match &self.surface.lock().1 {
            Surface::Tiles(_, triangles) => triangles.len(),
            Surface::Splats(splats) => splats.len() * 2,
        }
    }

    /// Adds it to a draw list, with that frame of each of its maps.
    pub fn draw(&self, frames: [usize; 5], to_eye: Affine3A, list: &mut DrawList3d) {
        let maps = frames_of(&self.pictures, frames);
        let (made_from, surface) = &mut *self.surface.lock();
        // Tiles take their colours from a texture, so a new frame of those alone leaves them as they are.
        let first = usize::from(matches!(surface, Surface::Tiles(..)) && maps[1].is_some());
        if made_from[first..] != frames[first..] && maps[0].is_some() {
            *made_from = frames;
            *surface = Surface::of_maps(&self.frustum, &maps);
        }
        match surface {
            Surface::Splats(splats) => list.clouds.push(Cloud { splats: splats.clone(), to_eye }),
            Surface::Tiles(vertices, triangles) => list.parts.push(Part {
                vertices: vertices.clone(),
                triangles: triangles.clone(),
                to_eye,
                texturing: maps[0].map_or(Texturing::None, |colours| texturing(colours, maps[1].is_none())),
                is_two_sided: true,
                ..Part::default()
            }),
        }
    }
}

/// Checks that the maps of a `SimpleTextureV2` fit together, and returns the maximum memory that their surface can take.
fn check_maps(maps: &Maps<&ImageFrame>) -> Result<usize, Error> {
    let texture = maps[0].ok_or_else(|| Error::invalid("its `SimpleTextureV2` has no `texture` that can be used"))?;
    if maps[1].is_none() && !texture.image.has_alpha {
        return Err(Error::invalid("it has no `depth`, and its `texture` has no alpha to take that from"));
    }
    let size = |frame: &ImageFrame| (frame.bitmap().width, frame.bitmap().height);
    let (width, height) = size(texture);
    for (name, (across, down)) in MAP_NAMES.iter().zip(maps).filter_map(|(name, map)| Some((name, size((*map)?)))) {
        if (across, down) != (width, height) {
            return Err(Error::invalid(format!("`{name}` is {across} x {down}, and `texture` is {width} x {height}")));
        }
    }
    let pixels = width as usize * height as usize;
    if maps[2..].iter().all(Option::is_none) {
        return Ok(pixels.min(tiles::MAX_TILES) * tiles::TEXTURED_BYTES);
    }
    Error::check(pixels, MAX_POINTS, "splats")?;
    Ok(pixels * tiles::TEXTURED_BYTES)
}

fn frames_of(pictures: &Maps<Arc<AnimatedImage>>, frames: [usize; 5]) -> Maps<&ImageFrame> {
    std::array::from_fn(|map| pictures[map].as_ref().and_then(|picture| picture.frames.get(frames[map])))
}

fn texturing(colours: &ImageFrame, alpha_is_depth: bool) -> Texturing {
    let layer = Layer { image: colours.image.clone(), repeats: [false; 2], transform: Affine2::IDENTITY };
    if !alpha_is_depth {
        return Texturing::Single(layer);
    }
    let (mode, alpha_mode) = (Mode::SelectArg1, Mode::SelectArg2);
    let stage = Stage { layer, mode, alpha_mode, source: Source::Factor, function: Function::None };
    Texturing::Multi(MultiTexture { stages: vec![stage], factor: Vec4::ONE, weights: Vec::new() })
}

impl Surface {
    fn of_tiles((vertices, triangles): (Vertices, Vec<[u32; 3]>)) -> Self {
        Self::Tiles(Arc::new(vertices), Arc::new(triangles))
    }

    fn of_maps(frustum: &Frustum, maps: &Maps<&ImageFrame>) -> Self {
        match splats::of_maps(frustum, maps) {
            Some(splats) => Self::Splats(Arc::new(splats)),
            None => Self::of_tiles(tiles::textured(frustum, &Grid::of_maps(frustum, maps, tiles::MAX_TILES))),
        }
    }
}
