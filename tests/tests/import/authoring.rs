//! `macf new`, and docs/authoring.md followed step by step.

use std::fs;
use std::process::Command;

use macf_format::Layout;
use macf_tests::{pack_folder, png};
use serde_json::{Value, json};

use crate::schema::schema_errors;
use crate::support::TempFolder;

const GUIDE: &str = include_str!("../../../docs/authoring.md");
/// `play` would wait for its window to be closed, so here it plays a second without one.
const PRELUDE: &str = r#"macf() { if [ "$1" = play ]; then "$MACF" trace "$2" --until 1; else "$MACF" "$@"; fi; }"#;

/// Runs lines of shell, which must succeed with no warning, and returns what they print.
fn shell(folder: &TempFolder, lines: &str) -> String {
    let mut shell = Command::new("sh");
    shell.args(["-ec", &format!("{PRELUDE}\n{lines}")]).env("MACF", env!("CARGO_BIN_EXE_macf-under-test"));
    let output = shell.current_dir(folder.path("")).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(output.status.success() && !stderr.contains("warning:"), "{lines}\n{stdout}{stderr}");
    stdout
}

fn read_json(folder: &TempFolder, name: &str) -> Value {
    serde_json::from_slice(&fs::read(folder.path(name)).unwrap()).unwrap()
}

fn names(folder: &TempFolder, name: &str) -> Vec<String> {
    let entries = fs::read_dir(folder.path(name)).unwrap();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// Plays 5 s with these inputs. Returns when each sound started, and the last state.
fn trace(folder: &TempFolder, comic: &str, script: Value) -> (Vec<(String, f64)>, Value) {
    folder.write("inputs.json", script.to_string());
    let lines = shell(folder, &format!("macf trace {comic} --script inputs.json --until 5"));
    let mut events: Vec<Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let sounds = events.iter().filter(|event| event["event"] == "sound_start");
    let sounds = sounds.map(|event| (event["asset"].as_str().unwrap().to_owned(), event["at"].as_f64().unwrap()));
    (sounds.collect(), events.pop().unwrap())
}

fn tap(at: f64, x: u32, y: u32) -> Value {
    json!([{"at": at, "gesture": 6, "x": x, "y": y}])
}

fn frame(folder: &TempFolder, call: &str) -> image::RgbaImage {
    shell(folder, &format!("macf render {call} -o frame.png"));
    image::open(folder.path("frame.png")).unwrap().into_rgba8()
}

#[test]
fn a_new_project_moves_and_rings_when_tapped() {
    let folder = TempFolder::with(&[]);
    shell(&folder, "macf new bell; macf validate bell --strict");
    let schema = read_json(&folder, "bell/comic.json")["$schema"].as_str().unwrap().to_owned();
    assert_eq!(read_json(&folder, &format!("bell/{schema}"))["title"], "comic.json");

    let (sounds, state) = trace(&folder, "bell", tap(2.0, 20, 380));
    assert_eq!((sounds, &state["time"], &state["playing"]), (vec![], &json!(1.0), &json!(false)));
    let (sounds, state) = trace(&folder, "bell", tap(2.0, 320, 190));
    assert_eq!((sounds, &state["time"]), (vec![("ding".into(), 2.0)], &json!(2.8)));
    // The fill of bell.svg.
    let has_bell = |time: u32| frame(&folder, &format!("bell --time {time}"))[(320, 190)].0 == [255, 200, 69, 255];
    assert_eq!([has_bell(0), has_bell(1)], [false, true]);
}

#[test]
fn the_commands_that_new_suggests_work_whatever_the_folder_is_called() {
    for name in ["plain", "deep/er/", r#""Pip's \$ comic""#, "-- -dash"] {
        let folder = TempFolder::with(&[]);
        let printed = shell(&folder, &format!("macf new {name}"));
        let commands: Vec<&str> = printed.lines().filter(|line| line.starts_with("    macf ")).collect();
        assert_eq!(commands.len(), 2, "{printed}");
        shell(&folder, &(commands.join("\n") + "\nmacf validate comic.macf --strict"));
    }
}

#[test]
fn new_fills_an_empty_folder_and_touches_no_other() {
    let folder = TempFolder::with(&[("full/.notes", "mine".into()), ("file", "mine".into())]);
    shell(&folder, "mkdir empty; cd empty; macf new .; macf validate . --strict");
    assert_eq!(names(&folder, "empty"), ["art", "comic.json", "comic.schema.json", "sound"]);

    assert_eq!(
        folder.macf(&["new", "full"]),
        (Some(1), "error: full: the folder is not empty; choose a new one\n".into())
    );
    // A link that leads nowhere fails only at the last step, when all the files have been written.
    shell(&folder, "ln -s nowhere link");
    for name in ["file", "file/inside", "link"] {
        let (status, printed) = folder.macf(&["new", name]);
        assert!(status == Some(1) && printed.starts_with(&format!("error: {name}: ")), "{printed}");
    }
    assert_eq!(names(&folder, ""), ["empty", "file", "full", "link"]);
    assert_eq!(names(&folder, "full"), [".notes"]);
    assert_eq!(fs::read(folder.path("file")).unwrap(), b"mine");
}

#[test]
fn the_schema_key_stays_out_of_the_comic_and_other_unknown_keys_stay_in() {
    let packed = |document: Value| {
        pack_folder(&TempFolder::with(&[("comic.json", document.to_string().into())]).path(""), Layout::Stream)
    };
    let comic = packed(json!({"$schema": "./comic.schema.json", "$mine": 1, "movies": [{"id": "only"}]}));
    assert_eq!(comic, packed(json!({"$mine": 1, "movies": [{"id": "only"}]})));
    assert!(String::from_utf8(comic).unwrap().contains(r#""$mine":1"#));
}

/// Runs each `sh` block, and puts each `json` block where the last words before it say. Returns each `comic.json`.
fn follow(folder: &TempFolder, text: &str) -> Vec<Value> {
    let (parts, mut versions): (Vec<&str>, _) = (text.split("```").collect(), Vec::new());
    for [before, block] in parts.as_chunks().0 {
        let (language, code) = block.split_once('\n').unwrap();
        if language == "sh" {
            shell(folder, code);
            continue;
        }
        assert_eq!(language, "json");
        let place = before.trim_end().strip_suffix("`:").unwrap().rsplit('`').next().unwrap();
        if place == "dark.json" {
            folder.write(place, code);
            continue;
        }
        let mut document = read_json(folder, "story/comic.json");
        let items: Vec<Value> = serde_json::from_str(&format!("[{code}]")).unwrap();
        let owner = match place {
            "comic.json" => &mut document,
            "actionTracks" => {
                &mut document["movies"][0]["movieClips"].as_array_mut().unwrap().last_mut().unwrap()[place]
            }
            _ => document.pointer_mut(&format!("/{}", place.replace('[', "/").replace("].", "/"))).unwrap(),
        };
        match owner {
            Value::Object(members) => members.extend(items[0].as_object().unwrap().clone()),
            list => list.as_array_mut().unwrap().extend(items),
        }
        folder.write("story/comic.json", document.to_string());
        versions.push(document);
    }
    versions
}

/// Follows the guide in the folder that it makes of pages, or in the new project.
fn follow_the_guide(from_pages: bool) -> TempFolder {
    let page = |shade: u8| png(400, 600, |_, _| [shade, 40, 90, 255]);
    let folder = TempFolder::with(&[("pages/1.png", page(20)), ("pages/2.png", page(60))]);
    let (start, steps) = GUIDE.split_once("## The editor").unwrap();
    follow(&folder, start);
    if !from_pages {
        shell(&folder, "rm -r story; mv hello story");
    }
    let atlas = r#"<TextureAtlas imagePath="cast.png">
        <SubTexture name="wave" x="16" y="0" width="16" height="16"/>
    </TextureAtlas>"#;
    folder.write("story/art/cast.xml", atlas);
    folder.write("story/art/cast.png", png(32, 16, |x, _| if x < 16 { [255, 0, 0, 255] } else { [0, 255, 0, 255] }));
    let versions = follow(&folder, steps);
    assert_eq!(schema_errors(&versions), [[""; 0]; 9]);

    // The middle of the star has the fill of star.svg, and bobs 40 pixels down.
    let (star, first) = ([255, 243, 201, 255], frame(&folder, "story.macf"));
    folder.write("none.json", "[]");
    let later = frame(&folder, "story.macf --script none.json --time 1");
    assert_eq!([&first, &later].map(|it| [120, 160].map(|y| it[(80, y)].0 == star)), [[true, false], [false, true]]);
    assert_eq!(first[(200, 300)].0, [0, 255, 0, 255]);
    assert_eq!(image::open(folder.path("night.png")).unwrap().into_rgba8()[(320, 200)].0, star);
    let (sounds, state) = trace(&folder, "story.macf", tap(2.0, 80, 120));
    assert_eq!((sounds, &state["playing"]), (vec![("chime".into(), 2.0)], &json!(false)));
    folder
}

#[test]
fn the_guide_leads_from_a_new_project_to_a_second_scene() {
    let folder = follow_the_guide(false);
    assert_eq!(trace(&folder, "story.macf", tap(2.0, 320, 190)).1["movie"], "night");
}

#[test]
fn the_guide_leads_from_pages_to_a_scene_that_darkness_or_a_tap_triggers() {
    let folder = follow_the_guide(true);
    let (_, state) = trace(&folder, "story.macf", json!([tap(1.0, 300, 500)[0], tap(2.0, 300, 500)[0]]));
    assert_eq!((&state["movie"], &state["time"]), (&json!("night"), &json!(0.5)));

    let light = |at: f64, level: u32| json!([{"at": at, "sensor": "light_intensity", "value": [level]}]);
    // The jump is to 0.6 s, and the sound's key is at 1 s.
    let cases =
        [(light(2.0, 60), None), (light(2.0, 5), Some(2.4)), (light(0.1, 5), Some(0.5)), (tap(2.0, 9, 9), Some(2.4))];
    for (script, chimes_at) in cases {
        let (sounds, _) = trace(&folder, "story.macf --movie night", script.clone());
        assert_eq!(sounds, Vec::from_iter(chimes_at.map(|at| ("chime".to_owned(), at))), "{script}");
    }

    let mut document = read_json(&folder, "story/comic.json");
    document["movies"][2]["movieClips"][1]["actionTracks"].as_array_mut().unwrap().pop();
    folder.write("story/comic.json", document.to_string());
    let (_, printed) = folder.macf(&["pack", "story", "-o", "no-fallback.macf"]);
    assert!(printed.contains("only a sensor that many phones lack"), "{printed}");
}
