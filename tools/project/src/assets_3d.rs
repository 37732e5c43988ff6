//! Opens each 3D asset, to find what is wrong with it.

use macf_afx::{Asset3d, Kind};
use macf_format::{Asset, AssetKind, Limit, Limits, Problem};
use macf_picture::resolve_link;

/// The resources of a comic or a project. One that can't be read has been reported already.
pub(crate) trait Resources {
    /// The path and the bytes of the one with that id.
    fn by_id(&self, id: &str) -> Option<(String, Vec<u8>)>;
    /// The bytes of the one that has the first of these paths that any has.
    fn by_path(&self, paths: &[String]) -> Option<Vec<u8>>;
}

pub(crate) fn kind_of(asset: &Asset) -> Option<Kind> {
    match asset.kind {
        AssetKind::Model => Some(Kind::Model),
        AssetKind::Scene => Some(Kind::Scene),
        _ => None,
    }
}

pub(crate) fn problems(assets: &[Asset], resources: &dyn Resources, limits: &Limits) -> Vec<Problem> {
    let mut problems = Vec::new();
    for (index, asset) in assets.iter().enumerate() {
        let Some(kind) = kind_of(asset) else { continue };
        let (json_path, mut first_error) = (format!("$.assets[{index}].fileId"), None);
        for (id, (path, main)) in asset.file_ids.iter().filter_map(|id| Some((id, resources.by_id(id)?))) {
            let files = |link: &str| resources.by_path(&resolve_link(&path, link)?);
            match Asset3d::open(kind, &main, &files, limits.get(Limit::PicturePixels)) {
                Ok(opened) => {
                    let warning = |text: &String| {
                        Problem::warning(&json_path, "6", format!("{path:?}: {text}"), "mend it there, if it matters")
                    };
                    problems.extend(opened.warnings().iter().map(warning));
                    first_error = None;
                    break;
                }
                Err(cause) if first_error.is_none() => {
                    first_error = Some(format!("the resource {id:?} can't be used: {cause}"))
                }
                Err(_) => {}
            }
        }
        if let Some(message) = first_error {
            problems.push(Problem::error(&json_path, "6", message, "mend the file, or import it again"));
        }
    }
    problems
}
