//! Fills in the textures of a project whose `fileId` is an atlas.

use std::collections::{HashMap, HashSet};

use macf_format::{Asset, AssetKind, Attribute, Document, Limits, Object, Problem};
use macf_picture::{as_utf8, is_svg};

use super::{Atlas, Files, Sheet, text_of};

const SIDES: [Attribute; 2] = [Attribute::Width, Attribute::Height];

/// `paths` has the path of each resource by its id. The result has, by the id of a resource, the path of the
/// picture that it is to hold, or `None` if it is an atlas that has been reported as invalid.
pub(crate) fn expand(
    document: &mut Document,
    paths: &HashMap<String, String>,
    files: Files<'_>,
    limits: &Limits,
    problems: &mut Vec<Problem>,
) -> Vec<(String, Option<String>)> {
    let mut pictures = Vec::new();
    for index in 0..document.assets.len() {
        // Among alternatives, a file that is no picture is only one that doesn't decode.
        let Asset { kind: AssetKind::Texture, file_ids, .. } = &document.assets[index] else { continue };
        let [id] = file_ids.as_slice() else { continue };
        let Some(path) = paths.get(id) else { continue };
        let Some(bytes) = files(path).ok().filter(|bytes| is_atlas(bytes)) else { continue };
        let (id, place) = (id.clone(), format!("$.assets[{index}].fileId"));
        let parts = format!("$.assets[{index}].subTexture");
        problems.retain(|problem| problem.path != parts || !problem.message.ends_with("is missing"));
        let text = text_of(&bytes).map_err(|cause| format!("the atlas {path:?}: {cause}"));
        match text.and_then(|text| Atlas::read(path, &text, files, limits)) {
            Ok(atlas) => {
                let warning = |message: &String| Problem::warning(&place, "8", message, "check how its parts look");
                problems.extend(atlas.warnings.iter().map(warning));
                pictures.push((id, Some(atlas.sheets[0].picture.clone())));
                pictures.extend(fill(document, index, &atlas, paths));
            }
            Err(cause) => {
                problems.push(Problem::error(place, "8", cause, "mend the atlas, or export it again"));
                pictures.push((id, None));
                // Or each object that shows a part of it would be reported too.
                document.assets[index].kind = AssetKind::Picture;
            }
        }
    }
    pictures
}

fn is_atlas(bytes: &[u8]) -> bool {
    matches!(as_utf8(bytes).trim_ascii_start(), [b'{' | b'<', ..]) && !is_svg(bytes)
}

/// A texture has one picture, so each further sheet that is shown becomes an asset. Returns their resources.
fn fill(
    document: &mut Document,
    index: usize,
    atlas: &Atlas,
    paths: &HashMap<String, String>,
) -> Vec<(String, Option<String>)> {
    let stated = document.assets[index].clone();
    let first = &atlas.sheets[0];
    // A stated size stretches every sheet as it does the first.
    let stretch = [0, 1].map(|axis| stated.attributes.get(SIDES[axis]).map(|side| side / first.size()[axis]));
    let stretch = [0, 1].map(|axis| stretch[axis].or(stretch[1 - axis]).unwrap_or(1.0));
    let size_of = |sheet: &Sheet| [0, 1].map(|axis| sheet.size()[axis] * stretch[axis]);

    let mut ids: HashSet<String> = document.assets.iter().map(|it| &it.id).chain(paths.keys()).cloned().collect();
    let (own, mut textures) = (stated.sub_textures.iter().map(|part| &part.name).collect::<HashSet<_>>(), Vec::new());
    for (place, sheet) in atlas.sheets.iter().enumerate() {
        let (mut texture, mut size) = (stated.clone(), size_of(sheet));
        if place == 0 {
            size = [0, 1].map(|axis| stated.attributes.get(SIDES[axis]).unwrap_or(size[axis]));
        } else {
            let free = (place + 1..).map(|number| format!("{}#{number}", stated.id)).find(|id| !ids.contains(id));
            texture.id = free.unwrap_or_default();
            ids.insert(texture.id.clone());
            texture.file_ids = vec![texture.id.clone()];
            texture.sub_textures.clear();
        }
        if size != sheet.pixels || stretch != [1.0; 2] {
            for (side, length) in SIDES.into_iter().zip(size) {
                texture.attributes.set(side, length);
            }
        }
        texture.sub_textures.extend(sheet.sub_textures(size).into_iter().filter(|part| !own.contains(&part.name)));
        textures.push(texture);
    }

    let parts = atlas.parts().filter(|part| !own.contains(&part.name));
    let pivots: HashMap<&str, [f64; 2]> = parts
        .filter_map(|part| Some((&*part.name, part.pivot.map(|at| [0, 1].map(|axis| at[axis] / part.size[axis]))?)))
        .collect();
    let mut is_shown = vec![false; textures.len()];
    for object in objects(document).filter(|object| object.asset_id == stated.id) {
        let name = object.name.as_deref().unwrap_or_default();
        let found =
            textures.iter().enumerate().filter_map(|(at, it)| Some((at, &it.sub_textures[it.sub_texture(name)?])));
        let Some((place, part)) = found.min_by_key(|(_, part)| part.name != name) else { continue };
        is_shown[place] = true;
        object.asset_id.clone_from(&textures[place].id);
        for (axis, pivot) in [Attribute::PivotX, Attribute::PivotY].into_iter().enumerate() {
            let fraction =
                pivots.get(&*part.name).map(|fractions| fractions[axis]).filter(|it| it.is_finite() && *it != 0.5);
            if let Some(fraction) = fraction.filter(|_| stated.attributes.get(pivot).is_none()) {
                let side = object.attributes.get(SIDES[axis]).unwrap_or(part.frame_size()[axis]);
                object.attributes.set_default(pivot, fraction * side);
            }
        }
    }

    let mut pictures = Vec::new();
    for (place, texture) in textures.into_iter().enumerate() {
        if place == 0 {
            document.assets[index] = texture;
        } else if is_shown[place] {
            pictures.push((texture.id.clone(), Some(atlas.sheets[place].picture.clone())));
            document.assets.push(texture);
        }
    }
    pictures
}

fn objects(document: &mut Document) -> impl Iterator<Item = &mut Object> {
    let clips = document.movies.iter_mut().flat_map(|movie| &mut movie.clips);
    document.assets.iter_mut().flat_map(|asset| &mut asset.children).chain(clips.flat_map(|clip| &mut clip.objects))
}
