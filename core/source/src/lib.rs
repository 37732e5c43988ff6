//! A comic whose bytes the host fetches: the bytes that are here, the ranges wanted, the cache, and the HTTP rules.

mod cache;
mod download;
mod folder;
mod http;
mod lock;
mod ranges;
mod subscription;

pub use download::{Download, Response};
pub use folder::open_cached;
pub use http::{Encoding, Failure, Fetcher, Request, Stop};
pub use subscription::RangeSubscription;
