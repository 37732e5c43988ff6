//! The rules by which a comic is fetched over HTTP, without a socket.

mod answer;
mod fetcher;

pub use answer::{Encoding, Failure};
pub use fetcher::{Fetcher, Request, Stop};
