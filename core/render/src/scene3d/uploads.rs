//! The GPU's copies of meshes, splats and textures. Each stays for as long as its original lives.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use bytemuck::bytes_of;
use macf_draw::scene3d::{Image, MAX_STAGES, Splat, Vec3, Vertices};
use wgpu::{Buffer, BufferUsages, TextureUsages};

use crate::device::Device;
use crate::pipelines::{COLOUR, VertexLayout};
use crate::texture::{Texture, descriptor, extent};

#[derive(Default)]
pub(super) struct Uploads {
    vertices: Copies<Vertices, VertexBuffer>,
    triangles: Copies<Vec<[u32; 3]>, Buffer>,
    splats: Copies<Vec<Splat>, Buffer>,
    images: Copies<Image, UploadedImage>,
    blank: Option<Arc<Texture>>,
}

#[derive(Clone)]
pub(super) struct VertexBuffer {
    pub buffer: Buffer,
    pub layout: VertexLayout,
    /// The middle of the box around the vertices.
    pub centre: Vec3,
    pub is_opaque: bool,
}

#[derive(Clone)]
pub(super) struct UploadedImage {
    pub view: wgpu::TextureView,
    pub is_opaque: bool,
}

impl Uploads {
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

    pub fn image(&mut self, device: &Device, image: &Arc<Image>) -> UploadedImage {
        self.images.get(image, || upload_image(device, image))
    }

    /// A texture of one pixel.
    pub fn blank(&mut self, device: &Device) -> wgpu::TextureView {
        self.blank.get_or_insert_with(|| Texture::sampled(device, [1, 1], COLOUR)).view.clone()
    }

    pub fn release_unused(&mut self) {
        self.vertices.release_unused();
        self.triangles.release_unused();
        self.splats.release_unused();
        self.images.release_unused();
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

    fn release_unused(&mut self) {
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
    let layout = VertexLayout {
        has_normals: normals.len() == count,
        has_colours: colours.len() == count,
        has_skin: joints.len() == count && weights.len() == count,
        coordinate_sets: texture_coordinates.iter().take(MAX_STAGES).take_while(|set| set.len() == count).count(),
    };
    let mut bytes = Vec::with_capacity(vertices.bytes());
    let (mut low, mut high) = (Vec3::INFINITY, Vec3::NEG_INFINITY);
    for (index, position) in positions.iter().enumerate() {
        low = low.min(*position);
        high = high.max(*position);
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
fn upload_image(device: &Device, image: &Image) -> UploadedImage {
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
    UploadedImage { view: texture.create_view(&Default::default()), is_opaque }
}
