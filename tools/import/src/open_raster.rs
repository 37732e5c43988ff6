//! An OpenRaster picture. Each layer and group keeps its name, and a layer rotates about its middle.

use roxmltree::Node;
use serde_json::{Value, json};

use crate::Error;
use crate::bundle::Bundle;
use crate::draft::Draft;

const STACK: &str = "stack.xml";
const BLENDS: [(&str, &str); 11] = [
    ("src-over", "normal"),
    ("multiply", "multiply"),
    ("screen", "screen"),
    ("overlay", "overlay"),
    ("darken", "darken"),
    ("lighten", "lighten"),
    ("difference", "difference"),
    ("hard-light", "hardlight"),
    ("plus", "add"),
    ("dst-out", "erase"),
    ("dst-in", "alpha"),
];

struct Reader<'r> {
    bundle: &'r mut Bundle,
    draft: &'r mut Draft,
    size: [f64; 2],
    /// Since version 0.0.6 a group has no offset.
    groups_move: bool,
}

pub(crate) fn import(bundle: &mut Bundle, draft: &mut Draft) -> Result<(), Error> {
    let text = bundle.read_text(STACK)?;
    let document = macf_picture::parse_xml(&text).map_err(Error::at(STACK))?;
    let image = document.root_element();
    let [width, height] = [number(image, "w", 0.0)?, number(image, "h", 0.0)?];
    let root = image.children().find(|node| node.has_tag_name("stack")).filter(|_| width > 0.0 && height > 0.0);
    let root = root.ok_or_else(|| Error::at(STACK)("it lacks an <image> with `w`, `h` and a <stack>"))?;
    let version: Vec<u32> = image.attribute("version").unwrap_or_default().split('.').flat_map(str::parse).collect();
    let mut reader = Reader { bundle, draft, size: [width, height], groups_move: version < vec![0, 0, 6] };
    // A clip around each gives it a name, and a place for tracks that count from where it lies.
    let clip = |object: Value| {
        let (id, x, y) = (object["assetId"].clone(), object["x"].clone(), object["y"].clone());
        json!({"id": id, "x": x, "y": y, "pivotX": x, "pivotY": y, "objects": [object]})
    };
    let clips: Value = reader.children(root)?.into_iter().map(clip).collect();
    draft.movies.push(json!({"id": "picture", "totaltime": 1, "width": width, "height": height, "movieClips": clips}));
    Ok(())
}

fn number(node: Node<'_, '_>, key: &str, default: f64) -> Result<f64, Error> {
    let Some(text) = node.attribute(key) else { return Ok(default) };
    let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| Error::at(STACK)(format!("`{key}` of {} is {text:?}, which is no number", title(node))))
}

fn blend(node: Node<'_, '_>) -> Option<&'static str> {
    let operation = node.attribute("composite-op").unwrap_or("src-over").trim_start_matches("svg:");
    BLENDS.iter().find(|(theirs, _)| *theirs == operation).map(|(_, ours)| *ours)
}

fn title(node: Node<'_, '_>) -> String {
    format!("the {} {:?}", node.tag_name().name(), node.attribute("name").unwrap_or_default())
}

impl Reader<'_> {
    /// The objects of a stack, from the bottom up.
    fn children(&mut self, stack: Node<'_, '_>) -> Result<Vec<Value>, Error> {
        let mut objects = Vec::new();
        for node in stack.children().rev().filter(Node::is_element) {
            match node.tag_name().name() {
                "stack" => objects.push(self.group(node)?),
                "layer" => objects.push(self.layer(node)?),
                _ => self.draft.warn(format!("{} is neither a layer nor a group, and is left out", title(node))),
            }
        }
        Ok(objects)
    }

    fn layer(&mut self, node: Node<'_, '_>) -> Result<Value, Error> {
        let link = node.attribute("src").ok_or_else(|| Error::at(STACK)(format!("{} has no `src`", title(node))))?;
        let (path, bytes) = self.bundle.follow(STACK, link)?;
        let [width, height] = self.draft.picture_size(&path, &bytes)?;
        let (file, id) =
            (self.draft.add_file(&path, &bytes)?, self.draft.id(node.attribute("name").unwrap_or("layer")));
        self.draft.assets.push(json!({"id": id, "type": "picture", "fileId": file}));
        let [x, y] = [number(node, "x", 0.0)?, number(node, "y", 0.0)?];
        if blend(node) != Some("alpha") {
            return self.object(node, id, [x + width / 2.0, y + height / 2.0]);
        }
        // This blend stops at its object's box, and OpenRaster's clears all around the layer too.
        let (canvas, [width, height], middle) =
            (self.draft.id(&format!("{id}-canvas")), self.size, [x + width / 2.0, y + height / 2.0]);
        let child = json!({"assetId": id, "x": middle[0], "y": middle[1]});
        self.draft
            .assets
            .push(json!({"id": canvas, "type": "movieClip", "width": width, "height": height, "children": [child]}));
        self.object(node, canvas, [width / 2.0, height / 2.0])
    }

    fn group(&mut self, node: Node<'_, '_>) -> Result<Value, Error> {
        let (id, [width, height]) = (self.draft.id(node.attribute("name").unwrap_or("group")), self.size);
        let children = self.children(node)?;
        self.draft
            .assets
            .push(json!({"id": id, "type": "movieClip", "width": width, "height": height, "children": children}));
        let [x, y] = if self.groups_move { [number(node, "x", 0.0)?, number(node, "y", 0.0)?] } else { [0.0; 2] };
        let mut object = self.object(node, id, [x + width / 2.0, y + height / 2.0])?;
        let passes_through = node.attribute("isolation") == Some("auto") && object.get("alpha").is_none();
        if !passes_through && object.get("blend").is_none() {
            object["blend"] = "layer".into();
        }
        Ok(object)
    }

    fn object(&mut self, node: Node<'_, '_>, asset: String, [x, y]: [f64; 2]) -> Result<Value, Error> {
        let mut object = json!({"assetId": asset, "x": x, "y": y});
        let opacity = number(node, "opacity", 1.0)?.clamp(0.0, 1.0);
        if opacity < 1.0 {
            object["alpha"] = opacity.into();
        }
        if node.attribute("visibility") == Some("hidden") {
            object["visible"] = false.into();
        }
        match blend(node) {
            Some("normal") => {}
            Some(blend) => object["blend"] = blend.into(),
            None => {
                let operation = node.attribute("composite-op").unwrap_or_default();
                self.draft.warn(format!(
                    "{} has the blend {operation:?}, which MACF lacks; it is drawn normally",
                    title(node)
                ));
            }
        }
        Ok(object)
    }
}
