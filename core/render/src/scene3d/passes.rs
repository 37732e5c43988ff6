//! From a shot to GPU commands: the sums of the splats, then all that is opaque, then the rest from back to front.

use macf_draw::scene3d::{DrawList3d, Layer, MAX_STAGES, Part, Texturing};
use wgpu::{BindGroup, BindingResource, Buffer, Face, LoadOp, RenderPass, StoreOp, TextureView};

use super::Scratch;
use super::pipelines::{Fragments, MeshVariant, SplatPass, Variant};
use super::resident::{Picture, Resident};
use super::uniforms::{Offsets, Uniforms};
use crate::texture::COLOUR;
use crate::{Device, Texture};

/// A shot whose data is on the GPU.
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
    nearness: f32,
}

struct Splats {
    buffer: Buffer,
    count: u32,
    offsets: Offsets,
}

impl<'a> Draws<'a> {
    pub fn of(
        device: &'a Device,
        shot: &DrawList3d,
        size: [u32; 2],
        resident: &mut Resident,
        uniforms: &mut Uniforms,
    ) -> Self {
        let parts = shot.parts.iter().filter(|part| !part.triangles.is_empty() && !part.vertices.positions.is_empty());
        let mesh = |part: &Part| Mesh::of(device, part, uniforms.add_part(shot.projection, part), resident);
        let meshes = parts.map(mesh).collect();
        // Sums of eight bits end at 1, so they need room for several splats.
        let weight = if device.space_pipelines().sum_format == COLOUR { 0.25 } else { 1.0 };
        let clouds = shot.clouds.iter().filter(|cloud| !cloud.splats.is_empty()).map(|cloud| Splats {
            buffer: resident.splats(device, &cloud.splats),
            count: cloud.splats.len() as u32,
            offsets: uniforms.add_cloud(shot.projection, cloud, size, weight),
        });
        let clouds = clouds.collect();
        Self { device, size, uniforms: uniforms.upload(device), meshes, clouds }
    }

    pub fn record(&self, scratch: &Scratch, target: &Texture) -> wgpu::CommandBuffer {
        let mut encoder = self.device.raw.create_command_encoder(&Default::default());
        let splats = scratch.splats.as_ref().filter(|_| !self.clouds.is_empty());
        if let Some(splats) = splats {
            let mut pass = self.begin(&mut encoder, None, &splats.depth, (LoadOp::Clear(1.0), StoreOp::Store));
            self.draw_clouds(&mut pass, SplatPass::Depth);
            drop(pass);
            let sums = Some((&splats.sums.view, None));
            let mut pass = self.begin(&mut encoder, sums, &splats.depth, (LoadOp::Load, StoreOp::Discard));
            self.draw_clouds(&mut pass, SplatPass::Sum);
        }
        let samples = Some((&scratch.samples, Some(&target.view)));
        let mut pass = self.begin(&mut encoder, samples, &scratch.depth, (LoadOp::Clear(1.0), StoreOp::Discard));
        self.meshes.iter().for_each(|mesh| self.draw_mesh(&mut pass, mesh, mesh.variant));
        if let Some(splats) = splats {
            pass.set_bind_group(1, &splats.sums.binding, &[]);
            self.draw_clouds(&mut pass, SplatPass::Surface);
        }
        let mut translucent: Vec<&Mesh> =
            self.meshes.iter().filter(|m| m.variant.fragments != Fragments::All).collect();
        translucent.sort_by(|a, b| a.nearness.total_cmp(&b.nearness));
        for mesh in translucent {
            // The inside of a closed shape lies behind its outside.
            for hidden in mesh.variant.hidden.is_none().then_some(Face::Front).into_iter().chain([Face::Back]) {
                let variant = MeshVariant { fragments: Fragments::Translucent, hidden: Some(hidden), ..mesh.variant };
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
        pass.set_pipeline(&self.device.space_pipelines().get(self.device, Variant::Mesh(variant)));
        pass.set_bind_group(0, self.uniforms.as_ref(), &mesh.offsets);
        pass.set_bind_group(1, &mesh.textures, &[]);
        pass.set_vertex_buffer(0, mesh.vertices.slice(..));
        pass.set_index_buffer(mesh.triangles.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(0..(mesh.triangles.size() / 4) as u32, 0, 0..1);
    }

    fn draw_clouds(&self, pass: &mut RenderPass<'_>, which: SplatPass) {
        pass.set_pipeline(&self.device.space_pipelines().get(self.device, Variant::Splats(which)));
        for cloud in &self.clouds {
            pass.set_bind_group(0, self.uniforms.as_ref(), &cloud.offsets);
            pass.set_vertex_buffer(0, cloud.buffer.slice(..));
            pass.draw(0..8, 0..cloud.count);
        }
    }
}

impl Mesh {
    fn of(device: &Device, part: &Part, offsets: Offsets, resident: &mut Resident) -> Self {
        let layers: Vec<&Layer> = match &part.texturing {
            Texturing::None => Vec::new(),
            Texturing::Single(layer) => vec![layer],
            Texturing::Multi(multi) => multi.stages.iter().take(MAX_STAGES).map(|stage| &stage.layer).collect(),
        };
        let pictures: Vec<Picture> = layers.iter().map(|layer| resident.image(device, &layer.image)).collect();
        let pipelines = device.space_pipelines();
        // A slot that the variant doesn't read must still have something in it.
        let spare = if pictures.len() < MAX_STAGES { Some(resident.blank(device)) } else { None };
        let used = pictures.iter().zip(&layers).map(|(picture, layer)| (&picture.view, layer.repeats));
        let slots = used.chain(spare.iter().map(|view| (view, [false; 2])).cycle()).take(MAX_STAGES);
        let resources = slots.flat_map(|(view, [s, t])| {
            let sampler = &pipelines.samplers[usize::from(s)][usize::from(t)];
            [BindingResource::TextureView(view), BindingResource::Sampler(sampler)]
        });

        let vertices = resident.vertices(device, &part.vertices);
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
                hidden: (!part.is_two_sided).then_some(Face::Back),
            },
            triangles: resident.triangles(device, &part.triangles),
            textures: device.bind(&pipelines.stages, resources),
            offsets,
            nearness: part.to_eye.transform_point3(vertices.centre).z,
            vertices: vertices.buffer,
        }
    }
}
