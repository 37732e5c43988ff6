//! What a stream holds.

/// Triangles whose attributes are all per vertex.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    /// Indices of vertices.
    pub triangles: Vec<[u32; 3]>,
    /// One for each vertex.
    pub positions: Vec<[f32; 3]>,
    /// One for each vertex, or none.
    pub normals: Vec<[f32; 3]>,
    /// Texture coordinates, colours, weights and the like.
    pub floats: Vec<Attribute<f32>>,
    /// Joints, sub-mesh indices and the like.
    pub integers: Vec<Attribute<i32>>,
    /// Whether a triangle's corners run clockwise, seen from its front.
    pub is_clockwise: bool,
    /// Whether the back of a triangle can be seen too. The stream says the opposite, as `solid`.
    pub is_two_sided: bool,
}

/// Some numbers for each vertex.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attribute<T> {
    /// What they mean.
    pub kind: Kind,
    /// How many each vertex has.
    pub dimension: usize,
    /// Vertex by vertex. An attribute may also be empty.
    pub values: Vec<T>,
}

/// What an attribute means. The last three are for integers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is what its name says")]
pub enum Kind {
    #[default]
    Unknown,
    Position,
    Normal,
    Colour,
    TextureCoordinate,
    Weight,
    Index,
    Joint,
    SubMesh,
}

/// The bits that each number is rounded to, over the range of its component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precision {
    /// For positions.
    pub positions: u8,
    /// For normals.
    pub normals: u8,
    /// For every attribute in [`Mesh::floats`].
    pub floats: u8,
}

impl Default for Precision {
    fn default() -> Self {
        Self { positions: 14, normals: 10, floats: 12 }
    }
}
