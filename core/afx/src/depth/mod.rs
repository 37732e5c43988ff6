//! `DepthImageV2` (clause 4.5.4): pixels with depth, as splats or as plain points.

mod points;
mod splats;
mod tiles;

use std::sync::{Arc, Mutex, PoisonError};

use glam::{Affine2, Affine3A, Vec2, Vec3, Vec4};
use macf_draw::scene3d::{
    Cloud, DrawList3d, Function, Layer, Mode, MultiTexture, Part, Source, Splat, Stage, Texturing, Vertices,
};
use points::Grid;

use crate::camera::Bounds;
use crate::film::{Film, Frame};
use crate::{Error, Loader};

/// The fields of a `DepthImageV2` that say where its points lie. Its camera is at the origin and looks down -Z.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frustum {
    /// Two angles, or if `is_orthographic` a width and a height.
    pub field_of_view: Vec2,
    pub near: f32,
    pub far: f32,
    pub is_orthographic: bool,
    /// `splatMinMax`.
    pub splat_lengths: Vec2,
}

/// The `texture`, `depth`, `normal`, `splatU` and `splatV` of a `SimpleTextureV2`.
pub(crate) type Maps<T> = [Option<T>; 5];

/// The fields of a `PointTextureV2`.
#[derive(Debug, Default)]
pub(crate) struct PointTexture {
    pub width: i32,
    pub height: i32,
    /// `depthNbBits`.
    pub depth_bits: i32,
    pub depth: Vec<i32>,
    pub colours: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub splat_u: Vec<Vec3>,
    pub splat_v: Vec<Vec3>,
}

pub(crate) struct DepthImage {
    frustum: Frustum,
    films: Maps<Arc<Film>>,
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
    pub fn of_maps(frustum: Frustum, films: Maps<Arc<Film>>, loader: &mut Loader<'_>) -> Result<Self, Error> {
        frustum.check()?;
        let maps = frames_of(&films, [0; 5]);
        loader.spend(points::check_maps(&maps)?)?;
        let surface = Surface::of_maps(&frustum, &maps);
        Ok(Self::new(frustum, films, surface))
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

    fn new(frustum: Frustum, films: Maps<Arc<Film>>, surface: Surface) -> Self {
        let bounds = match &surface {
            Surface::Tiles(vertices, _) => Bounds::EMPTY.with(vertices.positions.iter().copied()),
            Surface::Splats(splats) => Bounds::EMPTY.with(splats.iter().flat_map(|splat| {
                let reach = splat.u.abs().max(splat.v.abs());
                [splat.position - reach, splat.position + reach]
            })),
        };
        Self { frustum, films, surface: Mutex::new(([0; 5], surface)), bounds }
    }

    /// About how many triangles it costs.
    pub fn triangles(&self) -> usize {
        match &self.surface.lock().unwrap_or_else(PoisonError::into_inner).1 {
            Surface::Tiles(_, triangles) => triangles.len(),
            Surface::Splats(splats) => splats.len() * 2,
        }
    }

    /// Adds it to a shot, with that frame of each of its maps.
    pub fn draw(&self, frames: [usize; 5], to_eye: Affine3A, shot: &mut DrawList3d) {
        let maps = frames_of(&self.films, frames);
        let (made_from, surface) = &mut *self.surface.lock().unwrap_or_else(PoisonError::into_inner);
        // Tiles wear their colours as a texture, so a new frame of those alone leaves them as they are.
        let first = usize::from(matches!(surface, Surface::Tiles(..)) && maps[1].is_some());
        if made_from[first..] != frames[first..] && maps[0].is_some() {
            (*made_from, *surface) = (frames, Surface::of_maps(&self.frustum, &maps));
        }
        match surface {
            Surface::Splats(splats) => shot.clouds.push(Cloud { splats: splats.clone(), to_eye }),
            Surface::Tiles(vertices, triangles) => shot.parts.push(Part {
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

fn frames_of(films: &Maps<Arc<Film>>, frames: [usize; 5]) -> Maps<&Frame> {
    std::array::from_fn(|map| films[map].as_ref().and_then(|film| film.frames.get(frames[map])))
}

fn texturing(colours: &Frame, alpha_is_depth: bool) -> Texturing {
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

    fn of_maps(frustum: &Frustum, maps: &Maps<&Frame>) -> Self {
        match splats::of_maps(frustum, maps) {
            Some(splats) => Self::Splats(Arc::new(splats)),
            None => Self::of_tiles(tiles::textured(frustum, &Grid::of_maps(frustum, maps, tiles::MAX_TILES))),
        }
    }
}

impl Frustum {
    fn check(&self) -> Result<(), Error> {
        let widest = if self.is_orthographic { f32::MAX } else { std::f32::consts::PI };
        if !self.field_of_view.to_array().iter().all(|side| *side > 0.0 && *side < widest) {
            return Err(Error::invalid("`fieldOfView` must be above 0, and in perspective below π"));
        }
        if !(self.near < self.far && (self.is_orthographic || self.near >= 0.0)) {
            return Err(Error::invalid("`nearPlane` must be less than `farPlane`, and in perspective not negative"));
        }
        Ok(())
    }

    /// Equation AMD1-2. A depth of 0 is no point.
    fn distance(&self, depth: u32, deepest: u32) -> Option<f32> {
        let nearness = f64::from(depth.checked_sub(1)?) / f64::from(deepest.saturating_sub(1).max(1));
        Some(self.near + (1.0 - nearness as f32) * (self.far - self.near))
    }

    /// The width and height that it spans at a distance.
    fn span(&self, distance: f32) -> Vec2 {
        match self.is_orthographic {
            true => self.field_of_view,
            false => self.field_of_view.map(|angle| 2.0 * (angle / 2.0).tan()) * distance,
        }
    }

    /// The point at a distance, behind a place in the picture. That runs from 0, 0 at the bottom left to 1, 1.
    fn point(&self, place: Vec2, distance: f32) -> Vec3 {
        ((place - 0.5) * self.span(distance)).extend(-distance)
    }
}
