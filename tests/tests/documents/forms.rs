//! The ordinary ways in which one comic can be written.

use macf_tests::archive;
use serde_json::{Value, json};

use crate::support::{EVERY_TABLE, contents, every_table, problems, problems_except_stale};

#[track_caller]
fn reads_the_same(variant: impl Into<Vec<u8>>) {
    let bytes = variant.into();
    assert_ne!(bytes, EVERY_TABLE.as_bytes());
    assert_eq!(contents(bytes.clone()), contents(EVERY_TABLE));
    assert_eq!(problems_except_stale(bytes), []);
}

fn edited(edit: impl Fn(&mut Value)) -> String {
    let mut comic = every_table();
    edit(&mut comic);
    comic.to_string()
}

/// Edits each member of each object, inner ones first. Action values and credits keep their types, so they are left alone.
fn each_member(value: &mut Value, edit: &dyn Fn(String, Value) -> (String, Value)) {
    match value {
        Value::Object(members) if !members.contains_key("condition") && !members.contains_key("role") => {
            for member in members.values_mut() {
                each_member(member, edit);
            }
            *members = std::mem::take(members).into_iter().map(|(key, member)| edit(key, member)).collect();
        }
        Value::Array(items) => {
            for item in items {
                each_member(item, edit);
            }
        }
        _ => {}
    }
}

pub fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn encodings_and_white_space() {
    let marked = format!("\u{feff}{EVERY_TABLE}");
    reads_the_same(marked.clone());
    for text in [&marked, EVERY_TABLE] {
        reads_the_same(utf16(text, u16::to_le_bytes));
        reads_the_same(utf16(text, u16::to_be_bytes));
    }
    reads_the_same(EVERY_TABLE.replace('\n', "\r\n"));
    reads_the_same(EVERY_TABLE.replace('\n', "\r"));
    reads_the_same(format!(
        "\n\t  \n{}\n\n",
        serde_json::to_string_pretty(&serde_json::from_str::<Value>(EVERY_TABLE).unwrap()).unwrap()
    ));
}

#[test]
fn text_beyond_ascii_survives_utf16_and_escapes() {
    // In UTF-16, U+2F22 has the bytes of a quote and a slash.
    let name = "灯笼 \u{2f22} 🏮";
    let plain = EVERY_TABLE.replace("Every table", name);
    let escaped = EVERY_TABLE
        .replace("Every table", r"\u706f\u7b3c \u2f22 \ud83c\udfee")
        .replace("\"movies\"", r#""m\u006fvies""#);
    for bytes in [utf16(&plain, u16::to_le_bytes), utf16(&plain, u16::to_be_bytes), escaped.into_bytes()] {
        assert_eq!(contents(bytes).0.head.name, name);
    }
}

#[test]
fn keys_and_names_in_any_case() {
    reads_the_same(edited(|comic| each_member(comic, &|key, value| (key.to_uppercase(), value))));
    reads_the_same(edited(|comic| each_member(comic, &|key, value| (key.to_lowercase(), value))));
    reads_the_same(EVERY_TABLE.replace("\"picture\"", "\"Image\"").replace("\"movieClip\"", "\"Movie Clip\""));
    let shouted =
        EVERY_TABLE.replace("multiply", "MULTIPLY").replace("gotoAndPlay", "GOTOANDPLAY").replace("gesture", "Gesture");
    assert_eq!(problems(shouted), []);
}

#[test]
fn numbers_in_strings_and_the_reverse() {
    let quoted = |key: String, value: Value| match value {
        // The type of an event's value is kept, so that 7 and "7" reach the host as they were written.
        Value::Number(number) if number.as_u64() != Some(7) => (key, json!(number.to_string())),
        Value::Bool(flag) => (key, json!(flag.to_string())),
        Value::Array(items) => {
            (key, items.into_iter().map(|item| if item.is_number() { json!(item.to_string()) } else { item }).collect())
        }
        Value::String(text) if text.parse::<u8>().is_ok() => (key, json!(text.parse::<u8>().unwrap())),
        other => (key, other),
    };
    reads_the_same(edited(|comic| each_member(comic, &quoted)));
}

#[test]
fn a_single_value_in_place_of_an_array() {
    let single = |key: String, value: Value| match value {
        Value::Array(mut items) if items.len() == 1 => (key, items.remove(0)),
        other => (key, other),
    };
    reads_the_same(edited(|comic| each_member(comic, &single)));
    reads_the_same(edited(|comic| comic["head"]["keyword"] = json!("test, tables")));

    let lone = json!({"files": every_table()["files"][0], "movies": {"id": "m", "totaltime": 3}});
    assert!(archive(lone.to_string()).resource("red").is_ok());
    assert_eq!(archive(lone.to_string()).manifest().unwrap().movies[0].total_time, Some(3.0));
}

#[test]
fn null_for_an_optional_field_and_unsorted_keys() {
    reads_the_same(edited(|comic| {
        for key in ["x", "mask", "path", "blend", "visible", "actionTracks", "description"] {
            comic["assets"][2][key] = Value::Null;
        }
        comic["assets"][3]["tracks"]["rotation"][1]["curve"] = Value::Null;
        comic["assets"][3]["tracks"]["rotation"].as_array_mut().unwrap().reverse();
    }));
}

#[test]
fn base64_in_every_form() {
    let data = every_table()["files"][1]["data"].as_str().unwrap().to_owned();
    assert!(data.contains('/') && data.contains('+'));
    let wrapped = |end: &str| {
        data.as_bytes().chunks(19).map(|line| std::str::from_utf8(line).unwrap()).collect::<Vec<_>>().join(end)
    };
    let forms = [
        wrapped("\\r\\n"),
        wrapped("\n"),
        data.replace('+', "-").replace('/', "_"),
        data.replace('/', "\\/"),
        data.replace('+', "\\u002B"),
        format!("data:audio\\/wav;base64,{data}"),
    ];
    for form in &forms {
        reads_the_same(EVERY_TABLE.replace(&data, form));
    }
    reads_the_same(EVERY_TABLE.replace("=\",", "\","));
    reads_the_same(edited(|comic| {
        comic["files"][0]["hash"] = json!(comic["files"][0]["hash"].as_str().unwrap().to_uppercase())
    }));
}

#[test]
fn a_long_wrapped_resource_decodes_across_its_chunks() {
    use base64::Engine;
    let bytes: Vec<u8> = (0..700_001_u32).map(|index| (index.wrapping_mul(2_654_435_761) >> 24) as u8).collect();
    let plain = base64::engine::general_purpose::STANDARD.encode(&bytes);
    let wrapped: Vec<&str> = plain.as_bytes().chunks(76).map(|line| std::str::from_utf8(line).unwrap()).collect();
    for data in [plain.clone(), wrapped.join("\\n").replace('/', "\\/")] {
        let comic = format!(r#"{{"files": [{{"id": "f", "data": "{data}"}}], "movies": [{{"id": "m"}}]}}"#);
        assert!(archive(comic).resource("f").unwrap().bytes == bytes);
    }
}

#[test]
fn a_file_that_an_editor_saved_again_plays_with_a_warning() {
    let moved = format!("  {EVERY_TABLE}");
    let comic = archive(moved.clone());
    assert_eq!(comic.movie("two").unwrap().0, contents(EVERY_TABLE).0.movies[1]);
    assert_eq!(comic.take_stale_addresses()[0].path, "$.movieIndex[1]");
    let found: Vec<_> =
        problems(moved).into_iter().map(|problem| (problem.is_error(), problem.path, problem.table)).collect();
    let stale = |path: &str, table| (false, path.to_owned(), table);
    assert_eq!(
        found,
        [stale("$.movies[0].movieClipIndex[0]", "21"), stale("$.movieIndex[0]", "17"), stale("$.movieIndex[1]", "17")]
    );
}

#[test]
fn a_missing_field_whose_meaning_is_clear_is_a_warning() {
    let fields = [
        ("/head", "publisher", "2"),
        ("/assets/0", "zOrder", "7"),
        ("/assets/3", "tracks", "11"),
        ("/files/0", "hash", "4"),
        ("", "movieIndex", "16"),
    ];
    for (owner, key, table) in fields {
        let comic = edited(|comic| {
            comic.pointer_mut(owner).unwrap().as_object_mut().unwrap().remove(key);
        });
        let [problem] = &problems_except_stale(comic.clone())[..] else { panic!("{key}") };
        assert!(!problem.is_error() && problem.path.ends_with(key) && problem.table == table, "{problem}");
        assert_eq!(archive(comic).manifest().unwrap().movies[0].total_time, Some(2.0));
    }
}
