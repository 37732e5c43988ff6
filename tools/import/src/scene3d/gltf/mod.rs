//! A glTF 2 file. It becomes a scene if it has morph targets, and otherwise a model.

mod curve;
mod figure;
mod file;
mod looks;
mod model;
mod piece;
mod placement;
mod scene;
mod streams;
mod tree;

use figure::Cast;
use file::File;
use looks::Looks;
use macf_afx::Kind;
use macf_format::Limit;
use tree::Tree;

use super::{Asset, BACKGROUND, STAGE, add_movie, chosen_animation, seconds, view};
use crate::bundle::Bundle;
use crate::draft::Draft;
use crate::{Error, Options};

const MAX_LOSSES: usize = 50;

/// What isn't carried over, each once.
#[derive(Default)]
struct Losses(Vec<String>);

impl Losses {
    fn add(&mut self, loss: impl ToString) {
        let loss = loss.to_string();
        if self.0.len() <= MAX_LOSSES && !self.0.contains(&loss) {
            self.0.push(if self.0.len() < MAX_LOSSES { loss } else { "more is left out than is listed here".into() });
        }
    }
}

pub(crate) fn import(name: &str, bundle: &mut Bundle, draft: &mut Draft, options: &Options) -> Result<(), Error> {
    let (mut losses, mut asset) = (Losses::default(), Asset::new(Kind::Model, "model.json"));
    let file = File::read(name, bundle, &mut losses)?;
    let tree = Tree::read(&file, &mut losses)?;
    let looks = &mut Looks::new(&file, bundle, &mut asset, options.limits.get(Limit::PicturePixels));
    let cast = Cast::read(&file, &tree, looks, &mut losses)?;
    let streams = streams::store(&file, &tree, &cast, &mut asset)?;
    let names: Vec<String> = streams.iter().take(file.root.animations.len()).map(|it| it.name.clone()).collect();
    let mut animation = chosen_animation(&names, options)?;

    let has_targets = cast.figures.iter().flat_map(|figure| &figure.pieces).any(|piece| !piece.targets.is_empty());
    let main = if has_targets {
        (asset.kind, asset.main) = (Kind::Scene, "scene.wrl".into());
        // The scene itself names the stream that plays.
        scene::write(&cast.figures, &streams, std::mem::take(&mut animation), &mut losses)?
    } else {
        model::write(&cast.figures, &streams, &draft.head.name, &mut asset, &mut losses)?
    };
    asset.add(&asset.main.clone(), main)?;
    losses.0.into_iter().for_each(|loss| draft.warn(loss));
    draft.head.copyright = file.root.asset.copyright.unwrap_or_default();

    let (world, mut object) = asset.store(STAGE, draft, options)?;
    view::choose(&world, animation, &mut object);
    add_movie(object, STAGE, seconds(&world, animation), Some(BACKGROUND), draft);
    Ok(())
}
