//! The order in which a reader first needs the assets, so that a plain stream brings them in time.

use std::collections::HashMap;
use std::sync::Arc;

use macf_engine::{Library, Scene, Ticks};
use macf_format::{Document, Limits, Manifest};

/// Asset indices, with repeats. What no movie uses is left out.
pub(crate) fn assets_by_first_use(document: &Document, limits: &Limits) -> Vec<usize> {
    let library = Library::new(Arc::new(Manifest::of(document)), *limits);
    let catalogue = library.catalogue();
    let by_id: HashMap<&str, _> = document.movies.iter().map(|movie| (movie.id.as_str(), movie)).collect();
    let mut order = Vec::new();
    let mut scratch = macf_engine::DrawScratch::default();
    for (index, info) in library.movies().iter().enumerate() {
        let compile = |movie| Scene::compile(&library, &catalogue, index, movie, &HashMap::new(), None).ok();
        let Some(scene) = by_id.get(&*info.id).and_then(|movie| compile((*movie).clone())) else { continue };

        // A picture counts from when it is first seen, which may be long after its clip appears.
        let looks = Ticks::from(scene.affordable_looks(64).max(1));
        let mut first_seen = HashMap::new();
        for time in (0..looks).map(|look| info.length / looks * look) {
            for (picture, _) in scene.pictures_at(time, time, &mut scratch) {
                first_seen.entry(picture).or_insert(time);
            }
        }
        let mut needs: Vec<(Ticks, bool, usize)> = (scene.uses().iter())
            .map(|used| match used.picture {
                Some((picture, _)) => (first_seen.get(&picture).copied().unwrap_or(info.length), false, used.asset),
                None => (used.period.start, true, used.asset),
            })
            .collect();
        needs.sort_unstable();
        order.extend(needs.into_iter().map(|(_, _, asset)| asset));
    }
    order
}
