use super::object::{attributes, object};
use super::values::id;
use super::{Fields, Node};
use crate::problem::suggest;
use crate::{Asset, AssetKind, SubTexture};

pub(super) fn asset(fields: &Fields<'_>) -> Asset {
    let id = id(fields, "id");
    let kind = fields.require("type").and_then(kind).unwrap_or_default();
    let has_content = kind.is_image() || kind.is_3d() || kind == AssetKind::Sound;
    let file_node = if has_content { fields.require("fileId") } else { fields.expect("fileId") };
    let file_ids: Vec<String> = file_node.iter().flat_map(|node| node.list(|item| item.text())).flatten().collect();
    if let Some(node) = file_node.filter(|_| has_content && file_ids.is_empty()) {
        node.error("the asset names no resource", "add the id of an item of `files`");
    }

    let mut asset = Asset { id, kind, file_ids, ..Asset::default() };
    let table = match asset.kind {
        AssetKind::Picture => {
            for key in ["width", "height", "zOrder"] {
                fields.in_table("7").expect(key);
            }
            "7"
        }
        AssetKind::Texture => {
            let parts = fields.in_table("8").require("subTexture");
            asset.sub_textures = parts.map(|node| node.objects("9", sub_texture)).unwrap_or_default();
            "7"
        }
        AssetKind::MovieClip => {
            for key in ["zOrder", "tracks"] {
                fields.in_table("11").expect(key);
            }
            asset.children = fields.get("children").map(|node| node.objects("12", object)).unwrap_or_default();
            "11"
        }
        AssetKind::Model | AssetKind::Scene => {
            for key in ["width", "height"] {
                fields.in_table("7").expect(key);
            }
            "7"
        }
        AssetKind::Sound => "10",
        AssetKind::Other(_) => "6",
    };
    asset.attributes = attributes(fields.in_table(table));
    asset
}

fn kind(node: Node<'_>) -> Option<AssetKind> {
    let kind = AssetKind::from_name(&node.text()?);
    if let AssetKind::Other(name) = &kind {
        let names = ["picture", "texture", "sound", "movieClip", "model", "scene"];
        let mend = suggest(name, names, "use picture, texture, sound, movieClip, model or scene");
        node.warn(format!("an asset of the unknown type {name:?} is not shown"), mend);
    }
    Some(kind)
}

fn sub_texture(fields: &Fields<'_>) -> SubTexture {
    let number = |key: &'static str| fields.require(key).and_then(Node::number).unwrap_or_default();
    let optional = |key: &'static str| fields.get(key).and_then(Node::number);
    let part = SubTexture {
        name: id(fields, "name"),
        x: number("X"),
        y: number("Y"),
        width: number("width"),
        height: number("height"),
        frame_x: optional("frameX"),
        frame_y: optional("frameY"),
        frame_width: optional("frameWidth"),
        frame_height: optional("frameHeight"),
        rotated: fields.get("rotated").and_then(Node::flag).unwrap_or_default(),
        extra: fields.extra(),
    };
    if part.x.min(part.y).min(part.width).min(part.height) < 0.0 {
        fields.node.error("the subtexture has a negative position or size", "measure from the atlas's top left");
    }
    part
}
