//! The one object that a shell holds.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};

use crate::command::time;
use crate::host::Host;
use crate::window::Window;
use crate::{Command, Failure, Frame, NativeFetch, Setup, Source, Wake};

/// Plays one comic at a time. Any thread may call it, and after `shut_down` each call does nothing.
///
/// It is the shells' own: an app uses `MacfPlayer`.
#[derive(uniffi::Object)]
pub struct NativePlayer(Mutex<Option<Host>>);

/// Swift would end the app at a panic, so none may leave a call.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| macf::unstable::error_of_panic(&*panic).into())
}

fn size(width: i32, height: i32) -> [u32; 2] {
    [width, height].map(|side| side.max(0) as u32)
}

impl NativePlayer {
    fn with<T>(&self, work: impl FnOnce(&mut Host) -> T) -> Option<T> {
        let mut host = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let host = host.as_mut()?;
        let recover = |host: &mut Host, failure: Failure| {
            let _ = guarded(|| host.unload());
            host.fail(failure);
        };
        guarded(|| work(host)).map_err(|failure| recover(host, failure)).ok()
    }
}

#[uniffi::export]
impl NativePlayer {
    /// One with no comic and no surface, which is hidden until it is configured otherwise.
    #[uniffi::constructor]
    #[expect(clippy::new_without_default, reason = "only UniFFI makes one")]
    pub fn new() -> Self {
        Self(Mutex::new(Some(Host::default())))
    }

    /// Replaces the comic. It reads nothing before the next frame. For a download it gives what fetches it.
    pub fn load(&self, source: Source, setup: Setup) -> Option<Arc<NativeFetch>> {
        self.with(|host| host.load(source, &setup)).flatten()
    }

    /// Lets go of the comic, and ends its download.
    pub fn unload(&self) {
        self.with(Host::unload);
    }

    /// Starts a download again that has given up, and gives what fetches it now.
    pub fn retry(&self) -> Option<Arc<NativeFetch>> {
        self.with(Host::retry).flatten()
    }

    /// Draws to a window from now on. On Android `window` is from `Jni.windowOf`, and on iOS it is the address of
    /// a live `CAMetalLayer`. With 0 it draws unseen.
    pub fn attach(&self, window: i64, width: i32, height: i32) {
        // Taken first, so that a player that has been shut down still lets go of it.
        let window = Window::new(window, size(width, height));
        self.with(|host| {
            let window = window.map_err(|failure| host.fail(failure)).ok();
            host.set_window(window);
        });
    }

    /// Tells the window's size in pixels, which may be 0.
    pub fn resize(&self, width: i32, height: i32) {
        self.with(|host| host.resize(size(width, height)));
    }

    /// Lets go of the window. When this returns, it may be destroyed.
    pub fn detach(&self) {
        self.with(|host| host.set_window(None));
    }

    /// Takes what has come up since the last frame, in order. `now` is in nanoseconds on any steady clock.
    pub fn send(&self, now: i64, commands: Vec<Command>) {
        self.with(|host| commands.into_iter().for_each(|command| host.run(command, time(now))));
    }

    /// Plays up to `now`, and draws if the picture has changed. It never waits for the network.
    pub fn frame(&self, now: i64) -> Frame {
        // A frame that panics has unloaded the comic, and the second only tells of that.
        let frame = || self.with(|host| host.frame(time(now)));
        frame().or_else(frame).unwrap_or(Frame { events: Vec::new(), wake: Wake::OnInput, status: None })
    }

    /// Frees everything. It may be called again.
    pub fn shut_down(&self) {
        let host = self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
        let _ = guarded(|| drop(host));
    }
}
