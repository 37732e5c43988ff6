//! Every blend against its formula. The separable ones are those of W3C Compositing Level 1, sections 6 and 10.

use image::{Rgba, RgbaImage};
use macf_tests::{BACKENDS, pack, player, png};
use serde_json::{Value, json};

use crate::support::{Mismatches, document, movie, picture, start_of};

/// Premultiplied, from 0 to 1.
type Colour = [f64; 4];

const BLENDS: &str =
    "normal layer add subtract invert erase alpha multiply screen overlay darken lighten difference hardlight";
const SIDE: u32 = 16;
/// The source has a margin, in which the backdrop must stay as it is.
const MARGIN: u32 = 2;
const INNER: u32 = SIDE - 2 * MARGIN;

fn source(x: u32, y: u32) -> [u8; 4] {
    [(x * 23) as u8, (255 - y * 23) as u8, (x * y * 37 % 256) as u8, [255, 160, 255, 70, 0][(x + 2 * y) as usize % 5]]
}

/// A second picture of the group, which covers its left half.
const PATCH: [u8; 4] = [40, 200, 250, 150];

fn backdrop(x: u32, y: u32) -> [u8; 4] {
    [(y * 17) as u8, (x * 17) as u8, ((x + y) * 53 % 256) as u8, [255, 128, 0, 200][y as usize % 4]]
}

fn exact(straight: [u8; 4]) -> Colour {
    let [red, green, blue, alpha] = straight.map(|channel| f64::from(channel) / 255.0);
    [red * alpha, green * alpha, blue * alpha, alpha]
}

fn hard_light(b: f64, s: f64) -> f64 {
    if s <= 0.5 { b * 2.0 * s } else { b + (2.0 * s - 1.0) - b * (2.0 * s - 1.0) }
}

fn blend(name: &str, source: Colour, under: Colour) -> Colour {
    let (sa, ba) = (source[3], under[3]);
    let mix: fn(f64, f64) -> f64 = match name {
        "add" => return std::array::from_fn(|c| (source[c] + under[c]).min(1.0)),
        "subtract" => return std::array::from_fn(|c| if c == 3 { ba } else { (under[c] - source[c]).max(0.0) }),
        "invert" => {
            return std::array::from_fn(|c| if c == 3 { ba } else { sa * (ba - under[c]) + (1.0 - sa) * under[c] });
        }
        "erase" => return under.map(|channel| channel * (1.0 - sa)),
        "alpha" => return under.map(|channel| channel * sa),
        "normal" | "layer" => |_, s| s,
        "multiply" => |b, s| b * s,
        "screen" => |b, s| b + s - b * s,
        "overlay" => |b, s| hard_light(s, b),
        "darken" => f64::min,
        "lighten" => f64::max,
        "difference" => |b, s| (b - s).abs(),
        "hardlight" => hard_light,
        other => panic!("no blend is called {other}"),
    };
    std::array::from_fn(|c| {
        let both = if c == 3 { 1.0 } else { mix(under[c] / ba.max(1e-9), source[c] / sa.max(1e-9)) };
        sa * ba * both + (1.0 - ba) * source[c] + (1.0 - sa) * under[c]
    })
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Backdrop {
    Nothing,
    Translucent,
    /// The stage has a background, which lets the renderer use the blend unit for more modes.
    Opaque,
    /// An opaque stage that an `erase` has cut holes in.
    Erased,
    /// Backdrop and source are both inside a layer, on an opaque stage.
    Layer,
}

#[derive(Clone, Copy, Debug)]
struct Case {
    blend: &'static str,
    under: Backdrop,
    is_group: bool,
    /// With an alpha of 0.6, and a mask whose edge halves the pixels of the diagonal.
    is_faded_and_masked: bool,
}

impl Case {
    fn movie(self, id: &str) -> Value {
        let asset = if self.is_group { "group" } else { "source.png" };
        let mut object = json!({"assetId": asset, "x": MARGIN, "y": MARGIN, "blend": self.blend});
        if self.is_faded_and_masked {
            object["alpha"] = json!(0.6);
            object["mask"] = json!([-1, -1, 20, 20, -1, 20]);
        }
        let objects = match self.under {
            Backdrop::Nothing => json!([object]),
            Backdrop::Erased => json!([{"assetId": "under.png", "blend": "erase"}, object]),
            _ => json!([{"assetId": "under.png"}, object]),
        };
        let mut movie = movie(id, [SIDE; 2], objects);
        if !matches!(self.under, Backdrop::Nothing | Backdrop::Translucent) {
            movie["background"] = json!("#3c96dc");
        }
        if self.under == Backdrop::Layer {
            movie["movieClips"][0]["blend"] = json!("layer");
        }
        movie
    }

    fn expected(self, x: u32, y: u32) -> Colour {
        let (background, picture) = (exact([0x3c, 0x96, 0xdc, 255]), exact(backdrop(x, y)));
        let under = match self.under {
            Backdrop::Nothing => [0.0; 4],
            Backdrop::Translucent | Backdrop::Layer => picture,
            Backdrop::Opaque => blend("normal", picture, background),
            Backdrop::Erased => blend("erase", picture, background),
        };
        let (x, y) = (x.wrapping_sub(MARGIN), y.wrapping_sub(MARGIN));
        let result = if x < INNER && y < INNER { self.blended(x, y, under) } else { under };
        if self.under == Backdrop::Layer { blend("normal", result, background) } else { result }
    }

    fn blended(self, x: u32, y: u32, under: Colour) -> Colour {
        let (alpha, coverage) = if self.is_faded_and_masked {
            (0.6, (f64::from(y) - f64::from(x) + 0.5).clamp(0.0, 1.0))
        } else {
            (1.0, 1.0)
        };
        let scaled = |colour: Colour, by: f64| colour.map(|channel| channel * by);
        let (first, second) =
            (exact(source(x, y)), if self.is_group && x < INNER / 2 { exact(PATCH) } else { [0.0; 4] });
        let whole = blend("normal", second, first);
        match self.blend {
            // A normal clip is no group: each of its pictures is faded and masked by itself.
            "normal" => [first, second].iter().fold(under, |u, s| blend("normal", scaled(*s, alpha * coverage), u)),
            // What the mask hides is left alone, not cleared.
            "alpha" => scaled(under, 1.0 - coverage * (1.0 - whole[3] * alpha)),
            name => blend(name, scaled(whole, alpha * coverage), under),
        }
    }
}

#[test]
fn every_blend_follows_its_formula() {
    let unders = [Backdrop::Nothing, Backdrop::Translucent, Backdrop::Opaque, Backdrop::Erased, Backdrop::Layer];
    let forms = [(false, false), (false, true), (true, false), (true, true)];
    let pairs = BLENDS.split(' ').flat_map(|blend| unders.map(|under| (blend, under)));
    let cases: Vec<Case> = pairs
        .flat_map(|(blend, under)| {
            forms.map(|(is_group, is_faded_and_masked)| Case { blend, under, is_group, is_faded_and_masked })
        })
        .collect();
    assert_eq!(cases.len(), 14 * 5 * 4);
    let files = [
        ("source.png", png(INNER, INNER, source)),
        ("patch.png", png(INNER / 2, INNER, |_, _| PATCH)),
        ("under.png", png(SIDE, SIDE, backdrop)),
    ];
    let mut assets = files.each_ref().map(|(file, _)| picture(file)).to_vec();
    assets.push(
        json!({"id": "group", "type": "movieClip", "children": [{"assetId": "source.png"}, {"assetId": "patch.png"}]}),
    );
    let movies: Vec<Value> = cases.iter().enumerate().map(|(index, case)| case.movie(&index.to_string())).collect();
    let (comic, mut mismatches) = (pack(&document(assets, movies), &files), Mismatches::default());
    for backend in BACKENDS {
        let mut player = player(&comic);
        for (index, case) in cases.iter().enumerate() {
            let pixel = |x, y| Rgba(case.expected(x, y).map(|channel| (channel * 255.0).round() as u8));
            let actual = start_of(&mut player, &index.to_string(), backend);
            // Source, layer and backdrop are each rounded to 8 bits on the way.
            mismatches.compare(
                &format!("{backend:?} {case:?}"),
                &actual,
                &RgbaImage::from_fn(SIDE, SIDE, pixel),
                (3, 0.6),
            );
        }
    }
    mismatches.assert_none();
}
