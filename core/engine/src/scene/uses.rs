//! Summaries of a compiled scene: what it needs loaded, and its labels.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use macf_draw::{Affine2, Command, PictureId, Rect, Vec2};
use macf_format::Condition;

use super::{Canvas, Content, Instance, Moment, Scene};
use crate::{NEVER, Ticks};

/// Something that a scene shows or plays, for loading it ahead.
#[derive(Clone, Debug, PartialEq)]
pub struct Use {
    /// The index of the asset.
    pub asset: usize,
    /// For a picture: which, and about how many stage pixels it takes up at most.
    pub picture: Option<(PictureId, Vec2)>,
    /// From when it can first be needed until when.
    pub period: std::ops::Range<Ticks>,
}

/// How many poses may be worked out to find how large each picture gets.
const MAX_SAMPLED: u32 = 50_000;

#[derive(Default)]
struct Summary {
    uses: BTreeMap<(usize, Option<PictureId>), Use>,
    labels: HashMap<Arc<str>, Ticks>,
}

/// The buffers of [`Scene::pictures_at`]. A run of looks at later and later times is cheaper with one.
#[derive(Default)]
pub struct DrawScratch(Canvas);

impl Scene {
    /// The pictures on the stage at a movie time and free time, with how many stage pixels each takes up.
    pub fn pictures_at(
        &self,
        time: Ticks,
        free: Ticks,
        DrawScratch(canvas): &mut DrawScratch,
    ) -> Vec<(PictureId, Vec2)> {
        let stage = Rect::new(Vec2::ZERO, self.stage);
        self.draw(Moment { time, free, ..Moment::default() }, Affine2::IDENTITY, stage, canvas);
        let sprites = canvas.commands.iter().filter_map(|command| match command {
            Command::Sprite(sprite) => Some(sprite),
            _ => None,
        });
        sprites.map(|s| (s.picture, Vec2::new(s.transform.x_axis.length(), s.transform.y_axis.length()))).collect()
    }

    /// How often [`pictures_at`](Self::pictures_at) can be asked for the work of a modest frame, up to `most`.
    pub fn affordable_looks(&self, most: u32) -> u32 {
        (MAX_SAMPLED / self.root.bulk).min(most)
    }

    /// Fills in the summaries, from the tracks up to `settled`. `asset_of` gives the asset that a picture comes from.
    pub(super) fn summarise(&mut self, settled: Ticks, asset_of: &dyn Fn(PictureId) -> usize) {
        let mut summary = Summary::default();
        let movie = self.root(Moment::default());
        summary.note(&movie, 0..NEVER, Some(0));
        let steps = if self.root.moves { Ticks::from(self.affordable_looks(8)) } else { 0 };
        for clip in movie.children() {
            let life = clip.rare().map_or(&[][..], |rare| &rare.life);
            let end = life.last().filter(|_| life.len() % 2 == 0).map_or(NEVER, |end| *end);
            let start = life.first().map_or(0, |start| (*start).max(0));
            let span = (end.min(self.length) - 1 - start).max(0);
            for step in 0..=steps {
                let time = (start + span / steps.max(1) * step).min(settled);
                let movie = self.root(Moment { time, free: time, ..Moment::default() });
                let (camera, clip) = (movie.transform(&movie.pose()), movie.child(clip.node));
                summary.visit(&clip, camera, start..end, (step == 0).then_some(time), asset_of);
            }
        }
        self.labels = summary.labels;
        self.uses = summary.uses.into_values().collect();
        self.uses.sort_by_key(|used| used.period.start);

        let rares = self.nodes.iter().chain([&self.root]).filter_map(|node| node.rare.as_deref());
        let mut conditions = rares.flat_map(|rare| &rare.triggers).map(|trigger| &trigger.condition);
        self.asks_for_yaw = conditions.any(|condition| matches!(condition, Condition::Rotation([_, _, Some(_)])));
    }
}

impl Summary {
    fn add(&mut self, used: Use) {
        let known = self.uses.entry((used.asset, used.picture.map(|(id, _)| id))).or_insert_with(|| used.clone());
        known.period = known.period.start.min(used.period.start)..known.period.end.max(used.period.end);
        known.picture = known.picture.zip(used.picture).map(|((id, size), (_, other))| (id, size.max(other)));
    }

    /// Notes the sounds that an instance's actions play, and its labels. `movie_time` is that of the
    /// instance's moment, or `None` where labels don't count.
    fn note(&mut self, instance: &Instance<'_>, period: std::ops::Range<Ticks>, movie_time: Option<Ticks>) {
        for asset in instance.triggers().iter().filter_map(|trigger| trigger.sound) {
            self.add(Use { asset, picture: None, period: period.clone() });
        }
        let Some((rare, events)) = instance.rare().and_then(|rare| Some((rare, rare.events.as_ref()?))) else { return };
        if let Some(movie_time) = movie_time.filter(|_| !(events.of_asset && rare.period.is_some())) {
            let delay = movie_time - instance.clocks(events.of_asset).time;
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
        movie_time: Option<Ticks>,
        asset_of: &dyn Fn(PictureId) -> usize,
    ) {
        self.note(instance, period.clone(), movie_time);
        let transform = parent * instance.transform(&instance.pose());
        match instance.node.content {
            Content::Picture { id, pixels, .. } => {
                let scale = Vec2::new(transform.x_axis.length(), transform.y_axis.length());
                self.add(Use { asset: asset_of(id), picture: Some((id, pixels.size() * scale)), period });
            }
            Content::Sound { asset, .. } => self.add(Use { asset, picture: None, period }),
            Content::Clip { .. } | Content::Nothing => {
                let movie_time = movie_time.filter(|_| instance.rare().is_none_or(|rare| rare.period.is_none()));
                for child in instance.children() {
                    self.visit(&child, transform, period.clone(), movie_time, asset_of);
                }
            }
        }
    }
}
