//! The real output, through cpal and ALSA. Each test runs itself again in a process whose only
//! sound device is one that the test has set up.
#![cfg(target_os = "linux")]

use std::io::Read;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use macf::{EventKind, SoundOutput, Wake};
use serde_json::json;

use crate::support::*;
use crate::waves::*;

const INNER: &str = "MACF_TEST_INNER";
const TIMEOUT: Duration = Duration::from_secs(90);

/// A process that ends with the test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

/// A command that knows no sound server but the one in `folder`.
fn confined(program: impl AsRef<std::ffi::OsStr>, folder: &Path) -> Command {
    let mut command = Command::new(program);
    command.env_clear().envs(std::env::var_os("PATH").map(|path| ("PATH", path)));
    command.env("HOME", folder).env("XDG_RUNTIME_DIR", folder).env("PULSE_SERVER", folder.join("socket"));
    command.env("DBUS_SESSION_BUS_ADDRESS", "disabled:").stdin(Stdio::null());
    command
}

fn inner(test: &str, folder: &Path, default_device: &str) -> Command {
    std::fs::write(folder.join("alsa.conf"), format!("pcm.default {{ {default_device} }}")).unwrap();
    let mut command = confined(std::env::current_exe().unwrap(), folder);
    command.args(["--exact", test, "--nocapture"]).env(INNER, "1").env("ALSA_CONFIG_PATH", folder.join("alsa.conf"));
    command
}

#[test]
fn with_no_device_the_comic_plays_silently_and_says_so_once() {
    if std::env::var_os(INNER).is_none() {
        let folder = tempfile::tempdir().unwrap();
        let test = "device::with_no_device_the_comic_plays_silently_and_says_so_once";
        let output = inner(test, folder.path(), "type plug slave.pcm missing").output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "", "ALSA prints nothing");
        return assert!(String::from_utf8(success(output)).unwrap().contains("1 passed"));
    }
    let plays = json!({"tracks": {"play": keys(&[(0.0, 1), (5.0, 0)])}});
    let mut reader = placed(level(1.0, 0.1), 10.0, plays).open(SoundOutput::Device);
    let mut frames_until_asleep = |now: f64| {
        let (mut events, began) = (Vec::new(), Instant::now());
        loop {
            let update = reader.player.frame(at(now));
            events.extend(update.events);
            if update.wake > Wake::At(at(now + 0.5)) {
                let problems =
                    events.iter().filter(|e| matches!(&e.kind, EventKind::Warning(w) if w.contains("without sound")));
                return (lines(&events), problems.count());
            }
            assert!(began.elapsed() < TIMEOUT);
            std::thread::sleep(Duration::from_millis(2));
        }
    };
    assert_eq!(frames_until_asleep(0.0), (vec!["0 movie a".to_owned(), "0 start s".to_owned()], 1));
    assert_eq!(frames_until_asleep(6.0), (vec!["1 stop s".to_owned(), "5 start s".to_owned()], 0));
    // The device is tried again after a second.
    std::thread::sleep(Duration::from_millis(1200));
    assert_eq!(frames_until_asleep(10.0), (vec!["10 stop s".to_owned(), "10 ended".to_owned()], 0));
}

/// The amplitude of a tone in the left channel, whatever its phase.
fn amplitude(frames: &[Frame], hertz: f64) -> f64 {
    let angle = |index: usize| std::f64::consts::TAU * hertz * index as f64 / 48_000.0;
    let along =
        |wave: fn(f64) -> f64| frames.iter().enumerate().map(|(n, f)| f64::from(f[0]) * wave(angle(n))).sum::<f64>();
    along(f64::sin).hypot(along(f64::cos)) * 2.0 / frames.len() as f64
}

#[test]
fn a_tone_reaches_a_pulseaudio_null_sink() {
    if std::env::var_os(INNER).is_some() {
        let comic = placed(wav(44_100, 0.5, tone(1000.0, 0.5)), 10.0, json!({"play": 0, "volume": 50}));
        let mut reader = comic.open(SoundOutput::Device);
        assert_eq!(reader.until(0.0), ["0 movie a", "0 start s"]);
        // The sound needs no frames. The outer test ends this process when it has heard enough.
        return std::thread::sleep(TIMEOUT);
    }
    let folder = tempfile::tempdir().unwrap();
    let (folder, began) = (folder.path(), Instant::now());
    let socket = format!("module-native-protocol-unix auth-anonymous=1 socket={}", folder.join("socket").display());
    let mut server = confined("pulseaudio", folder);
    server.args(["-n", "--exit-idle-time=-1", "--use-pid-file=no", "--realtime=no", "--high-priority=no"]);
    server.args(["-L", "module-null-sink sink_name=t rate=48000 format=float32le", "-L", &socket]);
    let _server = Running(server.stderr(Stdio::null()).spawn().expect("pulseaudio is installed"));
    while !confined("pactl", folder).arg("info").output().unwrap().status.success() {
        assert!(began.elapsed() < TIMEOUT, "pulseaudio doesn't start");
        std::thread::sleep(Duration::from_millis(50));
    }
    let mut recorder = confined("parec", folder);
    recorder.args(["-d", "t.monitor", "--format=float32le", "--rate=48000", "--channels=2", "--latency-msec=50"]);
    let mut recorder = Running(recorder.stdout(Stdio::piped()).spawn().unwrap());
    let mut player = inner("device::a_tone_reaches_a_pulseaudio_null_sink", folder, "type pulse");
    let _player = Running(player.stdout(Stdio::null()).spawn().unwrap());

    // A busy machine makes gaps, so what counts is that some tenth of a second is the pure tone.
    let mut bytes = vec![0; 4800 * 8];
    loop {
        recorder.0.stdout.as_mut().unwrap().read_exact(&mut bytes).unwrap();
        let heard = frames(bytes.as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes)).collect());
        let (tone, all) = (amplitude(&heard, 1000.0), rms(&heard) * std::f64::consts::SQRT_2);
        if (tone - 0.25).abs() < 0.002 && (all - 0.25).abs() < 0.002 {
            return;
        }
        assert!(began.elapsed() < TIMEOUT, "the tone has the amplitude {tone}, and all sound {all}");
    }
}
