//! The lock on a cache file. The standard library has none on Android, so Unix calls `flock` itself.

use std::fs::File;

/// Tries to take the lock, and gives whether another holds it.
pub(crate) fn is_refused(file: &File) -> bool {
    #[cfg(unix)]
    return rustix::fs::flock(file, rustix::fs::FlockOperation::NonBlockingLockExclusive)
        == Err(rustix::io::Errno::WOULDBLOCK);
    #[cfg(not(unix))]
    matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock))
}

pub(crate) fn release(file: &File) {
    #[cfg(unix)]
    let _ = rustix::fs::flock(file, rustix::fs::FlockOperation::Unlock);
    #[cfg(not(unix))]
    let _ = file.unlock();
}
