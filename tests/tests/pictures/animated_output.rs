//! GIFs and folders of frames, as ImageMagick reads them, against single renders of the same instants.

use std::path::{Path, PathBuf};
use std::process::Command;

use image::RgbaImage;
use macf::Backend;
use macf_tests::{gpu, player, png};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{MACF, Mismatches, comic, magick, movie, pam, run, seek_to, snapshot, solid};

const SIZE: [u32; 2] = [64, 48];

struct Animation {
    comic: Vec<u8>,
    folder: TempDir,
}

impl Animation {
    /// A red square that crosses the stage in 0.8 s, over `under`, and then rests.
    fn new(background: Option<&str>, under: Vec<u8>, under_tracks: Value) -> Self {
        let x = json!([{"time": 0, "value": 0, "curve": []}, {"time": 0.8, "value": 48}]);
        let objects = json!([
            {"assetId": "under.png", "tracks": under_tracks},
            {"assetId": "red.png", "y": 20, "width": 8, "height": 8, "tracks": {"x": x}},
        ]);
        let mut movie = movie("movie", SIZE, objects);
        movie["background"] = json!(background);
        let comic = comic(&[("red.png", solid([255, 0, 0, 255])), ("under.png", under)], [movie]);
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("comic.macf"), &comic).unwrap();
        Self { comic, folder }
    }

    fn render(&self, output: &str, options: &[&str]) -> PathBuf {
        run(Command::new(MACF).current_dir(&self.folder).args(["render", "comic.macf", "-o", output]).args(options));
        self.folder.path().join(output)
    }

    fn at(&self, time: f64) -> RgbaImage {
        let mut player = player(&self.comic);
        seek_to(&mut player, None, time);
        snapshot(&mut player, &gpu(Backend::Auto), SIZE)
    }

    /// At 30 frames a second the square moves by whole pixels, so nothing is half transparent.
    fn check_gif(&self, name: &str, tolerance: (u8, f64)) {
        let gif = self.render("out.gif", &["--fps", "30"]);
        let mut convert = Command::new("convert");
        let frames = run(convert.arg(&gif).args([
            "-coalesce",
            "-alpha",
            "set",
            "-type",
            "TrueColorAlpha",
            "-depth",
            "8",
            "pam:-",
        ]));
        assert_eq!(delays(&gif).len(), 30);
        let mut mismatches = Mismatches::default();
        for (index, frame) in (0..).zip(frames.chunks(frames.len() / 30)) {
            mismatches.compare(
                &format!("{name} frame {index}"),
                &pam(frame),
                &self.at(f64::from(index) / 30.0),
                tolerance,
            );
        }
        mismatches.assert_none();
    }
}

/// In hundredths of a second.
fn delays(gif: &Path) -> Vec<u32> {
    let text = run(Command::new("identify").args(["-format", "%T "]).arg(gif));
    String::from_utf8(text).unwrap().split_whitespace().map(|delay| delay.parse().unwrap()).collect()
}

fn stripes() -> Vec<u8> {
    png(40, 30, |x, _| [0, (x * 6) as u8, 255, 255])
}

#[test]
fn an_opaque_gif_of_few_colours_is_exact() {
    Animation::new(Some("#203040"), stripes(), json!({})).check_gif("opaque", (0, 0.0));
}

#[test]
fn what_moves_over_a_transparent_gif_leaves_no_trail() {
    let blinks =
        json!({"visible": [{"time": 0, "value": true}, {"time": 0.25, "value": false}, {"time": 0.85, "value": true}]});
    Animation::new(None, stripes(), blinks).check_gif("transparent", (0, 0.0));
}

#[test]
fn a_gif_of_many_colours_is_transparent_only_where_the_comic_is() {
    let dark = png(64, 48, |x, y| if (x, y) == (33, 7) { [0; 4] } else { [x as u8, y as u8, (x + y) as u8 / 2, 255] });
    Animation::new(None, dark, json!({})).check_gif("many colours", (6, 1.0));
}

#[test]
fn a_slow_fade_does_not_drift_in_a_gif() {
    let fade = json!({"alpha": [{"time": 0, "value": 1, "curve": []}, {"time": 1, "value": 0.8}]});
    Animation::new(Some("#000000"), stripes(), fade).check_gif("fade", (3, 1.0));
}

#[test]
fn a_gif_keeps_time_though_its_delays_are_whole_hundredths() {
    let animation = Animation::new(None, stripes(), json!({}));
    assert_eq!(delays(&animation.render("default.gif", &[])), [4; 25]);
    // Frames start at 0, 3.3, 6.7, 10 and so on.
    assert_eq!(delays(&animation.render("thirty.gif", &["--fps", "30", "--duration", "0.2"])), [3, 4, 3, 3, 4, 3]);
}

#[test]
fn a_folder_has_a_png_for_each_frame_and_none_of_an_earlier_render() {
    let animation = Animation::new(None, png(40, 30, |x, y| [200, y as u8 * 8, 90, x as u8 * 6]), json!({}));
    let names = |folder: &Path| {
        let mut names: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name()).collect();
        names.sort();
        names
    };
    assert_eq!(names(&animation.render("frames", &["--fps", "12"])).len(), 12);
    let folder = animation.render("frames", &["--fps", "7", "--time", "0.25", "--duration", "0.5"]);
    assert_eq!(names(&folder), ["frame-00000.png", "frame-00001.png", "frame-00002.png", "frame-00003.png"]);
    let mut mismatches = Mismatches::default();
    for (index, name) in (0..).zip(names(&folder)) {
        let (time, frame) = (0.25 + f64::from(index) / 7.0, magick(&folder.join(name), &[]));
        mismatches.compare(&format!("frame {index}"), &frame, &animation.at(time), (1, 0.1));
        let single = magick(&animation.render("single.png", &["--time", &time.to_string()]), &[]);
        mismatches.compare(&format!("single {index}"), &frame, &single, (0, 0.0));
    }
    mismatches.assert_none();
}
