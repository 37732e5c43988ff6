//! The flags of `macf play`, on an X server of the test's own.
#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use super::expected::Frame;
use super::{macf, wait_until};

/// A process that ends with its test.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        // SIGKILL would leave the X server's socket behind.
        if let Ok(None) = self.0.try_wait() {
            let _ = Command::new("kill").arg(self.0.id().to_string()).status();
            let _ = self.0.wait();
        }
    }
}

/// With no window manager, the window lies at the top left of a black screen.
struct Desktop {
    player: Process,
    _server: Process,
    display: String,
    scratch: TempDir,
}

impl Desktop {
    fn play(flags: &str) -> Self {
        let mut xvfb = Command::new("Xvfb");
        xvfb.args("-displayfd 1 -screen 0 200x200x24 -nolisten tcp -noreset".split(' '));
        let mut server = Process(xvfb.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb is installed"));
        let number = BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next().expect("Xvfb starts").unwrap();
        let (display, scratch) = (format!(":{number}"), tempfile::tempdir().unwrap());

        let log = File::create(scratch.path().join("log")).unwrap();
        let mut play = macf();
        play.args(["play", "stored/comics/api.macf", "--cache"]).arg(scratch.path()).args(flags.split(' '));
        play.env("DISPLAY", &display).env("WINIT_X11_SCALE_FACTOR", "1").env_remove("WAYLAND_DISPLAY");
        let player = Process(play.stdout(log.try_clone().unwrap()).stderr(log).spawn().unwrap());
        Self { player, _server: server, display, scratch }
    }

    fn log(&self) -> String {
        fs::read_to_string(self.scratch.path().join("log")).unwrap()
    }

    fn run_on_display(&self, line: &str) {
        let mut words = line.split(' ');
        let mut command = Command::new(words.next().unwrap());
        let status = command.args(words).env("DISPLAY", &self.display).current_dir(self.scratch.path()).status();
        assert!(status.unwrap().success(), "{line}");
    }

    fn wait_for_pixels(&mut self, pixels: &[(u32, u32, [u8; 3])]) {
        wait_until("the picture", || {
            assert_eq!(self.player.0.try_wait().unwrap(), None, "{}", self.log());
            self.run_on_display("import -silent -window root png24:screen.png");
            let screen = Frame::read(&self.scratch.path().join("screen.png"));
            pixels.iter().all(|(x, y, colour)| screen.pixel(*x, *y)[..3] == *colour)
        });
    }
}

const RED: [u8; 3] = [255, 0, 0];
const BLUE: [u8; 3] = [0, 0, 255];
const BLACK: [u8; 3] = [0, 0, 0];

#[test]
fn the_window_has_the_movie_time_size_fit_and_alignment() {
    // Reduced motion has cut to the end of the slide, so the square is on the right half of the stage.
    let flags = "--movie slide --time 1800.5 --reduced-motion --size 80x100 --fit none --align 1,1 --backend gl";
    let pixels = [(41, 81, BLUE), (58, 98, BLUE), (61, 81, RED), (78, 98, RED), (38, 90, BLACK), (50, 78, BLACK)];
    Desktop::play(flags).wait_for_pixels(&pixels);
}

#[test]
fn it_exits_at_the_end() {
    let mut desktop = Desktop::play("--movie last --time 0.9 --mute --exit-at-end");
    wait_until("the exit", || desktop.player.0.try_wait().unwrap().is_some());
    assert!(desktop.player.0.wait().unwrap().success(), "{}", desktop.log());
}

#[test]
fn it_repeats() {
    let mut desktop = Desktop::play("--movie last --time 0.9 --size 40x20 --mute --repeat");
    desktop.wait_for_pixels(&[(10, 10, RED), (30, 10, BLUE)]);
}

#[test]
fn a_key_travels_to_the_location() {
    let mut desktop = Desktop::play("--movie sensors --size 40x20 --location -5.25,49.5");
    desktop.wait_for_pixels(&[(10, 10, BLUE)]);
    desktop.run_on_display("xdotool search --name macf windowfocus --sync key --window 0 o");
    wait_until("the link", || desktop.log().contains("sensor:location"));
}
