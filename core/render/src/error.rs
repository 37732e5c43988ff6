//! Why the GPU could not draw.

/// Why nothing was drawn.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// No adapter or device could be had.
    #[error("no usable GPU: {0}")]
    NoGpu(String),
    /// The window can't be drawn to.
    #[error("the surface can't be drawn to: {0}")]
    Surface(String),
    /// The GPU has no memory left. A new renderer, with less in it, may work.
    #[error("the GPU is out of memory")]
    OutOfMemory,
    /// The device is gone. A new renderer gets a new one.
    #[error("the GPU device was lost")]
    DeviceLost,
    /// The driver refused something.
    #[error("the GPU refused to draw: {0}")]
    Refused(String),
}
