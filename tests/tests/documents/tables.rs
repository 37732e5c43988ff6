//! Each table of T.621, read from a file that we didn't write, and written for a reader that isn't ours.

use base64::Engine;
use macf_format::{Action, Attribute, Condition, Destination, Gesture, Interval, Layout, Scalar, Sensor, write};
use md5::{Digest, Md5};
use serde_json::Value;

use crate::support::{EVERY_TABLE, contents, every_table, problems};

fn rewritten(layout: Layout) -> String {
    let ((document, mut data), mut bytes) = (contents(EVERY_TABLE), Vec::new());
    write(&document, &mut data, layout, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn without_addresses(value: &mut Value) {
    match value {
        Value::Object(members) => {
            members.retain(|key, _| !matches!(key.as_str(), "address" | "size" | "fileIndex"));
            members.values_mut().for_each(without_addresses);
        }
        Value::Array(items) => items.iter_mut().for_each(without_addresses),
        _ => {}
    }
}

#[test]
fn a_comic_with_every_table_has_no_problem() {
    assert_eq!(problems(EVERY_TABLE), []);
}

#[test]
fn the_fields_of_each_table_are_read_and_not_merely_kept() {
    let (document, data) = contents(EVERY_TABLE);
    assert!(!format!("{document:?}").contains("extra: [("), "a field of the standard was taken for an unknown key");
    assert_eq!((&*document.head.name, &*document.head.producers[0].name()), ("Every table", "The macf project"));
    assert!(data[0].starts_with(b"<svg") && data[1].starts_with(b"RIFF"));

    let [picture, texture, sound, clip] = &document.assets[..] else { panic!() };
    let numbers = [Attribute::Width, Attribute::ScaleY, Attribute::SkewX, Attribute::Visible, Attribute::Alpha];
    assert_eq!(numbers.map(|attribute| picture.attributes.get(attribute).unwrap()), [20.0, 3.0, 4.0, 1.0, 0.5]);
    let part = &texture.sub_textures[0];
    assert_eq!(([part.x, part.y], part.stored_size(), part.frame_size()), ([1.0, 2.0], [3.0, 4.0], [8.0, 9.0]));
    assert_eq!(sound.attributes.numbers(), [(Attribute::Play, 2.0), (Attribute::Volume, 80.0)]);
    assert_eq!(clip.children[0].name.as_deref(), Some("part"));
    assert_eq!(document.movie_index[0].total_time, Some(2.0));

    let mut movie = document.movies[0].clone();
    assert_eq!(movie.lives(), [[0.0, 1.5, 1.75, 2.0]]);
    assert_eq!(movie.stream[1].period(), Some((1.0, Some(2.0))));
    movie.join_stream();
    let keys = movie.clips[0].attributes.tracks.get(Attribute::X).unwrap();
    let summary: Vec<_> =
        keys.iter().map(|key| (key.time, key.value.clone(), key.curve.as_ref().map(Vec::len))).collect();
    let number = Scalar::Number;
    assert_eq!(summary, [(0.0, number(0.0), Some(0)), (1.0, number(10.0), Some(10)), (2.0, number(0.0), None)]);

    let tracks = &movie.clips[0].objects[0].attributes.action_tracks;
    assert_eq!(tracks[0].parse_condition(), Ok(Condition::Gesture(vec![Gesture::SwipeLeft, Gesture::Tap])));
    assert_eq!(tracks[0].parse_action(), Ok(Action::GotoAndPlay(Destination::Label("middle".into()))));
    let dark = Interval { low: f64::NEG_INFINITY, high: 10.0 };
    assert_eq!(tracks[1].parse_condition(), Ok(Condition::Level(Sensor::Light, dark)));
}

#[test]
fn what_we_write_is_the_same_json_in_both_layouts() {
    for layout in [Layout::Stream, Layout::Standard] {
        let (mut ours, mut theirs) = (serde_json::from_str(&rewritten(layout)).unwrap(), every_table());
        without_addresses(&mut ours);
        without_addresses(&mut theirs);
        assert_eq!(ours, theirs);
    }
}

#[test]
fn the_layouts_have_their_keys_in_order() {
    let orders: [(Layout, &[&str]); 2] = [
        (Layout::Stream, &["head", "assets", "movieIndex", "fileIndex", "movies", "files"]),
        (Layout::Standard, &["head", "files", "assets", "movieIndex", "movies"]),
    ];
    for (layout, keys) in orders {
        let text = rewritten(layout);
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap().as_object().unwrap().len(), keys.len());
        assert!(keys.iter().map(|key| text.find(&format!("\"{key}\":")).unwrap()).is_sorted());
    }
}

/// Checks every address, size and hash of a file against the file itself.
pub fn assert_correct_addresses(bytes: &[u8]) {
    let comic: Value = serde_json::from_slice(bytes).unwrap();
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let check = |index: &Value, key: &str, items: &Value| {
        for entry in list(index) {
            let [address, size] = ["address", "size"].map(|key| entry[key].as_u64().unwrap() as usize);
            let slice = &bytes[address..address + size];
            assert!(slice.starts_with(b"{") && slice.ends_with(b"}"));
            let item = list(items).into_iter().find(|item| item["id"] == entry[key]).unwrap();
            assert_eq!(serde_json::from_slice::<Value>(slice).unwrap(), item);
        }
    };
    check(&comic["movieIndex"], "movieId", &comic["movies"]);
    check(&comic["fileIndex"], "id", &comic["files"]);
    for movie in list(&comic["movies"]) {
        check(&movie["movieClipIndex"], "mcId", &movie["movieClips"]);
    }
    for file in list(&comic["files"]) {
        let data = base64::engine::general_purpose::STANDARD.decode(file["data"].as_str().unwrap()).unwrap();
        let hash: String = Md5::digest(data).iter().map(|byte| format!("{byte:02x}")).collect();
        assert_eq!(file["hash"], hash);
    }
}

#[test]
fn the_sample_has_correct_addresses_and_no_problem() {
    assert_correct_addresses(&macf_tests::sample());
    assert_eq!(problems(macf_tests::sample()), []);
}
