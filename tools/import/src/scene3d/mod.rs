//! 3D sources. Each becomes one asset, which one movie shows.

mod asset;
mod depth;
mod gltf;
mod movie;
mod passthrough;
mod view;

pub(crate) use depth::import as import_depth;
pub(crate) use passthrough::import as import_passthrough;

pub(crate) use self::gltf::import as import_gltf;
