//! One primitive of a mesh.

use glam::{Affine3A, Vec2, Vec3, Vec4};
use gltf::json::mesh::{Mode, Primitive as SourcePrimitive, Semantic};
use gltf::json::texture::WrappingMode;
use gltf::json::validation::Checked;
use gltf::json::{Accessor, Index};

use super::file::{File, MAX_MAGNITUDE, valid};
use super::materials::{Appearance, to_srgb};
use super::unsupported::Unsupported;
use crate::Error;

/// Bones and their weights, the heaviest first.
type Influences = [(u32, f32); 4];

/// Each list of vertices is as long as `positions`, or empty.
pub(super) struct Primitive {
    pub appearance: Appearance,
    /// At least one.
    pub triangles: Vec<[u32; 3]>,
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    /// There are some just if the appearance has a texture.
    pub texture_coordinates: Vec<Vec2>,
    pub colours: Vec<Vec4>,
    /// Their bones are joints of the skin until the primitive is rigged.
    pub influences: Vec<Influences>,
    pub targets: Vec<Target>,
}

/// What a morph target adds to each vertex.
pub(super) struct Target {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
}

struct Attributes<'a> {
    file: &'a File,
    source: &'a SourcePrimitive,
    count: usize,
}

impl Attributes<'_> {
    fn index(&self, semantic: Semantic) -> Option<Index<Accessor>> {
        self.source.attributes.get(&Checked::Valid(semantic)).copied()
    }

    /// Empty without an accessor.
    fn at<const N: usize, T: From<[f32; N]>>(&self, index: Option<Index<Accessor>>) -> Result<Vec<T>, Error> {
        let Some(index) = index else { return Ok(Vec::new()) };
        let elements = self.file.elements(index)?;
        if elements.len() != self.count {
            let (index, own, count) = (index.value(), elements.len(), self.count);
            return Err(Error::new(format!("accessors[{index}] has {own} elements for {count} vertices")));
        }
        Ok(elements.into_iter().map(T::from).collect())
    }

    fn get<const N: usize, T: From<[f32; N]>>(&self, semantic: Semantic) -> Result<Vec<T>, Error> {
        self.at(self.index(semantic))
    }

    fn colours(&self, appearance: &Appearance) -> Result<Vec<Vec4>, Error> {
        let Some(index) = self.index(Semantic::Colors(0)) else { return Ok(Vec::new()) };
        let colours: Vec<Vec4> = match valid(self.file.get(index, "accessors")?.type_, "type")?.multiplicity() {
            3 => self.at::<3, Vec3>(Some(index))?.into_iter().map(|colour| colour.extend(1.0)).collect(),
            _ => self.at::<4, Vec4>(Some(index))?,
        };
        if colours.iter().all(|colour| *colour == Vec4::ONE) {
            return Ok(Vec::new());
        }
        let alpha = |own: f32| {
            if appearance.is_opaque { appearance.factor.w } else { (own * appearance.factor.w).clamp(0.0, 1.0) }
        };
        Ok(colours.into_iter().map(|own| to_srgb((own * appearance.factor).truncate()).extend(alpha(own.w))).collect())
    }

    /// The four heaviest of each vertex, and whether any other has weight.
    fn influences(&self) -> Result<(Vec<Influences>, bool), Error> {
        let (mut all, mut is_cut) = (vec![[(0, 0.0); 4]; self.count], false);
        for set in (0..).take_while(|set| self.index(Semantic::Joints(*set)).is_some()) {
            let joints = self.get::<4, [f32; 4]>(Semantic::Joints(set))?;
            let weights = self.get::<4, [f32; 4]>(Semantic::Weights(set))?;
            for (kept, (joints, weights)) in all.iter_mut().zip(joints.into_iter().zip(weights)) {
                for (joint, weight) in joints.into_iter().zip(weights).filter(|(_, weight)| *weight > 0.0) {
                    is_cut |= kept[3].1 > 0.0;
                    if weight > kept[3].1 {
                        kept[3] = (joint as u32, weight);
                        kept.sort_by(|a, b| b.1.total_cmp(&a.1));
                    }
                }
            }
        }
        for kept in &mut all {
            let total: f32 = kept.iter().map(|(_, weight)| weight).sum();
            *kept = kept.map(|(joint, weight)| (joint, if weight > 0.0 { weight / total } else { 0.0 }));
        }
        Ok((all, is_cut))
    }

    fn triangles(&self, mode: Mode) -> Result<Vec<[u32; 3]>, Error> {
        let corners: Vec<u32> = match self.source.indices {
            Some(indices) => self.file.elements(indices)?.into_iter().map(|[index]| index as u32).collect(),
            None => (0..self.count as u32).collect(),
        };
        if let Some(index) = corners.iter().find(|index| **index as usize >= self.count) {
            return Err(Error::new(format!("it has the index {index}, and {} vertices", self.count)));
        }
        let threes = corners.windows(3);
        let mut triangles: Vec<[u32; 3]> = match mode {
            Mode::TriangleStrip => threes.enumerate().map(|(at, it)| [it[0], it[1 + at % 2], it[2 - at % 2]]).collect(),
            Mode::TriangleFan => threes.map(|it| [it[1], it[2], corners[0]]).collect(),
            _ => corners.as_chunks().0.to_vec(),
        };
        triangles.retain(|[a, b, c]| a != b && b != c && a != c);
        Ok(triangles)
    }
}

impl Primitive {
    /// `None` if it has no triangles. `mesh` is what a warning calls its mesh.
    pub fn read(
        file: &File,
        source: &SourcePrimitive,
        mut appearance: Appearance,
        has_skin: bool,
        mesh: &str,
        unsupported: &mut Unsupported,
    ) -> Result<Option<Self>, Error> {
        let mode = valid(source.mode, "mode")?;
        if !matches!(mode, Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan) {
            unsupported.add(format!("{mesh}: its points and lines are left out"));
            return Ok(None);
        }
        let mut attributes = Attributes { file, source, count: 0 };
        let positions = attributes.index(Semantic::Positions).ok_or_else(|| Error::new("it has no POSITION"))?;
        let positions: Vec<Vec3> = file.elements(positions)?.into_iter().map(Vec3::from).collect();
        attributes.count = positions.len();

        let mut texture_coordinates = Vec::new();
        if let Some(texture) = &appearance.texture {
            texture_coordinates = attributes.get::<2, Vec2>(Semantic::TexCoords(texture.set))?;
            for uv in &mut texture_coordinates {
                *uv = texture.transform.transform_point2(*uv);
            }
        }
        if texture_coordinates.is_empty() && appearance.texture.is_some() {
            appearance.texture = None;
            unsupported
                .add(format!("{mesh} has no coordinates for the texture of {}, which is left out", appearance.name));
        }
        let mut colours = attributes.colours(&appearance)?;
        if !colours.is_empty() && appearance.texture.is_some() {
            unsupported.add(format!("{mesh}: its vertex colours are left out, since a texture replaces them"));
            colours.clear();
        } else if !colours.is_empty() {
            // The vertices have the alpha and the colour now.
            appearance.material.transparency = 0.0;
            appearance.material.emissive *= f32::from(!appearance.is_unlit);
        }
        let (influences, is_cut) = if has_skin { attributes.influences()? } else { (Vec::new(), false) };
        if is_cut {
            unsupported
                .add(format!("{mesh}: a vertex follows more than four joints, and only the four heaviest are kept"));
        }
        let normals = attributes.get::<3, Vec3>(Semantic::Normals)?;
        let mut targets = Vec::new();
        for target in source.targets.iter().flatten() {
            // A scene spells out every vertex of a target, moved or not.
            file.spend(if target.positions.is_none() { positions.len() * 3 } else { 0 })?;
            let normals = attributes.at::<3, Vec3>(target.normals.filter(|_| !normals.is_empty()))?;
            targets.push(Target { positions: attributes.at::<3, Vec3>(target.positions)?, normals });
        }
        let triangles = attributes.triangles(mode)?;
        let primitive =
            Self { appearance, triangles, positions, normals, texture_coordinates, colours, influences, targets };
        if !primitive.texture_coordinates.iter().all(|uv| uv.abs().cmple(Vec2::splat(MAX_MAGNITUDE)).all()) {
            return Err(Error::new(format!("its texture's transform takes coordinates beyond {MAX_MAGNITUDE:e}")));
        }
        Ok((!primitive.triangles.is_empty()).then_some(primitive))
    }

    /// Moves its vertices for good.
    pub fn transform(&mut self, matrix: Affine3A) {
        let for_normals = matrix.matrix3.inverse().transpose() * matrix.matrix3.determinant().abs().cbrt();
        for position in &mut self.positions {
            *position = matrix.transform_point3(*position);
        }
        for normal in &mut self.normals {
            *normal = for_normals * *normal;
        }
        for target in &mut self.targets {
            for offset in &mut target.positions {
                *offset = matrix.transform_vector3(*offset);
            }
            for offset in &mut target.normals {
                *offset = for_normals * *offset;
            }
        }
        if matrix.matrix3.determinant() < 0.0 {
            for triangle in &mut self.triangles {
                triangle.swap(1, 2);
            }
        }
    }

    /// Warns if its coordinates leave the texture where that wraps in a way that isn't `possible`.
    pub fn check_wrapping(&self, possible: &[WrappingMode], unsupported: &mut Unsupported) {
        let leaves = |axis: usize| self.texture_coordinates.iter().any(|uv| !(-0.001..=1.001).contains(&uv[axis]));
        let mut wraps = self.appearance.texture.iter().flat_map(|texture| texture.wraps).enumerate();
        if wraps.any(|(axis, wrap)| !possible.contains(&wrap) && leaves(axis)) {
            unsupported.add(format!("{}: its texture repeats, and isn't clamped or mirrored", self.appearance.name));
        }
    }
}
