//! An AFX scene: a flat list of shapes and depth images, and the clocks and bones that move them.

mod animation;
mod appearance;
mod build;
mod depth_image;
mod draw;
mod geometry;
mod light;
mod multi_texture;
mod shape;
mod skinned_model;
mod text;
mod texture;
mod timer;

pub(crate) use draw::Scene;

use crate::{Error, Loader};

pub(crate) fn links(main: &[u8]) -> Vec<String> {
    let nodes = text::parse(main).map(|document| document.nodes).unwrap_or_default();
    nodes.iter().flat_map(|node| node.urls()).cloned().collect()
}

pub(crate) fn open(main: &[u8], loader: &mut Loader<'_>) -> Result<Scene, Error> {
    let document = text::parse(main)?;
    for warning in &document.warnings {
        loader.warn(warning);
    }
    build::scene(&document, loader)
}
