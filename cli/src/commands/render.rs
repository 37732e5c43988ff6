use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use macf::{Gpu, Image, Player, SoundOutput};
use macf_project::write_whole;

use super::{bad_call, choose_movie, heed, stage_pixels, within_limit};
use crate::args::Render;
use crate::encode::{self, FrameFolder, Gif, Mp4, Wav};
use crate::input::Comic;
use crate::script::Script;
use crate::terminal::{self, Progress};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Png,
    Gif,
    Wav,
    Mp4,
    Frames,
}

fn kind_of(output: &Path) -> Result<Kind> {
    let extension = output.extension().map(|extension| extension.to_string_lossy().to_lowercase());
    let is_folder = output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator);
    match extension.as_deref().filter(|_| !is_folder) {
        None => Ok(Kind::Frames),
        Some("png") => Ok(Kind::Png),
        Some("gif") => Ok(Kind::Gif),
        Some("wav") => Ok(Kind::Wav),
        Some("mp4") => Ok(Kind::Mp4),
        Some(other) => {
            Err(bad_call(format!("can't write .{other}; use .png, .gif, .wav or .mp4, or end a folder's name with /")))
        }
    }
}

pub fn run(args: &Render) -> Result<()> {
    let kind = kind_of(&args.output)?;
    let script = Script::load(args.script.as_deref())?;
    let comic = args.input.comic()?;
    let start =
        |sound: SoundOutput| Take::start(args, &comic, script.clone(), sound, kind).with_context(|| args.input.name());
    let fps = args.fps.unwrap_or(if kind == Kind::Gif { 25.0 } else { 30.0 });
    let mut take = start(if kind == Kind::Wav { SoundOutput::Recording } else { SoundOutput::Off })?;
    let size = args.size.unwrap_or_else(|| stage_pixels(&take.player));
    if kind != Kind::Wav {
        within_limit(size).with_context(|| args.input.name())?;
    }
    let written = match kind {
        Kind::Png => {
            let png = encode::png(take.picture(size)?)?;
            write_whole(&args.output, |out, _| Ok(out.write_all(&png)?))
        }
        Kind::Wav => write_whole(&args.output, |out, _| take.record(out)),
        Kind::Gif => write_whole(&args.output, |out, _| {
            let mut gif = Gif::new(out, size, fps)?;
            take.film(size, fps, |image| gif.add(image))?;
            gif.finish()
        }),
        Kind::Mp4 => write_whole(&args.output, |_, path| {
            let wav = tempfile::NamedTempFile::new()?;
            start(SoundOutput::Recording)?.record(&mut BufWriter::new(wav.as_file()))?;
            let mut mp4 = Mp4::start(path, wav.path(), size, fps)?;
            take.film(size, fps, |image| mp4.add(&image))?;
            mp4.finish()
        }),
        Kind::Frames => FrameFolder::new(&args.output).and_then(|mut folder| {
            take.film(size, fps, |image| folder.add(image))?;
            folder.finish()
        }),
    };
    written.with_context(|| format!("{} was not written", args.output.display()))
}

/// One run through the part of a comic that is rendered.
struct Take<'a> {
    args: &'a Render,
    player: Player,
    script: Script,
    /// The player's clock at the start of the output.
    start: Duration,
    seconds: f64,
}

impl<'a> Take<'a> {
    fn start(args: &'a Render, comic: &Comic, mut script: Script, sound: SoundOutput, kind: Kind) -> Result<Self> {
        let mut player = comic.player(sound)?;
        args.picture.apply(&mut player);
        choose_movie(&mut player, args.movie.as_deref())?;
        let movies = player.info().map(|info| info.movies).unwrap_or_default();
        let movies = &movies[player.status().map_or(0, |status| status.movie_index)..];
        let (length, is_scripted) = (movies[0].seconds, args.script.is_some());
        if !is_scripted && args.time > length {
            terminal::say(
                "warning",
                format_args!("the movie {:?} ends at {length} s; choose a later one with --movie", movies[0].id),
            );
        }
        // A seek fires no event, so a film from 0 starts as a reader's would.
        if !is_scripted && (kind == Kind::Png || args.time > 0.0) {
            player.seek(args.time);
        }
        let start = Duration::from_secs_f64(if is_scripted { args.time } else { 0.0 });
        let whole: f64 = if args.movie.is_some() { length } else { movies.iter().map(|movie| movie.seconds).sum() };
        let rest = match script.end() {
            Some(last) => whole.max(last.as_secs_f64() + 1.0) - args.time,
            None => whole - if is_scripted { args.time } else { args.time.min(length) },
        };
        script.play(&mut player, Duration::ZERO)?;
        for second in (1..=start.as_secs()).map(Duration::from_secs).chain([start]) {
            script.play(&mut player, second)?;
            player.take_samples();
            heed(&mut player)?;
        }
        Ok(Self { args, player, script, start, seconds: args.duration.unwrap_or(rest.max(0.0)) })
    }

    fn play_to(&mut self, seconds: f64) -> Result<()> {
        self.script.play(&mut self.player, self.start + Duration::from_secs_f64(seconds))?;
        heed(&mut self.player)
    }

    fn picture(&mut self, [width, height]: [u32; 2]) -> Result<Image> {
        let image = self.player.snapshot(&Gpu::shared(self.args.picture.backend.into())?, width, height);
        heed(&mut self.player).and(image.map_err(Into::into)).with_context(|| self.args.input.name())
    }

    fn film(&mut self, size: [u32; 2], fps: f64, mut add: impl FnMut(Image) -> Result<()>) -> Result<()> {
        let (count, mut progress) = (((self.seconds * fps - 1e-6).ceil() as u64).max(1), Progress::new("rendering"));
        (0..count).try_for_each(|frame| {
            progress.set(frame, count);
            self.play_to(frame as f64 / fps)?;
            add(self.picture(size)?)
        })
    }

    fn record(&mut self, out: &mut BufWriter<&File>) -> Result<()> {
        let (mut wav, mut progress) = (Wav::start(out, self.seconds)?, Progress::new("mixing"));
        let count = self.seconds.ceil() as u64;
        for second in 1..=count {
            progress.set(second, count);
            self.play_to(self.seconds.min(second as f64))?;
            wav.add(&self.player.take_samples())?;
        }
        wav.finish()
    }
}
