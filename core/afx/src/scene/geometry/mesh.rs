use macf_draw::scene3d::Vertices;

/// The triangles of a geometry node.
#[derive(Default)]
pub(crate) struct Geometry {
    pub vertices: Vertices,
    pub triangles: Vec<[u32; 3]>,
    /// For each morph target, the same vertices as it has them. `None` leaves them as they are.
    pub targets: Vec<Option<Vertices>>,
    /// The index of each vertex in `coord`. A primitive has none.
    pub points: Vec<usize>,
}
