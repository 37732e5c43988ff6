//! The one object that a shell holds.

use std::sync::Arc;

use macf_host::{Command, Defaults, FrameResult, Host, LoadOptions};
use macf_source::Download;
use parking_lot::Mutex;

use crate::fetch::NativeFetch;
use crate::logs;
use crate::panics::catch_panic;
use crate::source::Source;
use crate::window::surface_from_handle;

/// The values that a shell starts from.
#[uniffi::export]
pub fn defaults() -> Defaults {
    Defaults::default()
}

/// Plays one comic at a time. Any thread may call it, and after `shut_down` each call does nothing.
///
/// It is for the shells: an app uses `MacfPlayer`.
#[derive(uniffi::Object)]
pub struct NativePlayer(Mutex<Option<State>>);

struct State {
    host: Host,
    transfer: Option<Transfer>,
}

/// A download, and what fetches it. Dropping this ends the fetch.
struct Transfer {
    download: Download,
    fetch: Arc<NativeFetch>,
}

impl Drop for Transfer {
    fn drop(&mut self) {
        self.fetch.cancel();
    }
}

impl State {
    fn unload(&mut self) {
        self.host.unload();
        self.transfer = None;
    }

    fn load(&mut self, source: Source, options: &LoadOptions) -> Option<Arc<NativeFetch>> {
        // The last comic may hold the same cache file.
        self.unload();
        match source.load_into(&mut self.host, options) {
            Ok(download) => Some(self.start_transfer(download?)),
            Err(failure) => {
                self.host.fail_load(failure);
                None
            }
        }
    }

    fn retry(&mut self) -> Option<Arc<NativeFetch>> {
        let failed = self.transfer.as_ref().filter(|transfer| transfer.fetch.has_given_up())?;
        let download = failed.download.clone();
        self.transfer = None;
        download.reopen();
        Some(self.start_transfer(download))
    }

    fn start_transfer(&mut self, download: Download) -> Arc<NativeFetch> {
        let fetch = NativeFetch::new(&download);
        self.transfer = Some(Transfer { download, fetch: fetch.clone() });
        fetch
    }
}

fn size(width: i32, height: i32) -> [u32; 2] {
    [width, height].map(|side| side.max(0) as u32)
}

impl NativePlayer {
    /// Returns `None` after `shut_down`, and after a panic, which unloads the comic.
    fn with_state<T>(&self, call: impl FnOnce(&mut State) -> T) -> Option<T> {
        let mut state = self.0.lock();
        let state = state.as_mut()?;
        match catch_panic(|| call(state)) {
            Ok(result) => Some(result),
            Err(failure) => {
                let _ = catch_panic(|| state.host.abort(failure));
                let _ = catch_panic(|| state.unload());
                None
            }
        }
    }
}

#[uniffi::export]
impl NativePlayer {
    /// A player with no comic and no surface, which is hidden until it is configured otherwise.
    #[uniffi::constructor]
    #[expect(clippy::new_without_default, reason = "only UniFFI makes one")]
    pub fn new() -> Self {
        Self(Mutex::new(Some(State { host: Host::new(macf::Gpu::shared), transfer: None })))
    }

    /// Replaces the comic, and drops the last one's events. For a download it returns what fetches it.
    pub fn load(&self, source: Source, options: LoadOptions) -> Option<Arc<NativeFetch>> {
        self.with_state(|state| state.load(source, &options)).flatten()
    }

    /// Frees the comic, drops its events, and ends its download.
    pub fn unload(&self) {
        self.with_state(State::unload);
    }

    /// Restarts a download that has given up, and returns what fetches it now.
    pub fn retry(&self) -> Option<Arc<NativeFetch>> {
        self.with_state(State::retry).flatten()
    }

    /// Draws to a window from now on. On Android `window` is from `Jni.windowOf`, and on iOS it is the address of
    /// a live `CAMetalLayer`. With 0 it draws offscreen.
    pub fn attach(&self, window: i64, width: i32, height: i32) {
        // Taken first, so that a player that has been shut down still releases it.
        let surface = surface_from_handle(window);
        self.with_state(|State { host, .. }| match surface {
            Ok(surface) => host.attach(surface, size(width, height)),
            Err(failure) => {
                host.detach();
                host.report(failure);
            }
        });
    }

    /// Sets the window's size in pixels, which may be 0.
    pub fn resize(&self, width: i32, height: i32) {
        self.with_state(|state| state.host.resize(size(width, height)));
    }

    /// Releases the window. When this returns, it may be destroyed.
    pub fn detach(&self) {
        self.with_state(|state| state.host.detach());
    }

    /// Takes the commands since the last frame, in order. `now` is in nanoseconds on any steady clock.
    pub fn send(&self, now: i64, commands: Vec<Command>) {
        self.with_state(|state| state.host.send(now, commands));
    }

    /// Plays up to `now`, and draws if the picture has changed. It never waits for the network.
    pub fn frame(&self, now: i64) -> FrameResult {
        let try_frame = || {
            self.with_state(|state| {
                let mut frame = state.host.frame(now);
                logs::drain_into(&mut frame.events);
                frame
            })
        };
        // A frame that panics has unloaded the comic, and the second one only reports that.
        try_frame().or_else(try_frame).unwrap_or_default()
    }

    /// Frees everything. It may be called again.
    pub fn shut_down(&self) {
        let state = self.0.lock().take();
        let _ = catch_panic(|| drop(state));
    }
}
