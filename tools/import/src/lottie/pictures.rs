//! The pictures of image and solid layers. Each is stored once.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use serde_json::{Value, json};

use super::fields::{Read, is_set, number};
use super::reader::{Content, Reader};

impl Reader<'_> {
    pub(super) fn image(&mut self, id: &str, asset: &Value) -> Read<Content> {
        if let Some(known) = self.images.get(id) {
            return Ok(known.clone());
        }
        let link = asset["p"].as_str().ok_or("it is no image")?;
        let (path, bytes) = if link.starts_with("data:") || is_set(&asset["e"]) && link.contains(',') {
            let (kind, data) = link.split_once(";base64,").ok_or("its data URL is not in Base64")?;
            let data: Vec<u8> = data.bytes().filter(|byte| !byte.is_ascii_whitespace() && *byte != b'=').collect();
            let bytes = STANDARD_NO_PAD.decode(data).map_err(|error| format!("its Base64 is damaged: {error}"))?;
            let extension = ["jpeg", "webp", "gif", "svg"].into_iter().find(|name| kind.contains(name));
            (format!("images/{id}.{}", extension.unwrap_or("png")), bytes)
        } else {
            // Exporters write "/images/" for the folder beside the file.
            let folder = asset["u"].as_str().unwrap_or_default().trim_matches('/');
            let link = if folder.is_empty() { link.to_owned() } else { format!("{folder}/{link}") };
            self.bundle.follow(self.name, &link).map_err(|error| error.to_string())?
        };
        let own = self.draft.picture_size(&path, &bytes).map_err(|error| error.to_string())?;
        let side = |key: &str, own: f64| number(asset, key).map(|side| side.filter(|it| *it > 0.0).unwrap_or(own));
        let size = [side("w", own[0])?, side("h", own[1])?];
        let file = self.draft.add_file(&path, &bytes).map_err(|error| error.to_string())?;
        let content = self.picture(id, file, size);
        self.images.insert(id.to_owned(), content.clone());
        Ok(content)
    }

    /// One pixel of that colour, stretched.
    pub(super) fn solid(&mut self, name: &str, colour: [u8; 3], size: [f64; 2]) -> Read<Content> {
        let file = match self.colours.get(&colour) {
            Some(file) => file.clone(),
            None => {
                let path = format!("solids/{:02x}{:02x}{:02x}.gif", colour[0], colour[1], colour[2]);
                self.draft.add_file(&path, &one_pixel(colour)).map_err(|error| error.to_string())?
            }
        };
        self.colours.insert(colour, file.clone());
        Ok(self.picture(name, file, size))
    }

    fn picture(&mut self, name: &str, file: String, size: [f64; 2]) -> Content {
        let id = self.draft.id(name);
        self.draft.assets.push(json!({
            "id": id, "type": "picture", "fileId": file, "width": size[0], "height": size[1], "pivotX": 0, "pivotY": 0,
        }));
        (id, size)
    }
}

pub(super) fn colour(layer: &Value) -> Read<[u8; 3]> {
    let text = layer["sc"].as_str().unwrap_or_default().trim_start_matches('#');
    let digits: Option<Vec<u8>> = text.chars().map(|digit| digit.to_digit(16).map(|value| value as u8)).collect();
    match digits.as_deref() {
        Some(&[red, green, blue]) => Ok([red, green, blue].map(|digit| digit * 17)),
        Some(digits @ [_, _, _, _, _, _]) => Ok([0, 2, 4].map(|at| digits[at] * 16 + digits[at + 1])),
        _ => Err(format!("`sc` is {}, and must be a colour like \"#rrggbb\"", layer["sc"])),
    }
}

/// A GIF needs no encoder for this, and unlike an SVG every build of the player reads it.
fn one_pixel(colour: [u8; 3]) -> Vec<u8> {
    const SCREEN: &[u8] = b"GIF89a\x01\0\x01\0\x80\0\0";
    const FIRST_COLOUR_ONCE: &[u8] = b",\0\0\0\0\x01\0\x01\0\0\x02\x02\x44\x01\0;";
    [SCREEN, &colour, &colour, FIRST_COLOUR_ONCE].concat()
}
