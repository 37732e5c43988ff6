//! The keys that animate a 3D asset, read from where a document keeps what it doesn't know.

use std::collections::BTreeMap;

use macf_draw::scene3d::{Field, Setting};

use super::track::key;
use super::{Fields, Node, Reader};
use crate::problem::suggest;
use crate::{Attribute, Attributes, Control, Extra, Limits, Problem, Scalar, Track, Tracks3d};

const FIELDS: [&str; 5] = ["loop", "speed", "startTime", "stopTime", "activeUrlIndex"];

impl Tracks3d {
    /// What an asset or object at that JSON path says, and what is wrong with it.
    pub fn read(attributes: &Attributes, path: &str) -> (Self, Vec<Problem>) {
        let reader = Reader::new(Limits::default(), false);
        let mut tracks_3d = Self::of_tracks(&reader, &attributes.tracks.extra, &format!("{path}.tracks"));
        for (name, json) in &attributes.extra {
            let path = format!("{path}.{name}");
            let stated = |control: Control| Some((control, value(control, reader.node(json, &path, "27"))?));
            tracks_3d.stated.extend(Control::from_name(name).and_then(stated));
        }
        (tracks_3d, reader.finish().unwrap_or_default())
    }

    /// The time of the last key among the unknown keys of a Table 13 object.
    pub(crate) fn end_of(tracks: &Extra) -> f64 {
        Self::of_tracks(&Reader::new(Limits::default(), false), tracks, "").end()
    }

    /// A name comes once more for each stream segment that goes on with its track.
    fn of_tracks(reader: &Reader, tracks: &Extra, path: &str) -> Self {
        let (mut joined, mut settings) = (BTreeMap::<Control, Track>::new(), Vec::new());
        for (name, json) in tracks {
            let path = format!("{path}.{name}");
            let node = reader.node(json, &path, "27");
            if let Some(control) = Control::from_name(name) {
                let read = |fields: &Fields<'_>| key(fields, |node| value(control, node).map(Scalar::Number));
                // The attribute is a placeholder, which joining doesn't look at.
                let track = |keys| Track { attribute: Attribute::X, keys };
                let mut later = track(node.objects("14", read).into_iter().flatten().collect());
                later.sort();
                joined.entry(control).or_insert_with(|| track(Vec::new())).join(&later.keys);
            } else if let Some((target, field)) = name.strip_prefix("set.").and_then(|rest| rest.rsplit_once('.')) {
                settings.extend(setting_track(node, target, field));
            } else {
                let names = Control::NAMED.map(|(name, _)| name);
                let mend =
                    suggest(name, names, "use orbitX, orbitY, zoom, animation, morph.ID.TARGET or set.NODE.FIELD");
                node.warn(format!("a 3D asset has no track {name:?}, so this one is ignored"), mend);
            }
        }
        settings.sort_by(|a: &Setting, b: &Setting| (a.time + 0.0).total_cmp(&(b.time + 0.0)));
        let tracks = joined.into_iter().map(|(control, track)| (control, track.keys));
        Self { stated: Vec::new(), tracks: tracks.filter(|(_, keys)| !keys.is_empty()).collect(), settings }
    }
}

fn value(control: Control, node: Node<'_>) -> Option<f64> {
    let value = node.number()?;
    match control {
        Control::Zoom if value <= 0.0 => node.warn(format!("`zoom` is {value}"), "write a factor above 0"),
        Control::Animation if value.fract() != 0.0 || value < -1.0 => {
            node.warn(format!("`animation` is {value}"), "write the index of a stream, or -1 for the rest pose");
        }
        _ => {}
    }
    Some(value)
}

fn setting_track(node: Node<'_>, target: &str, name: &str) -> Vec<Setting> {
    if !FIELDS.contains(&name) {
        let mend = suggest(name, FIELDS, &format!("use one of {}", FIELDS.join(", ")));
        node.warn(format!("the field {name:?} can't be set, so this track is ignored"), mend);
        return Vec::new();
    }
    let field = |value: Node<'_>| match name {
        "loop" => value.flag().map(Field::Loop),
        "speed" => value.number().map(Field::Speed),
        "startTime" => value.number().map(Field::StartTime),
        "stopTime" => value.number().map(Field::StopTime),
        _ => Some(Field::ActiveUrlIndex(
            value.numbers()?.into_iter().filter(|i| *i >= 0.0).map(|i| i as usize).collect(),
        )),
    };
    let setting = |fields: &Fields<'_>| {
        let (time, field) = (fields.require("time").and_then(Node::number), fields.require("value").and_then(field));
        Some(Setting { time: time?, node: target.into(), field: field? })
    };
    node.objects("14", setting).into_iter().flatten().collect()
}
