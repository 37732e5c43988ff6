//! Which events a frame has, and which it must not have.

use macf_host::*;
use serde_json::json;

use super::shell::*;
use crate::support::{Comic, link};

fn waits_for_warmth() -> Comic {
    Comic::of(json!({"actionTracks": [link("temperature", json!([1]), "warm"), link("gesture", json!([6]), "tap")]}))
}

#[test]
fn only_a_web_link_after_a_gesture_is_safe() {
    let urls = [
        ("https://example.com/a?b", true),
        ("HTTP://example.com", true),
        ("intent://example.com", false),
        ("javascript:alert('https://example.com')", false),
        (" https://example.com", false),
        ("https://example.com/\nb", false),
        ("https:///etc/passwd", false),
        ("https://", false),
    ];
    let tracks =
        urls.iter().flat_map(|(url, _)| [link("gesture", json!([6]), url), link("temperature", json!([1]), url)]);
    let mut shell = Shell::playing(&Comic::of(json!({"actionTracks": tracks.collect::<Vec<_>>()})));
    for (command, by_gesture) in [(tap(), true), (temperature(2.0), false)] {
        shell.events.clear();
        shell.send([command]);
        shell.frame();
        let safe = shell.pick(|event| if let Event::Link { is_safe, .. } = event { Some(*is_safe) } else { None });
        assert_eq!(safe, urls.map(|(_, is_web)| is_web && by_gesture));
    }
}

#[test]
fn a_hidden_player_holds_time_and_wants_no_sensor_and_no_frame() {
    let mut shell = Shell::playing(&waits_for_warmth());
    assert!(shell.events.contains(&Event::Sensors { sensors: vec![Sensor::Temperature] }));
    shell.now = SECOND;
    shell.send([configure(Settings::default())]);
    shell.frame();
    assert!(shell.events.contains(&Event::Sensors { sensors: vec![] }));
    shell.now = 5 * SECOND;
    shell.frame();
    assert_eq!((shell.last.wake, shell.status().time), (Wake::OnInput, 1.0));
}

#[test]
fn an_unloaded_comic_only_turns_its_sensors_off_and_answers_its_snapshots() {
    let mut shell = Shell::playing(&waits_for_warmth());
    shell.events.clear();
    shell.send([tap(), temperature(2.0), go_to("nowhere"), Command::Snapshot { id: 7, width: 1, height: 1 }]);
    shell.host.unload();
    shell.frame();
    let failure = Failure::new(ErrorKind::Argument, "no comic is loaded");
    assert_eq!(shell.events, [Event::Sensors { sensors: vec![] }, Event::SnapshotFailed { id: 7, failure }]);
}

#[test]
fn a_failed_load_is_logged_and_reported_unless_another_has_replaced_it() {
    let (mut shell, failure) = (Shell::empty(), Failure::new(ErrorKind::Io, "a.macf is gone"));
    shell.host.fail_load(failure.clone());
    shell.frame();
    let line = Event::Log { level: LogLevel::Error, text: "a.macf is gone".into() };
    assert_eq!(std::mem::take(&mut shell.events), [line, Event::Failed { failure: failure.clone() }]);

    shell.host.fail_load(failure);
    shell.host.load(waits_for_warmth().bytes(), &options());
    shell.settle();
    assert_eq!(shell.errors(), []);
}
