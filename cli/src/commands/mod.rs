//! One file for each command.

pub mod bench;
pub mod import;
pub mod info;
pub mod new;
pub mod play;
pub mod project;
pub mod render;
pub mod trace;
pub mod validate;
