use std::io::{self, Write};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use macf::{Gpu, Player, SoundOutput};
use serde::Serialize;

use crate::args::Bench;
use crate::input::OpenedInput;
use crate::playback::{report_events, stage_pixels, within_limit};
use crate::terminal;

const FRAMES: u32 = 60;

#[derive(Serialize)]
struct Report {
    /// From the start until the first movie is compiled.
    open_ms: f64,
    /// From the start until the GPU has drawn the first frame. Opening the GPU is not in it.
    first_frame_ms: f64,
    /// The maximum of any frame.
    draw_calls: u32,
    update_ms: f64,
    frame_ms: f64,
    frames: u32,
    width: u32,
    height: u32,
    gpu: String,
}

pub fn run(args: &Bench) -> Result<()> {
    let comic = args.input.open()?;
    let report = measure(&comic, args.backend.into()).with_context(|| args.input.name())?;
    if args.json {
        return terminal::print_json(&report);
    }
    let Report { open_ms, first_frame_ms, draw_calls, update_ms, frame_ms, frames, width, height, gpu } = report;
    Ok(writeln!(
        io::stdout(),
        "{frames} frames of {width} x {height} on {gpu}\nopen_ms         {open_ms}\nfirst_frame_ms  {first_frame_ms}\n\
         draw_calls      {draw_calls}\nupdate_ms       {update_ms}\nframe_ms        {frame_ms}"
    )?)
}

fn measure(comic: &OpenedInput, backend: macf::Backend) -> Result<Report> {
    let began = Instant::now();
    let mut player = comic.player(SoundOutput::Off)?;
    player.pause();
    player.seek(0.0);
    player.advance(Duration::ZERO)?;
    let open = began.elapsed();
    report_events(&mut player)?;

    let [width, height] = within_limit(stage_pixels(&player))?;
    let gpu = Gpu::shared(backend)?;
    let began = Instant::now();
    player.attach_offscreen(&gpu, width, height);
    draw(&mut player)?;
    let first_frame = open + began.elapsed();

    let length = player.info().and_then(|info| Some(info.movies.first()?.seconds)).unwrap_or(0.0);
    let (mut updates, mut frames, mut draw_calls) = (Vec::new(), Vec::new(), 0);
    for frame in 0..FRAMES {
        player.seek(length * f64::from(frame) / f64::from(FRAMES));
        // A frame that looks like the last would otherwise not be drawn.
        player.resize(width, height);
        frames.push(draw(&mut player)?);
        updates.push(player.stats().update);
        draw_calls = draw_calls.max(player.stats().draw_calls);
    }
    let milliseconds = |time: Duration| time.as_micros() as f64 / 1000.0;
    let median = |mut times: Vec<Duration>| {
        times.sort();
        milliseconds(times[times.len() / 2])
    };
    Ok(Report {
        open_ms: milliseconds(open),
        first_frame_ms: milliseconds(first_frame),
        draw_calls,
        update_ms: median(updates),
        frame_ms: median(frames),
        frames: FRAMES,
        width,
        height,
        gpu: gpu.description(),
    })
}

/// Asks for frames until one is drawn, and returns how long that one took.
fn draw(player: &mut Player) -> Result<Duration> {
    loop {
        let began = Instant::now();
        let update = player.frame(Duration::ZERO);
        let took = began.elapsed();
        for event in &update.events {
            terminal::report_event(event)?;
        }
        if update.drew {
            return Ok(took);
        }
        std::thread::sleep(Duration::from_micros(200));
    }
}
