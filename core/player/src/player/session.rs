//! A comic that is open, and its plan of what to have ready.

use std::sync::Arc;

use macf_draw::Vec2;
use macf_engine::{Engine, Library, Playhead, Ticks};

use crate::load::{Ahead, Decoded, Item, Lack, Request, Store, Task, Wish};

/// How long a plan holds when nothing happens.
const PLAN_LIFE: Ticks = 250_000_000;

pub(super) struct Session {
    pub library: Arc<Library>,
    pub engine: Engine,
    pub store: Store,
    /// What the last frame lacked.
    pub lacks: Vec<Lack>,
    pub is_plan_stale: bool,
    pub ahead: Ahead,
    planned_for: (Playhead, Vec2, [bool; 2]),
    /// Whether everything in the plan is ready.
    is_plan_met: bool,
    /// The movies that the engine has, oldest first.
    pub loaded_scenes: Vec<usize>,
}

impl Session {
    pub fn new(library: Arc<Library>, with_sound: bool) -> Self {
        Self {
            engine: Engine::new(library.clone(), with_sound),
            store: Store::new(library.clone()),
            library,
            lacks: Vec::new(),
            is_plan_stale: true,
            ahead: Ahead::default(),
            planned_for: Default::default(),
            is_plan_met: false,
            loaded_scenes: Vec::new(),
        }
    }

    /// Plans afresh if that is due. `kinds` says whether pictures are shown, and whether sound is played.
    pub fn plan(&mut self, budget: usize, kinds: [bool; 2]) {
        let (now, (then, scale, kinds_then)) = (self.engine.playhead(), self.planned_for);
        let has_moved =
            now.is_stopped != then.is_stopped || (now.time - then.time).abs().max(now.free - then.free) >= PLAN_LIFE;
        if std::mem::take(&mut self.is_plan_stale) || has_moved || scale != self.store.scale || kinds != kinds_then {
            self.ahead = Ahead::plan(&self.engine, &self.library, &self.store, budget, kinds);
            (self.planned_for, self.is_plan_met) = ((now, self.store.scale, kinds), false);
        }
    }

    /// Loads nothing more ahead until play moves on.
    pub fn rest(&mut self) {
        (self.is_plan_met, self.is_plan_stale) = (true, false);
    }

    /// Counts a picture that is now on the GPU. A plan that has misjudged it is made again.
    pub fn add_picture(&mut self, picture: &Decoded) {
        self.store.add_picture(picture);
        let planned = self.ahead.items.get(&Item::Picture(picture.id));
        self.is_plan_stale |= planned.is_none_or(|cost| *cost < self.store.cost(picture.id, Vec2::ZERO));
    }

    /// What the plan still lacks.
    pub fn unmet(&mut self) -> Vec<Task> {
        if self.is_plan_met {
            return Vec::new();
        }
        let task = |wish: &Wish| match *wish {
            Wish::Scene(movie) => {
                let is_current = movie == self.engine.playhead().movie;
                self.engine
                    .scene(movie)
                    .is_none_or(|scene| is_current && !scene.is_whole())
                    .then_some(Task::Scene(movie))
            }
            Wish::Picture(id, size) => self.store.lack_ahead(id, size).map(|_| Task::Pictures(self.store.asset_of(id))),
            Wish::Sound(asset) => self.store.lacks_sound(asset).then_some(Task::Sound(asset)),
        };
        let mut tasks: Vec<Task> = self.ahead.wishes.iter().filter_map(task).collect();
        tasks.dedup();
        self.is_plan_met = tasks.is_empty();
        tasks
    }

    /// Everything to cut from one asset while it is decoded: what the frame lacks, what is planned,
    /// and the other parts of an atlas that the movie uses.
    pub fn requests(&self, asset: usize) -> Vec<Request> {
        let planned = self.ahead.wishes.iter().filter_map(|wish| match wish {
            Wish::Picture(id, size) => Some((*id, *size)),
            _ => None,
        });
        let scene = self.engine.scene(self.engine.playhead().movie).filter(|_| !self.ahead.is_cut);
        let used = scene.iter().flat_map(|scene| scene.uses()).filter_map(|used| used.picture);
        let later = planned.chain(used.filter(|(id, _)| !self.store.is_held(*id)));
        let later = later
            .filter(|(id, _)| self.store.asset_of(*id) == asset)
            .filter_map(|(id, size)| self.store.lack_ahead(id, size));
        let lacking = self
            .lacks
            .iter()
            .map(|lack| lack.request.clone())
            .filter(|request| self.store.asset_of(request.id) == asset);
        let mut requests: Vec<Request> = lacking.chain(later).collect();
        requests.sort_by_key(|request| request.id);
        requests.dedup_by_key(|request| request.id);
        requests
    }
}
