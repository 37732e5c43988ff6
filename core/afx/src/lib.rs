//! MPEG-4 3D: Web3DCoding models, and scenes with the nodes of AFX Amendment 1.
//!
//! A [`Asset3d`] is read once and has no state: it turns the controls of a moment into plain meshes and splats. This
//! crate is a part of `macf`, which has the stable API.

pub mod anm;
pub mod bones;
mod bytes;
mod camera;
mod depth;
mod error;
mod film;
mod loader;
mod model;
mod scene;
mod skeleton;

use camera::Camera;
pub use error::Error;
use loader::Loader;
pub use loader::{Files, MAX_BYTES};
use macf_draw::scene3d::{DrawList3d, Params3d};
use model::Model;
pub use scene::Event;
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
        let mut links = match self {
            Self::Model => model::links(main),
            Self::Scene => scene::links(main),
        };
        let mut seen = std::collections::HashSet::new();
        links.retain(|link| !link.is_empty() && seen.insert(link.clone()));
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

/// One animation of a world.
#[derive(Clone, Debug, PartialEq)]
pub struct Animation {
    /// The `name` of a model's stream. A scene's has none.
    pub name: String,
    /// When it has played once.
    pub seconds: f64,
}

impl Asset3d {
    /// Reads a main file and the files that it links to. No picture may have more than `max_pixels`.
    pub fn open(kind: Kind, main: &[u8], files: Files<'_>, max_pixels: u64) -> Result<Self, Error> {
        let mut loader = Loader::new(files, max_pixels);
        let (camera, content) = match kind {
            Kind::Model => Model::open(main, &mut loader).map(|model| (model.camera(), Content::Model(model)))?,
            Kind::Scene => Scene::open(main, &mut loader).map(|scene| (scene.camera(), Content::Scene(scene)))?,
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

    /// What the `SBVCAnimationV2` or `MovieTexture` with that `DEF` name has sent up to the controls' time, and when.
    pub fn events(&self, node: &str, controls: &Params3d) -> Vec<(f64, Event)> {
        match &self.content {
            Content::Model(_) => Vec::new(),
            Content::Scene(scene) => scene.events(node, controls),
        }
    }

    /// What a picture with that width over height shows, and for how many seconds of its clock that holds if the
    /// other controls stay: 0 while it moves, and infinity once it never will.
    pub fn draw(&self, controls: &Params3d, aspect: f32) -> (DrawList3d, f64) {
        let (to_eye, projection) = self.camera.aim(controls, aspect);
        let mut shot = DrawList3d { projection, ..DrawList3d::default() };
        let steady_for = match &self.content {
            Content::Model(model) => model.draw(controls, to_eye, &mut shot),
            Content::Scene(scene) => scene.draw(controls, to_eye, &mut shot),
        };
        (shot, steady_for)
    }
}
