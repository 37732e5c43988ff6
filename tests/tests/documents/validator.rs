//! What `macf validate` reports for each kind of mistake.

use serde_json::{Value, json};

use crate::support::{every_table, problems_except_stale};

const OBJECT: &str = "/movies/0/movieClips/0/objects/0";
const OBJECT_PATH: &str = "$.movies[0].movieClips[0].objects[0]";

/// One mistake: where to put what, and then the path, table and a word of the suggestion that it must cause.
fn mistakes() -> Vec<(String, Value, String, &'static str, &'static str)> {
    let mistake = |pointer: &str, value: Value, path: &str, table, suggestion| {
        (pointer.replace('@', OBJECT), value, path.replace('@', OBJECT_PATH), table, suggestion)
    };
    vec![
        mistake("/assets/0/fileId/0", json!("rde"), "$.assets[0].fileId[0]", "6", "did you mean \"red\""),
        mistake(
            "/movies/0/movieClips/0/objects/2/assetId",
            json!("bep"),
            "$.movies[0].movieClips[0].objects[2].assetId",
            "12",
            "\"beep\"",
        ),
        mistake(
            "/movies/0/stream/0/timelines/0/tracks/0/x/0/time",
            json!("soon"),
            "$.movies[0].stream[0].timelines[0].tracks[0].x[0].time",
            "14",
            "number",
        ),
        mistake(
            "/movies/0/stream/1/timelines/0/tracks/1/object",
            json!(3),
            "$.movies[0].stream[1].timelines[0].tracks[1].object",
            "26",
            "from 0",
        ),
        mistake(
            "/movies/0/movieClipIndex/0/mcId",
            json!("clap"),
            "$.movies[0].movieClipIndex[0].mcId",
            "21",
            "\"clip\"",
        ),
        mistake("/movies/0/movieClipIndex/0/life/2", json!(1), "$.movies[0].movieClipIndex[0].life", "21", "in turn"),
        mistake("/assets/3/children/0/name", json!("prat"), "$.assets[3].children[0].name", "12", "\"part\""),
        mistake("/assets/1/subTexture/0/X", json!(6), "$.assets[1].subTexture[0]", "9", "check X"),
        mistake("/assets/0/mask", json!([0, 0, 1, 1, 2]), "$.assets[0].mask", "7", "3 or more"),
        mistake("/assets/0/path", json!([0, 0, 1, 1]), "$.assets[0].path", "7", "6 numbers"),
        mistake(
            "/assets/3/tracks/rotation/0/curve",
            json!([0, 0, 1]),
            "$.assets[3].tracks.rotation[0].curve",
            "14",
            "x1, y1",
        ),
        mistake("@/tracks/path/0/curve/2", json!(1.5), "@.tracks.path[0].curve", "14", "within 0 to 1"),
        mistake("/files/1/hash", json!("0".repeat(32)), "$.files[1].hash", "4", "again"),
        mistake("@/actionTracks/0/params/0", json!("midle"), "@.actionTracks[0].params", "II.1", "\"middle\""),
        mistake("@/actionTracks/1/value", json!([10, 5]), "@.actionTracks[1].value", "I.1", "low first"),
        mistake("@/actionTracks/2/params/0", json!("box"), "@.actionTracks[2].params", "II.1", "sound asset"),
        mistake("@/actionTracks/4/params/0", json!("three"), "@.actionTracks[4].params", "II.1", "add it"),
    ]
}

fn errors_after(edit: impl FnOnce(&mut Value)) -> Vec<(String, &'static str, String)> {
    let mut comic = every_table();
    edit(&mut comic);
    let errors = problems_except_stale(comic.to_string()).into_iter().filter(|problem| problem.is_error());
    errors.map(|problem| (problem.path, problem.table, format!("{}; {}", problem.message, problem.mend))).collect()
}

#[test]
fn each_mistake_causes_one_error_with_its_path_table_and_suggestion() {
    for (pointer, value, path, table, suggestion) in mistakes() {
        let errors = errors_after(|comic| *comic.pointer_mut(&pointer).unwrap() = value);
        assert!(
            matches!(&errors[..], [(p, t, text)] if *p == path && *t == table && text.contains(suggestion)),
            "{pointer}: {errors:?}"
        );
    }
}

#[test]
fn all_mistakes_are_reported_at_once() {
    let errors = errors_after(|comic| {
        for (pointer, value, ..) in mistakes() {
            *comic.pointer_mut(&pointer).unwrap() = value;
        }
    });
    let mut found: Vec<String> = errors.into_iter().map(|(path, ..)| path).collect();
    let mut expected: Vec<String> = mistakes().into_iter().map(|(_, _, path, ..)| path).collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

#[test]
fn a_duplicate_id_is_an_error_in_every_list() {
    let lists = [
        ("/files", "$.files[2].id", "4"),
        ("/assets", "$.assets[4].id", "6"),
        ("/assets/1/subTexture", "$.assets[1].subTexture[1].name", "9"),
        ("/movieIndex", "$.movieIndex[2].movieId", "17"),
        ("/movies", "$.movies[2].id", "19"),
        ("/movies/0/movieClips", "$.movies[0].movieClips[1].id", "23"),
    ];
    for (pointer, path, table) in lists {
        let errors = errors_after(|comic| {
            let list = comic.pointer_mut(pointer).unwrap().as_array_mut().unwrap();
            list.push(list[0].clone());
        });
        assert!(
            matches!(&errors[..], [(p, t, text)] if p == path && *t == table && text.contains("duplicate")),
            "{errors:?}"
        );
    }
}

#[test]
fn a_cycle_names_its_clips() {
    let errors = errors_after(|comic| {
        comic["assets"][3]["children"][0] = json!({"assetId": "outer"});
        comic["assets"]
            .as_array_mut()
            .unwrap()
            .push(json!({"id": "outer", "type": "movieClip", "children": [{"assetId": "spinner"}]}));
    });
    let [(path, "11", text)] = &errors[..] else { panic!("{errors:?}") };
    assert_eq!(path, "$.assets[4].children[0].assetId");
    assert!(text.contains("cycle") && text.contains("\"outer\"") && text.contains("\"spinner\""));
}

#[test]
fn data_of_the_wrong_kind_for_its_asset_is_an_error() {
    let errors = errors_after(|comic| {
        comic["assets"][0]["fileId"] = json!(["beep"]);
        comic["assets"][2]["fileId"] = json!(["red"]);
        // One usable alternative is enough.
        comic["assets"][1]["fileId"] = json!(["beep", "red"]);
    });
    assert!(
        matches!(&errors[..], [(a, _, picture), (b, _, sound)]
        if a == "$.assets[0].fileId" && picture.contains("not a PNG") && b == "$.assets[2].fileId" && sound.contains("not a WAV")),
        "{errors:?}"
    );
    let errors = errors_after(|comic| comic["files"][0]["data"] = json!("not * Base64"));
    assert!(
        matches!(&errors[..], [(path, "4", text)] if path == "$.files[0].data" && text.contains("`*`")),
        "{errors:?}"
    );
}

#[test]
fn doubtful_things_are_warnings() {
    let cases = [
        ("/assets/0", "rotation", json!(10), "exclude each other"),
        ("/assets/0", "blend", json!("multipy"), "did you mean \"multiply\""),
        ("/assets/0", "alpha", json!(50), "outside 0 to 1"),
        ("/assets/3", "pivtoX", json!(1), "did you mean `pivotX`"),
        ("/assets/3/tracks", "pivotX", json!([]), "can't have a track"),
        ("/movies/0", "background", json!("white"), "#rrggbb"),
        ("/movies/0", "progressive", json!(true), "later segment"),
        ("/movies/0/stream/0", "timeStamp", json!("early"), "start-end"),
        ("/movies/0/movieClips/0/objects/0/actionTracks/1", "params", json!([0, 500]), "milliseconds"),
    ];
    for (owner, key, value, words) in cases {
        let mut comic = every_table();
        comic.pointer_mut(owner).unwrap()[key] = value;
        let problems = problems_except_stale(comic.to_string());
        assert!(
            matches!(&problems[..], [only] if !only.is_error() && only.to_string().contains(words)),
            "{key}: {problems:?}"
        );
    }
}
