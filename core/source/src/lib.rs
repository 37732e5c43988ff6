//! A comic whose bytes the host fetches: the bytes that are here, the ranges wanted, the cache, and the HTTP rules.
//!
//! A [`Download`] keeps bytes in a [`ByteStore`], and each reader says what it waits for through a
//! [`RangeSubscription`]. A [`Fetcher`] turns that into HTTP requests, which the host makes. Nothing here has a socket
//! or starts a thread. Files, and the few calls that wait, don't exist on WebAssembly.

#[cfg(not(target_family = "wasm"))]
mod cache_folder;
mod cache_index;
mod download;
mod http;
mod ranges;
mod requested_ranges;
mod store;
mod subscription;

#[cfg(not(target_family = "wasm"))]
pub use cache_folder::open_cached;
pub use cache_index::CacheIndex;
pub use download::{Download, Response};
#[cfg(not(target_family = "wasm"))]
pub use http::blocking::BlockingFetcher;
pub use http::error::{FetchError, FetchErrorKind};
pub use http::fetcher::{Fetcher, Poll, Step, TIMEOUT};
pub use http::head::Encoding;
pub use http::redirect::RedirectChain;
pub use store::ByteStore;
#[cfg(not(target_family = "wasm"))]
pub use store::file::FileStore;
pub use store::memory::MemoryStore;
pub use subscription::RangeSubscription;
