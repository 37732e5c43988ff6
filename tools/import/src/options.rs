use std::path::PathBuf;

use macf_format::Limits;

/// How to import.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Finds the panels of each page, and moves the camera from one to the next.
    pub panels: bool,
    /// Takes only this one of an atlas's frame sequences or of a Lottie's markers, or plays this one of a 3D source.
    pub animation: Option<String>,
    /// A depth map for the source, which is a picture. White is near, and 0 is unknown.
    pub depth: Option<PathBuf>,
    /// The depth map's values grow with the distance.
    pub invert_depth: bool,
    /// Where the resources wait to be packed. The default is the system's temporary folder.
    pub scratch: Option<PathBuf>,
    /// What the comic must keep within.
    pub limits: Limits,
}
