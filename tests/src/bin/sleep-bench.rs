//! Counts what a sleeping player costs: the frames that it asks for, and how often Linux wakes any of its threads.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use macf::{Backend, Player, SoundOutput, Wake};
use macf_tests::{gpu, options, sample};

/// Longer than the player waits before it closes the sound device, and ends its idle workers.
const SETTLING: Duration = Duration::from_secs(8);
const WATCH: Duration = Duration::from_secs(10);

fn main() -> ExitCode {
    let mut player = Player::from_bytes(sample(), options(SoundOutput::Device)).expect("the sample opens");
    player.attach_offscreen(&gpu(Backend::Gl), 960, 540);
    player.go_to_movie("home").expect("the sample ends with that movie");
    let began = Instant::now();
    // A host calls again only when it is asked to.
    loop {
        let update = player.frame(began.elapsed());
        let due = match update.wake {
            Wake::Now => Duration::ZERO,
            Wake::At(time) => time,
            Wake::OnInput => break,
        };
        assert!(began.elapsed() < Duration::from_secs(60), "the player never falls asleep");
        std::thread::sleep(due.saturating_sub(began.elapsed()));
    }
    assert!(player.status().is_some_and(|status| status.has_ended), "it sleeps too early");
    std::thread::sleep(SETTLING);
    let before = context_switches();
    std::thread::sleep(WATCH);
    let wake_ups = context_switches().abs_diff(before);
    let update = player.frame(began.elapsed());
    let frames = u8::from(update.drew || update.wake != Wake::OnInput);
    println!(
        "asleep at the end of the sample for {} s: {frames} frames and {wake_ups} wake-ups, at most 0",
        WATCH.as_secs()
    );
    ExitCode::from(u8::from(frames > 0 || wake_ups > 0))
}

/// How often the other threads of this process have left the CPU.
fn context_switches() -> u64 {
    let threads = std::fs::read_dir("/proc/self/task").expect("this is Linux").flatten();
    let others = threads.filter(|thread| thread.file_name().to_str() != Some(&std::process::id().to_string()));
    let statuses: String =
        others.filter_map(|thread| std::fs::read_to_string(thread.path().join("status")).ok()).collect();
    statuses.lines().filter_map(|line| line.split_once("ctxt_switches:")?.1.trim().parse::<u64>().ok()).sum()
}
