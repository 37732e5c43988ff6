//! Waiting for the GPU on a thread that may block.

use std::sync::Arc;
use std::sync::mpsc::Receiver;

use wgpu::ErrorFilter;

use crate::Error;

/// Catches the errors of GPU work in error scopes. Scopes belong to a thread, so players don't get each other's errors.
pub(crate) struct ErrorCatcher(wgpu::Device);

impl ErrorCatcher {
    pub fn new(device: &wgpu::Device) -> Self {
        // wgpu's own handler panics. All our work runs in `catch`, so no error of ours is lost here.
        device.on_uncaptured_error(Arc::new(|_| {}));
        Self(device.clone())
    }

    /// Runs `work`, and returns its result with the first error that it caused.
    pub fn catch<T>(&self, work: impl FnOnce() -> T) -> (T, Option<wgpu::Error>) {
        let filters = [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory];
        let scopes = filters.map(|filter| self.0.push_error_scope(filter));
        let result = work();
        let mut first = None;
        for scope in scopes.into_iter().rev() {
            // On native backends this future is ready at once.
            first = first.or(pollster::block_on(scope.pop()));
        }
        (result, first)
    }
}

/// Runs a future to its end.
pub(crate) fn finish_now<T>(future: impl Future<Output = Result<T, Error>>) -> Result<T, Error> {
    pollster::block_on(future)
}

/// The result of a callback that the device has been polled for. Another player's thread may be the one that runs it,
/// a moment later.
pub(crate) fn wait_for_callback<T>(receiver: &Receiver<T>) -> Result<T, Error> {
    receiver.recv().map_err(|_| Error::DeviceLost)
}
