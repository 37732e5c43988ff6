//! Swift would end the app at a panic, so none may leave a call.

use std::panic::{AssertUnwindSafe, catch_unwind};

use macf_host::{ErrorKind, Failure};

pub(crate) fn catch_panic<T>(call: impl FnOnce() -> T) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(call)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Failure::new(ErrorKind::Internal, format!("an internal error: {}", text.unwrap_or("no cause is known")))
    })
}
