//! The rules of clause 4.7.1.7.3, in its order. A bone's x shows the time within the animation.

use glam::Vec3;

use macf_afx::bones::{Component, Target};
use macf_afx::{Asset3d, Kind};
use macf_draw::scene3d::Field::{ActiveUrlIndex, Loop, Speed, StartTime, StopTime};
use macf_draw::scene3d::{Field, Params3d, Setting};

use crate::{TRIANGLE, assert_near, open, points, scene, stream};

/// Where the bone is before anything moves it.
const REST: f32 = -1.0;

struct Run(Asset3d, Vec<Setting>);

fn files() -> Vec<(&'static str, Vec<u8>)> {
    let slide = |bone: u32, from: [f32; 4], to: [f32; 4]| (Target::Bone(bone, Component::Translation), from, to);
    vec![
        ("clock", stream(2.0, &[slide(0, [0.0; 4], [2.0, 0.0, 0.0, 0.0])])),
        ("high", stream(1.0, &[slide(0, [0.0, 8.0, 0.0, 0.0], [1.0, 8.0, 0.0, 0.0])])),
        ("other", stream(2.0, &[slide(1, [0.0; 4], [0.0, 0.0, 2.0, 0.0])])),
    ]
}

fn skinned_model(name: &str) -> String {
    let (skin, follower) =
        (format!("skin Shape {{ geometry IndexedFaceSet {{ {TRIANGLE} }} }}"), "skinCoordIndex 0 skinCoordWeight 1");
    format!(
        "DEF {name} SBSkinnedModel {{ translation -1 0 0 {skin} skeleton SBBone {{ translation -1 0 0 children SBBone {{ boneID 1 {follower} }} }} }}"
    )
}

fn run(fields: &str, events: &[(f64, Field)]) -> Run {
    let node = format!(r#"DEF it SBVCAnimationV2 {{ virtualCharacters USE a url ["clock" "high" "other"] {fields} }}"#);
    let settings = events.iter().map(|(time, field)| Setting { time: *time, node: "it".into(), field: field.clone() });
    Run(scene(&(skinned_model("a") + &node), &files()), settings.collect())
}

impl Run {
    fn params(&self, time: f64) -> Params3d {
        Params3d { time, settings: Some(self.1.clone().into()), ..Params3d::default() }
    }

    fn bone(&self, time: f64) -> Vec3 {
        points(&self.0.draw(&self.params(time), 1.0).0.parts[0])[0]
    }

    #[track_caller]
    fn shows(&self, frames: &[(f64, f32)]) -> &Self {
        for (time, frame) in frames {
            assert!(
                (self.bone(*time).x - frame).abs() < 1e-3,
                "at {time} it shows {}, not {frame}",
                self.bone(*time).x
            );
        }
        self
    }

    /// For how many seconds what is drawn at that time stays valid.
    fn valid_for(&self, time: f64) -> f64 {
        self.0.draw(&self.params(time), 1.0).1
    }

    /// It starts and stops moving at these times, in turn. Just while it moves, each frame must be drawn anew.
    #[track_caller]
    fn toggles_at(&self, toggles: &[f64]) {
        let around_toggles = toggles.iter().flat_map(|toggle| [toggle - 0.01, toggle + 0.01]);
        let throughout = (0..400).map(|step| 0.1 + f64::from(step) * 0.25);
        for time in around_toggles.chain(throughout).filter(|time| *time >= 0.0) {
            let is_active = toggles.iter().filter(|toggle| **toggle <= time).count() % 2 == 1;
            assert_eq!(self.bone(time) != self.bone(time + 0.005), is_active, "whether it moves at {time}");
            assert_eq!(self.valid_for(time) == 0.0, is_active, "whether it asks for frames at {time}");
        }
    }
}

#[test]
fn it_moves_each_of_its_virtual_characters_and_no_other() {
    let node = format!(r#"SBVCAAnimationV2 {{ virtualCharacters [ USE a {} ] url "clock" }}"#, skinned_model("c"));
    let list = crate::draw_at(&scene(&(skinned_model("a") + &skinned_model("b") + &node), &files()), 0.5);
    assert_eq!(
        list.parts.iter().map(|part| (points(part)[0].x * 100.0).round()).collect::<Vec<_>>(),
        [50.0, -100.0, 50.0]
    );
}

#[test]
fn the_first_url_that_is_there_plays() {
    run(r#"url ["gone" "clock" "high"]"#, &[]).shows(&[(1.5, 1.5)]);
    let error = open(Kind::Scene, r#"SBVCAnimationV2 { url "a" }"#, &[("a", vec![0, 0, 1, 0xc0])]).err().unwrap();
    assert!(error.contains("the ISO BBA bitstream is not supported"), "{error}");
}

#[test]
fn without_loop_it_ends_with_its_cycle() {
    run("", &[]).shows(&[(0.0, 0.0), (1.5, 1.5), (2.0, 2.0), (7.0, 2.0)]).toggles_at(&[0.0, 2.0]);
}

#[test]
fn with_loop_it_cycles_for_ever_and_is_active_once() {
    run("loop TRUE", &[]).shows(&[(2.0, 0.0), (2.5, 0.5), (99.0, 1.0)]).toggles_at(&[0.0]);
}

#[test]
fn it_is_inactive_until_its_start_time() {
    run("startTime 3", &[]).shows(&[(2.9, REST), (3.0, 0.0), (4.0, 1.0)]).toggles_at(&[3.0, 5.0]);
}

#[test]
fn one_that_is_under_way_when_it_is_read_plays_the_rest() {
    run("startTime -0.5 stopTime -1", &[]).shows(&[(0.0, 0.5)]).toggles_at(&[0.0, 1.5]);
}

#[test]
fn one_that_is_over_when_it_is_read_never_moves() {
    run("startTime -5", &[]).shows(&[(0.0, 2.0)]).toggles_at(&[]);
    run("startTime -0.5 stopTime 0", &[]).shows(&[(1.0, 0.5)]).toggles_at(&[]);
}

#[test]
fn it_ends_at_its_stop_time_and_that_frame_persists() {
    run("loop TRUE stopTime 2.5", &[]).shows(&[(2.25, 0.25), (9.0, 0.5)]).toggles_at(&[0.0, 2.5]);
    run("stopTime 0.5", &[]).shows(&[(9.0, 0.5)]).toggles_at(&[0.0, 0.5]);
}

#[test]
fn a_stop_time_up_to_the_start_time_is_ignored() {
    for stop in [0.5, 1.0] {
        run(&format!("loop TRUE startTime 1 stopTime {stop}"), &[]).shows(&[(8.5, 1.5)]).toggles_at(&[1.0]);
    }
}

#[test]
fn set_loop_false_lets_the_cycle_finish_unless_the_stop_time_comes_first() {
    run("loop TRUE", &[(4.5, Loop(false))]).shows(&[(5.5, 1.5), (9.0, 2.0)]).toggles_at(&[0.0, 6.0]);
    run("loop TRUE stopTime 5", &[(4.5, Loop(false))]).shows(&[(9.0, 1.0)]).toggles_at(&[0.0, 5.0]);
}

#[test]
fn set_loop_true_overrides_that_end() {
    run("loop TRUE", &[(4.5, Loop(false)), (5.0, Loop(true))]).shows(&[(6.5, 0.5)]).toggles_at(&[0.0]);
}

#[test]
fn set_start_time_is_ignored_only_while_it_is_active() {
    run("", &[(1.0, StartTime(1.0)), (3.0, StartTime(4.0))])
        .shows(&[(1.5, 1.5), (3.5, 2.0), (4.5, 0.5)])
        .toggles_at(&[0.0, 2.0, 4.0, 6.0]);
}

#[test]
fn set_stop_time_up_to_the_start_time_is_ignored_while_it_is_active() {
    run("loop TRUE startTime 1 stopTime 4", &[(2.0, StopTime(1.0))]).toggles_at(&[1.0, 4.0]);
}

#[test]
fn set_stop_time_in_the_past_ends_it_now() {
    run("loop TRUE", &[(1.5, StopTime(0.5))]).shows(&[(9.0, 1.5)]).toggles_at(&[0.0, 1.5]);
}

#[test]
fn a_stop_and_a_start_with_one_time_stamp_restart_it_in_either_order() {
    run("", &[(1.5, StopTime(1.5)), (1.5, StartTime(1.5))]).shows(&[(2.0, 0.5)]).toggles_at(&[0.0, 1.5, 1.5, 3.5]);
    run("", &[(1.5, StartTime(4.0)), (1.5, StopTime(1.5))])
        .shows(&[(3.0, 1.5), (5.0, 1.0)])
        .toggles_at(&[0.0, 1.5, 4.0, 6.0]);
}

#[test]
fn a_speed_of_0_shows_the_first_frame() {
    run("speed 0 startTime 1", &[]).shows(&[(0.5, 0.0), (1.5, 0.0), (50.0, 0.0)]).toggles_at(&[]);
    // It is active from its start time all the same, so only before that does it take another speed.
    run("speed 0 startTime 1", &[(0.99, Speed(1.0))]).toggles_at(&[1.0, 3.0]);
    run("speed 0 startTime 1", &[(1.01, Speed(1.0))]).shows(&[(2.0, 0.0)]).toggles_at(&[]);
}

#[test]
fn a_speed_of_2_plays_twice_as_fast() {
    run("speed 2 loop TRUE", &[]).shows(&[(0.25, 0.5), (1.75, 1.5)]);
    run("speed 0.5", &[]).shows(&[(1.0, 0.5)]).toggles_at(&[0.0, 4.0]);
}

#[test]
fn a_negative_speed_plays_from_the_end() {
    run("speed -1 loop TRUE", &[]).shows(&[(0.0, 2.0), (0.5, 1.5), (3.5, 0.5)]);
    run("speed -2", &[]).shows(&[(0.25, 1.5), (9.0, 0.0)]).toggles_at(&[0.0, 1.0]);
}

#[test]
fn set_speed_is_ignored_only_while_it_plays() {
    let events = [(1.0, Speed(4.0)), (3.0, Speed(0.5)), (5.0, StartTime(5.0))];
    run("", &events).shows(&[(1.5, 1.5), (3.5, 2.0), (6.0, 0.5)]).toggles_at(&[0.0, 2.0, 5.0, 9.0]);
}

#[test]
fn active_streams_play_together_and_the_later_wins_a_shared_bone() {
    assert_near(run("activeUrlIndex [0 2]", &[]).bone(0.5), [0.5, 0.0, 0.5]);
    assert_near(run("activeUrlIndex [0 1]", &[]).bone(0.5), [0.5, 8.0, 0.0]);
    assert_near(run("activeUrlIndex [1 0]", &[]).bone(0.5), [0.5, 0.0, 0.0]);
}

#[test]
fn a_change_of_streams_fades_over_the_transition_time() {
    let run = run("loop TRUE transitionTime 2", &[(1.0, ActiveUrlIndex(vec![1]))]);
    assert_near(run.bone(1.0), [1.0, 0.0, 0.0]);
    assert_near(run.bone(1.5), [1.5 * 0.75 + 0.5 * 0.25, 2.0, 0.0]);
    assert_near(run.bone(3.25), [0.25, 8.0, 0.0]);
}

#[test]
fn it_tells_how_long_it_stays_still() {
    let run = run("startTime 3", &[(8.0, StartTime(8.0))]);
    let valid_for = [1.0, 4.0, 6.0, 11.0].map(|time| run.valid_for(time));
    assert_eq!(valid_for, [2.0, 0.0, 2.0, f64::INFINITY]);
}
