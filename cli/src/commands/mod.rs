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

use std::io::{self, Write};

use anyhow::Result;
use macf::{EventKind, Player};
use macf_format::{Limits, check};
use serde::Serialize;

use crate::remote::Changed;
use crate::{BadCall, terminal};

fn print_json(value: &impl Serialize) -> Result<()> {
    Ok(writeln!(io::stdout(), "{}", serde_json::to_string_pretty(value)?)?)
}

/// Passes on a player's warnings. An error in the comic ends the command.
fn heed(player: &mut Player) -> Result<()> {
    let events = player.take_events();
    if events.iter().any(|event| event.kind == EventKind::Changed) {
        return Err(Changed.into());
    }
    Ok(events.iter().try_for_each(terminal::tell)?)
}

fn choose_movie(player: &mut Player, id: Option<&str>) -> Result<()> {
    Ok(id.map_or(Ok(()), |id| player.go_to_movie(id))?)
}

/// The stage in whole pixels.
fn stage_pixels(player: &Player) -> [u32; 2] {
    let (width, height) = player.stage_size().unwrap_or((1.0, 1.0));
    [width, height].map(|side| (side.ceil() as u32).max(1))
}

/// Refuses a frame that is too large, before any file or texture is made for it.
fn within_limit(size: [u32; 2]) -> Result<[u32; 2]> {
    check::frame_size(size, &Limits::default())?;
    Ok(size)
}

fn bad_call(message: impl ToString) -> anyhow::Error {
    BadCall(message.to_string()).into()
}
