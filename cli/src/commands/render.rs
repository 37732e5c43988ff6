use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use macf::{Gpu, Image, Player, SoundOutput};
use macf_project::write_whole;

use crate::args::Render;
use crate::encode::{self, FrameFolder, Gif, Mp4, Wav};
use crate::error::bad_call;
use crate::input::OpenedInput;
use crate::playback::{choose_movie, report_events, stage_pixels, within_limit};
use crate::script::Script;
use crate::terminal::{self, Progress};

#[derive(Clone, Copy, PartialEq)]
enum OutputKind {
    Png,
    Gif,
    Wav,
    Mp4,
    Frames,
}

fn kind_of(output: &Path) -> Result<OutputKind> {
    let extension = output.extension().map(|extension| extension.to_string_lossy().to_lowercase());
    let is_folder = output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator);
    match extension.as_deref().filter(|_| !is_folder) {
        None => Ok(OutputKind::Frames),
        Some("png") => Ok(OutputKind::Png),
        Some("gif") => Ok(OutputKind::Gif),
        Some("wav") => Ok(OutputKind::Wav),
        Some("mp4") => Ok(OutputKind::Mp4),
        Some(other) => {
            Err(bad_call(format!("can't write .{other}; use .png, .gif, .wav or .mp4, or end a folder's name with /")))
        }
    }
}

pub fn run(args: &Render) -> Result<()> {
    let kind = kind_of(&args.output)?;
    let script = Script::load(args.script.as_deref())?;
    let comic = args.input.open()?;
    let start = |sound: SoundOutput| {
        RenderJob::start(args, &comic, script.clone(), sound, kind).with_context(|| args.input.name())
    };
    let fps = args.fps.unwrap_or(if kind == OutputKind::Gif { 25.0 } else { 30.0 });
    let mut job = start(if kind == OutputKind::Wav { SoundOutput::Recording } else { SoundOutput::Off })?;
    let size = args.size.unwrap_or_else(|| stage_pixels(&job.player));
    if kind != OutputKind::Wav {
        within_limit(size).with_context(|| args.input.name())?;
    }
    let written = match kind {
        OutputKind::Png => {
            let png = encode::png(job.picture(size)?)?;
            write_whole(&args.output, |out, _| Ok(out.write_all(&png)?))
        }
        OutputKind::Wav => write_whole(&args.output, |out, _| job.record_sound(out)),
        OutputKind::Gif => write_whole(&args.output, |out, _| {
            let mut gif = Gif::new(out, size, fps)?;
            job.record_frames(size, fps, |image| gif.add(image))?;
            gif.finish()
        }),
        OutputKind::Mp4 => write_whole(&args.output, |_, path| {
            let wav = tempfile::NamedTempFile::new()?;
            start(SoundOutput::Recording)?.record_sound(&mut BufWriter::new(wav.as_file()))?;
            let mut mp4 = Mp4::start(path, wav.path(), size, fps)?;
            job.record_frames(size, fps, |image| mp4.add(&image))?;
            mp4.finish()
        }),
        OutputKind::Frames => FrameFolder::new(&args.output).and_then(|mut folder| {
            job.record_frames(size, fps, |image| folder.add(image))?;
            folder.finish()
        }),
    };
    written.with_context(|| format!("{} was not written", args.output.display()))
}

/// One run through the part of a comic that is rendered.
struct RenderJob<'a> {
    args: &'a Render,
    player: Player,
    script: Script,
    /// The player's clock at the start of the output.
    start: Duration,
    seconds: f64,
}

impl<'a> RenderJob<'a> {
    fn start(
        args: &'a Render,
        comic: &OpenedInput,
        mut script: Script,
        sound: SoundOutput,
        kind: OutputKind,
    ) -> Result<Self> {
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
        // A seek fires no event, so a video from 0 starts as a reader's would.
        if !is_scripted && (kind == OutputKind::Png || args.time > 0.0) {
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
            report_events(&mut player)?;
        }
        Ok(Self { args, player, script, start, seconds: args.duration.unwrap_or(rest.max(0.0)) })
    }

    fn play_to(&mut self, seconds: f64) -> Result<()> {
        self.script.play(&mut self.player, self.start + Duration::from_secs_f64(seconds))?;
        report_events(&mut self.player)
    }

    fn picture(&mut self, [width, height]: [u32; 2]) -> Result<Image> {
        let image = self.player.snapshot(&Gpu::shared(self.args.picture.backend.into())?, width, height);
        report_events(&mut self.player).and(image.map_err(Into::into)).with_context(|| self.args.input.name())
    }

    fn record_frames(&mut self, size: [u32; 2], fps: f64, mut add: impl FnMut(Image) -> Result<()>) -> Result<()> {
        let (count, mut progress) = (((self.seconds * fps - 1e-6).ceil() as u64).max(1), Progress::new("rendering"));
        for frame in 0..count {
            progress.set(frame, count);
            self.play_to(frame as f64 / fps)?;
            add(self.picture(size)?)?;
        }
        Ok(())
    }

    fn record_sound(&mut self, out: &mut BufWriter<&File>) -> Result<()> {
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
