//! Broken and hostile files. The command runs under a cap on memory and time.

use std::io::{Seek, SeekFrom, Write};

use base64::Engine;
use macf::{ErrorKind, Options, Player};
use macf_tests::{png, root};
use serde_json::{Value, json};

use crate::fuzz_targets;
use crate::support::{EVERY_TABLE, TempProject, every_table};

const READERS: [&str; 7] =
    ["info", "validate", "render -o out.png", "trace --until 1", "unpack -o out", "bench", "play"];

fn refused_by(commands: &[&str], bytes: impl AsRef<[u8]>, words: &str) {
    let project = TempProject::with("bad.macf", bytes);
    for command in commands {
        project.capped_macf(&format!("{command} bad.macf")).fails(1, words);
    }
    assert_eq!(project.files(), ["bad.macf"]);
}

fn comic_of(assets: Vec<Value>, object: Value) -> String {
    let data = base64::engine::general_purpose::STANDARD.encode(png(1, 1, |_, _| [255; 4]));
    let dot = json!({"id": "0", "type": "picture", "fileId": "f", "width": 1, "height": 1});
    let movie =
        json!({"id": "m", "totaltime": 1, "width": 8, "height": 8, "movieClips": [{"id": "c", "objects": [object]}]});
    json!({"files": [{"id": "f", "data": data}], "assets": ([vec![dot], assets].concat()), "movies": [movie]})
        .to_string()
}

/// Clips 1 to `depth`, each with `copies` of the one before.
fn nested(depth: usize, copies: usize) -> String {
    let clip = |level: usize| json!({"id": level, "type": "movieClip", "children": vec![json!({"assetId": level - 1}); copies]});
    comic_of((1..=depth).map(clip).collect(), json!({"assetId": depth}))
}

#[test]
fn every_command_says_what_a_file_that_is_not_a_comic_is() {
    let latin1 = [&b"{\"head\": {\"name\": \"caf\xe9\"}, \"movies\": [{\"id\": \"m\"}]}"[..]].concat();
    let cases: [(&[u8], &str); 13] = [
        (b"", "the file is empty"),
        (b"     \n", "the file is empty"),
        (&png(1, 1, |_, _| [0; 4]), "it is a PNG picture"),
        (b"PK\x03\x04....", "a ZIP or CBZ archive"),
        (b"<!DOCTYPE html>", "HTML or XML"),
        (b"hello", "not a MACF comic"),
        (b"{\"name\": 1}", "it is JSON, but has no `movies`"),
        (b"{\"v\": \"5.7\", \"fr\": 30, \"layers\": []}", "a Lottie animation"),
        (b"{\0\0\0}\0\0\0", "UTF-32"),
        // Shift-JIS for "so", whose second byte is a backslash.
        (b"{\"head\": {\"name\": \"\x83\x5c\"}, \"movies\": []}", "line 1, column 20: the text is not UTF-8"),
        (&latin1, "line 1, column 23: the text is not UTF-8"),
        (b"{\n// note\n}", "line 2, column 1: expected a key in double quotes, but found `/` (JSON has no comments)"),
        (&EVERY_TABLE.as_bytes()[..1000], "the file is truncated"),
    ];
    for (bytes, words) in cases {
        refused_by(&READERS, bytes, words);
    }
    TempProject::new().macf("info absent.macf").fails(1, "absent.macf: No such file");
}

#[test]
fn a_file_cut_at_any_byte_is_called_truncated() {
    let whole = EVERY_TABLE.trim_end().as_bytes();
    for length in 1..whole.len() {
        let error = Player::from_bytes(whole[..length].to_vec(), Options::default()).unwrap_err();
        assert!(error.kind() == ErrorKind::Invalid && error.to_string().contains("truncated"), "{length}: {error}");
    }
}

#[test]
fn a_large_file_that_is_cut_short_is_refused_at_once() {
    let assets: Vec<Value> = ["a", "b"].map(|id| json!({"id": id, "type": "picture", "fileId": id})).into();
    let padded = [png(1, 1, |_, _| [0; 4]), vec![0; 2 << 20]].concat();
    let whole =
        macf_tests::pack(&json!({"assets": assets, "movies": [{"id": "m"}]}), &[("a", padded.clone()), ("b", padded)]);
    for missing in [2, 3, 1000] {
        let error = Player::from_bytes(whole[..whole.len() - missing].to_vec(), Options::default()).unwrap_err();
        assert!(error.to_string().contains("truncated"), "{missing}: {error}");
    }
}

#[test]
fn each_limit_of_a_document_is_named() {
    let players = ["validate", "render -o out.png", "trace --until 1"];
    let points = json!({"assetId": "0", "mask": vec![1; 200_002]});
    let cycle = vec![json!({"id": "a", "type": "movieClip", "children": [{"assetId": "a"}]})];
    refused_by(&READERS, format!("{{\"head\": {}", "[".repeat(1_000_000)), "nested deeper than the limit of 128");
    refused_by(&players, nested(65, 1), "limit of 64 levels of clips");
    refused_by(&players, nested(50_000, 1), "limit of 64 levels of clips");
    refused_by(&players, nested(60, 10), "limit of 1000000 objects");
    refused_by(&players, comic_of(Vec::new(), points), "limit of 100000 points");
    refused_by(&players, comic_of(cycle, json!({"assetId": "a"})), "cycle");
}

#[test]
fn what_is_just_within_the_limits_plays() {
    // A zigzag, so that every edge is long and crosses every other.
    let zigzag: Vec<u32> = (0..100_000).flat_map(|index| [index * 7919 % 8, index % 2 * 8]).collect();
    let masked = comic_of(Vec::new(), json!({"assetId": "0", "width": 8, "height": 8, "x": 4, "y": 4, "mask": zigzag}));
    for comic in [nested(64, 1), nested(5, 15), masked] {
        TempProject::with("a.macf", comic).capped_macf("render a.macf -o out.png").succeeds();
    }
}

#[test]
fn a_host_can_lower_a_limit() {
    let mut options = Options::default();
    options.limits.clip_depth = 2;
    let error = Player::from_bytes(nested(3, 1).into(), options).unwrap().advance(Default::default()).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("limit of 2 levels"), "{error}");
}

#[test]
fn a_huge_picture_header_is_refused_before_it_is_decoded() {
    let mut png = png(1, 1, |_, _| [0; 4]);
    png[16..24].copy_from_slice(&[60_000_u32.to_be_bytes(); 2].concat());
    let gif = b"GIF89a\x60\xea\x60\xea\x80\0\0\0\0\0\xff\xff\xff,\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0;".to_vec();
    for picture in [png, gif] {
        let mut comic: Value = serde_json::from_str(&comic_of(Vec::new(), json!({"assetId": "0"}))).unwrap();
        comic["files"][0]["data"] = json!(base64::engine::general_purpose::STANDARD.encode(picture));
        refused_by(
            &["validate", "render -o out.png"],
            comic.to_string(),
            "60000 x 60000 pixels are over the limit of 128 megapixels",
        );
    }
    let stage = comic_of(Vec::new(), json!({"assetId": "0"})).replace("\"width\":8", "\"width\":1e9");
    refused_by(&["render -o out.png", "render -o out.gif", "bench"], stage, "limit of 128 megapixels");
}

#[test]
fn a_huge_resource_is_refused_without_being_held() {
    let comic = comic_of(Vec::new(), json!({"assetId": "0"}));
    let (before, after) = comic.split_at(comic.find("iVBOR").unwrap());
    let project = TempProject::with("bad.macf", before);
    // A hole in the file, so that the test writes next to nothing.
    let mut file = std::fs::File::options().write(true).open(project.path("bad.macf")).unwrap();
    file.seek(SeekFrom::End(1200 << 20)).unwrap();
    file.write_all(after.as_bytes()).unwrap();
    for command in ["validate", "render -o out.png"] {
        project.capped_macf(&format!("{command} bad.macf")).fails(1, "over the limit of 256 MiB for one resource");
    }
}

#[test]
fn absurd_numbers_and_addresses_do_no_harm() {
    fn set_all(value: &mut Value, keys: &[&str], number: f64) {
        match value {
            Value::Object(members) => {
                for (key, member) in members {
                    let is_chosen = keys.contains(&key.as_str());
                    match member {
                        Value::Number(_) if is_chosen => *member = json!(number),
                        Value::Array(items) if is_chosen => {
                            for item in items.iter_mut().step_by(3).filter(|item| item.is_number()) {
                                *item = json!(number);
                            }
                        }
                        _ => set_all(member, keys, number),
                    }
                }
            }
            Value::Array(items) => {
                for item in items {
                    set_all(item, keys, number);
                }
            }
            _ => {}
        }
    }
    let groups: [&[&str]; 6] = [
        &["address", "size"],
        &["x", "y", "pivotX", "frameWidth"],
        &["scaleX", "skewY", "value"],
        &["mask", "path"],
        &["time", "startTime", "play"],
        &["loop", "totaltime"],
    ];
    for (keys, number) in groups.into_iter().flat_map(|keys| [1e308, 1e15, 1e-300].map(|number| (keys, number))) {
        let mut comic = every_table();
        set_all(&mut comic, keys, number);
        let project = TempProject::with("a.macf", comic.to_string());
        for command in ["validate", "render --size 40x30 --duration 1 --fps 3 -o out.gif", "trace --until 3"] {
            let outcome = project.capped_macf(&format!("{command} a.macf"));
            let is_refused = outcome.code == Some(1)
                && keys[0] != "address"
                && (outcome.stdout.clone() + &outcome.stderr).contains("(Table ");
            assert!(outcome.code == Some(0) || is_refused, "{keys:?} = {number}: {command}: {outcome:?}");
        }
    }
    refused_by(
        &["validate", "render -o out.png"],
        EVERY_TABLE.replace("\"x\": 1,", "\"x\": 1e999,"),
        "a finite number",
    );
}

#[test]
fn the_fuzz_seeds_pass() {
    let cases: Vec<_> =
        root().join("tests/fuzz/cases").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!cases.is_empty());
    for bytes in cases.iter().map(|path| std::fs::read(path).unwrap()) {
        fuzz_targets::read(&bytes);
        fuzz_targets::play(&bytes);
    }
    for entry in root().join("tests/fuzz/scene3d").read_dir().unwrap() {
        use fuzz_targets::scene3d::{bones, gltf, mesh, model, scene, skeleton};
        let bytes = std::fs::read(entry.unwrap().path()).unwrap();
        for target in [mesh, skeleton, bones, model, scene, gltf] {
            target(&bytes);
        }
    }
}
