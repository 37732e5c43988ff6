//! Runs the files of `tests/scenes`. `tests/README.md` describes them.

use std::collections::BTreeMap;

use image::{Rgba, RgbaImage};
use macf::{Backend, Fit};
use macf_tests::{BACKENDS, gpu, pack, player, png, root};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::support::{Mismatches, seek_to, snapshot_and_failures, stage};

const PALETTE: [(char, u32); 9] = [
    ('.', 0x0000_0000),
    ('r', 0xff00_00ff),
    ('g', 0x00ff_00ff),
    ('b', 0x0000_ffff),
    ('c', 0x00ff_ffff),
    ('m', 0xff00_ffff),
    ('y', 0xffff_00ff),
    ('k', 0x0000_00ff),
    ('w', 0xffff_ffff),
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Scene {
    #[serde(default)]
    files: BTreeMap<String, File>,
    #[serde(default)]
    damaged: Vec<String>,
    comic: Value,
    expect: Vec<Expectation>,
}

#[derive(Deserialize)]
#[serde(untagged, deny_unknown_fields)]
enum File {
    Text(String),
    Png { rows: Vec<String>, cell: Option<u32>, repeat: Option<u32> },
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Expectation {
    note: String,
    movie: Option<String>,
    time: f64,
    size: Option<[u32; 2]>,
    fit: Option<String>,
    align: Option<[f32; 2]>,
    zoom: Option<[f32; 3]>,
    pan: Option<[f32; 2]>,
    stage: Option<[u32; 2]>,
    failed: Vec<String>,
    rows: Vec<String>,
    cell: Option<u32>,
    rest: Option<String>,
    regions: Vec<(u32, u32, u32, u32, String)>,
    tolerance: u8,
}

/// A letter of the palette, `#rrggbb` or `#rrggbbaa`. `?` is any colour.
fn colour(text: &str) -> Option<[u8; 4]> {
    let bits = match text.strip_prefix('#') {
        Some(hex) => u32::from_str_radix(&format!("{hex:f<8}"), 16).unwrap(),
        None if text == "?" => return None,
        None => PALETTE.iter().find(|(letter, _)| text == letter.to_string()).expect("a known colour").1,
    };
    Some(bits.to_be_bytes())
}

fn letter(rows: &[String], x: u32, y: u32) -> &str {
    &rows[y as usize][x as usize..=x as usize]
}

impl File {
    fn bytes(&self) -> Vec<u8> {
        match self {
            Self::Text(text) => text.clone().into_bytes(),
            Self::Png { rows, cell, repeat } => {
                let (cell, across, down) = (cell.unwrap_or(1), rows[0].len() as u32, rows.len() as u32);
                let scale = cell * repeat.unwrap_or(1);
                let pixel = |x: u32, y: u32| colour(letter(rows, x / cell % across, y / cell % down)).unwrap();
                png(across * scale, down * scale, pixel)
            }
        }
    }
}

impl Scene {
    fn pack(&self) -> Vec<u8> {
        let mut files: Vec<(String, Vec<u8>)> = self.files.iter().map(|(n, file)| (n.clone(), file.bytes())).collect();
        let mut document = self.comic.clone();
        let mut assets = document["assets"].as_array().cloned().unwrap_or_default();
        for (id, bits) in &PALETTE[1..] {
            let file = format!("{id}.png");
            assets.push(json!({"id": id, "type": "picture", "fileId": file, "pivotX": 0, "pivotY": 0}));
            files.push((file, png(1, 1, |_, _| bits.to_be_bytes())));
        }
        document["assets"] = assets.into();
        document["head"] = json!({"name": "Scene"});
        let files: Vec<(&str, Vec<u8>)> = files.iter().map(|(name, bytes)| (&**name, bytes.clone())).collect();
        let mut comic = pack(&document, &files);
        for name in &self.damaged {
            damage(&mut comic, &self.files[name].bytes());
        }
        comic
    }
}

/// Changes one Base64 digit of a resource, so that it fails its hash.
fn damage(comic: &mut [u8], resource: &[u8]) {
    let text = base64::Engine::encode(&base64::engine::general_purpose::STANDARD, resource);
    let start = comic.windows(text.len()).position(|window| window == text.as_bytes()).expect("it is in the comic");
    let digit = &mut comic[start + text.len() / 2];
    *digit = if *digit == b'A' { b'B' } else { b'A' };
}

impl Expectation {
    fn expected(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        let mut regions = self.regions.iter().rev();
        let region =
            regions.find(|(left, top, w, h, _)| (*left..left + w).contains(&x) && (*top..top + h).contains(&y));
        let cell = self.cell.unwrap_or(1);
        colour(match region {
            Some((.., colour)) => colour,
            None if !self.rows.is_empty() => letter(&self.rows, x / cell, y / cell),
            None => self.rest.as_deref().unwrap_or("."),
        })
    }

    fn check(&self, comic: &[u8], backend: Backend, what: &str, mismatches: &mut Mismatches) {
        assert!(!self.note.is_empty(), "{what} has no note");
        let (mut player, gpu) = (player(comic), gpu(backend));
        player.set_fit(match self.fit.as_deref() {
            None | Some("contain") => Fit::Contain,
            Some("cover") => Fit::Cover,
            Some("fill") => Fit::Fill,
            Some("width") => Fit::Width,
            Some("height") => Fit::Height,
            Some("none") => Fit::None,
            Some(other) => panic!("{what}: no fit is called {other}"),
        });
        if let Some([x, y]) = self.align {
            player.set_alignment(x, y);
        }
        seek_to(&mut player, self.movie.as_deref(), self.time);
        let size = self.size.unwrap_or(stage(&player));
        let drawn =
            self.rows.first().map(|row| [row.len(), self.rows.len()].map(|n| n as u32 * self.cell.unwrap_or(1)));
        if self.stage.is_some_and(|expected| expected != stage(&player))
            || drawn.is_some_and(|expected| expected != size)
        {
            mismatches.0.push(format!("{what}: the stage is {:?}, and the picture {size:?}", stage(&player)));
            return;
        }
        player.attach_offscreen(&gpu, size[0], size[1]);
        if let Some([zoom, x, y]) = self.zoom {
            player.set_zoom(zoom, x, y);
        }
        if let Some([x, y]) = self.pan {
            player.pan_by(x, y);
        }

        let (actual, mut failed) = snapshot_and_failures(&mut player, &gpu, size);
        failed.sort();
        if failed != self.failed {
            mismatches.0.push(format!("{what}: the assets {failed:?} failed, not {:?}", self.failed));
        }
        let fits = |(x, y, w, h, _): &(u32, u32, u32, u32, String)| x + w <= size[0] && y + h <= size[1];
        assert!(self.regions.iter().all(fits), "{what}: a region lies outside the picture");
        let expected = RgbaImage::from_fn(size[0], size[1], |x, y| self.expected(x, y).map_or(actual[(x, y)], Rgba));
        mismatches.compare(what, &actual, &expected, (self.tolerance, f64::MAX));
    }
}

#[test]
fn every_scene_renders_the_pixels_that_its_file_expects() {
    let only = std::env::var("MACF_SCENE").ok();
    let mut mismatches = Mismatches::default();
    let mut count = 0;
    for path in root().join("tests/scenes").read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_string_lossy();
        if only.as_ref().is_some_and(|only| *only != name) {
            continue;
        }
        println!("{name}");
        let scene: Scene = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        let comic = scene.pack();
        for (index, expectation) in scene.expect.iter().enumerate() {
            for backend in BACKENDS {
                expectation.check(&comic, backend, &format!("{name} expectation {index} {backend:?}"), &mut mismatches);
                count += 1;
            }
        }
    }
    assert!(count > 0, "no scene was run");
    mismatches.assert_none();
}
