//! Starting loads, and taking in their results.

use std::collections::HashMap;
use std::sync::Arc;

use macf_draw::Vec2;
use macf_engine::{Engine, Library, Playhead, Scene, Ticks, ticks};
use macf_format::{Movie, Problem};

use super::Player;
use crate::load::{Ahead, Comic, Item, Jobs, Lack, Loaded, Request, Store, Task, Wish};
use crate::sound::Sink;
use crate::{Error, ErrorKind, EventKind, SoundOutput};

/// Bytes of pictures that are uploaded in one frame while the comic plays, beyond the first picture.
const UPLOAD_PER_FRAME: usize = 4 << 20;
/// Each holds a decoded picture until it is taken, so this bounds the memory in flight.
const MOST_RUNNING: usize = 4;
/// How many later things may wait for bytes at once. They give the host its queue of requests.
const MOST_WAITING: usize = 8;
/// How long a plan holds when nothing happens.
const PLAN_LIFE: Ticks = 250_000_000;
/// A long movie is compiled again with its new segments when play is this near the end of the old ones.
const NEAR_HORIZON: Ticks = 10_000_000_000;
const MOST_PROBLEMS: usize = 20;

/// A comic that is open.
pub(super) struct Session {
    pub library: Arc<Library>,
    pub engine: Engine,
    pub store: Store,
    /// What the last frame lacked.
    pub lacks: Vec<Lack>,
    pub is_plan_stale: bool,
    ahead: Ahead,
    planned_for: (Playhead, Vec2),
    /// Whether everything in the plan is ready.
    is_plan_met: bool,
    loaded_scenes: Vec<usize>,
}

impl Player {
    /// Whether the start of the file has been read. If not, that is urgent.
    pub(super) fn need_front(&mut self) -> bool {
        self.urgent.extend((self.session.is_none() && !self.is_broken()).then_some(Task::Front));
        self.session.is_some()
    }

    /// Whether no more bytes could make the comic play.
    pub(super) fn is_broken(&self) -> bool {
        self.failure.as_ref().is_some_and(|error| error.kind() != ErrorKind::Network)
    }

    pub(super) fn give_up(&mut self, error: Error) {
        self.failure = Some(error.clone());
        self.report(EventKind::Error(error));
    }

    pub(super) fn dead_end(&self) -> Option<Error> {
        self.jobs.dead_end(&self.urgent).map(|reason| Error::new(ErrorKind::Network, reason))
    }

    /// Takes in what has been loaded. Gives the error of a movie that is needed now and can't be played.
    pub(super) fn take_results(&mut self, is_paced: bool) -> Option<Error> {
        self.follow_download();
        let (mut uploaded, mut failure) = (0, None);
        while let Some((task, result)) = (!is_paced || uploaded < UPLOAD_PER_FRAME).then(|| self.jobs.take()).flatten()
        {
            // What was read while the file changed may be a mix of both.
            if self.follow_download() {
                break;
            }
            self.failure.take_if(|error| error.kind() == ErrorKind::Network);
            match (task, result) {
                (_, Ok(Loaded::Front(library, problems))) => self.begin(library, &problems),
                (Task::Scene(movie), Ok(Loaded::Scene { scene, problems, .. })) => {
                    self.add_scene(movie, scene, &problems)
                }
                (_, Ok(Loaded::Pictures(pictures))) => uploaded += self.upload(&pictures),
                (Task::Sound(asset), Ok(Loaded::Sound(sound))) => self.with_session(|session| {
                    session.engine.set_sound_length(asset, Some(ticks(sound.seconds())));
                    session.store.add_sound(asset, sound);
                }),
                (Task::Front, Err(error)) => self.give_up(error),
                (Task::Scene(movie), Err(error)) => {
                    failure = failure.or(self.urgent.contains(&task).then(|| error.clone()));
                    self.fail_scene(movie, error);
                }
                (Task::Pictures(asset) | Task::Sound(asset), Err(error)) => self.fail_asset(asset, &error),
                (_, Ok(_)) => {}
            }
            let stale = self.jobs.comic.take_stale_addresses();
            self.report_problems(&stale);
        }
        if uploaded > 0 {
            self.screen.flush();
        }
        failure
    }

    fn with_session(&mut self, change: impl FnOnce(&mut Session)) {
        self.session.iter_mut().zip([change]).for_each(|(session, change)| change(session));
    }

    /// Reports new bytes. If the file has become another, starts again with it and gives `true`.
    fn follow_download(&mut self) -> bool {
        let Some(download) = self.jobs.comic.download.clone() else { return false };
        let has_changed = std::mem::replace(&mut self.edition, download.edition()) != self.edition;
        if has_changed {
            self.start = self.position();
            self.report(EventKind::Changed);
            self.jobs = Jobs::new(Comic::new(download.source(), Some(download.clone()), self.options.limits));
            (self.session, self.failure, self.sink) = (None, None, Sink::new(self.options.sound));
            self.send_volume();
            self.screen.forget_pictures();
        }
        let received = download.received();
        if std::mem::replace(&mut self.received, received) != received {
            self.events.pop_if(|last| matches!(last.kind, EventKind::Progress { .. }));
            self.report(EventKind::Progress { received, total: download.size() });
        }
        has_changed
    }

    fn begin(&mut self, library: Arc<Library>, problems: &[Problem]) {
        self.session = Some(Session {
            engine: Engine::new(library.clone(), self.options.sound != SoundOutput::Off),
            store: Store::new(library.clone()),
            library,
            lacks: Vec::new(),
            is_plan_stale: true,
            ahead: Ahead::default(),
            planned_for: Default::default(),
            is_plan_met: false,
            loaded_scenes: Vec::new(),
        });
        self.report(EventKind::Opened);
        self.report_problems(problems);
        if let Some(Err(error)) = self.start.take().map(|position| self.restore(&position)) {
            self.report(EventKind::Warning(format!("the saved position is not used: {error}")));
        }
    }

    fn add_scene(&mut self, movie: usize, scene: Arc<Scene>, problems: &[Problem]) {
        self.with_session(|session| {
            session.loaded_scenes.retain(|loaded| *loaded != movie);
            session.loaded_scenes.push(movie);
            session.engine.set_scene(movie, Some(scene));
            session.is_plan_stale = true;
        });
        self.screen.forget_scene();
        self.report_problems(problems);
    }

    /// A movie that can't be read is left blank, so that the rest of the comic can still be reached.
    fn fail_scene(&mut self, movie: usize, error: Error) {
        let blank = |s: &Session| {
            Scene::compile(&s.library, &s.library.catalogue(), movie, Movie::default(), &HashMap::new(), None)
        };
        if let Some(Ok(scene)) = self.session.as_ref().map(blank) {
            self.add_scene(movie, Arc::new(scene), &[]);
        }
        self.report(EventKind::Error(error));
    }

    fn fail_asset(&mut self, asset: usize, error: &Error) {
        let Some(session) = &mut self.session else { return };
        session.store.fail(asset);
        session.engine.set_sound_length(asset, Some(0));
        let asset = session.library.assets()[asset].id.clone();
        self.report(EventKind::ResourceFailed { asset, cause: error.to_string() });
    }

    /// Errors come first, and a flood is cut short. `macf validate` lists them all.
    fn report_problems(&mut self, problems: &[Problem]) {
        let errors = problems.iter().filter(|problem| problem.is_error());
        for problem in errors.chain(problems.iter().filter(|problem| !problem.is_error())).take(MOST_PROBLEMS) {
            self.report(match problem.is_error() {
                true => EventKind::Error(Error::new(ErrorKind::Invalid, problem)),
                false => EventKind::Warning(problem.to_string()),
            });
        }
    }

    fn start(&mut self, task: Task, is_urgent: bool) {
        let Some(session) = &self.session else { return self.jobs.start(task, true, Comic::front) };
        let library = session.library.clone();
        match task {
            Task::Front => {}
            Task::Scene(movie) => self.jobs.start(task, is_urgent, move |comic| comic.scene(&library, movie)),
            Task::Sound(asset) => self.jobs.start(task, is_urgent, move |comic| comic.sound(&library.assets()[asset])),
            Task::Pictures(asset) => {
                let requests = session.requests(asset);
                self.jobs.start(task, is_urgent, move |comic| comic.pictures(&library.assets()[asset], &requests));
            }
        }
    }

    pub(super) fn load_urgent(&mut self) {
        for index in 0..self.urgent.len() {
            let task = self.urgent[index];
            if self.jobs.running() < MOST_RUNNING && self.jobs.is_worth_starting(task) {
                self.start(task, true);
            }
        }
    }

    /// Loads what comes next, if `is_playing`. Gives whether a decoder's result is awaited.
    pub(super) fn load_ahead(&mut self, is_playing: bool) -> bool {
        let mut waiting = Vec::new();
        let tasks = if is_playing { self.unmet_plan() } else { Vec::new() };
        for task in tasks {
            if waiting.len() == MOST_WAITING {
                break;
            }
            // One at a time leaves a thread for what turns out to be urgent.
            if self.jobs.running() == 0 && self.jobs.is_worth_starting(task) && !self.is_too_early(task) {
                self.start(task, false);
            }
            waiting.extend(self.jobs.wants(task).map(|_| task));
        }
        let is_content = is_playing && self.jobs.running() == 0;
        self.publish_wants(&waiting, is_content && self.options.fetch_everything);
        self.jobs.running() > 0
    }

    /// Whether more of the current movie can wait, since compiling it for each segment would be wasteful.
    fn is_too_early(&self, task: Task) -> bool {
        let Some((session, scene)) = self.session.as_ref().zip(self.scene()) else { return false };
        let playhead = session.engine.playhead();
        task == Task::Scene(playhead.movie) && scene.horizon() - playhead.time > NEAR_HORIZON
    }

    pub(super) fn publish_wants(&self, later: &[Task], wants_the_rest: bool) {
        let Some(download) = &self.jobs.comic.download else { return };
        // A want that is known only in part would go out as many small requests.
        if self.urgent.iter().any(|task| self.jobs.wants(*task).is_none()) && self.jobs.running() > 0 {
            return download.hold_the_rest();
        }
        let mut urgent: Vec<_> = self.urgent.iter().filter_map(|task| self.jobs.wants(*task)).collect();
        urgent.sort_by_key(|range| range.start);
        download.want(urgent.into_iter().chain(later.iter().filter_map(|task| self.jobs.wants(*task))), wants_the_rest);
    }

    /// Plans afresh if that is due, makes room, and gives what the plan still lacks.
    fn unmet_plan(&mut self) -> Vec<Task> {
        let (budget, kinds) =
            (self.options.memory_budget, [self.screen.size().is_some(), self.options.sound != SoundOutput::Off]);
        let Some(session) = &mut self.session else { return Vec::new() };
        let (now, (then, scale)) = (session.engine.playhead(), session.planned_for);
        let has_moved =
            now.is_stopped != then.is_stopped || (now.time - then.time).abs().max(now.free - then.free) >= PLAN_LIFE;
        let is_over = session.store.bytes() > budget && !session.ahead.is_cut;
        if std::mem::take(&mut session.is_plan_stale) || has_moved || is_over || scale != session.store.scale {
            session.ahead = Ahead::plan(&session.engine, &session.library, &session.store, budget, kinds);
            (session.planned_for, session.is_plan_met) = ((now, session.store.scale), false);
        }
        self.make_room(budget, true);
        self.session.as_mut().map(Session::unmet).unwrap_or_default()
    }

    /// Evicts down to `budget`. What is on screen stays, and so does the plan if `keeps_plan`.
    pub(super) fn make_room(&mut self, budget: usize, keeps_plan: bool) {
        const SCENES_KEPT: usize = 8;
        let Some(session) = &mut self.session else { return };
        let Session { engine, store, ahead, loaded_scenes, .. } = session;
        let current = engine.playhead().movie;
        // The engine asks for every sound that a key of the current movie has started.
        let is_in_use =
            |asset: usize| engine.scene(current).is_some_and(|s| s.uses().iter().any(|used| used.asset == asset));
        let keeps = |item: Item| {
            (keeps_plan && ahead.items.contains(&item)) || matches!(item, Item::Sound(asset) if is_in_use(asset))
        };
        for item in store.evict(budget, keeps) {
            match item {
                Item::Picture(id) => self.screen.remove_picture(id),
                Item::Sound(asset) => engine.set_sound_length(asset, None),
            }
        }
        let mut surplus = loaded_scenes.len().saturating_sub(if budget == 0 { 0 } else { SCENES_KEPT });
        loaded_scenes.retain(|movie| {
            let goes = surplus > 0 && *movie != current && !(keeps_plan && ahead.movies.contains(movie));
            if goes {
                surplus -= 1;
                engine.set_scene(*movie, None);
                self.jobs.forget(Task::Scene(*movie));
            }
            !goes
        });
    }

    /// Frees all memory that the picture on screen doesn't need, and that too if there is no surface.
    /// Call it when the system is short of memory. What is needed later is loaded again.
    pub fn trim_memory(&mut self) {
        if self.screen.size().is_none() {
            self.screen.forget_pictures();
            self.with_session(|session| session.store.lose_pictures());
        }
        self.make_room(0, false);
        self.screen.trim();
        // Loading ahead at once would undo this, so the plan waits until play moves on.
        self.with_session(|session| (session.is_plan_met, session.is_plan_stale) = (true, false));
    }
}

impl Session {
    fn unmet(&mut self) -> Vec<Task> {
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
    fn requests(&self, asset: usize) -> Vec<Request> {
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
