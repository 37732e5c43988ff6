//! A Web3DCoding package or a scene file. Its files go into the comic as they are.

use macf_afx::Kind;
use macf_picture::resolve_link;

use super::asset::Asset;
use super::movie::{BACKGROUND, STAGE, add_movie, chosen_animation, seconds};
use super::view;
use crate::bundle::{Bundle, linked_path};
use crate::draft::Draft;
use crate::{Error, Options};

pub(crate) fn import(
    kind: Kind,
    name: &str,
    bundle: &mut Bundle,
    draft: &mut Draft,
    options: &Options,
) -> Result<(), Error> {
    let (main, mut asset) = (bundle.read(name)?, Asset::new(kind, name));
    let links = kind.links(&main);
    asset.add(name, main)?;
    // A URL may be one of several alternatives, so only opening the asset tells whether a missing file is an error.
    for link in links.iter().filter(|link| !is_on_the_web(link)) {
        linked_path(name, link)?;
        let found = resolve_link(name, link).unwrap_or_default().into_iter().find(|path| bundle.has(path));
        if let Some(path) = found
            && !asset.files.contains_key(&path)
        {
            asset.add(&path, bundle.read(&path)?)?;
        }
    }
    let (opened, mut object) = asset.store(STAGE, draft, options)?;
    let names: Vec<String> = opened.animations().into_iter().map(|animation| animation.name).collect();
    let animation = chosen_animation(&names, options)?;
    if kind == Kind::Model {
        view::choose(&opened, animation, &mut object);
    }
    add_movie(object, STAGE, seconds(&opened, animation), Some(BACKGROUND), draft);
    Ok(())
}

fn is_on_the_web(link: &str) -> bool {
    let scheme = link.split_once(':').map(|(scheme, _)| scheme.to_ascii_lowercase());
    scheme.is_some_and(|scheme| ["http", "https", "ftp", "urn"].contains(&scheme.as_str()))
}
