//! MPEG-4 3D: Web3DCoding models, and scenes with the nodes of AFX Amendment 1.
//!
//! An [`Asset3d`] is read once and has no state: from the parameters of one instant it makes plain meshes and splats.
//! This crate is a part of `macf`, which has the stable API.

mod animation;
pub mod anm;
pub mod bones;
mod bytes;
mod camera;
mod depth;
mod error;

mod loader;
mod model;
mod scene;
mod skeleton;

use std::collections::HashSet;

pub use animation::Animation;
use camera::Camera;
pub use error::Error;
use loader::Loader;
pub use loader::{Files, MAX_BYTES};
use macf_draw::scene3d::{DrawList3d, Params3d};
use model::Model;

use scene::Scene;
pub use skeleton::{Bone, Placement};

/// The two kinds of 3D asset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A Web3DCoding package, whose main file is JSON.
    Model,
    /// An AFX scene, whose main file is VRML97-style text.
    Scene,
}

impl Kind {
    /// The URLs in a main file, as written and each once. One that can't be parsed has none.
    pub fn links(self, main: &[u8]) -> Vec<String> {
        let all = match self {
            Self::Model => model::links(main),
            Self::Scene => scene::links(main),
        };
        let (mut seen, mut links) = (HashSet::new(), Vec::new());
        for link in all {
            let is_new = seen.insert(link.clone());
            if is_new && !link.is_empty() {
                links.push(link);
            }
        }
        links
    }
}

/// A 3D asset that is ready to be shown.
pub struct Asset3d {
    content: Content,
    camera: Camera,
    warnings: Vec<String>,
    bytes: usize,
}

enum Content {
    Model(Model),
    Scene(Scene),
}

impl Asset3d {
    /// Reads a main file and the files that it links to. No picture may have more than `max_pixels`.
    pub fn open(kind: Kind, main: &[u8], files: Files<'_>, max_pixels: u64) -> Result<Self, Error> {
        let mut loader = Loader::new(files, max_pixels);
        let (camera, content) = match kind {
            Kind::Model => Model::open(main, &mut loader).map(|model| (model.camera(), Content::Model(model)))?,
            Kind::Scene => scene::open(main, &mut loader).map(|scene| (scene.camera(), Content::Scene(scene)))?,
        };
        let (warnings, bytes) = loader.finish();
        Ok(Self { content, camera, warnings, bytes })
    }

    /// What was skipped or is doubtful.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The memory that it takes. The GPU holds about as much again.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// A model's streams, by the index that the `animation` track gives. A scene that moves by itself has one.
    pub fn animations(&self) -> Vec<Animation> {
        match &self.content {
            Content::Model(model) => model.animations(),
            Content::Scene(scene) => {
                Vec::from_iter(scene.seconds().map(|seconds| Animation { name: String::new(), seconds }))
            }
        }
    }

    /// What a picture with that width over height shows, and for how many seconds of its clock that holds if the
    /// other parameters stay: 0 while it moves, and infinity once it never will.
    pub fn draw(&self, params: &Params3d, aspect: f32) -> (DrawList3d, f64) {
        let (to_eye, projection) = self.camera.matrices(params, aspect);
        let mut list = DrawList3d { projection, ..DrawList3d::default() };
        let valid_for = match &self.content {
            Content::Model(model) => model.draw(params, to_eye, &mut list),
            Content::Scene(scene) => scene.draw(params, to_eye, &mut list),
        };
        (list, valid_for)
    }
}
