//! `IndexedFaceSet`. Its four lists of indices become one vertex for each combination that is used.

use std::collections::HashMap;

use glam::{Vec2, Vec3};
use macf_draw::scene3d::{MAX_STAGES, Vertices};
use macf_s3d::{MAX_TRIANGLES, MAX_VERTICES};

use super::polygons::{Polygons, Smoothing};
use crate::Error;
use crate::camera::Bounds;
use crate::scene::text::Node;

const TEXTURE_COORDINATES: [&str; 3] = ["TextureCoordinate", "TextureCoordinateGenerator", "MultiTextureCoordinate"];

/// What the children of a face set hold. A list that it lacks is empty.
#[derive(Clone, Default)]
pub(super) struct Lists {
    points: Vec<Vec3>,
    normals: Vec<Vec3>,
    colours: Vec<[f32; 4]>,
    /// For each stage.
    uvs: Vec<Vec<Vec2>>,
}

/// An index into each of the [`Lists`]. Where normals are made, `normal` is a group of [`Smoothing`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Corner {
    point: u32,
    normal: u64,
    colour: u32,
    uv: u32,
}

pub(super) struct FaceSet {
    pub lists: Lists,
    pub triangles: Vec<[u32; 3]>,
    corners: Vec<Corner>,
    polygons: Polygons,
    smoothing: Option<Smoothing>,
    is_counter_clockwise: bool,
    is_textured: bool,
}

impl Lists {
    pub fn read(node: &Node) -> Result<Self, Error> {
        let vectors = |field: &str, kind: &str, list: &str| match node.one(field, &[kind])? {
            Some(child) => child.vectors::<3, Vec3>(list),
            None => Ok(Vec::new()),
        };
        let colours = match node.one("color", &["Color", "ColorRGBA"])? {
            Some(child) if child.kind == "ColorRGBA" => child.vectors("color")?,
            _ => vectors("color", "Color", "color")?.into_iter().map(|colour| colour.extend(1.0).into()).collect(),
        };
        let stages = match node.one("texCoord", &TEXTURE_COORDINATES)? {
            Some(child) if child.kind == "MultiTextureCoordinate" => {
                child.all("texCoord", &TEXTURE_COORDINATES[..2])?
            }
            child => Vec::from_iter(child),
        };
        let uvs = stages.iter().take(MAX_STAGES).map(|stage| stage.vectors("point")).collect::<Result<_, _>>()?;
        let (points, normals) = (vectors("coord", "Coordinate", "point")?, vectors("normal", "Normal", "vector")?);
        Ok(Self { points, normals, colours, uvs })
    }

    /// These lists, with those that a morph target has in their place.
    pub fn changed_by(&self, target: &Node) -> Result<Self, Error> {
        fn pick<T: Clone>(base: &[T], own: Vec<T>, field: &str, target: &Node) -> Result<Vec<T>, Error> {
            match (base.len(), own.len()) {
                (0, _) | (_, 0) => Ok(base.to_vec()),
                (wanted, count) if wanted == count => Ok(own),
                (wanted, count) => {
                    Err(target.error(format!("`{field}` has {count} values, and the base shape {wanted}")))
                }
            }
        }
        let own = Self::read(target)?;
        let mut stages = own.uvs.into_iter();
        let uvs = self.uvs.iter().map(|base| pick(base, stages.next().unwrap_or_default(), "texCoord", target));
        Ok(Self {
            uvs: uvs.collect::<Result<_, _>>()?,
            points: pick(&self.points, own.points, "coord", target)?,
            normals: pick(&self.normals, own.normals, "normal", target)?,
            colours: pick(&self.colours, own.colours, "color", target)?,
        })
    }
}

/// How a corner finds its value in one list.
struct Indexing<'n> {
    node: &'n Node,
    field: &'static str,
    indices: Vec<i32>,
    is_per_vertex: bool,
    count: usize,
}

impl Indexing<'_> {
    fn of(&self, face: usize, corner: usize, point: u32) -> Result<u32, Error> {
        let (at, default) = if self.is_per_vertex { (corner, point as usize) } else { (face, face) };
        let Self { node, field, count, .. } = *self;
        let index = match self.indices.get(at) {
            _ if count == 0 => return Ok(0),
            Some(index) => i64::from(*index),
            None if self.indices.is_empty() => default as i64,
            None => return Err(node.error(format!("`{field}Index` ends before face {face} does"))),
        };
        let outside = || node.error(format!("face {face} needs value {index} of `{field}`, which has {count}"));
        u32::try_from(index).ok().filter(|index| (*index as usize) < count).ok_or_else(outside)
    }
}

impl FaceSet {
    pub fn read(node: &Node, is_textured: bool) -> Result<Self, Error> {
        let lists = Lists::read(node)?;
        let indices = if lists.points.is_empty() { Vec::new() } else { node.integers("coordIndex")? };
        Error::check(indices.len(), MAX_TRIANGLES * 4, "indices").map_err(|error| node.locate(error))?;
        if let Some(index) = indices.iter().find(|index| !(-1..lists.points.len() as i64).contains(&i64::from(**index)))
        {
            return Err(node.error(format!("`coordIndex` has {index}, and there are {} points", lists.points.len())));
        }
        let indexing = |field: &'static str, count: usize| {
            let (indices, flag) = (node.integers(&format!("{field}Index"))?, format!("{field}PerVertex"));
            Ok::<_, Error>(Indexing { node, field, indices, is_per_vertex: node.flag(&flag, true)?, count })
        };
        let min_uvs = lists.uvs.iter().map(Vec::len).filter(|count| *count > 0 && is_textured).min();
        let (normal, colour) = (indexing("normal", lists.normals.len())?, indexing("color", lists.colours.len())?);
        let uv = indexing("texCoord", min_uvs.unwrap_or(0))?;

        let (polygons, crease_angle) = (Polygons::new(indices), node.float("creaseAngle", 0.0)?);
        let is_smoothed = lists.normals.is_empty() && crease_angle > 0.0;
        let smoothing = is_smoothed.then(|| Smoothing::new(&polygons, &lists.points, crease_angle));
        let (is_counter_clockwise, is_convex) = (node.flag("ccw", true)?, node.flag("convex", true)?);
        let (mut known, mut corners, mut triangles) = (HashMap::new(), Vec::new(), Vec::new());
        for (face, range) in polygons.faces.iter().enumerate().filter(|(_, range)| range.len() >= 3) {
            let vertex = |at: usize| {
                let point = polygons.indices[at].cast_unsigned();
                let normal = match &smoothing {
                    Some(smoothing) => smoothing.group(point as usize, face),
                    None => normal.of(face, at, point)?.into(),
                };
                let corner = Corner { point, normal, colour: colour.of(face, at, point)?, uv: uv.of(face, at, point)? };
                Error::check(corners.len(), MAX_VERTICES, "vertices").map_err(|error| node.locate(error))?;
                Ok(*known.entry(corner).or_insert_with(|| {
                    corners.push(corner);
                    corners.len() as u32 - 1
                }))
            };
            let vertices = range.clone().map(vertex).collect::<Result<Vec<u32>, Error>>()?;
            for [a, b, c] in polygons.triangles(face, &lists.points, is_convex) {
                triangles.push(if is_counter_clockwise { [a, b, c] } else { [a, c, b] }.map(|at| vertices[at]));
            }
            Error::check(triangles.len(), MAX_TRIANGLES, "triangles").map_err(|error| node.locate(error))?;
        }
        Ok(Self { lists, triangles, corners, polygons, smoothing, is_counter_clockwise, is_textured })
    }

    /// The index of each vertex in `coord`.
    pub fn points(&self) -> impl Iterator<Item = usize> {
        self.corners.iter().map(|corner| corner.point as usize)
    }

    /// Its vertices, with values from lists that are as long as its own.
    pub fn vertices(&self, lists: &Lists) -> Vertices {
        let mut vertices = Vertices {
            positions: self.gather(&lists.points, |corner| corner.point as usize),
            normals: self.gather(&lists.normals, |corner| corner.normal as usize),
            colours: self.gather(&lists.colours, |corner| corner.colour as usize),
            ..Vertices::default()
        };
        if let Some(smoothing) = &self.smoothing {
            let groups = self.corners.iter().map(|corner| (corner.point as usize, corner.normal));
            vertices.normals = smoothing.normals(&self.polygons, &lists.points, groups);
            if !self.is_counter_clockwise {
                for normal in &mut vertices.normals {
                    *normal = -*normal;
                }
            }
        }
        let stage = |stage: usize| match lists.uvs.get(stage).filter(|uvs| !uvs.is_empty()) {
            Some(uvs) => self.gather(uvs, |corner| corner.uv as usize),
            None => self.default_uvs(),
        };
        vertices.texture_coordinates = (0..lists.uvs.len().max(1)).filter(|_| self.is_textured).map(stage).collect();
        vertices
    }

    fn gather<T: Copy>(&self, list: &[T], index: fn(&Corner) -> usize) -> Vec<T> {
        if list.is_empty() { Vec::new() } else { self.corners.iter().map(|corner| list[index(corner)]).collect() }
    }

    /// S runs from 0 to 1 along the longest side of its box, and T at that scale along the next.
    fn default_uvs(&self) -> Vec<Vec2> {
        let Bounds { min, max } = Bounds::EMPTY.with(self.lists.points.iter().copied());
        let (size, mut axes) = (max - min, [0, 1, 2]);
        axes.sort_by(|a, b| size[*b].total_cmp(&size[*a]));
        let uv = |point: Vec3| Vec2::new(point[axes[0]], point[axes[1]]) / size[axes[0]].max(1e-20);
        self.points().map(|point| uv(self.lists.points[point] - min)).collect()
    }
}
