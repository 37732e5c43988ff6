//! The rules by which a comic is fetched over HTTP, without a socket.
//!
//! A [`Fetcher`] says which request to make and when, and takes the answer. The command and both phones
//! drive it with their own HTTP clients, so they agree on ranges, retries and the cache.

mod answer;
mod cache;
mod fetcher;

pub use answer::{Encoding, Failure};
pub use cache::open_cached;
pub use fetcher::{Fetcher, Request, Stop};
