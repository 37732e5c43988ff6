//! `macf pack` and `macf unpack`.

use macf_tests::{png, write_project};
use serde_json::{Value, json};

use crate::support::{EVERY_TABLE, TempProject, contents, every_table};
use crate::tables::assert_correct_addresses;

const SVG: &str =
    r#"<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20"><path d="M10 0h20v20H10z" fill="lime"/></svg>"#;

/// A project that leaves out all that `pack` can work out.
fn draft() -> Value {
    json!({
        "assets": [
            {"id": "later", "type": "picture", "fileId": "art/later.png", "width": 12},
            {"id": "first", "type": "texture", "fileId": "art/first.svg", "subTexture": {"name": "green", "X": 10, "Y": 0, "width": 20, "height": 20}},
        ],
        "movies": [{"id": "m", "movieClips": [
            {"id": "b", "life": [4, 9], "objects": [{"assetId": "later"}]},
            {"id": "a", "objects": [{"assetId": "first", "name": "green", "x": 10, "y": 10}],
             "tracks": {"x": [{"time": 0, "value": 0, "curve": []}, {"time": 7, "value": 1}, {"time": 10, "value": 2}]}},
        ]}],
    })
}

fn project_with(document: &Value) -> TempProject {
    let project = TempProject::new();
    write_project(
        &project.path("p"),
        document,
        &[("art/later.png", png(6, 4, |_, _| [9; 4])), ("art/first.svg", SVG.into())],
    );
    project
}

#[test]
fn pack_works_out_sizes_indices_and_segments() {
    let project = project_with(&draft());
    project.macf("pack p -o out.macf").succeeds();
    project.macf("validate --strict out.macf").succeeds();
    assert_correct_addresses(&project.read("out.macf"));

    let comic: Value = serde_json::from_slice(&project.read("out.macf")).unwrap();
    let (movie, each) = (&comic["movies"][0], |list: &Value, key: &str| -> Value {
        list.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
    });
    assert_eq!((&comic["head"]["version"], &comic["head"]["subVersion"]), (&json!("1"), &json!("0")));
    assert_eq!(comic["assets"][0]["height"], 8, "6 x 4 at a width of 12");
    assert_eq!(comic["movieIndex"][0]["totaltime"], 10);
    assert_eq!(each(&movie["movieClipIndex"], "life"), json!([[4, 9], [0, 10]]));
    assert_eq!(each(&movie["stream"], "timeStamp"), json!(["0-5", "5-10"]));
    assert_eq!(each(&movie["stream"][0]["timelines"][0]["tracks"][0]["x"], "time"), json!([0, 7]));
    assert_eq!(each(&comic["files"], "path"), json!(["art/first.svg", "art/later.png"]), "in order of first use");
}

#[test]
fn the_example_in_the_manual_packs() {
    let manual = include_str!("../../../docs/command.md");
    let example = manual.split("```json").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    let project = TempProject::new();
    write_project(&project.path("p"), &serde_json::from_str(example).unwrap(), &[("art/moon.svg", SVG.into())]);
    assert_eq!(project.macf("pack p -o out.macf").succeeds().stderr, "");
    assert_eq!(project.macf("info out.macf --json").json()["totaltime"], 3.0);
}

#[test]
fn pack_writes_the_same_bytes_each_time() {
    let project = TempProject::with("sample.macf", macf_tests::sample());
    project.macf("unpack sample.macf -o p").succeeds();
    project.macf("pack p -o again.macf").succeeds();
    assert!(project.read("again.macf") == project.read("sample.macf"));

    project.macf("pack p --layout standard -o standard.macf").succeeds();
    assert_eq!(project.macf("info standard.macf --json").json()["layout"], "standard");
    assert_eq!(contents(project.read("standard.macf")), contents(project.read("sample.macf")));
}

#[test]
fn a_rasterised_atlas_keeps_its_coordinates() {
    let project = project_with(&draft());
    project.macf("pack p --rasterise-svg=2 -o out.macf").succeeds();
    let (document, data) = contents(project.read("out.macf"));
    assert_eq!(document.files[0].path, "art/first.png");
    assert_eq!(image::load_from_memory(&data[0]).unwrap().to_rgba8().dimensions(), (60, 40));

    project.macf("render out.macf -o frame.png").succeeds();
    let frame = image::open(project.path("frame.png")).unwrap().to_rgba8();
    assert_eq!(frame.dimensions(), (20, 20));
    assert!(frame.pixels().all(|pixel| pixel.0 == [0, 255, 0, 255]));
}

#[test]
fn an_svg_may_be_utf16_and_is_warned_of_if_its_text_would_be_lost() {
    let project = project_with(&draft());
    project.macf("render p -o plain.png").succeeds();
    let svg =
        format!("\u{feff}<?xml version=\"1.0\" encoding=\"UTF-16\"?>{}", SVG.replace("</svg>", "<flowRoot/></svg>"));
    std::fs::write(project.path("p/art/first.svg"), crate::forms::utf16(&svg, u16::to_le_bytes)).unwrap();
    assert!(project.macf("render p -o wide.png").succeeds().stderr.contains("flowed text"));
    assert_eq!(project.read("wide.png"), project.read("plain.png"));
}

#[test]
fn a_project_with_errors_leaves_the_old_comic_alone() {
    let mut document = draft();
    document["assets"][0]["fileId"] = json!("art/lost.png");
    document["movies"][0]["movieClips"][1]["objects"][0]["assetId"] = json!("frist");
    let project = project_with(&document);
    std::fs::write(project.path("out.macf"), "old").unwrap();
    let (before, outcome) = (project.files(), project.macf("pack p -o out.macf"));
    outcome.fails(1, "$.assets[0].fileId[0]: the project has no file \"art/lost.png\"");
    outcome.fails(1, "did you mean \"first\"?");
    assert_eq!((project.read("out.macf"), project.files()), (b"old".to_vec(), before));

    std::fs::write(project.path("p/comic.json"), "{\n \"movies\": [],\n}").unwrap();
    project.macf("pack p -o out.macf").fails(1, "comic.json: line 3, column 1: JSON allows no comma before `}`");
    project.macf("pack nowhere -o out.macf").fails(1, "nowhere/comic.json");
}

#[test]
fn pack_reads_nothing_outside_its_folder() {
    let project = project_with(&draft());
    std::fs::write(project.path("secret.png"), png(1, 1, |_, _| [0; 4])).unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink(project.path("secret.png"), project.path("p/link.png")).unwrap();
    for path in [
        "../secret.png",
        project.path("secret.png").to_str().unwrap(),
        #[cfg(unix)]
        "link.png",
    ] {
        let mut document = draft();
        document["assets"][0]["fileId"] = json!(path);
        write_project(&project.path("p"), &document, &[]);
        project.macf("pack p -o out.macf").fails(1, "leads outside the project folder");
    }
}

#[test]
fn unpack_writes_nothing_outside_its_folder() {
    let project = TempProject::new();
    let mut comic = every_table();
    comic["files"][0]["path"] = json!("../../escaped.svg");
    comic["files"][1]["path"] = json!(project.path("absolute.wav"));
    std::fs::write(project.path("in.macf"), comic.to_string()).unwrap();
    project.macf("unpack in.macf -o deep/out").succeeds();
    let files = project.files();
    assert_eq!(files.len(), 4);
    assert!(files.iter().all(|file| file == "in.macf" || file.starts_with("deep/out/")), "{files:?}");
}

#[test]
fn comic_json_has_no_data_hashes_or_addresses() {
    let project = TempProject::with("in.macf", EVERY_TABLE);
    std::fs::create_dir(project.path("out")).unwrap();
    project.macf("unpack in.macf -o out").succeeds();
    assert_eq!(project.files(), ["in.macf", "out/beep.wav", "out/comic.json", "out/red.svg"]);
    let text = String::from_utf8(project.read("out/comic.json")).unwrap();
    assert!(["data", "hash", "address", "size"].iter().all(|key| !text.contains(&format!("\"{key}\""))));
    assert!(text.contains(r#"{"time": 0.5, "value": 360}"#), "a key frame stays on one line");
    project.macf("unpack in.macf -o out").fails(1, "not empty");
}

#[test]
fn a_damaged_resource_is_unpacked_only_on_request() {
    let project = TempProject::with("in.macf", EVERY_TABLE.replace("PHN2Zy", "PHN2Zz"));
    project.macf("unpack in.macf -o out").fails(1, "\"red\" is damaged");
    assert!(!project.path("out").exists() && project.files() == ["in.macf"]);
    assert!(project.macf("unpack in.macf -o out --keep-damaged").succeeds().stderr.contains("damaged"));
    assert!(project.path("out/red.svg").exists());
}
