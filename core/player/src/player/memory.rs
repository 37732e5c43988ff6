//! Keeping within the budget.

use super::{Player, Session};
use crate::load::{Item, Task};

impl Player {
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
            (keeps_plan && ahead.items.contains_key(&item)) || matches!(item, Item::Sound(asset) if is_in_use(asset))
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
        self.with_session(Session::rest);
    }
}
