//! The sample comic shows every behaviour and action, and can be finished.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::*;

fn read(path: &str) -> Value {
    serde_json::from_slice(&std::fs::read(macf_tests::root().join("samples").join(path)).unwrap()).unwrap()
}

fn action_tracks(value: &Value) -> Vec<&Value> {
    match value {
        Value::Object(fields) if fields.contains_key("condition") => vec![value],
        Value::Object(fields) => fields.values().flat_map(action_tracks).collect(),
        Value::Array(items) => items.iter().flat_map(action_tracks).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn both_scripts_reach_the_end_on_different_ways_and_one_needs_only_touch() {
    assert!(read("lantern-scripts/touch.json").as_array().unwrap().iter().all(|input| input["gesture"].is_number()));
    let trace = |script: &str| {
        let output = macf(&macf_tests::root().join("samples"), &format!("trace lantern --until 300{script}"));
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        let lines = String::from_utf8(success(output)).unwrap();
        let lines = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let way = lines.filter(|line| line["event"] == "movie" || line["event"] == "ended");
        way.map(|line| line["id"].as_str().unwrap_or("ended").to_owned()).collect::<Vec<_>>()
    };
    let ways = ["touch", "sensors"].map(|name| trace(&format!(" --script lantern-scripts/{name}.json")));
    assert!(ways.iter().all(|way| way.last().unwrap() == "ended"), "{ways:?}");
    assert_ne!(ways[0], ways[1]);
    assert_ne!(trace("").last().unwrap(), "ended", "it waits for the reader");
}

#[test]
fn it_uses_every_behaviour_and_action_of_the_standard() {
    let comic = read("lantern/comic.json");
    let tracks = action_tracks(&comic);
    let used = |key: &str| tracks.iter().map(|track| track[key].as_str().unwrap()).collect::<BTreeSet<_>>();
    let behaviours = "light_intensity rotation direction location air_pressure temperature accelerator \
                      angle_accelerator gesture event";
    assert_eq!(used("condition"), behaviours.split(' ').collect());
    let actions = "link gotoAndPlay gotoAndStop gotoMovie playSound stopSound vibrate play stop";
    assert_eq!(used("action"), actions.split(' ').collect());
    let gestures = tracks.iter().filter(|track| track["condition"] == "gesture");
    let numbers = gestures.flat_map(|track| track["value"].as_array().unwrap()).map(|number| number.as_u64().unwrap());
    assert_eq!(numbers.collect::<BTreeSet<_>>(), (1..=6).collect());
}
