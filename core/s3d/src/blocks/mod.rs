//! The blocks that hold the numbers of each attribute.

pub mod normals;
mod predict;
mod read;
mod write;

pub use predict::Predictor;
pub use read::Block;
pub use write::write;

/// How the numbers of a vertex are predicted from earlier ones.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    None = 0,
    Differential = 1,
    Parallelogram = 5,
    /// Differential, on how a normal differs from that of the surface.
    Surface = 6,
}

/// The binarisations of the two forms.
const ARITHMETIC: u8 = 4;
const SEVEN_BIT: u8 = 5;
const CHOICE_SYMBOLS: usize = 3;
const FACE_SYMBOLS: usize = 12;
