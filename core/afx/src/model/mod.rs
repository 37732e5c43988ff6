//! A Web3DCoding package.

mod mesh;
mod package;

use std::sync::Arc;

use glam::{Affine2, Affine3A, Mat4};
use macf_draw::scene3d::{DrawList3d, Layer, Light, Params3d, Part, Texturing, Vertices};
pub(crate) use package::links;

use crate::anm::Anm;
use crate::bones::Stream;
use crate::camera::{Bounds, FRAMED_POSES, MAX_POSED_VERTICES};
use crate::skeleton::Skeleton;
use crate::{Animation, Camera, Error, Loader};

/// Sub-meshes in one model. Each is a draw call.
const MAX_PARTS: usize = 4096;

pub(crate) struct Model {
    shapes: Vec<Shape>,
}

struct Shape {
    transform: Affine3A,
    vertices: Arc<Vertices>,
    parts: Vec<Part>,
    skeleton: Option<Skeleton>,
    streams: Vec<(String, Arc<Stream>)>,
}

impl Model {
    pub fn open(json: &[u8], loader: &mut Loader<'_>) -> Result<Self, Error> {
        let listed = package::shapes(json)?;
        Error::check(listed.iter().map(|shape| shape.materials.len().max(1)).sum(), MAX_PARTS, "sub-meshes")?;
        let open = |(index, shape): (usize, package::Shape)| {
            Shape::open(shape, loader).map_err(|error| error.at(format_args!("$.object.shapes[{index}]")))
        };
        Ok(Self { shapes: listed.into_iter().enumerate().map(open).collect::<Result<_, _>>()? })
    }

    /// It frames every pose, so that it needn't move.
    pub fn camera(&self) -> Camera {
        let work: usize = self.shapes.iter().map(|shape| shape.poses().count() * shape.pose_cost()).sum();
        let stride = work.div_ceil(MAX_POSED_VERTICES).max(1);
        let mut bounds = Bounds::EMPTY;
        for shape in &self.shapes {
            for pose in shape.poses().step_by(stride) {
                let (bones, vertices) = (shape.bones(pose), 0..shape.vertices.positions.len());
                bounds = bounds
                    .with(vertices.map(|at| shape.transform.transform_point3(shape.vertices.skinned(at, &bones))));
            }
        }
        Camera::new(None, bounds)
    }

    pub fn animations(&self) -> Vec<Animation> {
        let at = |index: usize| {
            let streams = self.shapes.iter().filter_map(move |shape| shape.streams.get(index));
            let (name, longest) = streams.max_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds))?;
            Some(Animation { name: name.clone(), seconds: longest.seconds })
        };
        (0..).map_while(at).collect()
    }

    pub fn draw(&self, params: &Params3d, to_eye: Affine3A, list: &mut DrawList3d) -> f64 {
        let mut valid_for = f64::INFINITY;
        for shape in &self.shapes {
            let stream = params.animation.and_then(|index| shape.streams.get(index)).map(|(_, stream)| &**stream);
            if stream.is_some_and(|stream| stream.seconds > 0.0) {
                valid_for = (-params.animation_time).max(0.0);
            }
            let bones = shape.bones(stream.map(|stream| (stream, looped(params.animation_time, stream.seconds))));
            let posed = |part: &Part| Part { to_eye: to_eye * shape.transform, bones: bones.clone(), ..part.clone() };
            list.parts.extend(shape.parts.iter().map(posed));
        }
        valid_for
    }
}

/// The time within a stream that repeats. The instant at which a cycle ends shows its last pose, so that a movie
/// which is as long as the stream doesn't end on the first.
fn looped(time: f64, length: f64) -> f64 {
    const INSTANT: f64 = 1e-4;
    if time > INSTANT && length > 0.0 { (time - INSTANT) % length + INSTANT } else { 0.0 }
}

impl Shape {
    fn open(shape: package::Shape, loader: &mut Loader<'_>) -> Result<Self, Error> {
        let package::Animation { anm_filename, bba_streams } = shape.animation.unwrap_or_default();
        if anm_filename.is_empty() && !bba_streams.is_empty() {
            return Err(Error::invalid("it has `bba_streams`, and no `anm_filename` for the bones that they move"));
        }
        let skeleton = |bytes: &[u8], loader: &mut Loader<'_>| {
            let anm = Anm::read(bytes)?;
            loader.spend(anm.bones.len() * 4 * size_of::<Affine3A>())?;
            Skeleton::new(&anm.bones, anm.is_local)
        };
        let skeleton = if anm_filename.is_empty() { None } else { Some(loader.read(&anm_filename, skeleton)?) };
        let stream = |entry: package::StreamEntry| Ok((entry.name, loader.stream(&entry.file_name)?));
        let streams = bba_streams.into_iter().map(stream).collect::<Result<_, Error>>()?;

        let mut materials = shape.materials;
        materials.resize_with(materials.len().max(1), Default::default);
        let (vertices, lists, is_two_sided) = loader.read(&shape.filename, |bytes, loader| {
            let mesh = macf_s3d::decode(bytes)?;
            let (vertices, lists) = mesh::split(&mesh, materials.len(), skeleton.as_ref())?;
            loader.spend(vertices.bytes() + size_of_val(&mesh.triangles[..]))?;
            Ok((Arc::new(vertices), lists, mesh.is_two_sided))
        })?;

        let mut parts = Vec::new();
        for (material, triangles) in materials.iter().zip(lists).filter(|(_, triangles)| !triangles.is_empty()) {
            let layer = loader.picture(material.texture.as_slice(), false)?.map(|picture| Layer {
                image: picture.frames[0].image.clone(),
                repeats: [true; 2],
                transform: Affine2::IDENTITY,
            });
            if layer.is_some() && vertices.texture_coordinates.is_empty() {
                loader.warn(format!("{:?} has no texture coordinates, so its textures are left out", shape.filename));
            }
            let layer = layer.filter(|_| !vertices.texture_coordinates.is_empty());
            parts.push(Part {
                vertices: vertices.clone(),
                triangles: Arc::new(triangles),
                lights: Arc::new([Light::HEADLIGHT]),
                material: Some(material.resolved()),
                texturing: layer.map_or(Texturing::None, Texturing::Single),
                is_two_sided,
                ..Part::default()
            });
        }
        let transform = shape.transform.as_ref().map_or(Mat4::IDENTITY, Mat4::from_cols_array);
        if !transform.is_finite() {
            return Err(Error::invalid("its `transform` has a number that is too large"));
        }
        Ok(Self { transform: Affine3A::from_mat4(transform), vertices, parts, skeleton, streams })
    }

    /// The rest pose if it has no streams, and otherwise times spread over each.
    fn poses(&self) -> impl Iterator<Item = Option<(&Stream, f64)>> {
        let times = self.streams.iter().flat_map(|(_, stream)| {
            (0..=FRAMED_POSES)
                .map(move |step| Some((&**stream, stream.seconds * f64::from(step) / f64::from(FRAMED_POSES))))
        });
        times.chain(self.streams.is_empty().then_some(None))
    }

    /// About how much work a pose is.
    fn pose_cost(&self) -> usize {
        let channels = self.streams.iter().map(|(_, stream)| stream.channels.len()).max();
        self.vertices.positions.len() + channels.map_or(0, |channels| channels + macf_draw::scene3d::MAX_BONES)
    }

    fn bones(&self, pose: Option<(&Stream, f64)>) -> Arc<[Affine3A]> {
        let Some((skeleton, (stream, time))) = self.skeleton.as_ref().zip(pose) else { return Arc::default() };
        let mut placements = skeleton.rest();
        stream.apply(time, skeleton, &mut placements);
        skeleton.skin(&placements).into()
    }
}
