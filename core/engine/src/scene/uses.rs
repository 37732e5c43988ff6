//! Summaries of a compiled scene: what it needs loaded, its labels and its sensors.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use macf_draw::{Affine2, PictureId, Vec2};

use super::{Content, Instance, Moment, Scene};
use crate::{NEVER, Ticks};

/// Something that a scene shows or plays, for loading it ahead.
#[derive(Clone, Debug, PartialEq)]
pub struct Use {
    /// The index of the asset.
    pub asset: usize,
    /// For a picture: which, and how many stage pixels it takes up when its clip appears.
    pub picture: Option<(PictureId, Vec2)>,
    /// From when it can first be needed until when.
    pub period: std::ops::Range<Ticks>,
}

#[derive(Default)]
struct Summary {
    uses: BTreeMap<(usize, Option<PictureId>), Use>,
    labels: HashMap<Arc<str>, Ticks>,
}

impl Scene {
    /// Fills in the summaries. `asset_of` gives the asset that a picture comes from.
    pub(super) fn summarise(&mut self, asset_of: &dyn Fn(PictureId) -> usize) {
        let mut summary = Summary::default();
        let movie = self.root(Moment::default());
        summary.note(&movie, 0..NEVER, true);
        for clip in movie.children() {
            let life = clip.rare().map_or(&[][..], |rare| &rare.life);
            let end = life.last().filter(|_| life.len() % 2 == 0).map_or(NEVER, |end| *end);
            let start = life.first().map_or(0, |start| (*start).max(0));
            let movie = self.root(Moment { time: start, free: start, ..Moment::default() });
            let camera = movie.transform(&movie.pose());
            summary.visit(&movie.child(clip.node), camera, start..end, true, asset_of);
        }
        self.labels = summary.labels;
        self.uses = summary.uses.into_values().collect();
        self.uses.sort_by_key(|used| used.period.start);

        let rares = self.nodes.iter().chain([&self.root]).filter_map(|node| node.rare.as_deref());
        self.sensors = rares.flat_map(|rare| &rare.triggers).filter_map(|trigger| trigger.condition.sensor()).collect();
        self.sensors.sort();
        self.sensors.dedup();
    }
}

impl Summary {
    fn add(&mut self, used: Use) {
        let known = self.uses.entry((used.asset, used.picture.map(|(id, _)| id))).or_insert_with(|| used.clone());
        known.period = known.period.start.min(used.period.start)..known.period.end.max(used.period.end);
        known.picture = known.picture.zip(used.picture).map(|((id, size), (_, other))| (id, size.max(other)));
    }

    /// Notes the sounds that an instance's actions play, and its labels.
    fn note(&mut self, instance: &Instance<'_>, period: std::ops::Range<Ticks>, is_on_movie_time: bool) {
        for asset in instance.triggers().iter().filter_map(|trigger| trigger.sound) {
            self.add(Use { asset, picture: None, period: period.clone() });
        }
        let Some((rare, events)) = instance.rare().and_then(|rare| Some((rare, rare.events.as_ref()?))) else { return };
        if is_on_movie_time && !(events.of_asset && rare.period.is_some()) {
            let delay = period.start - instance.clocks(events.of_asset).time;
            for (time, marker) in events.keys.iter().filter(|(_, marker)| marker.number.is_none()) {
                let first = self.labels.entry(marker.text.clone()).or_insert(NEVER);
                *first = (*first).min(time + delay);
            }
        }
    }

    fn visit(
        &mut self,
        instance: &Instance<'_>,
        parent: Affine2,
        period: std::ops::Range<Ticks>,
        is_on_movie_time: bool,
        asset_of: &dyn Fn(PictureId) -> usize,
    ) {
        self.note(instance, period.clone(), is_on_movie_time);
        let transform = parent * instance.transform(&instance.pose());
        match instance.node.content {
            Content::Picture { id, pixels, .. } => {
                let scale = Vec2::new(transform.x_axis.length(), transform.y_axis.length());
                self.add(Use { asset: asset_of(id), picture: Some((id, pixels.size() * scale)), period });
            }
            Content::Sound { asset, .. } => self.add(Use { asset, picture: None, period }),
            Content::Clip { .. } | Content::Nothing => {
                let is_on_movie_time = is_on_movie_time && instance.rare().is_none_or(|rare| rare.period.is_none());
                for child in instance.children() {
                    self.visit(&child, transform, period.clone(), is_on_movie_time, asset_of);
                }
            }
        }
    }
}
