use super::action::action_track;
use super::track::tracks;
use super::values::{id, value_of};
use super::{Fields, Node};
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

fn points(node: Node<'_>) -> Option<Vec<f64>> {
    let numbers = node.numbers()?;
    let count = numbers.len() as u64 / 2;
    let checked = node.reader.limits.check(Limit::Points, count, || format!("{}, with {count} points,", node.place));
    if let Err(error) = checked {
        node.reader.refuse(error);
        return None;
    }
    (!numbers.is_empty()).then_some(numbers)
}

fn mask(node: Node<'_>) -> Option<Vec<f64>> {
    let numbers = points(node)?;
    if numbers.len() < 6 || numbers.len() % 2 == 1 {
        node.error(format!("the mask has {} numbers", numbers.len()), "write x, y for each of 3 or more points");
    }
    Some(numbers)
}

fn path(node: Node<'_>) -> Option<Vec<f64>> {
    let numbers = points(node)?;
    if numbers.len() % 6 != 2 {
        let mend = "write x, y for the start, then 6 numbers for each curve: two control points and its end";
        node.error(format!("the path has {} numbers", numbers.len()), mend);
    }
    Some(numbers)
}

fn blend(node: Node<'_>) -> Option<String> {
    let name = node.text()?;
    if Blend::from_name(&name).is_none() {
        let names = Blend::NAMES.map(|(name, _)| name);
        let mend = suggest(&name, names, &format!("use one of {}", names.join(", ")));
        node.warn(format!("the unknown blend {name:?} is drawn as normal"), mend);
    }
    Some(name)
}
