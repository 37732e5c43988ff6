//! Stops that a reader can't get out of.

use std::collections::HashMap;
use std::sync::Arc;

use macf_engine::{Library, Scene, Stop, seconds};
use macf_format::{Condition, Document, Limits, Manifest, Movie, Problem, Sensor};

pub(crate) fn dead_ends(document: &Document, limits: &Limits) -> Vec<Problem> {
    let has_actions = |movie: &Movie| movie.all_attributes().any(|owner| !owner.action_tracks.is_empty());
    let mut in_assets =
        document.assets.iter().flat_map(|a| a.children.iter().map(|c| &c.attributes).chain([&a.attributes]));
    let assets_have_actions = in_assets.any(|owner| !owner.action_tracks.is_empty());

    let mut manifest = Manifest::of(document);
    if manifest.movies.is_empty() {
        manifest.movies = document.movies.iter().map(crate::complete::entry_for).collect();
    }
    let library = Library::new(Arc::new(manifest), *limits);
    let (catalogue, mut problems) = (library.catalogue(), Vec::new());
    for (place, movie) in
        document.movies.iter().enumerate().filter(|(_, movie)| assets_have_actions || has_actions(movie))
    {
        let Some(index) = library.movie_index(&movie.id) else { continue };
        let Ok(scene) = Scene::compile(&library, &catalogue, index, movie.clone(), &HashMap::new(), None) else {
            continue;
        };
        let is_the_end =
            |stop: &Stop| index + 1 == library.movies().len() && stop.time >= library.movies()[index].length;
        let stops = scene.stops().into_iter().filter(|stop| !is_the_end(stop));
        problems.extend(stops.filter_map(|stop| problem(&stop, &movie.id, place)));
    }
    problems
}

/// Every phone can tell tilt and shaking. The rest is missing on cheap ones, or on iOS, or can be refused.
fn is_often_missing(sensor: Sensor) -> bool {
    !matches!(sensor, Sensor::Rotation | Sensor::Acceleration)
}

fn problem(stop: &Stop, movie: &str, place: usize) -> Option<Problem> {
    let rare_sensor = |exit: &Condition| exit.sensor().filter(|sensor| is_often_missing(*sensor)).map(Sensor::name);
    let mut sensors: Vec<&str> = stop.exits.iter().map(rare_sensor).collect::<Option<_>>()?;
    sensors.sort_unstable();
    sensors.dedup();
    let stop = format!("the stop at {} s in the movie {movie:?}", seconds(stop.time));
    let message = if sensors.is_empty() {
        format!("nothing can leave {stop}: it is a dead end")
    } else {
        format!("only a sensor that many phones lack ({}) can leave {stop}", sensors.join(", "))
    };
    let mend = "arm a `gesture` track there whose action is `play` or a jump";
    Some(Problem::warning(format!("$.movies[{place}]"), "15", message, mend))
}
