//! Working with the GPU on a page's thread, which must never block.

use std::pin::pin;
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::task::{Context, Poll, Waker};

use parking_lot::Mutex;

use crate::Error;

/// Keeps the device's first uncaptured error until the next piece of GPU work. WebGPU's error scopes are promises, so
/// an error may be reported a frame late.
pub(crate) struct ErrorCatcher(Arc<Mutex<Option<wgpu::Error>>>);

impl ErrorCatcher {
    pub fn new(device: &wgpu::Device) -> Self {
        let first = Arc::new(Mutex::new(None));
        let slot = first.clone();
        device.on_uncaptured_error(Arc::new(move |error| {
            slot.lock().get_or_insert(error);
        }));
        Self(first)
    }

    /// Runs `work`, and returns its result with the first error since the last call.
    pub fn catch<T>(&self, work: impl FnOnce() -> T) -> (T, Option<wgpu::Error>) {
        let result = work();
        (result, self.0.lock().take())
    }
}

/// The result of a future that is ready at once, as those of WebGL are. Those of WebGPU never are.
pub(crate) fn finish_now<T>(future: impl Future<Output = Result<T, Error>>) -> Result<T, Error> {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result,
        Poll::Pending => Err(Error::NoGpu("in a browser, opening a WebGPU device has to be awaited".into())),
    }
}

/// The result of a callback that has already run.
pub(crate) fn wait_for_callback<T>(receiver: &Receiver<T>) -> Result<T, Error> {
    receiver.try_recv().map_err(|_| Error::Refused("a browser can't wait for pixels to be read back".into()))
}
