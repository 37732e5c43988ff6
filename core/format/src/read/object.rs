use super::action::action_track;
use super::track::tracks;
use super::{Fields, Node, id};
use crate::problem::suggest;
use crate::{Attribute, Attributes, Limit, Object};
use macf_draw::Blend;

pub(super) fn object(fields: &Fields<'_>) -> Object {
    let asset_id = id(fields, "assetId");
    let name = fields.get("name").and_then(Node::text);
    fields.expect("tracks");
    Object { asset_id, name, attributes: attributes(fields) }
}

/// Takes what is left of an asset, object, clip or movie, so it comes after their own fields.
pub(super) fn attributes(fields: &Fields<'_>) -> Attributes {
    let mut attributes = Attributes::default();
    for attribute in Attribute::STATED {
        if let Some(value) = fields.get(attribute.name()).and_then(|node| value_of(attribute, node)) {
            attributes.set(attribute, value);
        }
    }
    attributes.mask = fields.get("mask").and_then(mask);
    attributes.path = fields.get("path").and_then(path);
    attributes.blend = fields.get("blend").and_then(blend);
    attributes.description = fields.get("description").and_then(Node::text);
    if let Some(node) = fields.get("tracks") {
        // Table 26 wraps the same object in an array, and writers mix the two up.
        for part in node.objects("13", tracks) {
            attributes.tracks.join(&part);
        }
    }
    attributes.action_tracks = fields.get("actionTracks").map(|n| n.objects("15", action_track)).unwrap_or_default();
    attributes.extra = fields.extra();
    attributes
}

/// The value of an attribute, stated or in a key frame.
pub(super) fn value_of(attribute: Attribute, node: Node<'_>) -> Option<f64> {
    if attribute == Attribute::Visible {
        return node.flag().map(f64::from);
    }
    let value = node.number()?;
    let name = attribute.name();
    match attribute {
        Attribute::Alpha | Attribute::Path if !(0.0..=1.0).contains(&value) => {
            node.warn(format!("`{name}` is {value}, outside 0 to 1"), "write a fraction, such as 0.5 for 50%");
        }
        Attribute::Volume if !(0.0..=100.0).contains(&value) => {
            node.warn(format!("`volume` is {value}, outside 0 to 100"), "write a percentage");
        }
        Attribute::Width | Attribute::Height | Attribute::Loop if value < 0.0 => {
            node.error(format!("`{name}` is negative"), "write a positive number");
        }
        _ => {}
    }
    Some(value)
}

fn points(node: Node<'_>) -> Option<Vec<f64>> {
    let numbers = node.numbers()?;
    let count = numbers.len() as u64 / 2;
    let within = node.reader.limits.check(Limit::Points, count, || format!("{}, with {count} points,", node.place));
    within.map_err(|error| node.reader.refuse(error)).ok()?;
    (!numbers.is_empty()).then_some(numbers)
}

fn mask(node: Node<'_>) -> Option<Vec<f64>> {
    points(node).inspect(|numbers| {
        if numbers.len() < 6 || numbers.len() % 2 == 1 {
            node.error(format!("the mask has {} numbers", numbers.len()), "write x, y for each of 3 or more points");
        }
    })
}

fn path(node: Node<'_>) -> Option<Vec<f64>> {
    points(node).inspect(|numbers| {
        if numbers.len() % 6 != 2 {
            let mend = "write x, y for the start, then 6 numbers for each curve: two control points and its end";
            node.error(format!("the path has {} numbers", numbers.len()), mend);
        }
    })
}

fn blend(node: Node<'_>) -> Option<String> {
    node.text().inspect(|name| {
        if Blend::from_name(name).is_none() {
            let names = Blend::NAMES.map(|(name, _)| name);
            let mend = suggest(name, names, &format!("use one of {}", names.join(", ")));
            node.warn(format!("the unknown blend {name:?} is drawn as normal"), mend);
        }
    })
}
