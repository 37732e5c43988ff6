//! Zooms and pans, which are in pixels of a surface and so must wait for one.
//!
//! They wait here and not in the queue of calls, which a hidden view would otherwise hold up.

use std::collections::VecDeque;

use macf::Player;

/// A view may stay hidden for ever, so beyond this many changes the oldest is dropped.
const MAX_CHANGES: usize = 256;

#[derive(Clone, Copy)]
pub(crate) enum ViewportChange {
    Zoom { factor: f32, x: f32, y: f32 },
    Pan { x: f32, y: f32 },
}

#[derive(Default)]
pub(crate) struct DeferredViewport {
    /// Each change, with the index of the movie that it is for.
    changes: VecDeque<(ViewportChange, usize)>,
}

impl DeferredViewport {
    pub fn push(&mut self, change: ViewportChange, player: &Player) {
        let Some(status) = player.status() else { return };
        if self.changes.len() == MAX_CHANGES {
            self.changes.pop_front();
        }
        self.changes.push_back((change, status.movie_index));
    }

    pub fn clear(&mut self) {
        self.changes.clear();
    }

    /// The player must have a surface. A change for another movie is dropped, as a new movie ends a zoom.
    pub fn apply(&mut self, player: &mut Player) {
        for (change, movie_index) in self.changes.drain(..) {
            if player.status().is_none_or(|status| status.movie_index != movie_index) {
                continue;
            }
            match change {
                ViewportChange::Zoom { factor, x, y } => player.set_zoom(factor, x, y),
                ViewportChange::Pan { x, y } => {
                    player.pan_by(x, y);
                }
            }
        }
    }
}
