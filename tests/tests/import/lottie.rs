//! Lottie: markers, what is left out, and bad files.

use serde_json::{Value, json};

use crate::lottie_scene::{CELL, animation, constant, eased, image, mask, precomp, solid, with};
use crate::support::{self, Imported, TempFolder};

fn import(lottie: &Value, marker: Option<&str>) -> Result<Imported, String> {
    let folder = TempFolder::with(&[
        ("in/a.json", lottie.to_string().into()),
        ("out.png", macf_tests::png(1, 1, |_, _| [9; 4])),
    ]);
    support::try_import(&folder.path("in/a.json"), |options| options.animation = marker.map(str::to_owned))
}

fn red(more: Value) -> Value {
    with(solid("#ff0000", json!({})), more)
}

fn pixel(imported: &Imported, seconds: f64, x: usize, y: usize) -> [u8; 4] {
    let mut player = imported.player();
    player.seek(seconds);
    support::picture(&mut player).pixels.as_chunks().0[y * CELL + x]
}

#[test]
fn markers_are_labels_and_one_can_be_taken_alone() {
    let fade = json!({"o": {"a": 1, "k": [{"t": 10, "s": [0]}, {"t": 70, "s": [100]}]}});
    let markers = json!([{"cm": "b", "tm": 40, "dr": 15}, {"cm": "a", "tm": 25, "dr": 0}, {"cm": "late", "tm": 99}]);
    let lottie = with(animation(vec![solid("#f00", fade)], vec![]), json!({"markers": markers}));
    let labels = |imported: &Imported| {
        let mut player = imported.player();
        support::picture(&mut player);
        player.labels().into_iter().map(|label| (label.name, label.time)).collect::<Vec<_>>()
    };
    let whole = import(&lottie, None).unwrap();
    assert_eq!(labels(&whole), [("a".into(), 0.5), ("b".into(), 1.0)]);
    assert_eq!(whole.warnings, ["the markers [\"late\"] lie outside the animation, and are left out"]);
    // A seek stops at the end, and the last frame stays.
    for (marker, expected) in [("a", [64, 128]), ("b", [128, 191])] {
        let part = import(&lottie, Some(marker)).unwrap();
        assert_eq!(labels(&part)[0], (marker.into(), 0.0));
        let alphas = [0.0, 9.0].map(|seconds| pixel(&part, seconds, 40, 40)[3]);
        assert!(support::largest_difference(&alphas, &expected) <= 1, "{marker}: {alphas:?}");
    }
    let error = import(&lottie, Some("c")).err().unwrap();
    assert_eq!(error, "there is no marker \"c\"; its markers are [\"a\", \"b\", \"late\"]");
}

/// At frame 23 the easing has come 0.1922 of the way. The curve, cut into 5,000 pieces, is then at 37.59, 15.83.
#[test]
fn a_position_moves_along_its_curve_by_arc_length() {
    let curve = eased(json!([22, 18]), json!([58, 62]), json!({"to": [50, -10], "ti": [10, -30]}));
    for (key, expected) in [("p", [37.59, 15.83]), ("a", [60.0 - 37.59, 55.0 - 15.83])] {
        let mut player = import(&animation(vec![solid("#f00", json!({key: curve}))], vec![]), None).unwrap().player();
        player.seek(13.0 / 30.0);
        let pixels = support::picture(&mut player).pixels;
        let alphas = || pixels.iter().skip(3).step_by(4).map(|alpha| f64::from(*alpha) / 255.0).enumerate();
        for (axis, step) in [1, CELL].into_iter().enumerate() {
            let middle = alphas().map(|(at, alpha)| ((at / step % CELL) as f64 + 0.5) * alpha).sum::<f64>() / 1200.0;
            assert!((middle - expected[axis]).abs() < 0.05, "{key}: {middle}, not {}", expected[axis]);
        }
    }
}

#[test]
fn a_shape_layer_is_left_out_and_is_still_a_parent() {
    let shape = json!({"ty": 4, "nm": "star", "ind": 7, "ks": {"p": constant(json!([20, 0]))}, "shapes": []});
    let imported = import(&animation(vec![shape, red(json!({"parent": 7}))], vec![]), None).unwrap();
    assert_eq!(imported.warnings, ["layer 1 (\"star\"): it is a shape layer, and is left out"]);
    assert_eq!([30, 70].map(|x| pixel(&imported, 0.0, x, 40)), [[0; 4], [255, 0, 0, 255]]);
}

#[test]
fn each_unsupported_feature_is_named_once_with_its_layer() {
    let masked = |more: Value| red(json!({"masksProperties": [with(mask("a", 20, false), more)]}));
    let shape = &mask("a", 20, false)["pt"]["k"];
    let inner = |more: Value| with(precomp("empty", json!({})), more);
    let cases = [
        (red(json!({"ty": 5})), "a text layer"),
        (red(json!({"ty": 99})), "of the type 99"),
        (red(json!({"td": 1})), "is a matte"),
        (red(json!({"tt": 1})), "without its matte"),
        (red(json!({"ef": [{}]})), "effects"),
        (red(json!({"sy": [{}]})), "layer styles"),
        (red(json!({"mb": true})), "motion blur"),
        (red(json!({"ddd": 1})), "3D"),
        (red(json!({"ao": 1})), "auto-orient"),
        (red(json!({"bm": 9})), "soft light"),
        (solid("#f00", json!({"r": {"k": 0, "x": "time * 9"}})), "expressions"),
        (inner(json!({"tm": constant(json!(1))})), "time remap"),
        (inner(json!({"sr": -1})), "not backwards"),
        (masked(json!({"f": constant(json!([3, 3]))})), "mask 1 loses its feather"),
        (masked(json!({"o": constant(json!(50))})), "mask 1 loses its opacity"),
        (masked(json!({"x": constant(json!(2))})), "mask 1 loses its expansion"),
        (masked(json!({"mode": "f"})), "mask 1 has the mode \"f\""),
        (masked(json!({"pt": {"a": 1, "k": [{"t": 0, "s": [shape]}, {"t": 9, "s": [shape]}]}})), "is animated"),
        (red(json!({"masksProperties": [mask("s", 9, false), mask("a", 9, false)]})), "mask 2 adds"),
    ];
    let layers: Vec<&Value> = cases.iter().map(|(layer, _)| layer).collect();
    let assets = vec![json!({"id": "all", "layers": layers}), json!({"id": "empty", "layers": []})];
    let warnings = import(&animation(vec![precomp("all", json!({})); 2], assets), None).unwrap().warnings;
    assert_eq!(warnings.len(), cases.len(), "{warnings:#?}");
    for (place, (warning, (_, feature))) in warnings.iter().zip(&cases).enumerate() {
        let title = format!("layer {} (\"layer\") of the precomp \"all\": ", place + 1);
        assert!(warning.starts_with(&title) && warning.contains(feature), "{warning}");
    }
}

#[test]
fn bad_files_get_a_clear_error() {
    let of = |layer: Value| animation(vec![layer], vec![]);
    let top = |more: Value| with(of(red(json!({}))), more);
    let picture = |link: &str| animation(vec![image("i", json!({}))], vec![json!({"id": "i", "p": link})]);
    let nested = |levels: usize, copies: usize, last: usize| {
        let next = |level: usize| precomp(&(if level + 1 == levels { last } else { level + 1 }).to_string(), json!({}));
        let assets = (0..levels).map(|level| json!({"id": level.to_string(), "layers": vec![next(level); copies]}));
        let leaf = json!({"id": "999", "layers": []});
        animation(vec![precomp("0", json!({}))], assets.chain([leaf]).collect())
    };
    let keys = |keys: Value| of(solid("#f00", json!({"r": {"a": 1, "k": keys}})));
    let vast = json!({"pt": {"k": {"v": [[0, 0], [9e6, 0]], "o": [[0, 9e6]]}}});
    let circle = vec![red(json!({"ind": 1, "parent": 2})), red(json!({"ind": 2, "parent": 1}))];
    let cases = [
        (top(json!({"fr": 0})), "`fr` is 0, and must be above 0"),
        (top(json!({"op": 10})), "it lasts 0.0 s"),
        (top(json!({"w": 1e300})), "`w` has 1e300, which is over the limit"),
        (top(json!({"w": 1e6, "h": 1e6})), "the stage of 1000000 by 1000000 is over the limit"),
        (top(json!({"layers": 3})), "`layers` is no list"),
        (animation(circle, vec![]), "layer 1 (\"layer\"): its parents form a cycle"),
        (of(red(json!({"parent": 5}))), "no layer has the `ind` 5"),
        (of(red(json!({"sc": "réd"}))), "must be a colour"),
        (of(solid("#f00", json!({"s": constant(json!([1e30, 1]))}))), "`s` has 1e30"),
        (
            keys(json!([{"t": 5, "s": [1]}, {"t": 2, "s": [2]}])),
            "in the keys of `r`, the one at frame 2 is out of order",
        ),
        (keys(json!([{"t": 5}])), "the first has no `s`"),
        (of(image("gone", json!({}))), "there is no asset \"gone\""),
        (picture("gone.png"), "the asset \"i\": there is no file \"gone.png\""),
        (picture("../out.png"), "outside the source"),
        (picture("data:image/png;base64,@@"), "its Base64 is damaged"),
        (nested(2, 1, 0), "of the precomp \"1\": the precomp \"0\" contains itself"),
        (of(red(json!({"masksProperties": vec![vast; 200]}))), "more points than the limit"),
        (nested(200, 1, 999), "over the limit of 64 levels"),
        (nested(40, 2, 999), "with precomps and parents expanded, it is over the limit"),
    ];
    for (lottie, expected) in cases {
        let error = import(&lottie, None).err().unwrap_or_else(|| panic!("no error for {expected}"));
        assert!(error.contains(expected), "{error}");
    }
}
