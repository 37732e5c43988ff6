//! Imported Lottie files against ThorVG's pictures of them.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::lottie_scene::{self, CELL};
use crate::support::{self, TempFolder};

/// A pixel is an outlier if a channel is further than this from all that the other picture has nearby.
const MAX_DIFFERENCE: u8 = 16;
const MAX_OUTLIER_PERCENT: f64 = 0.5;

/// Where `cargo xtask setup` installs it. If it is absent, the test is reported as skipped and should return.
fn thorvg() -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("thorvg");
    if folder.join("thorvg_python").is_dir() {
        return Some(folder);
    }
    macf_tests::skip(&format!("ThorVG is missing from {}; `cargo xtask setup` installs it", folder.display()));
    None
}

struct Pair {
    frame: f64,
    width: usize,
    pictures: [Vec<u8>; 2],
}

/// Our picture and ThorVG's, at five times. With `MACF_KEEP_PICTURES` they are also saved in that folder.
fn pairs(thorvg: &Path, file: &Path, imported: &support::Imported) -> Vec<Pair> {
    let lottie: Value = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
    let [width, height, first, end, rate] = ["w", "h", "ip", "op", "fr"].map(|key| lottie[key].as_f64().unwrap());
    let frames = [0.0, 0.21, 0.45, 0.7, 0.93].map(|part| ((end - first) * part).round());
    let mut python = Command::new("python3");
    python.env("PYTHONPATH", thorvg).arg(macf_tests::root().join("tests/tests/import/lottie_thorvg.py")).arg(file);
    let output = python.args([width, height].iter().chain(&frames).map(f64::to_string)).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let (bytes, mut player) = ((width * height) as usize * 4, imported.player());
    assert_eq!(output.stdout.len(), bytes * frames.len());
    let pair = |(frame, theirs): (f64, &[u8])| {
        player.seek(frame / rate);
        let pictures = [support::picture(&mut player).pixels, theirs.to_vec()];
        assert_eq!(pictures[0].len(), bytes);
        if let Some(folder) = std::env::var_os("MACF_KEEP_PICTURES") {
            let path = Path::new(&folder).join(format!("{}-{frame:03}.png", file.file_stem().unwrap().display()));
            let both = pictures.concat();
            image::save_buffer(path, &both, width as u32, height as u32 * 2, image::ColorType::Rgba8).unwrap();
        }
        Pair { frame, width: width as usize, pictures }
    };
    frames.into_iter().zip(output.stdout.chunks(bytes)).map(pair).collect()
}

impl Pair {
    /// The pixels that either picture covers, each with whether it is an outlier in either. Nearby is within `radius`.
    fn covered(&self, radius: usize) -> Vec<(usize, bool)> {
        let [ours, theirs] = [0, 1].map(|side| self.pictures[side].as_chunks::<4>().0);
        let is_far_from = |one: &[[u8; 4]], other: &[[u8; 4]], at: usize| {
            let (x, y, height) = (at % self.width, at / self.width, one.len() / self.width);
            let near = |middle: usize, size: usize| middle.saturating_sub(radius)..(middle + radius + 1).min(size);
            let around = near(y, height).flat_map(|y| near(x, self.width).map(move |x| other[y * self.width + x]));
            (0..4).any(|channel| {
                let (own, around) = (one[at][channel], || around.clone().map(|pixel| pixel[channel]));
                around().all(|it| it.saturating_sub(own) > MAX_DIFFERENCE)
                    || around().all(|it| own.saturating_sub(it) > MAX_DIFFERENCE)
            })
        };
        let is_outlier =
            |at: usize| ours[at] != theirs[at] && (is_far_from(ours, theirs, at) || is_far_from(theirs, ours, at));
        (0..ours.len()).filter(|at| ours[*at][3] > 0 || theirs[*at][3] > 0).map(|at| (at, is_outlier(at))).collect()
    }
}

/// An error message, if too many of the covered pixels are outliers at any time. Something must be covered.
fn check_outliers(name: &str, times: impl Iterator<Item = (f64, Vec<bool>)>) -> Option<String> {
    let percent = |pixels: &[bool]| 100.0 * pixels.iter().filter(|it| **it).count() as f64 / pixels.len() as f64;
    let times = times.filter(|(_, pixels)| !pixels.is_empty()).map(|(frame, pixels)| (frame, percent(&pixels)));
    let (frame, worst) = times.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_else(|| panic!("{name} is blank"));
    let report = format!("{name}: {worst:.2}% outliers at frame {frame}");
    println!("{report}");
    (worst > MAX_OUTLIER_PERCENT).then_some(report)
}

#[test]
fn the_samples_match_thorvg() {
    let (Some(thorvg), Some(folder)) = (thorvg(), macf_tests::third_party("lottie")) else { return };
    let samples: [(&str, &[&str]); 5] = [
        ("android/JobCard.json", &["layer 1 (\"test.png\"): it is 3D, and is drawn without depth or perspective"]),
        ("ios/pr_1930_r.json", &[]),
        ("ios/pr_1930_rz.json", &[]),
        ("lottiefiles/image-layer.json", &[]),
        ("rlottie/image_embedded.json", &[]),
    ];
    let failures = samples.into_iter().filter_map(|(name, warnings)| {
        let imported = support::import(&folder.join(name));
        assert_eq!(imported.warnings, warnings, "{name}");
        let pairs = pairs(&thorvg, &folder.join(name), &imported);
        // ThorVG draws a rotated image up to 1.6 pixels off: its star of pr_1930 wobbles about the middle.
        let outliers =
            |pair: &Pair| (pair.frame, pair.covered(2).into_iter().map(|(_, is_outlier)| is_outlier).collect());
        check_outliers(name, pairs.iter().map(outliers))
    });
    assert_eq!(failures.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn each_feature_matches_thorvg() {
    let folder = TempFolder::with(&[]);
    let cells = lottie_scene::write(&folder);
    let imported = support::import(&folder.path("scene.json"));
    assert_eq!(imported.warnings, [""; 0]);
    let Some(thorvg) = thorvg() else { return };
    let pairs = pairs(&thorvg, &folder.path("scene.json"), &imported);
    let (width, covered) = (pairs[0].width, pairs.iter().map(|pair| (pair.frame, pair.covered(1))).collect::<Vec<_>>());
    let failures = cells.iter().enumerate().filter_map(|(place, name)| {
        let is_inside = |at: usize| at / width / CELL * (width / CELL) + at % width / CELL == place;
        let inside = |pixels: &[(usize, bool)]| pixels.iter().filter(|it| is_inside(it.0)).map(|it| it.1).collect();
        check_outliers(name, covered.iter().map(|(frame, pixels)| (*frame, inside(pixels))))
    });
    assert_eq!(failures.collect::<Vec<_>>(), [""; 0]);
}
