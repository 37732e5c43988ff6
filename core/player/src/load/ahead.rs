//! What will be needed soon, in order, as far as the budget goes.

use std::collections::{HashMap, HashSet};

use macf_draw::{PictureId, Vec2};
use macf_engine::{DrawScratch, Engine, Library, Scene, Ticks, Use};
use macf_format::Action;

use super::{Item, Store};

/// The next second is looked at in these steps, so many of each. A sequence at 60 a second is seen whole.
const LOOKS: [(Ticks, usize); 2] = [(16_000_000, 30), (50_000_000, 10)];
/// One part in this many of the budget is not planned. A picture may turn out larger than it was
/// judged, and would otherwise be dropped as soon as it is decoded.
const SPARE: usize = 4;
/// What the current movie needs within this time goes before the first frames of other movies.
const SOON: Ticks = 8_000_000_000;
/// A menu may lead to many movies. Only the first few are loaded on the chance.
const MAX_TARGETS: usize = 6;

/// Something to have ready.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Wish {
    Scene(usize),
    /// With the stage pixels that it will take up.
    Picture(PictureId, Vec2),
    Sound(usize),
}

#[derive(Default)]
pub(crate) struct Ahead {
    pub wishes: Vec<Wish>,
    /// With the bytes that each is counted at.
    pub items: HashMap<Item, usize>,
    /// The current movie and those that can follow it.
    pub movies: Vec<usize>,
    /// Whether the budget cut the list short.
    pub is_cut: bool,
}

struct Planner<'a> {
    ahead: Ahead,
    store: &'a Store,
    budget: usize,
    room: usize,
    spare: usize,
    with_pictures: bool,
    with_sound: bool,
    scratch: DrawScratch,
}

impl Ahead {
    pub fn plan(
        engine: &Engine,
        library: &Library,
        store: &Store,
        budget: usize,
        [with_pictures, with_sound]: [bool; 2],
    ) -> Self {
        let playhead = engine.playhead();
        let mut planner = Planner {
            ahead: Self::default(),
            store,
            budget,
            room: budget,
            spare: 0,
            with_pictures,
            with_sound,
            scratch: DrawScratch::default(),
        };
        let Some(scene) = engine.scene(playhead.movie) else { return planner.ahead };
        let (targets, jumps) = destinations(engine, library, scene);
        planner.ahead.movies = [playhead.movie].into_iter().chain(targets.iter().copied()).collect();

        // What is on screen takes its room first.
        for id in store.shown() {
            let cost = store.cost(*id, Vec2::ZERO);
            planner.ahead.items.insert(Item::Picture(*id), cost);
            planner.room = planner.room.saturating_sub(cost);
        }
        let length = library.movies()[playhead.movie].length;
        let mut later = 0;
        let steps = LOOKS.into_iter().flat_map(|(step, count)| std::iter::repeat_n(step, count));
        for step in steps.take(scene.affordable_looks(u32::MAX) as usize) {
            later += step;
            let time = if playhead.is_stopped { playhead.time } else { (playhead.time + later).min(length) };
            planner.frame(scene, time, playhead.free + later);
        }
        // The pictures of a sequence may all share one period. Those that have been shown are behind.
        let is_behind =
            |used: &Use| used.period.start <= playhead.time && used.picture.is_some_and(|(id, _)| store.was_shown(id));
        let is_ahead = |used: &&Use| used.period.end > playhead.time && !is_behind(used);
        planner.uses(
            scene
                .uses()
                .iter()
                .filter(is_ahead)
                .filter(|used| used.period.start < playhead.time + SOON && used.picture.is_none()),
        );
        planner.ahead.wishes.extend((!scene.is_whole()).then_some(Wish::Scene(playhead.movie)));
        planner.ahead.wishes.extend(targets.iter().map(|movie| Wish::Scene(*movie)));
        jumps.into_iter().for_each(|time| planner.frame(scene, time, playhead.free));
        let next_scenes = || targets.iter().filter_map(|movie| engine.scene(*movie));
        // A long movie must not fill the budget before the page that follows it has any.
        if length - playhead.time > SOON / 4 && !playhead.is_stopped {
            planner.uses(scene.uses().iter().filter(is_ahead).filter(|used| used.period.start < playhead.time + SOON));
        }
        for next in next_scenes() {
            planner.frame(next, 0, 0);
            planner.uses(next.uses().iter().filter(|used| used.period.start == 0 && used.picture.is_none()));
        }
        planner.uses(scene.uses().iter().filter(is_ahead));
        next_scenes().for_each(|next| planner.uses(next.uses().iter().filter(|used| used.period.start < SOON)));
        planner.ahead
    }
}

/// The movies that can come next, the plain next one first, and the times that armed jumps lead to.
fn destinations(engine: &Engine, library: &Library, scene: &Scene) -> (Vec<usize>, Vec<Ticks>) {
    let (current, count) = (engine.playhead().movie, library.movies().len());
    let mut movies: Vec<usize> =
        (current + 1 < count || engine.repeats).then_some((current + 1) % count).into_iter().collect();
    let mut times = Vec::new();
    engine.for_each_armed_action(|action| match action {
        Action::GotoMovie(id) => movies.extend(library.movie_index(id)),
        Action::GotoAndPlay(to) | Action::GotoAndStop(to) => times.extend(scene.time_of(to)),
        _ => {}
    });
    let mut seen = HashSet::from([current]);
    movies.retain(|movie| seen.insert(*movie));
    movies.truncate(MAX_TARGETS);
    times.dedup();
    times.truncate(scene.affordable_looks(MAX_TARGETS as u32) as usize);
    (movies, times)
}

impl Planner<'_> {
    fn frame(&mut self, scene: &Scene, time: Ticks, free: Ticks) {
        let is_planned = |(id, _): &(PictureId, Vec2)| self.ahead.items.contains_key(&Item::Picture(*id));
        // A look costs as much as a frame's update, and mostly there is nothing left to find.
        if self.ahead.is_cut || scene.uses().iter().filter_map(|used| used.picture.as_ref()).all(is_planned) {
            return;
        }
        let pictures = scene.pictures_at(time, free, &mut self.scratch);
        if pictures.iter().all(is_planned) {
            return;
        }
        let expected: HashMap<PictureId, Vec2> = scene.uses().iter().filter_map(|used| used.picture).collect();
        for (id, size) in pictures {
            self.add(Wish::Picture(id, expected.get(&id).map_or(size, |expected| expected.max(size))));
        }
    }

    fn uses<'u>(&mut self, uses: impl Iterator<Item = &'u Use>) {
        uses.for_each(|used| {
            self.add(used.picture.map_or(Wish::Sound(used.asset), |(id, size)| Wish::Picture(id, size)))
        });
    }

    fn add(&mut self, wish: Wish) {
        let (item, cost) = match wish {
            Wish::Picture(id, size) if self.with_pictures => (Item::Picture(id), self.store.cost(id, size)),
            Wish::Sound(asset) if self.with_sound => (Item::Sound(asset), self.store.sound_cost(asset)),
            _ => return,
        };
        if self.ahead.is_cut || self.ahead.items.contains_key(&item) {
            return;
        }
        match self.room.checked_sub(cost).filter(|room| *room >= self.spare) {
            Some(room) => {
                // The very next thing may take the spare part too.
                (self.room, self.spare) = (room, self.budget / SPARE);
                self.ahead.items.insert(item, cost);
                self.ahead.wishes.push(wish);
            }
            None => self.ahead.is_cut = true,
        }
    }
}
