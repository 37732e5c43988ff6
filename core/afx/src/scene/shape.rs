//! `Shape`, and `MorphShape` (clause 4.3.6).

use std::ops::{Add, Mul, Sub};
use std::sync::Arc;

use glam::{Affine3A, Vec3};
use macf_draw::scene3d::{Material, Part, Vertices};
use parking_lot::Mutex;

use super::animation::Weights;
use super::appearance::{self, Appearance};
use super::geometry::{self, Geometry};
use super::skinned_model::Skin;
use super::text::Node;
use super::texture::Textures;
use crate::camera::Bounds;
use crate::{Error, Loader};

const MAX_TARGETS: usize = 1024;

pub(super) struct Shape {
    vertices: Arc<Vertices>,
    pub triangles: Arc<Vec<[u32; 3]>>,
    is_two_sided: bool,
    appearance: Appearance,
    /// Around the base shape and each target.
    pub bounds: Bounds,
    morph_id: u16,
    targets: Vec<Target>,
    /// The vertices that were blended last, and their weights. While those stay, the GPU keeps them.
    blended: Mutex<(Vec<f32>, Arc<Vertices>)>,
}

/// What it lacks is as in the base shape.
struct Target {
    vertices: Option<Vertices>,
    material: Option<Material>,
    weight: f32,
}

impl Shape {
    /// `None` if it has nothing to show.
    pub fn read(
        node: &Node,
        skin: Option<&Skin>,
        textures: &mut Textures,
        loader: &mut Loader<'_>,
    ) -> Result<Option<Self>, Error> {
        let base = if node.kind == "MorphShape" { node.one("baseShape", &["Shape"])? } else { Some(node) };
        let Some(base) = base else { return Ok(None) };
        let Some(geometry_node) = base.one("geometry", &geometry::KINDS)? else { return Ok(None) };
        let (shapes, weights) = (node.all("targetShapes", &["Shape"])?, node.numbers("weights")?);
        Error::check(shapes.len(), MAX_TARGETS, "targets").map_err(|error| node.locate(error))?;
        if !weights.is_empty() && weights.len() != shapes.len() {
            return Err(node.error(format!("it has {} `weights` for {} `targetShapes`", weights.len(), shapes.len())));
        }
        let id = node.integer("morphID", 0)?;
        let morph_id = u16::try_from(id).ok().filter(|id| *id < 1024);
        let morph_id = morph_id.ok_or_else(|| node.error(format!("`morphID` is {id}, outside 0 to 1023")))?;

        let appearance = Appearance::of_shape(base, textures, loader)?;
        let target_geometries =
            shapes.iter().map(|shape| shape.one("geometry", &geometry::KINDS)).collect::<Result<Vec<_>, _>>()?;
        let Geometry { mut vertices, triangles, mut targets, points } =
            geometry::read(geometry_node, &target_geometries, appearance.is_textured(), loader)?;
        let mut bounds = Bounds::EMPTY;
        for vertices in targets.iter_mut().flatten().chain([&mut vertices]) {
            bounds = bounds.with(vertices.positions.iter().copied());
            // A stage without a picture is left out, and so are its coordinates.
            let lists = &mut vertices.texture_coordinates;
            if lists.len() > 1 {
                let kept = |stage: usize| stage < lists.len() - 1;
                let last = appearance.stages().any(|stage| !kept(stage)).then(|| lists.len() - 1);
                let stages: Vec<usize> = appearance.stages().filter(|stage| kept(*stage)).chain(last).collect();
                *lists = stages.into_iter().map(|stage| std::mem::take(&mut lists[stage])).collect();
            }
        }
        if let Some(skin) = skin.filter(|_| !points.is_empty()) {
            skin.bind(geometry_node, &points, &mut vertices)?;
            loader.spend(size_of_val(&vertices.joints[..]) + size_of_val(&vertices.weights[..]))?;
        }
        let target = |(index, (shape, vertices)): (usize, (&Node, Option<Vertices>))| {
            Ok(Target {
                vertices,
                material: appearance::material(shape)?,
                weight: weights.get(index).map_or(0.0, |it| *it as f32),
            })
        };
        let targets: Vec<Target> =
            shapes.into_iter().zip(targets).enumerate().map(target).collect::<Result<_, Error>>()?;
        loader.spend(size_of_val(&targets[..]) + if targets.is_empty() { 0 } else { vertices.bytes() })?;
        let (vertices, is_two_sided) = (Arc::new(vertices), !geometry_node.flag("solid", true)?);
        let blended = Mutex::new((vec![0.0; targets.len()], vertices.clone()));
        let shape = Self {
            vertices,
            triangles: Arc::new(triangles),
            is_two_sided,
            appearance,
            bounds,
            morph_id,
            targets,
            blended,
        };
        Ok((!shape.triangles.is_empty()).then_some(shape))
    }

    /// The weights that the file gives it.
    pub fn weights(&self) -> impl Iterator<Item = ((u16, u16), f32)> {
        (0..).zip(&self.targets).map(|(index, target)| ((self.morph_id, index), target.weight))
    }

    /// Around the base shape, where those bones move it.
    pub fn bounds_in_pose(&self, bones: &[Affine3A]) -> Bounds {
        Bounds::EMPTY.with((0..self.vertices.positions.len()).map(|index| self.vertices.skinned(index, bones)))
    }

    /// `driven` has the weights that differ from the file's.
    pub fn part(&self, driven: &Weights, frames: &[usize], to_eye: Affine3A) -> Part {
        let weights: Vec<f32> = self.weights().map(|(key, own)| driven.get(&key).copied().unwrap_or(own)).collect();
        let eye = to_eye.inverse().translation;
        Part {
            material: self.appearance.material.map(|base| self.material(base, &weights)),
            vertices: self.vertices(weights),
            triangles: self.triangles.clone(),
            to_eye,
            texturing: self.appearance.texturing(frames, self.bounds.sphere().0 - Vec3::from(eye)),
            is_two_sided: self.is_two_sided,
            ..Part::default()
        }
    }

    fn material(&self, base: Material, weights: &[f32]) -> Material {
        let colours =
            |of: Material| [of.diffuse, of.emissive, of.specular, Vec3::new(of.ambient, of.shininess, of.transparency)];
        let mut sum = colours(base);
        for (target, weight) in self.targets.iter().zip(weights) {
            add(&mut sum, &colours(base), &colours(target.material.unwrap_or(base)), *weight);
        }
        let [diffuse, emissive, specular, rest] = sum.map(|values| values.clamp(Vec3::ZERO, Vec3::ONE));
        Material { diffuse, emissive, specular, ambient: rest.x, shininess: rest.y, transparency: rest.z }
    }

    fn vertices(&self, weights: Vec<f32>) -> Arc<Vertices> {
        let (known, blended) = &mut *self.blended.lock();
        if *known != weights {
            let (base, mut sum) = (&*self.vertices, Vertices::clone(&self.vertices));
            for (target, &weight) in self.targets.iter().zip(&weights).filter(|(_, weight)| **weight != 0.0) {
                let Some(target) = &target.vertices else { continue };
                add(&mut sum.positions, &base.positions, &target.positions, weight);
                add(&mut sum.normals, &base.normals, &target.normals, weight);
                add(sum.colours.as_flattened_mut(), base.colours.as_flattened(), target.colours.as_flattened(), weight);
                for (stage, uvs) in sum.texture_coordinates.iter_mut().enumerate() {
                    add(uvs, &base.texture_coordinates[stage], &target.texture_coordinates[stage], weight);
                }
            }
            *known = weights;
            *blended = Arc::new(sum);
        }
        blended.clone()
    }
}

/// One term of equation ADM1-1.
fn add<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f32, Output = T>>(
    sum: &mut [T],
    base: &[T],
    target: &[T],
    weight: f32,
) {
    for (sum, (base, target)) in sum.iter_mut().zip(base.iter().zip(target)) {
        *sum = *sum + (*target - *base) * weight;
    }
}
