//! A glTF 2 file. It becomes a scene if it has morph targets, and otherwise a model.

mod curve;
mod file;
mod materials;
mod model;
mod placement;
mod primitive;
mod scene;
mod skinned_mesh;
mod streams;
mod tree;
mod unsupported;

use file::File;
use macf_afx::Kind;
use macf_format::Limit;
use materials::Materials;
use skinned_mesh::MeshSet;
use tree::Tree;
use unsupported::Unsupported;

use super::asset::Asset;
use super::movie::{BACKGROUND, STAGE, add_movie, chosen_animation, seconds};
use super::view;
use crate::bundle::Bundle;
use crate::draft::Draft;
use crate::{Error, Options};

pub(crate) fn import(name: &str, bundle: &mut Bundle, draft: &mut Draft, options: &Options) -> Result<(), Error> {
    let (mut unsupported, mut asset) = (Unsupported::default(), Asset::new(Kind::Model, "model.json"));
    let file = File::read(name, bundle, &mut unsupported)?;
    let tree = Tree::read(&file, &mut unsupported)?;
    let materials = &mut Materials::new(&file, bundle, &mut asset, options.limits.get(Limit::PicturePixels));
    let mesh_set = MeshSet::read(&file, &tree, materials, &mut unsupported)?;
    let streams = streams::store(&file, &tree, &mesh_set, &mut asset)?;
    let names: Vec<String> = streams.iter().take(file.root.animations.len()).map(|it| it.name.clone()).collect();
    let mut animation = chosen_animation(&names, options)?;

    let has_targets = mesh_set
        .skinned_meshes
        .iter()
        .flat_map(|skinned_mesh| &skinned_mesh.primitives)
        .any(|primitive| !primitive.targets.is_empty());
    let main = if has_targets {
        asset.kind = Kind::Scene;
        asset.main = "scene.wrl".into();
        // The scene itself names the stream that plays, and so has only one animation.
        let playing = animation;
        animation = 0;
        scene::write(&mesh_set.skinned_meshes, &streams, playing, &mut unsupported)?
    } else {
        model::write(&mesh_set.skinned_meshes, &streams, &draft.head.name, &mut asset, &mut unsupported)?
    };
    asset.add(&asset.main.clone(), main)?;
    for warning in unsupported.warnings {
        draft.warn(warning);
    }
    draft.head.copyright = file.root.asset.copyright.unwrap_or_default();

    let (opened, mut object) = asset.store(STAGE, draft, options)?;
    view::choose(&opened, animation, &mut object);
    add_movie(object, STAGE, seconds(&opened, animation), Some(BACKGROUND), draft);
    Ok(())
}
