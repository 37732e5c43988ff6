//! The commands, events and rules of the host crate.

mod controls;
mod events;
mod order;
mod refresh;
pub mod shell;
