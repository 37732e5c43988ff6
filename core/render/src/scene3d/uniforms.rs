//! The uniforms of each part and cloud, as rows of four numbers.

use std::sync::Arc;

use macf_draw::scene3d::{
    Affine3A, Cloud, Layer, Light, MAX_BONES, MAX_LIGHTS, MAX_STAGES, Mat4, Part, Stage, Texturing, Vec3,
};
use wgpu::BufferUsages;

use crate::buffer::write_growing;
use crate::device::Device;

type Row = [f32; 4];

/// The size of `Part` in `mesh.wgsl`.
const PART_ROWS: usize = 16 + MAX_LIGHTS * LIGHT_ROWS + MAX_STAGES * STAGE_ROWS;
const LIGHT_ROWS: usize = 5;
const STAGE_ROWS: usize = 3;
const BONE_ROWS: usize = MAX_BONES * 3;
/// The alignment of dynamic offsets that every device accepts is 256 bytes.
const ALIGNMENT: usize = 16;

/// Where a draw's uniforms and bones lie in the buffer.
pub(super) type Offsets = [u32; 2];

#[derive(Default)]
pub(super) struct Uniforms {
    rows: Vec<Row>,
    /// The bones that were written last, which the parts of a model share.
    bones: Option<(Arc<[Affine3A]>, u32)>,
    buffer: Option<wgpu::Buffer>,
    binding: Option<wgpu::BindGroup>,
}

impl Uniforms {
    pub fn add_part(&mut self, projection: Mat4, part: &Part) -> Offsets {
        let bones = self.add_bones(&part.bones);
        let start = self.begin(projection, part.to_eye);
        let normals = part.to_eye.matrix3.inverse().transpose();
        self.rows.extend([normals.x_axis, normals.y_axis, normals.z_axis].map(|axis| axis.extend(0.0).to_array()));
        let (diffuse, material) =
            (part.material.map_or(Vec3::ONE, |lit| lit.diffuse), part.material.unwrap_or_default());
        let lights = &part.lights[..part.lights.len().min(MAX_LIGHTS)];
        let (factor, is_weighted) = match &part.texturing {
            Texturing::Multi(multi) => (multi.factor.to_array(), !multi.weights.is_empty()),
            _ => (Row::default(), false),
        };
        self.rows.extend([
            diffuse.extend(1.0 - material.transparency).to_array(),
            material.emissive.extend(material.ambient).to_array(),
            material.specular.extend(128.0 * material.shininess).to_array(),
            factor,
            [lights.len() as f32, part.material.is_some().into(), is_weighted.into(), 0.0],
        ]);
        self.rows.extend(lights.iter().flat_map(light));
        self.rows.resize(self.rows.len() + (MAX_LIGHTS - lights.len()) * LIGHT_ROWS, Row::default());
        match &part.texturing {
            Texturing::None => {}
            Texturing::Single(single) => self.rows.extend(layer(single, 0.0, Row::default())),
            Texturing::Multi(multi) => {
                let weights = multi.weights.iter().copied().chain(std::iter::repeat(0.0));
                self.rows.extend(multi.stages.iter().zip(weights).take(MAX_STAGES).flat_map(stage));
            }
        }
        [self.end(start, PART_ROWS), bones]
    }

    /// `size` is that of the picture, and `weight` that of the middle of a splat.
    pub fn add_cloud(&mut self, projection: Mat4, cloud: &Cloud, size: [u32; 2], weight: f32) -> Offsets {
        let start = self.begin(projection, cloud.to_eye);
        self.rows.push([size[0] as f32, size[1] as f32, weight, 0.0]);
        [self.end(start, PART_ROWS), 0]
    }

    fn add_bones(&mut self, bones: &Arc<[Affine3A]>) -> u32 {
        match &self.bones {
            _ if bones.is_empty() => 0,
            Some((last, offset)) if Arc::ptr_eq(last, bones) => *offset,
            _ => {
                let start = self.rows.len();
                for bone in bones.iter().chain(std::iter::repeat(&Affine3A::IDENTITY)).take(MAX_BONES) {
                    self.rows.extend(&Mat4::from(*bone).transpose().to_cols_array_2d()[..3]);
                }
                let offset = self.end(start, BONE_ROWS);
                self.bones = Some((bones.clone(), offset));
                offset
            }
        }
    }

    fn begin(&mut self, projection: Mat4, to_eye: Affine3A) -> usize {
        let start = self.rows.len();
        self.rows.extend([projection, to_eye.into()].iter().flat_map(Mat4::to_cols_array_2d));
        start
    }

    fn end(&mut self, start: usize, rows: usize) -> u32 {
        self.rows.resize((start + rows).next_multiple_of(ALIGNMENT), Row::default());
        (start * size_of::<Row>()) as u32
    }

    /// Sends what was added to the GPU, and starts afresh.
    pub fn upload(&mut self, device: &Device) -> Option<wgpu::BindGroup> {
        self.rows.resize(self.rows.len().max(BONE_ROWS), Row::default());
        let has_moved =
            write_growing(device, &mut self.buffer, BufferUsages::UNIFORM, bytemuck::cast_slice(&self.rows));
        self.rows.clear();
        self.bones = None;
        if has_moved && let Some(buffer) = &self.buffer {
            let rows = |rows: usize| {
                let size = wgpu::BufferSize::new((rows * size_of::<Row>()) as u64);
                wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset: 0, size })
            };
            self.binding = Some(device.bind(&device.pipelines_3d().uniforms, [PART_ROWS, BONE_ROWS].map(rows)));
        }
        self.binding.clone()
    }
}

fn light(light: &Light) -> [Row; LIGHT_ROWS] {
    let [beam, cut_off] = light.cone.unwrap_or_default();
    [
        light.colour.extend(light.intensity).to_array(),
        light.direction.extend(light.ambient).to_array(),
        light.position.unwrap_or_default().extend(light.radius.min(1e30)).to_array(),
        light.attenuation.extend(0.0).to_array(),
        [light.position.is_some().into(), light.cone.is_some().into(), beam, cut_off],
    ]
}

fn stage((stage, weight): (&Stage, f32)) -> [Row; STAGE_ROWS] {
    let choices = [stage.mode as u8, stage.alpha_mode as u8, stage.source as u8, stage.function as u8];
    layer(&stage.layer, weight, choices.map(f32::from))
}

fn layer(layer: &Layer, weight: f32, choices: Row) -> [Row; STAGE_ROWS] {
    let (offset, image) = (layer.transform.translation, &layer.image);
    let channels = f32::from(u8::from(image.has_colour) + 2 * u8::from(image.has_alpha));
    [layer.transform.matrix2.to_cols_array(), [offset.x, offset.y, weight, channels], choices]
}
