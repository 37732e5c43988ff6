//! Opening a comic, asking about it, and the host's controls.

use macf::{
    Direction, Error, ErrorKind, Event, EventKind, Info, Label, MovieInfo, Options, Player, Position, SoundOutput, Status,
};

use super::super::{gpu, options, path, read, seconds};
use super::{BLUE, COMIC, RED, at_movie, at_movie_with, movie, snapshot, take_kinds};

#[test]
fn a_comic_describes_itself() {
    let opened: Result<Player, Error> = Player::from_bytes(read(COMIC), options(SoundOutput::Off));
    let mut player = opened.unwrap();
    player.advance(seconds(0.0)).unwrap();
    assert_eq!(take_kinds(&mut player)[..2], [EventKind::Opened, EventKind::Movie { id: "halves".into() }]);

    let Info { name, description, authors, language, direction, movies, .. } = player.info().unwrap();
    let texts: [String; 3] = [name, description, language];
    assert_eq!(texts, ["Api", "Plain colours.", "English"]);
    assert_eq!((authors, direction), (vec!["Ann".to_owned(), "Bo".to_owned()], Direction::RightToLeft));
    let movies: Vec<(String, f64)> = movies.into_iter().map(|MovieInfo { id, seconds, .. }| (id, seconds)).collect();
    assert_eq!((movies.len(), &movies[0], &movies[7]), (8, &("halves".into(), 3600.0), &("last".into(), 1.0)));

    assert_eq!(player.stage_size(), Some((40.0_f32, 20.0_f32)));
    let labels: Vec<(String, f64)> = player.labels().into_iter().map(|Label { name, time, .. }| (name, time)).collect();
    assert_eq!(labels, [("later".to_owned(), 600.0)]);
}

#[test]
fn each_error_has_its_kind() {
    let kind = |opened: Result<Player, Error>| opened.unwrap_err().kind();
    assert_eq!(kind(Player::open(path("absent.macf"), Options::default())), ErrorKind::Io);
    assert_eq!(kind(Player::open(path("sources/page.png"), Options::default())), ErrorKind::NotMacf);
    assert_eq!(kind(Player::open(path("sources/syntax-error.macf"), Options::default())), ErrorKind::Invalid);
    assert_eq!(at_movie("halves").go_to_movie("absent").unwrap_err().kind(), ErrorKind::Argument);

    let mut limited = options(SoundOutput::Off);
    limited.limits.picture_pixels = 1000;
    let mut player = Player::open(path(COMIC), limited).unwrap();
    assert_eq!(player.snapshot(&gpu(), 100, 100).unwrap_err().kind(), ErrorKind::Limit);
    // No call can bring this one about.
    let _: ErrorKind = ErrorKind::Internal;
}

#[test]
fn a_damaged_picture_is_left_out() {
    let mut player = Player::open(path("stored/comics/damaged.macf"), options(SoundOutput::Off)).unwrap();
    assert_eq!(snapshot(&mut player, 40, 20).pixel(10, 10), BLUE);
    let is_report = |kind: &EventKind| match kind {
        EventKind::ResourceFailed { asset, cause } => asset == "red" && !cause.is_empty(),
        _ => false,
    };
    assert!(take_kinds(&mut player).iter().any(is_report));
}

#[test]
fn stale_addresses_are_a_warning() {
    let mut player = Player::from_bytes([b"   ", &read(COMIC)[..]].concat(), options(SoundOutput::Off)).unwrap();
    assert_eq!(snapshot(&mut player, 40, 20).pixel(10, 10), RED);
    assert!(take_kinds(&mut player).iter().any(|kind| matches!(kind, EventKind::Warning(text) if !text.is_empty())));
}

#[test]
fn events_come_in_order_at_their_times() {
    let mut player = at_movie("last");
    player.advance(seconds(2.0)).unwrap();
    let events: Vec<(f64, EventKind)> = player.take_events().into_iter().map(|Event { at, kind, .. }| (at, kind)).collect();
    let expected = [
        (0.125, EventKind::Marker { value: "begun".into(), number: None }),
        (0.125, EventKind::Vibrate { count: 3_u32, seconds: 0.0_f64 }),
        (0.25, EventKind::SoundStart { asset: "tone".into() }),
        (0.5, EventKind::SoundStop { asset: "tone".into() }),
        (0.75, EventKind::Marker { value: "2.5".into(), number: Some(2.5_f64) }),
        (1.0, EventKind::Ended),
    ];
    assert_eq!(events, expected);
    let Status { movie, movie_index, time, is_playing, is_paused, is_buffering, has_ended, .. } = player.status().unwrap();
    assert_eq!((movie, movie_index, time), ("last".to_owned(), 7_usize, 1.0_f64));
    assert_eq!([is_playing, is_paused, is_buffering, has_ended], [false, false, false, true]);
}

#[test]
fn pause_play_speed_and_seek_move_the_time() {
    let mut player = at_movie("slide");
    let time_at = |player: &mut Player, now: f64| {
        player.advance(seconds(now)).unwrap();
        player.status().unwrap().time
    };
    player.pause();
    assert_eq!(time_at(&mut player, 1.0), 1.0);
    assert_eq!(time_at(&mut player, 2.0), 1.0);
    assert!(player.status().is_some_and(|status| status.is_paused && !status.is_playing));
    player.play();
    player.set_speed(2.0_f64);
    assert_eq!(time_at(&mut player, 3.0), 1.0);
    assert_eq!(time_at(&mut player, 4.0), 3.0);
    player.seek(900.0_f64);
    assert_eq!(time_at(&mut player, 5.0), 900.0);

    // A quarter of the way, the square has moved 5 pixels. With reduced motion it hasn't moved yet.
    assert_eq!(snapshot(&mut player, 40, 20).pixel(2, 10), BLUE);
    player.set_reduced_motion(true);
    assert_eq!(snapshot(&mut player, 40, 20).pixel(2, 10), RED);
}

#[test]
fn movies_step_and_repeat() {
    let mut player = at_movie("halves");
    assert!(!player.previous_movie());
    assert!(player.next_movie());
    assert_eq!(movie(&player), "green");
    assert!(player.previous_movie());
    player.go_to_movie("last").unwrap();
    assert!(!player.next_movie());
    player.set_repeat(true);
    player.advance(seconds(0.0)).unwrap();
    player.advance(seconds(1.5)).unwrap();
    assert_eq!(player.position(), Some(Position::new("halves", 0.5)));

    player.restore(&Position::new("slide", 7.0)).unwrap();
    assert_eq!((movie(&player), player.status().unwrap().time), ("slide".into(), 7.0));
    assert_eq!(player.restore(&Position::new("absent", 0.0)).unwrap_err().kind(), ErrorKind::Argument);
}

#[test]
fn the_mix_follows_the_volume() {
    let peak = |set_up: fn(&mut Player)| {
        let mut player = at_movie_with("last", SoundOutput::Recording);
        set_up(&mut player);
        player.advance(seconds(1.0)).unwrap();
        let samples: Vec<f32> = player.take_samples();
        assert_eq!(samples.len(), 2 * 48_000);
        samples.into_iter().fold(0.0, f32::max)
    };
    // The tone has a quarter of full scale.
    assert!((peak(|_| {}) - 0.25).abs() < 0.01);
    assert!((peak(|player| player.set_volume(0.5_f32)) - 0.125).abs() < 0.01);
    assert_eq!(peak(|player| player.set_muted(true)), 0.0);
}

#[test]
fn with_the_sound_off_none_starts() {
    let mut player = at_movie_with("last", SoundOutput::Off);
    player.advance(seconds(1.0)).unwrap();
    assert!(!take_kinds(&mut player).iter().any(|kind| matches!(kind, EventKind::SoundStart { .. })));
    assert!(player.take_samples().is_empty());
}
