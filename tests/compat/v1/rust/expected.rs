//! Comparing frames and JSON with what the release produced.

use std::fs;
use std::path::Path;

use macf::Image;
use serde_json::{Value, json};

use super::{path, read_text};

/// Drivers round differently, so a channel may be off by this many levels of 255.
const MAX_LEVELS: u8 = 3;
/// They also sample edges differently, so one pixel in this many may be off by more.
const PIXELS_PER_OUTLIER: usize = 500;

/// A picture with premultiplied RGBA pixels.
#[derive(Clone)]
pub struct Frame {
    pub size: [u32; 2],
    pub pixels: Vec<u8>,
}

impl Frame {
    pub fn read(file: &Path) -> Self {
        let bytes = fs::read(file).unwrap_or_else(|error| panic!("{}: {error}", file.display()));
        let (size, mut pixels) = crate::decode_picture(&bytes);
        for pixel in pixels.chunks_mut(4) {
            let alpha = u32::from(pixel[3]);
            for channel in &mut pixel[..3] {
                *channel = ((u32::from(*channel) * alpha + 127) / 255) as u8;
            }
        }
        Self { size, pixels }
    }

    pub fn expected(name: &str) -> Self {
        Self::read(&path(&format!("expected/{name}")))
    }

    pub fn of(image: Image) -> Self {
        Self { size: [image.width, image.height], pixels: image.pixels }
    }

    pub fn pixel(&self, x: u32, y: u32) -> [u8; 4] {
        self.pixels[(y * self.size[0] + x) as usize * 4..][..4].try_into().unwrap()
    }

    pub fn compare(&self, expected: &Self) -> Result<(), String> {
        if self.size != expected.size {
            return Err(format!("the size is {:?}, not {:?}", self.size, expected.size));
        }
        let is_outlier = |(a, b): &(&[u8], &[u8])| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > MAX_LEVELS);
        let outliers = self.pixels.chunks(4).zip(expected.pixels.chunks(4)).filter(is_outlier).count();
        let allowed = self.pixels.len() / 4 / PIXELS_PER_OUTLIER;
        if outliers > allowed {
            return Err(format!("{outliers} pixels differ, and only {allowed} may"));
        }
        Ok(())
    }

    #[track_caller]
    pub fn assert_is(&self, name: &str) {
        if let Err(difference) = self.compare(&Self::expected(name)) {
            panic!("the frame is not expected/{name}: {difference}");
        }
    }
}

/// Checks that `actual` has every key and value of `expected`. It may have more keys.
pub fn compare_json(actual: &Value, expected: &Value) -> Result<(), String> {
    match (actual, expected) {
        (Value::Object(actual), Value::Object(expected)) => expected.iter().try_for_each(|(key, expected)| {
            let actual = actual.get(key).ok_or(format!("`{key}` is missing"))?;
            // Wording, timings and the name of the GPU aren't promised.
            let is_text = ["message", "mend", "gpu"].contains(&key.as_str()) && expected.is_string();
            let is_timing = key.ends_with("_ms");
            if (is_text && actual.is_string()) || (is_timing && actual.is_number()) {
                return Ok(());
            }
            compare_json(actual, expected).map_err(|difference| format!("{key}: {difference}"))
        }),
        (Value::Array(actual), Value::Array(expected)) if actual.len() == expected.len() => {
            actual.iter().zip(expected).try_for_each(|(actual, expected)| compare_json(actual, expected))
        }
        _ if actual == expected => Ok(()),
        _ => Err(format!("{actual} is not {expected}")),
    }
}

/// An array with the values of a text, such as one on each line.
pub fn json_values(text: &str) -> Value {
    serde_json::Deserializer::from_str(text).into_iter::<Value>().map(Result::unwrap).collect()
}

#[track_caller]
pub fn assert_json_is(actual: &Value, name: &str) {
    if let Err(difference) = compare_json(actual, &json_values(&read_text(&format!("expected/{name}")))) {
        panic!("the JSON is not expected/{name}: {difference}");
    }
}

#[test]
fn the_tolerance_passes_rounding_and_fails_a_wrong_frame() {
    let frame = Frame::expected("tour/0.5.png");
    let darkened = |levels: u8| Frame {
        size: frame.size,
        pixels: frame.pixels.iter().map(|channel| channel.saturating_sub(levels)).collect(),
    };
    assert_eq!(darkened(3).compare(&frame), Ok(()));
    assert!(darkened(4).compare(&frame).is_err());

    let mut shifted = frame.clone();
    shifted.pixels.rotate_right(4);
    assert!(shifted.compare(&frame).is_err());

    let mut spotted = frame.clone();
    for row in 0..6 {
        spotted.pixels[row * 160 * 4..][..6 * 4].fill(0);
    }
    assert!(spotted.compare(&frame).is_err(), "a spot of 6 x 6 pixels passes");
}

#[test]
fn json_may_gain_keys_but_not_lose_or_change_them() {
    let expected = json!({"list": [{"a": 1, "b": null}], "mend": "words", "open_ms": 1.5});
    let accepts = |actual: Value| compare_json(&actual, &expected).is_ok();
    assert!(accepts(json!({"list": [{"a": 1, "b": null, "c": 3}], "mend": "others", "open_ms": 2.5})));
    assert!(!accepts(json!({"list": [{"a": 2, "b": null}], "mend": "words", "open_ms": 1.5})));
    assert!(!accepts(json!({"list": [{"a": 1}], "mend": "words", "open_ms": 1.5})));
    assert!(!accepts(json!({"list": [], "mend": "words", "open_ms": 1.5})));
    assert!(!accepts(json!({"list": [{"a": 1, "b": null}], "fix": "words", "open_ms": 1.5})));
    assert!(!accepts(json!({"list": [{"a": 1, "b": null}], "mend": "words", "open_ms": "1.5"})));
}
