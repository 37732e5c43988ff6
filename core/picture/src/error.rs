/// Why a picture can't be shown.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// The bytes are no picture that we know.
    #[error("it is not a PNG, JPEG, WebP, GIF or SVG picture")]
    UnknownFormat,
    /// The build has no `svg` feature.
    #[error("it is an SVG, and this build leaves SVG out")]
    SvgLeftOut,
    /// The decoder found an error.
    #[error("it is a broken {format}: {cause}")]
    Broken {
        /// What it claims to be.
        format: &'static str,
        /// What the decoder says.
        cause: String,
    },
    /// It has more pixels than allowed.
    #[error("its {} x {} pixels are over the limit of {} megapixels for one picture", .size[0], .size[1], *.max_pixels as f64 / 1e6)]
    TooLarge {
        /// What its header claims.
        size: [u32; 2],
        /// The limit that it is over.
        max_pixels: u64,
    },
}
