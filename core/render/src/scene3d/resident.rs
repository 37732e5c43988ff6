//! The GPU's copies of meshes, splats and textures. Each stays for as long as its original lives.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use bytemuck::bytes_of;
use macf_draw::scene3d::{Image, MAX_STAGES, Splat, Vec3, Vertices};
use wgpu::{Buffer, BufferUsages, TextureUsages, VertexAttribute, VertexFormat};

use crate::texture::{COLOUR, descriptor, extent};
use crate::{Device, Texture};

#[derive(Default)]
pub(super) struct Resident {
    vertices: Copies<Vertices, VertexBuffer>,
    triangles: Copies<Vec<[u32; 3]>, Buffer>,
    splats: Copies<Vec<Splat>, Buffer>,
    images: Copies<Image, Picture>,
    blank: Option<Arc<Texture>>,
}

#[derive(Clone)]
pub(super) struct VertexBuffer {
    pub buffer: Buffer,
    pub layout: Layout,
    /// The middle of the box around the vertices.
    pub centre: Vec3,
    pub is_opaque: bool,
}

#[derive(Clone)]
pub(super) struct Picture {
    pub view: wgpu::TextureView,
    pub is_opaque: bool,
}

/// What follows the position in each vertex, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Layout {
    pub has_normals: bool,
    pub has_colours: bool,
    pub has_skin: bool,
    pub coordinate_sets: usize,
}

impl Layout {
    /// The stride, and the attributes of `mesh.wgsl`. One that is missing reads the position, and isn't used.
    pub fn attributes(self) -> (u64, Vec<VertexAttribute>) {
        use VertexFormat::{Float32x2, Float32x3, Float32x4, Uint8x4};
        let first = [
            (true, Float32x3),
            (self.has_normals, Float32x3),
            (self.has_colours, Float32x4),
            (self.has_skin, Uint8x4),
            (self.has_skin, Float32x4),
        ];
        let sets = (0..MAX_STAGES).map(|stage| (stage < self.coordinate_sets, Float32x2));
        let (mut stride, mut last_set) = (0, 0);
        let attribute = |(shader_location, (is_there, format)): (u32, (bool, VertexFormat))| {
            let is_set = format == Float32x2;
            if !is_there {
                let (format, offset) = if is_set { (format, last_set) } else { (stand_in(format), 0) };
                return VertexAttribute { format, offset, shader_location };
            }
            let offset = stride;
            (stride, last_set) = (stride + format.size(), if is_set { offset } else { 0 });
            VertexAttribute { format, offset, shader_location }
        };
        let attributes = (0..).zip(first.into_iter().chain(sets)).map(attribute).collect();
        (stride, attributes)
    }
}

/// A format of the same shader type that fits within a position.
fn stand_in(format: VertexFormat) -> VertexFormat {
    if format == VertexFormat::Float32x4 { VertexFormat::Float32x3 } else { format }
}

impl Resident {
    pub fn vertices(&mut self, device: &Device, vertices: &Arc<Vertices>) -> VertexBuffer {
        self.vertices.get(vertices, || interleave(device, vertices))
    }

    pub fn triangles(&mut self, device: &Device, triangles: &Arc<Vec<[u32; 3]>>) -> Buffer {
        self.triangles.get(triangles, || buffer(device, BufferUsages::INDEX, bytemuck::cast_slice(triangles)))
    }

    pub fn splats(&mut self, device: &Device, splats: &Arc<Vec<Splat>>) -> Buffer {
        self.splats.get(splats, || {
            let mut bytes = Vec::with_capacity(size_of_val(&splats[..]));
            for Splat { position, u, v, colour: [red, green, blue] } in splats.iter() {
                bytes.extend_from_slice(bytes_of(&[position, u, v].map(Vec3::to_array)));
                bytes.extend_from_slice(&[*red, *green, *blue, u8::MAX]);
            }
            buffer(device, BufferUsages::VERTEX, &bytes)
        })
    }

    pub fn image(&mut self, device: &Device, image: &Arc<Image>) -> Picture {
        self.images.get(image, || picture(device, image))
    }

    /// A texture of one pixel.
    pub fn blank(&mut self, device: &Device) -> wgpu::TextureView {
        self.blank.get_or_insert_with(|| Texture::sampled(device, [1, 1], COLOUR)).view.clone()
    }

    pub fn let_go(&mut self) {
        self.vertices.let_go();
        self.triangles.let_go();
        self.splats.let_go();
        self.images.let_go();
    }
}

/// By the address of the original, which the weak pointer keeps from being reused.
struct Copies<T, C>(HashMap<usize, (Weak<T>, C)>);

impl<T, C> Default for Copies<T, C> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<T, C: Clone> Copies<T, C> {
    fn get(&mut self, original: &Arc<T>, copy: impl FnOnce() -> C) -> C {
        self.0.entry(Arc::as_ptr(original).addr()).or_insert_with(|| (Arc::downgrade(original), copy())).1.clone()
    }

    fn let_go(&mut self) {
        self.0.retain(|_, (original, _)| original.strong_count() > 0);
    }
}

fn buffer(device: &Device, usage: BufferUsages, bytes: &[u8]) -> Buffer {
    let (size, usage) = (bytes.len() as u64, usage | BufferUsages::COPY_DST);
    let buffer =
        device.raw.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false });
    device.queue.write_buffer(&buffer, 0, bytes);
    buffer
}

fn interleave(device: &Device, vertices: &Vertices) -> VertexBuffer {
    let Vertices { positions, normals, colours, texture_coordinates, joints, weights } = vertices;
    let count = positions.len();
    let layout = Layout {
        has_normals: normals.len() == count,
        has_colours: colours.len() == count,
        has_skin: joints.len() == count && weights.len() == count,
        coordinate_sets: texture_coordinates.iter().take(MAX_STAGES).take_while(|set| set.len() == count).count(),
    };
    let mut bytes = Vec::with_capacity(vertices.bytes());
    let (mut low, mut high) = (Vec3::INFINITY, Vec3::NEG_INFINITY);
    for (index, position) in positions.iter().enumerate() {
        (low, high) = (low.min(*position), high.max(*position));
        bytes.extend_from_slice(bytes_of(&position.to_array()));
        if layout.has_normals {
            bytes.extend_from_slice(bytes_of(&normals[index].to_array()));
        }
        if layout.has_colours {
            bytes.extend_from_slice(bytes_of(&colours[index]));
        }
        if layout.has_skin {
            bytes.extend_from_slice(&joints[index]);
            bytes.extend_from_slice(bytes_of(&weights[index]));
        }
        for set in &texture_coordinates[..layout.coordinate_sets] {
            bytes.extend_from_slice(bytes_of(&set[index].to_array()));
        }
    }
    let is_opaque = colours.iter().all(|colour| colour[3] >= 1.0);
    VertexBuffer { buffer: buffer(device, BufferUsages::VERTEX, &bytes), layout, centre: low.midpoint(high), is_opaque }
}

/// The levels that are too large for the device are left out.
fn picture(device: &Device, image: &Image) -> Picture {
    let too_large = image.levels.partition_point(|level| level.width.max(level.height) > device.max_texture_side);
    let levels = &image.levels[too_large..];
    let size = levels.first().map_or([1, 1], |first| [first.width, first.height]);
    let plain = descriptor(size, COLOUR, TextureUsages::COPY_DST | TextureUsages::TEXTURE_BINDING);
    let mip_level_count = levels.len().max(1) as u32;
    let texture = device.raw.create_texture(&wgpu::TextureDescriptor { mip_level_count, ..plain });
    for (mip_level, level) in (0..).zip(levels) {
        let place = wgpu::TexelCopyTextureInfo { mip_level, ..texture.as_image_copy() };
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(level.width * 4), ..Default::default() };
        device.queue.write_texture(place, &level.pixels, layout, extent([level.width, level.height]));
    }
    let is_opaque = !image.has_alpha || levels.first().is_none_or(macf_draw::Bitmap::is_opaque);
    Picture { view: texture.create_view(&Default::default()), is_opaque }
}
