//! The contract of the command: its output, its exit status and its files.

use serde_json::json;

use crate::support::{EVERY_TABLE, TempProject, every_table};

#[test]
fn a_usage_error_exits_with_2() {
    let project = TempProject::with("a.macf", EVERY_TABLE);
    let calls = [
        ("", "Usage"),
        ("dance a.macf", "dance"),
        ("render a.macf", "--output"),
        ("render a.macf -o x.bmp", "can't write .bmp"),
        ("render a.macf -o x.png --size 0x10", "such as 1280x720"),
        ("render a.macf -o x.png --time NaN", "a number from"),
        ("render a.macf -o x.gif --fps 0", "a number from"),
        ("render a.macf -o x.png --fit squeeze", "fit-width"),
        ("trace a.macf", "--until"),
        ("pack . -o x.macf --layout zigzag", "standard"),
    ];
    for (call, words) in calls {
        project.macf(call).fails(2, words);
    }
    assert_eq!(project.files(), ["a.macf"]);
}

#[test]
fn info_summarises_a_comic() {
    let project = TempProject::with("a.macf", EVERY_TABLE);
    let info = project.macf("info a.macf --json").succeeds().json();
    assert_eq!((&info["name"], &info["bytes"]), (&json!("Every table"), &json!(EVERY_TABLE.len())));
    assert_eq!((&info["totaltime"], &info["resources"]), (&json!(3.0), &json!(2)));
    assert_eq!(info["movies"][0], json!({"id": "one", "totaltime": 2.0, "width": 100.0, "height": 60.0, "clips": 1}));
    assert_eq!(info["assets"], json!({"picture": 1, "texture": 1, "sound": 1, "movieClip": 1}));
    assert_eq!(info["sensors"], json!(["light_intensity", "rotation", "direction", "location"]));
    assert!(project.macf("info a.macf").succeeds().stdout.contains("2, 3 s in all"));
}

#[test]
fn validate_fails_on_errors_and_with_strict_on_warnings() {
    let project = TempProject::with("warned.macf", format!(" {EVERY_TABLE}"));
    assert!(project.macf("validate warned.macf").succeeds().stdout.contains("0 errors, 3 warnings"));
    project.macf("validate --strict warned.macf").fails(1, "stale");

    std::fs::write(project.path("wrong.macf"), EVERY_TABLE.replace("[\"beep\"], \"play", "[\"bepe\"], \"play"))
        .unwrap();
    let outcome = project.macf("validate --json wrong.macf");
    let problem = json!({"severity": "error", "path": "$.assets[2].fileId[0]", "table": "6", "line": null, "column": null,
        "message": "no resource has the id \"bepe\"", "mend": "did you mean \"beep\"?"});
    assert_eq!(
        (outcome.code, outcome.json()),
        (Some(1), json!({"valid": false, "errors": 1, "warnings": 0, "problems": [problem]}))
    );

    std::fs::write(project.path("broken.macf"), "{\r\n  \"灯\": 1 2}").unwrap();
    let outcome = project.macf("validate --json broken.macf");
    assert_eq!(
        (outcome.code, &outcome.json()["problems"][0]["line"], &outcome.json()["problems"][0]["column"]),
        (Some(1), &json!(2), &json!(10))
    );
}

#[test]
fn a_comics_text_cannot_send_escape_codes_to_the_terminal() {
    let mut comic = every_table();
    comic["head"]["name"] = json!("\u{1b}[2J\nversion    9");
    comic["assets"][0]["\u{1b}]0;"] = json!({});
    comic["assets"][0]["fileId"] = json!(["\u{9b}31m"]);
    let project = TempProject::with("a.macf", comic.to_string());
    for outcome in ["info a.macf", "validate a.macf", "trace a.macf --until 1"].map(|call| project.macf(call)) {
        assert!(
            !(outcome.stdout.clone() + &outcome.stderr).contains(['\u{1b}', '\u{9b}'])
                && !outcome.stdout.contains("\nversion    9"),
            "{outcome:?}"
        );
    }
}

#[test]
fn an_output_appears_whole_or_not_at_all() {
    // The second movie is reached only after frames of the first have been written.
    let project = TempProject::with(
        "a.macf",
        EVERY_TABLE.replace("\"movieClips\": [],", r#""movieClips": {"id": "c", "objects": {"assetId": "?"}},"#),
    );
    std::fs::write(project.path("old.gif"), "old").unwrap();
    for output in ["old.gif", "new.wav", "frames"] {
        project.macf(&format!("render a.macf --fps 2 -o {output}")).fails(1, "no asset has the id \"?\"");
    }
    project.macf("render a.macf --movie three -o x.png").fails(1, "no movie \"three\"; it has \"one\", \"two\"");
    assert_eq!(
        (project.files(), project.read("old.gif")),
        (vec!["a.macf".to_owned(), "old.gif".to_owned()], b"old".to_vec())
    );
    assert!(!project.path("frames").exists());
}

#[test]
fn bench_prints_its_five_figures() {
    let report = TempProject::with("a.macf", EVERY_TABLE).macf("bench a.macf --json").succeeds().json();
    for key in ["open_ms", "first_frame_ms", "draw_calls", "update_ms", "frame_ms"] {
        assert!(report[key].as_f64().is_some_and(|figure| figure > 0.0), "{key}: {report}");
    }
    assert_eq!((&report["frames"], &report["width"], &report["height"]), (&json!(60), &json!(100), &json!(60)));
}
