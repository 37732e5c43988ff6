//! The rules by which a comic is fetched over HTTP, without a socket.

#[cfg(not(target_family = "wasm"))]
pub(crate) mod blocking;
pub(crate) mod error;
pub(crate) mod fetcher;
pub(crate) mod head;
pub(crate) mod redirect;
mod url;
