//! What a shell chooses: once for each comic, and at any time.

use macf::Player;

use crate::Fit;
use crate::values::mirror;

/// A graphics API.
#[derive(Clone, Copy, Debug, PartialEq, Eq, uniffi::Enum)]
pub enum Backend {
    /// The first that works of Metal, Vulkan and GL.
    Auto,
    /// Vulkan.
    Vulkan,
    /// OpenGL ES.
    Gl,
    /// Metal.
    Metal,
}

impl From<Backend> for macf::Backend {
    fn from(backend: Backend) -> Self {
        match backend {
            Backend::Auto => Self::Auto,
            Backend::Vulkan => Self::Vulkan,
            Backend::Gl => Self::Gl,
            Backend::Metal => Self::Metal,
        }
    }
}

/// What stays the same while a comic is open.
#[derive(Clone, Debug, PartialEq, uniffi::Record)]
pub struct Setup {
    /// The graphics API.
    pub backend: Backend,
    /// Bytes for decoded pictures and sounds.
    pub memory_budget: i64,
    /// Whether sounds are fetched, decoded and played.
    pub plays_sound: bool,
    /// Whether a download goes on to the end of the file, so that it plays offline.
    pub fetches_everything: bool,
    /// The most pixels in one picture. It can only lower the core's limit.
    pub most_picture_pixels: i64,
    /// The most bytes in one resource. It can only lower the core's limit.
    pub most_resource_bytes: i64,
}

impl From<&Setup> for macf::Options {
    fn from(setup: &Setup) -> Self {
        let mut options = Self::default();
        options.memory_budget = usize::try_from(setup.memory_budget.max(0)).unwrap_or(usize::MAX);
        options.sound = if setup.plays_sound { macf::SoundOutput::Device } else { macf::SoundOutput::Off };
        options.fetch_everything = setup.fetches_everything;
        let limits = &mut options.limits;
        limits.picture_pixels = limits.picture_pixels.min(setup.most_picture_pixels.max(0) as u64);
        limits.resource_bytes = limits.resource_bytes.min(setup.most_resource_bytes.max(0) as u64);
        options
    }
}

mirror! {
    /// Which edge of the device is the top of the picture.
    DisplayRotation = DisplayRotation {
        /// Its top edge.
        Upright,
        /// Its right edge.
        TurnedLeft,
        /// Its bottom edge.
        UpsideDown,
        /// Its left edge.
        TurnedRight,
    }
}

/// What may change at any time, and outlasts a comic.
#[derive(Clone, Debug, PartialEq, uniffi::Record)]
pub struct Settings {
    /// Whether the app has paused play.
    pub is_paused: bool,
    /// Whether the reader can see the view. If not, time stands still and nothing is drawn.
    pub is_visible: bool,
    /// How the stage is scaled.
    pub fit: Fit,
    /// From 0 at the left to 1 at the right.
    pub alignment_x: f32,
    /// From 0 at the top to 1 at the bottom.
    pub alignment_y: f32,
    /// Whether pinch and double tap zoom.
    pub zoom_gestures: bool,
    /// From 0.1 to 8.
    pub speed: f64,
    /// Whether the first movie follows the last.
    pub repeats: bool,
    /// From 0 to 1.
    pub volume: f32,
    /// Whether the sound goes on unheard.
    pub is_muted: bool,
    /// Whether the picture cuts instead of moving.
    pub reduces_motion: bool,
    /// The most frames a second, or 0 for the display's own rate.
    pub frame_rate_limit: i32,
    /// Pixels in a density-independent pixel or point.
    pub density: f32,
    /// How the display is turned.
    pub display_rotation: DisplayRotation,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            is_paused: false,
            is_visible: false,
            fit: Fit::Contain,
            alignment_x: 0.5,
            alignment_y: 0.5,
            zoom_gestures: true,
            speed: 1.0,
            repeats: false,
            volume: 1.0,
            is_muted: false,
            reduces_motion: false,
            frame_rate_limit: 0,
            density: 1.0,
            display_rotation: DisplayRotation::Upright,
        }
    }
}

impl Settings {
    /// Whether time passes.
    pub(crate) fn is_running(&self) -> bool {
        self.is_visible && !self.is_paused
    }

    /// `before` is what the player has, if it isn't new.
    pub(crate) fn apply(&self, player: &mut Player, before: Option<&Self>) {
        // Setting the fit ends a zoom.
        if before.is_none_or(|before| before.fit != self.fit) {
            player.set_fit(self.fit.into());
        }
        player.set_alignment(self.alignment_x, self.alignment_y);
        player.set_zoom_gestures(self.zoom_gestures);
        player.set_speed(self.speed);
        player.set_repeat(self.repeats);
        player.set_volume(self.volume);
        player.set_muted(self.is_muted);
        player.set_reduced_motion(self.reduces_motion);
        player.set_frame_rate_limit(u32::try_from(self.frame_rate_limit).ok().filter(|limit| *limit > 0));
        player.set_density(self.density);
        player.set_display_rotation(self.display_rotation.into());
        if self.is_running() { player.play() } else { player.pause() }
    }
}
