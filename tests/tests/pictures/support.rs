//! Small comics, their pixels, and other programs to compare those with.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use image::RgbaImage;
use macf::{Backend, EventKind, Gpu, Player};
use serde_json::{Value, json};

pub const MACF: &str = env!("CARGO_BIN_EXE_macf-under-test");

/// A picture asset that is named after its file, with its pivot at the top left.
pub fn picture(file: &str) -> Value {
    json!({"id": file, "type": "picture", "fileId": file, "pivotX": 0, "pivotY": 0})
}

/// A movie of one second with one clip.
pub fn movie(id: &str, [width, height]: [u32; 2], objects: Value) -> Value {
    json!({"id": id, "totaltime": 1, "width": width, "height": height, "movieClips": [{"id": "clip", "objects": objects}]})
}

pub fn document(assets: impl Into<Value>, movies: impl Into<Value>) -> Value {
    json!({"head": {"name": "Test"}, "assets": assets.into(), "movies": movies.into()})
}

/// Packs movies with a [`picture`] asset for each file.
pub fn comic(files: &[(&str, Vec<u8>)], movies: impl Into<Value>) -> Vec<u8> {
    let assets: Vec<Value> = files.iter().map(|(file, _)| picture(file)).collect();
    macf_tests::pack(&document(assets, movies), files)
}

pub fn solid(colour: [u8; 4]) -> Vec<u8> {
    macf_tests::png(1, 1, |_, _| colour)
}

/// Seeks to a time in a movie, and waits until that is loaded.
pub fn seek_to(player: &mut Player, movie: Option<&str>, time: f64) {
    player.wait_until_open().unwrap();
    if let Some(id) = movie {
        player.go_to_movie(id).unwrap();
    }
    player.seek(time);
    player.advance(Duration::ZERO).unwrap();
}

pub fn stage(player: &Player) -> [u32; 2] {
    <[f32; 2]>::from(player.stage_size().unwrap()).map(|side| side.round() as u32)
}

/// The premultiplied pixels of the current instant, and the assets that failed. Nothing else may go wrong.
pub fn snapshot_and_failures(player: &mut Player, gpu: &Gpu, [width, height]: [u32; 2]) -> (RgbaImage, Vec<String>) {
    let pixels = player.snapshot(gpu, width, height).unwrap().pixels;
    let failures = player.take_events().into_iter().filter_map(|event| match event.kind {
        EventKind::ResourceFailed { asset, .. } => Some(asset),
        EventKind::Error(error) => panic!("{error}"),
        _ => None,
    });
    (RgbaImage::from_raw(width, height, pixels).unwrap(), failures.collect())
}

pub fn snapshot(player: &mut Player, gpu: &Gpu, size: [u32; 2]) -> RgbaImage {
    let (image, failures) = snapshot_and_failures(player, gpu, size);
    assert_eq!(failures, [""; 0], "assets failed");
    image
}

/// The start of a movie at the size of its stage.
pub fn start_of(player: &mut Player, movie: &str, backend: Backend) -> RgbaImage {
    seek_to(player, Some(movie), 0.0);
    snapshot(player, &macf_tests::gpu(backend), stage(player))
}

pub fn premultiplied(mut image: RgbaImage) -> RgbaImage {
    for pixel in image.pixels_mut() {
        let alpha = f32::from(pixel[3]) / 255.0;
        for colour in &mut pixel.0[..3] {
            *colour = (f32::from(*colour) * alpha).round() as u8;
        }
    }
    image
}

/// Runs a program that must succeed, and returns its standard output.
pub fn run(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?} can't be run: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// The premultiplied pixels of a program's output in the PAM format, which states its size and nothing else.
pub fn pam(bytes: &[u8]) -> RgbaImage {
    let start = bytes.windows(7).position(|window| window == b"ENDHDR\n").expect("it is a PAM") + 7;
    let header = String::from_utf8_lossy(&bytes[..start]);
    let field = |name: &str| header.lines().find_map(|line| line.strip_prefix(name)?.trim().parse().ok()).unwrap();
    assert_eq!(field("DEPTH"), 4);
    premultiplied(RgbaImage::from_raw(field("WIDTH"), field("HEIGHT"), bytes[start..].to_vec()).unwrap())
}

/// An SVG file as librsvg draws it at that size.
pub fn librsvg(file: &Path, [width, height]: [u32; 2]) -> RgbaImage {
    let png = run(Command::new("rsvg-convert").arg(format!("-w{width}")).arg(format!("-h{height}")).arg(file));
    premultiplied(image::load_from_memory(&png).unwrap().into_rgba8())
}

/// The first frame of a picture as ImageMagick reads it, after some operations.
pub fn magick(file: &Path, operations: &[&str]) -> RgbaImage {
    let mut convert = Command::new("convert");
    convert.arg(format!("{}[0]", file.display())).args(operations);
    pam(&run(convert.args(["-alpha", "set", "-type", "TrueColorAlpha", "-depth", "8", "pam:-"])))
}

/// How two pictures differ, in levels of 255.
#[derive(Debug)]
pub struct Difference {
    pub max: u8,
    pub mean: f64,
    /// The worst pixel: where it is, what it is and what it should be.
    pub worst: (u32, u32, [u8; 4], [u8; 4]),
}

pub fn distance(a: [u8; 4], b: [u8; 4]) -> u8 {
    (0..4).map(|channel| a[channel].abs_diff(b[channel])).max().unwrap()
}

pub fn difference(actual: &RgbaImage, expected: &RgbaImage) -> Difference {
    assert_eq!(actual.dimensions(), expected.dimensions());
    let pairs = actual.enumerate_pixels().zip(expected.pixels()).map(|((x, y, a), b)| (x, y, a.0, b.0));
    let worst = pairs.max_by_key(|(_, _, a, b)| distance(*a, *b)).unwrap();
    let sum: u64 = actual.iter().zip(expected.iter()).map(|(a, b)| u64::from(a.abs_diff(*b))).sum();
    Difference { max: distance(worst.2, worst.3), mean: sum as f64 / actual.len() as f64, worst }
}

/// The side of the square tiles that [`worst_tile`] compares, in pixels. A letter of a speech bubble fills about one.
const TILE_SIDE: u32 = 16;

/// The top left corner of the tile that differs most, and the mean [`distance`] of its pixels.
/// A mean over the whole picture would hide a missing word, and a limit for each pixel would fail at every edge.
pub fn worst_tile(actual: &RgbaImage, expected: &RgbaImage) -> ([u32; 2], f64) {
    assert_eq!(actual.dimensions(), expected.dimensions());
    let mut sums = HashMap::<[u32; 2], u32>::new();
    for (x, y, pixel) in actual.enumerate_pixels() {
        let corner = [x, y].map(|place| place - place % TILE_SIDE);
        *sums.entry(corner).or_default() += u32::from(distance(pixel.0, expected[(x, y)].0));
    }
    let (corner, sum) = sums.into_iter().max_by_key(|(corner, sum)| (*sum, *corner)).unwrap();
    (corner, f64::from(sum) / f64::from(TILE_SIDE * TILE_SIDE))
}

/// Collects failed comparisons, so that one run reports all of them.
#[derive(Default)]
pub struct Mismatches(pub Vec<String>);

impl Mismatches {
    /// No channel may differ by more than `max`, nor all of them by more than `mean` on average.
    pub fn compare(&mut self, what: &str, actual: &RgbaImage, expected: &RgbaImage, (max, mean): (u8, f64)) {
        let found = difference(actual, expected);
        if found.max > max || found.mean > mean {
            let saved = save_both(what, actual, expected);
            let (x, y, pixel, wanted) = found.worst;
            self.0
                .push(format!("{what}: ({x}, {y}) is {pixel:?}, not {wanted:?}; mean {:.2}; see {saved}", found.mean));
        }
    }

    /// No tile may differ by more than `max_mean` on average. See [`worst_tile`].
    pub fn compare_tiles(&mut self, what: &str, actual: &RgbaImage, expected: &RgbaImage, max_mean: f64) {
        let ([x, y], mean) = worst_tile(actual, expected);
        println!("{what}: the worst tile differs by {mean:.1}");
        if mean > max_mean {
            let saved = save_both(what, actual, expected);
            self.0.push(format!("{what}: the tile at ({x}, {y}) differs by {mean:.1} on average; see {saved}"));
        }
    }

    #[track_caller]
    pub fn assert_none(self) {
        assert!(self.0.is_empty(), "{} mismatches:\n{}", self.0.len(), self.0.join("\n"));
    }
}

/// Saves both pictures for a person to look at, and returns a pattern that matches their paths.
fn save_both(what: &str, actual: &RgbaImage, expected: &RgbaImage) -> String {
    let name: String = what.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '-' }).take(80).collect();
    let stem = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    actual.save(format!("{stem}.actual.png")).and_then(|()| expected.save(format!("{stem}.expected.png"))).unwrap();
    format!("{stem}.*.png")
}
