//! What a layer has that MACF can't hold.

use serde_json::Value;

use super::fields::{is_set, list};

pub(super) const PRECOMP: u64 = 0;
pub(super) const SOLID: u64 = 1;
pub(super) const IMAGE: u64 = 2;
const NULL: u64 = 3;

/// In the order of Lottie's numbers, with MACF's name where it has the blend.
const BLENDS: [(&str, Option<&str>); 18] = [
    ("normal", None),
    ("multiply", Some("multiply")),
    ("screen", Some("screen")),
    ("overlay", Some("overlay")),
    ("darken", Some("darken")),
    ("lighten", Some("lighten")),
    ("colour dodge", None),
    ("colour burn", None),
    ("hard light", Some("hardlight")),
    ("soft light", None),
    ("difference", Some("difference")),
    ("exclusion", None),
    ("hue", None),
    ("saturation", None),
    ("colour", None),
    ("luminosity", None),
    ("add", Some("add")),
    ("hard mix", None),
];

/// MACF's name for the layer's blend, unless it is drawn normally.
pub(super) fn blend(layer: &Value, warnings: &mut Vec<String>) -> Option<&'static str> {
    let known = layer["bm"].as_u64().and_then(|number| BLENDS.get(usize::try_from(number).ok()?));
    let ours = known.and_then(|(_, ours)| *ours);
    if ours.is_none() && is_set(&layer["bm"]) {
        let name = known.map_or_else(|| layer["bm"].to_string(), |(name, _)| name.to_string());
        warnings.push(format!("MACF lacks its blend ({name}), so it is drawn normally"));
    }
    ours
}

/// Whether the layer has a picture that can be carried over.
pub(super) fn is_drawn(layer: &Value) -> bool {
    matches!(layer["ty"].as_u64(), Some(PRECOMP | SOLID | IMAGE)) && !is_set(&layer["td"])
}

/// Whether a property is ever anything but its default.
pub(super) fn differs(property: &Value, default: f64) -> bool {
    match property {
        Value::Number(number) => number.as_f64() != Some(default),
        Value::Array(items) => items.iter().any(|item| differs(item, default)),
        Value::Object(_) => ["k", "s", "e"].iter().any(|key| differs(&property[key], default)),
        _ => false,
    }
}

fn has_expression(value: &Value) -> bool {
    match value {
        Value::Object(fields) => value["x"].is_string() || fields.values().any(has_expression),
        _ => list(value).iter().any(has_expression),
    }
}

/// All but what is unsupported in its blend and its masks. What is unsupported in its transform counts for its children too.
pub(super) fn of(layer: &Value) -> Vec<String> {
    let left_out = match layer["ty"].as_u64() {
        _ if is_set(&layer["td"]) => Some("a matte".into()),
        Some(PRECOMP | SOLID | IMAGE | NULL) => None,
        Some(4) => Some("a shape layer".into()),
        Some(5) => Some("a text layer".into()),
        Some(6) => Some("a sound layer".into()),
        Some(13) => Some("a camera".into()),
        _ => Some(format!("of the type {}", layer["ty"])),
    };
    let (transform, is_drawn) = (&layer["ks"], is_drawn(layer));
    let is_precomp = is_drawn && layer["ty"] == PRECOMP;
    let [about_x, about_y, oriented] = ["rx", "ry", "or"].map(|key| differs(&transform[key], 0.0));
    let others = [
        (is_set(&layer["ddd"]) || about_x || about_y, "it is 3D, and is drawn without depth or perspective"),
        (about_x && about_y, "it turns about both x and y, and loses the slant that this gives"),
        (oriented, "its 3D orientation is left out"),
        (is_set(&layer["ao"]), "it doesn't turn along its path (auto-orient)"),
        (
            has_expression(transform) || has_expression(&layer["masksProperties"]),
            "its expressions are left out, and the values under them are used",
        ),
        (is_drawn && is_set(&layer["tt"]), "it is drawn without its matte"),
        (is_drawn && !list(&layer["ef"]).is_empty(), "its effects are left out"),
        (is_drawn && !list(&layer["sy"]).is_empty(), "its layer styles are left out"),
        (is_drawn && is_set(&layer["mb"]), "its motion blur is left out"),
        (is_precomp && !layer["tm"].is_null(), "its time remap is left out"),
        (is_precomp && is_set(&layer["ct"]), "its transform is not collapsed, so it is clipped to its box"),
        (is_precomp && layer["sr"].as_f64().is_some_and(|it| it < 0.0), "it plays forwards, not backwards"),
    ];
    let others = others.into_iter().filter(|(applies, _)| *applies).map(|(_, warning)| warning.to_owned());
    left_out.map(|what: String| format!("it is {what}, and is left out")).into_iter().chain(others).collect()
}
