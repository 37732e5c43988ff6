//! What the commands that run a player have in common.

use anyhow::Result;
use macf::{EventKind, Player};
use macf_format::{Limits, check};

use crate::remote::Changed;
use crate::terminal;

/// Prints a player's warnings. An error in the comic ends the command.
pub fn report_events(player: &mut Player) -> Result<()> {
    let events = player.take_events();
    if events.iter().any(|event| event.kind == EventKind::Changed) {
        return Err(Changed.into());
    }
    for event in &events {
        terminal::report_event(event)?;
    }
    Ok(())
}

/// Goes to the movie that `--movie` names, if it names one.
pub fn choose_movie(player: &mut Player, id: Option<&str>) -> Result<()> {
    if let Some(id) = id {
        player.go_to_movie(id)?;
    }
    Ok(())
}

/// The stage in whole pixels.
pub fn stage_pixels(player: &Player) -> [u32; 2] {
    let (width, height) = player.stage_size().unwrap_or((1.0, 1.0));
    [width, height].map(|side| (side.ceil() as u32).max(1))
}

/// Refuses a frame that is too large, before any file or texture is made for it.
pub fn within_limit(size: [u32; 2]) -> Result<[u32; 2]> {
    check::frame_size(size, &Limits::default())?;
    Ok(size)
}
