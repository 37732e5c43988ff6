//! A comic for the unit tests.

use serde_json::{Value, json};

/// Movies named by their index, of one second each. Each shows a picture of its own that covers its 100 x 100 stage.
/// The pictures have no files, so they can be planned but not decoded.
pub(crate) fn pages(count: usize) -> Vec<u8> {
    let each = |item: fn(String) -> Value| (0..count).map(|page| item(page.to_string())).collect::<Value>();
    let comic = json!({
        "head": {"version": "1", "subVersion": "0", "name": "Pages"},
        "assets": each(|id| json!({"id": id, "type": "picture", "fileId": [], "width": 100, "height": 100})),
        "movieIndex": each(|id| json!({"movieId": id, "totaltime": 1})),
        "movies": each(|id| {
            let clip = json!({"id": "c", "objects": [{"assetId": id, "x": 50, "y": 50}]});
            json!({"id": id, "width": 100, "height": 100, "movieClips": [clip]})
        }),
        "files": [],
    });
    comic.to_string().into_bytes()
}
