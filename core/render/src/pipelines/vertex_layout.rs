//! How the vertices of a mesh lie in their buffer.

use macf_draw::scene3d::MAX_STAGES;
use wgpu::{VertexAttribute, VertexFormat};

/// What follows the position in each vertex, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VertexLayout {
    pub has_normals: bool,
    pub has_colours: bool,
    pub has_skin: bool,
    pub coordinate_sets: usize,
}

impl VertexLayout {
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
        let (mut stride, mut last_set, mut attributes) = (0, 0, Vec::new());
        for (shader_location, (is_present, format)) in (0..).zip(first.into_iter().chain(sets)) {
            let is_set = format == Float32x2;
            if is_present {
                attributes.push(VertexAttribute { format, offset: stride, shader_location });
                last_set = if is_set { stride } else { 0 };
                stride += format.size();
            } else if is_set {
                attributes.push(VertexAttribute { format, offset: last_set, shader_location });
            } else {
                attributes.push(VertexAttribute { format: placeholder(format), offset: 0, shader_location });
            }
        }
        (stride, attributes)
    }
}

/// A format of the same shader type that fits within a position.
fn placeholder(format: VertexFormat) -> VertexFormat {
    if format == VertexFormat::Float32x4 { VertexFormat::Float32x3 } else { format }
}
