use macf_format::Limits;

/// How to pack.
#[derive(Clone, Copy, Debug, Default)]
pub struct PackOptions {
    /// Replaces each SVG by a PNG with this many pixels for each of its own, for players without SVG.
    pub svg_scale: Option<f32>,
    /// What the comic must keep within.
    pub limits: Limits,
}
