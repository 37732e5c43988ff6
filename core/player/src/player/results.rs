//! Taking in what has been loaded, and what has failed.

use std::collections::HashMap;
use std::sync::Arc;

use macf_draw::PictureId;
use macf_engine::{Library, Scene, ticks};
use macf_format::{Movie, Problem};

use super::{Player, Session};
use crate::load::{Asset3d, Comic, Jobs, Loaded, Task};
use crate::sound::Sink;
use crate::{Error, ErrorKind, EventKind, SoundOutput};

/// Bytes of pictures that are uploaded in one frame while the comic plays, beyond the first picture.
const UPLOAD_PER_FRAME: usize = 4 << 20;
const MAX_ERRORS: usize = 20;
const MAX_WARNINGS: usize = 3;

impl Player {
    /// Whether no more bytes could make the comic play.
    pub(super) fn is_broken(&self) -> bool {
        self.failure.as_ref().is_some_and(|error| error.kind() != ErrorKind::Network)
    }

    pub(super) fn give_up(&mut self, error: Error) {
        self.failure = Some(error.clone());
        self.report(EventKind::Error(error));
    }

    /// Lets the next dead end be reported, and the end of this one.
    pub(super) fn forget_network_failure(&mut self) {
        self.failure.take_if(|error| error.kind() == ErrorKind::Network);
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
            match (task, result) {
                (_, Ok(Loaded::Manifest(library, problems))) => self.begin(library, &problems),
                (Task::Scene(movie), Ok(Loaded::Scene { scene, problems, .. })) => {
                    self.add_scene(movie, scene, &problems)
                }
                (_, Ok(Loaded::Pictures(pictures))) => uploaded += self.upload(&pictures),
                (Task::Pictures(asset), Ok(Loaded::Asset3d(id, world))) => self.add_world(asset, id, world),
                (Task::Sound(asset), Ok(Loaded::Sound(sound))) => self.with_session(|session| {
                    session.engine.set_sound_length(asset, Some(ticks(sound.seconds())));
                    session.store.add_sound(asset, sound);
                    // Only now is its cost known.
                    session.is_plan_stale = true;
                }),
                (Task::Manifest, Err(error)) => self.give_up(error),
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

    pub(super) fn with_session(&mut self, change: impl FnOnce(&mut Session)) {
        if let Some(session) = &mut self.session {
            change(session);
        }
    }

    /// Reports new bytes. If the file has become another, starts again with it and gives `true`.
    fn follow_download(&mut self) -> bool {
        let Some(download) = self.jobs.comic.download.clone() else { return false };
        let has_changed = std::mem::replace(&mut self.edition, download.generation()) != self.edition;
        if has_changed {
            self.start = self.position();
            self.report(EventKind::Changed);
            self.jobs = Jobs::new(Comic::new(download.source(), Some(&download), self.options.limits));
            (self.session, self.failure, self.sink) = (None, None, Sink::new(self.options.sound));
            self.send_volume();
            self.screen.forget_pictures();
        }
        if download.closed().is_none() {
            self.forget_network_failure();
        }
        let (received, total) = (download.received(), download.size());
        if std::mem::replace(&mut self.progress, (received, total)) != (received, total) {
            self.events.pop_if(|last| matches!(last.kind, EventKind::Progress { .. }));
            self.report(EventKind::Progress { received, total });
        }
        has_changed
    }

    fn begin(&mut self, library: Arc<Library>, problems: &[Problem]) {
        self.session = Some(Session::new(library, self.options.sound != SoundOutput::Off));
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

    fn add_world(&mut self, asset: usize, id: PictureId, world: Box<Asset3d>) {
        let Some(session) = &mut self.session else { return };
        let name = &session.library.assets()[asset].id;
        // One that is loaded again has had its say.
        let news = world.warnings().iter().take(if session.store.was_loaded(id) { 0 } else { MAX_WARNINGS });
        let warnings: Vec<String> = news.map(|warning| format!("the asset {name:?}: {warning}")).collect();
        session.store.add_world(id, world);
        // Only now is its cost known.
        session.is_plan_stale = true;
        warnings.into_iter().for_each(|warning| self.report(EventKind::Warning(warning)));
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
        if error.kind() == ErrorKind::Limit {
            self.report(EventKind::Error(error.clone()));
        }
    }

    /// Errors come first, and a flood is cut short.
    fn report_problems(&mut self, problems: &[Problem]) {
        let (errors, mut warnings): (Vec<&Problem>, Vec<&Problem>) =
            problems.iter().partition(|problem| problem.is_error());
        errors
            .iter()
            .take(MAX_ERRORS)
            .for_each(|error| self.report(EventKind::Error(Error::new(ErrorKind::Invalid, error))));
        // A stale address makes a download slower, which the host should hear of before any missing field.
        warnings.sort_by_key(|warning| !warning.message.contains("stale"));
        warnings.iter().take(MAX_WARNINGS).for_each(|warning| self.report(EventKind::Warning(warning.to_string())));
        if warnings.len() > MAX_WARNINGS {
            let more = warnings.len() - MAX_WARNINGS;
            self.report(EventKind::Warning(format!("... and {more} more, which `macf validate` lists")));
        }
    }
}
