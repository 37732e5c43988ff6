use super::values::value_of;
use super::{Fields, Node};
use crate::{Attribute, Key, Scalar, Track, Tracks};

/// Takes what is left of a Table 13 object.
pub(super) fn tracks(fields: &Fields<'_>) -> Tracks {
    let track = |attribute: Attribute| {
        let value = |node: Node<'_>| match attribute {
            Attribute::Event => node.scalar(),
            _ => value_of(attribute, node).map(Scalar::Number),
        };
        let keys = fields.get(attribute.name())?.objects("14", |fields| key(fields, value));
        let mut track = Track { attribute, keys: keys.into_iter().flatten().collect() };
        track.sort();
        Some(track)
    };
    let tracks = Tracks { list: Attribute::TRACKED.into_iter().filter_map(track).collect(), extra: fields.extra() };
    for (name, _) in &tracks.extra {
        let is_trackless = |attribute: &Attribute| !Attribute::TRACKED.contains(attribute);
        let trackless = Attribute::STATED.into_iter().filter(is_trackless).map(Attribute::name);
        if trackless.chain(["mask", "blend"]).any(|known| known.eq_ignore_ascii_case(name)) {
            let mut node = fields.node;
            node.table = "27";
            node.warn(format!("`{name}` can't have a track, so this one is ignored"), "state it as an attribute");
        }
    }
    tracks
}

pub(super) fn key(fields: &Fields<'_>, value: impl FnOnce(Node<'_>) -> Option<Scalar>) -> Option<Key> {
    let time = fields.require("time").and_then(Node::number);
    let value = fields.require("value").and_then(value);
    let curve = fields.get("curve").and_then(curve);
    let extra = fields.extra();
    Some(Key { time: time?, value: value?, curve, extra })
}

fn curve(node: Node<'_>) -> Option<Vec<f64>> {
    let numbers = node.numbers()?;
    let mut times = numbers.iter().step_by(2);
    if !numbers.is_empty() && numbers.len() % 6 != 4 {
        let mend = "write [] for a straight line, x1, y1, x2, y2 for an easing, and 6 more numbers for each anchor";
        node.error(format!("the curve has {} numbers", numbers.len()), mend);
    } else if !times.clone().skip(2).step_by(3).is_sorted() {
        node.error("the anchors of the curve go back in time", "put them in order of x");
    } else if let Some(time) = times.find(|time| !(0.0..=1.0).contains(*time)) {
        node.error(format!("the curve has an x of {time}"), "keep each x within 0 to 1; only y may overshoot");
    }
    Some(numbers)
}
