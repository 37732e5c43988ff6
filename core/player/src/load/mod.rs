//! Getting what play needs: reading, hashing and decoding on other threads, ahead of time and
//! within a budget.

mod ahead;
mod comic;
mod jobs;
mod pictures;
mod pool;
mod store;
mod world;

pub(crate) use ahead::{Ahead, Wish};
pub(crate) use comic::{Comic, Decoded, Loaded};
pub(crate) use jobs::{Jobs, Prospect, Task};
pub(crate) use pictures::Request;
pub(crate) use store::{Item, Lack, Store};
pub(crate) use world::Asset3d;
