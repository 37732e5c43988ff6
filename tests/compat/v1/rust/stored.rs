//! Comics, project folders and positions that the release wrote give the frames and events that they gave then.

use macf::{Backend, Gpu, Player, Position, SoundOutput};

use super::expected::{Frame, assert_json_is, compare_json, json_values};
use super::recording::{Recording, stage_frame, trace};
use super::{gpu, options, path, read, read_text, run, seconds};

fn open(comic: &str) -> Player {
    Player::open(path(&format!("stored/comics/{comic}.macf")), options(SoundOutput::Silent)).unwrap()
}

#[test]
fn a_comic_in_each_layout_on_each_backend() {
    for backend in [Backend::Vulkan, Backend::Gl] {
        for comic in ["tour-stream", "tour-standard"] {
            Recording::named("tour").check_player(open(comic), &Gpu::shared(backend).unwrap());
        }
    }
}

#[test]
fn an_imported_book() {
    for comic in ["book", "book-panels"] {
        Recording::named(comic).check_player(open(comic), &gpu());
    }
}

#[test]
fn a_bones_stream_in_a_model_and_in_a_scene() {
    for comic in ["bones", "morph"] {
        assert!(Frame::expected(&format!("{comic}/0.png")).compare(&Frame::expected(&format!("{comic}/0.75.png"))).is_err());
        Recording::named(comic).check_player(open(comic), &gpu());
    }
}

#[test]
fn a_frame_that_is_a_thirtieth_of_a_second_late_fails() {
    for time in [0.5, 4.5, 6.25] {
        let mut player = open("tour-stream");
        Recording::named("tour").play_until(&mut player, time + 1.0 / 30.0);
        let expected = Frame::expected(&format!("tour/{time}.png"));
        assert!(stage_frame(&mut player, &gpu()).compare(&expected).is_err(), "at {time} s");
    }
}

#[test]
fn each_project_folder_plays_as_it_is() {
    for project in ["new", "book", "bones"] {
        Recording::named(project).check_command(&[&format!("stored/projects/{project}")]);
    }
}

#[test]
fn a_project_folder_packs_in_each_layout() {
    let scratch = tempfile::tempdir().unwrap();
    for layout in ["stream", "standard"] {
        let comic = scratch.path().join(format!("{layout}.macf"));
        run(&format!("pack stored/projects/tour --layout {layout} -o"), &[&comic]);
        assert_eq!(json_values(&run("info --json", &[&comic]))[0]["layout"], layout);
        Recording::named("tour").check_player(Player::open(&comic, options(SoundOutput::Silent)).unwrap(), &gpu());
    }
}

#[test]
fn each_codec_sounds_as_loud_at_each_time() {
    let bytes = read("stored/comics/tour-stream.macf");
    let mut player = Player::from_bytes(bytes, options(SoundOutput::Recording)).unwrap();
    Recording::named("tour").play_until(&mut player, 2.0);
    let samples = player.take_samples();
    let levels: Vec<f32> = serde_json::from_str(&read_text("expected/tour/levels.json")).unwrap();
    assert_eq!(samples.len(), levels.len() * 4800);
    for (index, (window, expected)) in samples.chunks(4800).zip(levels).enumerate() {
        let level = (window.iter().map(|sample| sample * sample).sum::<f32>() / 4800.0).sqrt();
        assert!((level - expected).abs() < 0.002, "window {index} has the level {level}, not {expected}");
    }
}

/// Each was saved at a time of the tour's script, and shows the frame of another time one second later.
const POSITIONS: [(&str, f64, f64); 3] = [("playing", 4.5, 5.5), ("stopped", 8.875, 9.875), ("ended", 14.0, 14.0)];

#[test]
fn each_saved_position_resumes() {
    for (name, saved_at, later) in POSITIONS {
        let position: Position = read_text(&format!("stored/positions/{name}.json")).parse().unwrap();
        let mut player = open("tour-stream");
        player.advance(seconds(0.0)).unwrap();
        player.take_events();
        player.restore(&position).unwrap();
        player.advance(seconds(0.0)).unwrap();
        stage_frame(&mut player, &gpu()).assert_is(&format!("tour/{saved_at}.png"));
        player.advance(seconds(1.0)).unwrap();
        stage_frame(&mut player, &gpu()).assert_is(&format!("tour/{later}.png"));
        player.advance(seconds(2.0)).unwrap();
        assert_eq!(player.status().unwrap().has_ended, name == "ended");
        assert_json_is(&trace(&mut player, 2.0), &format!("positions/{name}.jsonl"));
    }
}

#[test]
fn a_position_is_still_saved_with_the_same_keys() {
    for (name, saved_at, _) in POSITIONS {
        let mut player = open("tour-stream");
        Recording::named("tour").play_until(&mut player, saved_at);
        let saved = json_values(&player.position().unwrap().to_string());
        assert_eq!(compare_json(&saved, &json_values(&read_text(&format!("stored/positions/{name}.json")))), Ok(()));
    }
}
