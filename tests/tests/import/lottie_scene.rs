//! A Lottie that uses all that is carried over, with one feature in each cell of a grid.

use base64::Engine;
use serde_json::{Value, json};

use crate::support::TempFolder;

pub const CELL: usize = 80;
const COLUMNS: usize = 6;

pub fn with(mut base: Value, more: Value) -> Value {
    base.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    base
}

pub fn constant(value: Value) -> Value {
    json!({"a": 0, "k": value})
}

/// From one value at frame 4 to another at frame 64.
pub fn eased(from: Value, to: Value, more: Value) -> Value {
    let first = json!({"t": 4, "s": from, "o": {"x": 0.6, "y": 0.1}, "i": {"x": 0.3, "y": 0.9}});
    json!({"a": 1, "k": [with(first, more), {"t": 64, "s": to}]})
}

fn moving(from: Value, to: Value) -> Value {
    eased(from, to, json!({}))
}

/// It is 40 by 30, and lies in the middle of a cell.
fn layer(kind: Value, transform: Value) -> Value {
    let centred = json!({"a": constant(json!([20, 15])), "p": constant(json!([40, 40]))});
    with(with(json!({"ip": 0, "op": 200, "st": 0}), kind), json!({"ks": with(centred, transform)}))
}

pub fn solid(colour: &str, transform: Value) -> Value {
    layer(json!({"ty": 1, "sw": 40, "sh": 30, "sc": colour}), transform)
}

pub fn image(id: &str, transform: Value) -> Value {
    layer(json!({"ty": 2, "refId": id}), transform)
}

pub fn precomp(id: &str, transform: Value) -> Value {
    let corner = json!({"a": constant(json!([0, 0])), "p": constant(json!([0, 0]))});
    layer(json!({"ty": 0, "refId": id, "w": CELL, "h": CELL}), with(corner, transform))
}

/// A drop: round on three sides, and pointed at the top.
pub fn mask(mode: &str, x: i32, inverted: bool) -> Value {
    let shape = json!({
        "c": true, "v": [[x, 3], [x + 10, 17], [x, 27], [x - 10, 17]],
        "i": [[0, 0], [0, -6], [6, 0], [0, 6]], "o": [[0, 0], [0, 6], [-6, 0], [0, -6]],
    });
    json!({"mode": mode, "inv": inverted, "pt": constant(shape), "o": constant(json!(100))})
}

/// From frame 10 to 70, at 30 a second.
pub fn animation(layers: Vec<Value>, assets: Vec<Value>) -> Value {
    json!({"v": "5.7.0", "fr": 30, "ip": 10, "op": 70, "w": CELL, "h": CELL, "assets": assets, "layers": layers})
}

/// ThorVG moves an upright solid to whole pixels, so some are rotated a little. It also applies a solid's opacity twice
/// and ignores an anchor's tangents, so those are tested by arithmetic.
fn cells() -> Vec<(String, Vec<Value>)> {
    let red = |transform: Value| solid("#d03020", transform);
    let spin = || json!({"r": moving(json!([0]), json!([200]))});
    let (near, far) = (json!([22, 18]), json!([58, 62]));
    let large = || json!({"s": constant(json!([180, 220]))});
    let masked = |masks: Value| vec![with(red(large()), json!({"masksProperties": masks}))];
    let arc = json!({"to": [50, -10], "ti": [10, -30]});
    let each_its_own = json!({"o": {"x": [0.9, 0.1], "y": [0, 0.9]}, "i": {"x": [1, 0.2], "y": [0.2, 1]}});
    let holds = json!([{"t": 0, "s": near, "h": 1}, {"t": 37, "s": far, "h": 1}, {"t": 60, "s": [22, 60], "h": 1}]);
    let line = json!({"o": {"x": 0.2, "y": 0.2}, "i": {"x": 0.8, "y": 0.8}});
    let key = |more: Value| with(line.clone(), more);
    let old =
        json!([key(json!({"t": 0, "s": [0], "e": [90]})), key(json!({"t": 30, "s": [90], "e": [20]})), {"t": 60}]);
    let bends = json!([
        key(json!({"t": 10, "s": near, "to": [30, 0], "ti": [0, -5]})), key(json!({"t": 20, "s": [58, 30]})),
        key(json!({"t": 40, "s": far, "to": [-10, -40], "ti": [10, -40]})), {"t": 70, "s": [22, 62]},
    ]);
    let parent = json!({"ty": 3, "ind": 3, "op": 20});
    let family = vec![
        with(
            solid("#2060d0", json!({"p": constant(json!([30, 25])), "s": constant(json!([50, 50]))})),
            json!({"parent": 2}),
        ),
        solid("#20a040", json!({"s": constant(json!([170, 30]))})),
        with(red(json!({"p": constant(json!([20, 15])), "r": constant(json!(30))})), json!({"ind": 2, "parent": 3})),
        layer(parent, with(spin(), json!({"o": constant(json!(0)), "s": constant(json!([130, 80]))}))),
    ];
    let split = json!({"s": true, "x": moving(json!([20]), json!([60])), "y": constant(json!(55))});
    let cells = [
        ("embedded image", vec![image("embedded", spin())]),
        ("image in a file", vec![image("beside", large())]),
        ("position", vec![red(json!({"p": moving(near.clone(), far.clone())}))]),
        ("split position", vec![red(json!({"p": split}))]),
        ("spatial tangents", vec![red(json!({"p": eased(near, far, arc), "r": constant(json!(8))}))]),
        ("a path of several keys", vec![red(json!({"p": {"a": 1, "k": bends}}))]),
        ("anchor", vec![red(with(spin(), json!({"a": moving(json!([5, 5]), json!([30, 25]))})))]),
        ("easing by dimension", vec![red(json!({"s": eased(json!([30, 30]), json!([190, 240]), each_its_own)}))]),
        ("holds", vec![red(json!({"p": {"a": 1, "k": holds}}))]),
        ("old keys", vec![red(json!({"r": {"a": 1, "k": old}}))]),
        ("rz", vec![red(json!({"rz": moving(json!([0]), json!([-100]))}))]),
        ("skew", vec![red(json!({"sk": moving(json!([-40]), json!([50])), "sa": constant(json!(0))}))]),
        (
            "skew axis",
            vec![red(with(spin(), json!({"sk": constant(json!(35)), "sa": moving(json!([10]), json!([80]))})))],
        ),
        ("opacity", vec![image("beside", json!({"o": moving(json!([100]), json!([10]))}))]),
        ("parents", family),
        ("in and out", vec![with(red(json!({})), json!({"ip": 23, "op": 52}))]),
        ("hidden", vec![with(red(large()), json!({"hd": true})), solid("#2060d0", json!({}))]),
        ("start and stretch", vec![with(precomp("timed", json!({})), json!({"st": 15, "sr": 0.7}))]),
        ("clipping", vec![with(precomp("timed", json!({"r": constant(json!(10))})), json!({"w": 45, "h": 50}))]),
        ("a fading precomp", vec![precomp("timed", json!({"o": constant(json!(50))}))]),
        ("mask", masked(json!([mask("a", 20, false), mask("n", 10, false)]))),
        ("inverted mask", masked(json!([mask("a", 20, true)]))),
        ("masks that add", masked(json!([mask("a", 14, false), mask("a", 26, false)]))),
        ("masks that subtract", masked(json!([mask("a", 16, false), mask("s", 26, false)]))),
        ("masks that intersect", masked(json!([mask("a", 16, false), mask("i", 24, false)]))),
    ];
    let blends = [1, 2, 3, 4, 5, 8, 10, 16].map(|blend| {
        let above = with(solid("#40b0a0", spin()), json!({"bm": blend}));
        (format!("blend {blend}"), vec![above, solid("#c05070", large())])
    });
    cells.into_iter().map(|(name, layers)| (name.to_owned(), layers)).chain(blends).collect()
}

/// Writes `scene.json` and its picture, and returns the name of each cell, row by row.
pub fn write(folder: &TempFolder) -> Vec<String> {
    let picture = macf_tests::png(40, 30, |x, y| [x as u8 * 6, y as u8 * 8, if x < 14 { 220 } else { 40 }, 255]);
    folder.write("images/beside.png", &picture);
    let url = format!("data:image/png;base64,{}", base64::engine::general_purpose::STANDARD.encode(picture));
    let timed = [
        with(
            solid("#2060d0", json!({"p": moving(json!([20, 20]), json!([60, 60])), "r": constant(json!(8))})),
            json!({"op": 60}),
        ),
        with(solid("#e0b020", json!({})), json!({"ip": 20})),
    ];
    let mut assets = vec![
        json!({"id": "embedded", "w": 40, "h": 30, "u": "", "p": url, "e": 1}),
        json!({"id": "beside", "w": 40, "h": 30, "u": "images/", "p": "beside.png", "e": 0}),
        json!({"id": "timed", "layers": timed}),
    ];
    let (cells, mut layers) = (cells(), Vec::new());
    for (place, (name, content)) in cells.iter().enumerate() {
        assets.push(json!({"id": name, "layers": content}));
        layers.push(precomp(name, json!({"p": constant(json!([place % COLUMNS * CELL, place / COLUMNS * CELL]))})));
    }
    let size = json!({"w": COLUMNS * CELL, "h": cells.len().div_ceil(COLUMNS) * CELL});
    folder.write("scene.json", with(animation(layers, assets), size).to_string());
    cells.into_iter().map(|(name, _)| name).collect()
}
