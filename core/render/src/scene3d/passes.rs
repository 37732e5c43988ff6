//! From a 3D draw list to GPU commands: the sums of the splats, then all that is opaque, then the rest from back to front.

use macf_draw::scene3d::{DrawList3d, Layer, MAX_STAGES, Part, Texturing};
use wgpu::{BindGroup, BindingResource, Buffer, Face, LoadOp, RenderPass, StoreOp, TextureView};

use super::attachments::Attachments;
use super::uniforms::{Offsets, Uniforms};
use super::uploads::{UploadedImage, Uploads};
use crate::device::Device;
use crate::pipelines::{COLOUR, Fragments, MeshVariant, SplatPass, Variant3d};
use crate::texture::Texture;

/// A 3D draw list whose data is on the GPU.
pub(super) struct Draws<'a> {
    device: &'a Device,
    size: [u32; 2],
    uniforms: Option<BindGroup>,
    meshes: Vec<Mesh>,
    clouds: Vec<Splats>,
}

struct Mesh {
    variant: MeshVariant,
    vertices: Buffer,
    triangles: Buffer,
    textures: BindGroup,
    offsets: Offsets,
    /// The z of its middle, which is lower the further away it is.
    z: f32,
}

struct Splats {
    buffer: Buffer,
    count: u32,
    offsets: Offsets,
}

impl<'a> Draws<'a> {
    pub fn of(
        device: &'a Device,
        list: &DrawList3d,
        size: [u32; 2],
        uploads: &mut Uploads,
        uniforms: &mut Uniforms,
    ) -> Self {
        let parts = list.parts.iter().filter(|part| !part.triangles.is_empty() && !part.vertices.positions.is_empty());
        let mesh = |part: &Part| Mesh::of(device, part, uniforms.add_part(list.projection, part), uploads);
        let meshes = parts.map(mesh).collect();
        // Sums of eight bits end at 1, so they need room for several splats.
        let weight = if device.pipelines_3d().sum_format == COLOUR { 0.25 } else { 1.0 };
        let clouds = list.clouds.iter().filter(|cloud| !cloud.splats.is_empty()).map(|cloud| Splats {
            buffer: uploads.splats(device, &cloud.splats),
            count: cloud.splats.len() as u32,
            offsets: uniforms.add_cloud(list.projection, cloud, size, weight),
        });
        let clouds = clouds.collect();
        Self { device, size, uniforms: uniforms.upload(device), meshes, clouds }
    }

    pub fn record(&self, attachments: &Attachments, target: &Texture) -> wgpu::CommandBuffer {
        let mut encoder = self.device.raw.create_command_encoder(&Default::default());
        let splats = attachments.splats.as_ref().filter(|_| !self.clouds.is_empty());
        if let Some(splats) = splats {
            let mut pass = self.begin(&mut encoder, None, &splats.depth, (LoadOp::Clear(1.0), StoreOp::Store));
            self.draw_clouds(&mut pass, SplatPass::Depth);
            drop(pass);
            let sums = Some((&splats.sums.view, None));
            let mut pass = self.begin(&mut encoder, sums, &splats.depth, (LoadOp::Load, StoreOp::Discard));
            self.draw_clouds(&mut pass, SplatPass::Sum);
        }
        let samples = Some((&attachments.samples, Some(&target.view)));
        let mut pass = self.begin(&mut encoder, samples, &attachments.depth, (LoadOp::Clear(1.0), StoreOp::Discard));
        for mesh in &self.meshes {
            self.draw_mesh(&mut pass, mesh, mesh.variant);
        }
        if let Some(splats) = splats {
            pass.set_bind_group(1, &splats.sums.binding, &[]);
            self.draw_clouds(&mut pass, SplatPass::Surface);
        }
        let mut translucent: Vec<&Mesh> =
            self.meshes.iter().filter(|m| m.variant.fragments != Fragments::All).collect();
        translucent.sort_by(|a, b| a.z.total_cmp(&b.z));
        for mesh in translucent {
            // The inside of a closed shape lies behind its outside.
            let culled: &[Face] = if mesh.variant.cull.is_none() { &[Face::Front, Face::Back] } else { &[Face::Back] };
            for &cull in culled {
                let variant = MeshVariant { fragments: Fragments::Translucent, cull: Some(cull), ..mesh.variant };
                self.draw_mesh(&mut pass, mesh, variant);
            }
        }
        drop(pass);
        encoder.finish()
    }

    /// `colour` is what is drawn to, and what that is resolved to.
    fn begin<'e>(
        &self,
        encoder: &'e mut wgpu::CommandEncoder,
        colour: Option<(&TextureView, Option<&TextureView>)>,
        depth: &TextureView,
        (load, store): (LoadOp<f32>, StoreOp),
    ) -> RenderPass<'e> {
        let colour = colour.map(|(view, resolve_target)| {
            let store = if resolve_target.is_some() { StoreOp::Discard } else { StoreOp::Store };
            let ops = wgpu::Operations { load: LoadOp::Clear(wgpu::Color::TRANSPARENT), store };
            Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target, ops })
        });
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: colour.as_slice(),
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: depth,
                depth_ops: Some(wgpu::Operations { load, store }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        pass.set_viewport(0.0, 0.0, self.size[0] as f32, self.size[1] as f32, 0.0, 1.0);
        pass
    }

    fn draw_mesh(&self, pass: &mut RenderPass<'_>, mesh: &Mesh, variant: MeshVariant) {
        pass.set_pipeline(&self.device.pipelines_3d().get(&self.device.raw, Variant3d::Mesh(variant)));
        pass.set_bind_group(0, self.uniforms.as_ref(), &mesh.offsets);
        pass.set_bind_group(1, &mesh.textures, &[]);
        pass.set_vertex_buffer(0, mesh.vertices.slice(..));
        pass.set_index_buffer(mesh.triangles.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(0..(mesh.triangles.size() / 4) as u32, 0, 0..1);
    }

    fn draw_clouds(&self, pass: &mut RenderPass<'_>, which: SplatPass) {
        pass.set_pipeline(&self.device.pipelines_3d().get(&self.device.raw, Variant3d::Splats(which)));
        for cloud in &self.clouds {
            pass.set_bind_group(0, self.uniforms.as_ref(), &cloud.offsets);
            pass.set_vertex_buffer(0, cloud.buffer.slice(..));
            pass.draw(0..8, 0..cloud.count);
        }
    }
}

impl Mesh {
    fn of(device: &Device, part: &Part, offsets: Offsets, uploads: &mut Uploads) -> Self {
        let layers: Vec<&Layer> = match &part.texturing {
            Texturing::None => Vec::new(),
            Texturing::Single(layer) => vec![layer],
            Texturing::Multi(multi) => multi.stages.iter().take(MAX_STAGES).map(|stage| &stage.layer).collect(),
        };
        let pictures: Vec<UploadedImage> = layers.iter().map(|layer| uploads.image(device, &layer.image)).collect();
        let pipelines = device.pipelines_3d();
        // A slot that the variant doesn't read must still have something in it.
        let spare = if pictures.len() < MAX_STAGES { Some(uploads.blank(device)) } else { None };
        let used = pictures.iter().zip(&layers).map(|(picture, layer)| (&picture.view, layer.repeats));
        let slots = used.chain(spare.iter().map(|view| (view, [false; 2])).cycle()).take(MAX_STAGES);
        let resources = slots.flat_map(|(view, [s, t])| {
            let sampler = &pipelines.samplers[usize::from(s)][usize::from(t)];
            [BindingResource::TextureView(view), BindingResource::Sampler(sampler)]
        });

        let vertices = uploads.vertices(device, &part.vertices);
        let is_multi = matches!(part.texturing, Texturing::Multi(_));
        let is_opaque = vertices.is_opaque
            && !is_multi
            && pictures.iter().all(|picture| picture.is_opaque)
            && part.material.is_none_or(|material| material.transparency <= 0.0);
        Self {
            variant: MeshVariant {
                layout: vertices.layout,
                stages: layers.len(),
                is_multi,
                fragments: if is_opaque { Fragments::All } else { Fragments::Opaque },
                is_mirrored: part.to_eye.matrix3.determinant() < 0.0,
                cull: (!part.is_two_sided).then_some(Face::Back),
            },
            triangles: uploads.triangles(device, &part.triangles),
            textures: device.bind(&pipelines.stages, resources),
            offsets,
            z: part.to_eye.transform_point3(vertices.centre).z,
            vertices: vertices.buffer,
        }
    }
}
