use std::io::{self, BufWriter, Write};
use std::time::Duration;

use anyhow::{Context, Result};
use macf::{Event, EventKind, SoundOutput};
use serde::Serialize;
use serde_json::Value;

use crate::args::Trace;
use crate::input::OpenedInput;
use crate::playback::choose_movie;
use crate::remote::Changed;
use crate::script::Script;
use crate::terminal;

#[derive(Serialize)]
struct Line<'a> {
    at: f64,
    #[serde(flatten)]
    event: TraceEvent<'a>,
}

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "snake_case")]
enum TraceEvent<'a> {
    Movie { id: &'a str },
    Marker { value: Value },
    Link { url: &'a str },
    Vibrate { count: u32, seconds: f64 },
    SoundStart { asset: &'a str },
    SoundStop { asset: &'a str },
    Ended,
    State { movie: &'a str, time: f64, playing: bool },
}

pub fn run(args: &Trace) -> Result<()> {
    let script = Script::load(args.script.as_deref())?;
    let comic = args.input.open()?;
    trace(args, &comic, script).with_context(|| args.input.name())
}

fn trace(args: &Trace, comic: &OpenedInput, mut script: Script) -> Result<()> {
    let mut player = comic.player(SoundOutput::Silent)?;
    choose_movie(&mut player, args.movie.as_deref())?;
    let (mut out, mut first_error) = (BufWriter::new(io::stdout().lock()), None);
    let steps = (0_u64..).map(|step| step as f64 / args.fps).take_while(|time| *time < args.until);
    for time in steps.chain([args.until]) {
        let played = script.play(&mut player, Duration::from_secs_f64(time));
        for event in player.take_events() {
            anyhow::ensure!(event.kind != EventKind::Changed, Changed);
            // The comic plays on as far as it can, and the error decides the exit status.
            let error = terminal::report_event(&event).err();
            first_error = first_error.or(error);
            if let Some(traced) = trace_event(&event) {
                print(&mut out, event.at, traced)?;
            }
        }
        played?;
    }
    if let Some(status) = player.status() {
        print(
            &mut out,
            args.until,
            TraceEvent::State { movie: &status.movie, time: status.time, playing: status.is_playing },
        )?;
    }
    out.flush()?;
    first_error.map_or(Ok(()), |error| Err(error.into()))
}

fn print(out: &mut impl Write, at: f64, event: TraceEvent<'_>) -> io::Result<()> {
    writeln!(out, "{}", serde_json::to_string(&Line { at, event })?)
}

fn trace_event(event: &Event) -> Option<TraceEvent<'_>> {
    Some(match &event.kind {
        EventKind::Movie { id } => TraceEvent::Movie { id },
        EventKind::Marker { value, number } => TraceEvent::Marker {
            value: number.and_then(|_| serde_json::from_str(value).ok()).unwrap_or_else(|| value.as_str().into()),
        },
        EventKind::Link { url, .. } => TraceEvent::Link { url },
        &EventKind::Vibrate { count, seconds } => TraceEvent::Vibrate { count, seconds },
        EventKind::SoundStart { asset } => TraceEvent::SoundStart { asset },
        EventKind::SoundStop { asset } => TraceEvent::SoundStop { asset },
        EventKind::Ended => TraceEvent::Ended,
        _ => return None,
    })
}
