//! Makes a comic of pages, a Divina publication, an OpenRaster picture, a Lottie animation, a sprite atlas or
//! a 3D source.
//!
//! Each importer writes a project folder, file by file, and that is packed like any other. This crate is a part of the
//! `macf` command, which is the stable way to use it.

mod atlas;
mod bundle;
mod comic_info;
mod divina;
mod draft;
mod kind;
mod lottie;
mod names;
mod open_raster;
mod pages;
mod panels;
mod reading;
mod scene3d;
mod text;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use draft::Draft;
use kind::Kind;
use macf_format::{Layout, Limits};
pub use macf_project::Progress;
use macf_project::Project;
pub use panels::find_panels;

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

/// Why a source can't be imported. The message names the place in the source, and the cause.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    fn new(message: impl ToString) -> Self {
        Self(message.to_string())
    }

    fn at<Cause: ToString>(place: impl std::fmt::Debug) -> impl Fn(Cause) -> Self {
        move |cause| Self(format!("{place:?}: {}", cause.to_string()))
    }
}

/// A comic that is ready to be written.
pub struct Imported {
    /// What couldn't be carried over, or is doubtful.
    pub warnings: Vec<String>,
    project: Project,
    _folder: tempfile::TempDir,
}

impl Imported {
    /// Writes the comic, holding one resource at a time. The same source always gives the same bytes.
    pub fn write(&self, layout: Layout, out: &mut dyn Write, progress: Progress<'_>) -> io::Result<()> {
        self.project.write(layout, out, progress)
    }
}

/// Imports a file or a folder. Its content tells what it is.
pub fn import(source: &Path, options: &Options, progress: Progress<'_>) -> Result<Imported, Error> {
    let (kind, mut bundle) = kind::of(source, &options.limits)?;
    let mut draft = Draft::new(source, options)?;
    if options.panels && !matches!(kind, Kind::Pages(_) | Kind::Divina(_)) {
        draft.warn("it has no pages, so no panels were looked for");
    }
    if options.animation.is_some()
        && !matches!(kind, Kind::Lottie(_) | Kind::Atlas(_) | Kind::Gltf(_) | Kind::Carried(..))
    {
        return Err(Error::new("it has no animations to choose from"));
    }
    if options.depth.is_some() && !(matches!(&kind, Kind::Pages(names) if names.len() == 1) && source.is_file()) {
        return Err(Error::new("a depth map goes with one picture, and this is none"));
    }
    // Reading the source is the first half of the work, and checking the project the second.
    let first_half = &mut |done: usize, total: usize| progress(done, total * 2);
    match kind {
        Kind::Pages(names) => match &options.depth {
            Some(map) => scene3d::import_depth(&names[0], map, &mut bundle, &mut draft, options),
            None => pages::import(&names, &mut bundle, &mut draft, options, first_half),
        },
        Kind::Divina(name) => divina::import(&name, &mut bundle, &mut draft, options, first_half),
        Kind::OpenRaster => open_raster::import(&mut bundle, &mut draft),
        Kind::Lottie(name) => lottie::import(&name, &mut bundle, &mut draft, options),
        Kind::Atlas(name) => atlas::import(&name, &mut bundle, &mut draft, options),
        Kind::Gltf(name) => scene3d::import_gltf(&name, &mut bundle, &mut draft, options),
        Kind::Carried(kind, name) => scene3d::import_carried(kind, &name, &mut bundle, &mut draft, options),
    }?;
    draft.finish(&mut |done, total| progress(total + done, total * 2))
}
