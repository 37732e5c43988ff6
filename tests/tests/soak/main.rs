//! A thousand rounds of open, attach, resize, detach and close leak nothing.
//!
//! The surfaces are those of a real X11 window, on a display of the test's own. Each backend runs in
//! a process of its own, which has that display and no other test's memory or threads.
#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;

use macf::{Backend, Download, Gpu, Player, SoundOutput};
use macf_format::Layout;
use macf_tests::book::Book;
use macf_tests::host::{Feed, Host, Order, process_status};
use macf_tests::options;
use winit::event_loop::EventLoop;
use winit::platform::x11::EventLoopBuilderExtX11;
use winit::window::Window;

const ROUNDS: u32 = 1000;
/// Caches of the driver and the allocator fill during these.
const WARM_UP: u32 = 100;
const IS_CHILD: &str = "MACF_SOAK_CHILD";

struct Xvfb(Child);

impl Drop for Xvfb {
    fn drop(&mut self) {
        // It ends by itself with its last client, and only then removes its socket.
        for _ in 0..200 {
            if !matches!(self.0.try_wait(), Ok(None)) {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn vulkan() {
    on_its_own_display("vulkan", Backend::Vulkan);
}

#[test]
fn gl() {
    on_its_own_display("gl", Backend::Gl);
}

fn on_its_own_display(test: &str, backend: Backend) {
    if std::env::var_os(IS_CHILD).is_some() {
        return soak(backend);
    }
    let arguments = ["-displayfd", "1", "-nolisten", "tcp", "-terminate", "-screen", "0", "320x240x24"];
    let xvfb = Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut xvfb = Xvfb(xvfb.expect("Xvfb is missing; `cargo xtask setup` installs it"));
    let display = BufReader::new(xvfb.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();

    let mut child = Command::new(std::env::current_exe().unwrap());
    child.args([test, "--exact", "--nocapture"]).env(IS_CHILD, "1").env("DISPLAY", format!(":{display}"));
    let output = child.env_remove("WAYLAND_DISPLAY").output().unwrap();
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    println!("{out}");
    assert!(output.status.success() && out.contains("1 passed"), "{}: {err}", output.status);
}

#[derive(Debug)]
struct Usage {
    resident_kib: u64,
    threads: u64,
    open_files: usize,
    gpu_objects: isize,
}

impl Usage {
    fn of(gpu: &Gpu) -> Self {
        Self {
            gpu_objects: macf::unstable::raw_gpu(gpu).live_objects(),
            resident_kib: process_status("VmRSS"),
            threads: process_status("Threads"),
            open_files: std::fs::read_dir("/proc/self/fd").unwrap().count(),
        }
    }
}

fn soak(backend: Backend) {
    let event_loop = EventLoop::builder().with_x11().with_any_thread(true).build().unwrap();
    #[expect(deprecated, reason = "the window only has to exist, and no event is read")]
    let window = Arc::new(
        event_loop
            .create_window(Window::default_attributes().with_inner_size(winit::dpi::PhysicalSize::new(64, 96)))
            .unwrap(),
    );
    let gpu = Gpu::for_display(backend, event_loop.owned_display_handle()).unwrap();
    let comic = Book::new(3, [64, 96]).pack(Layout::Stream, &[]);

    let mut usages = Vec::new();
    for round in 1..=WARM_UP + ROUNDS {
        let mut host = open(&comic, round);
        host.player.attach(&gpu, window.clone(), 64, 96).unwrap();
        host.show();
        host.player.resize(40 + round % 20, 90);
        host.show();
        assert!(host.events.iter().any(|event| event.kind == macf::EventKind::FirstFrame), "round {round}");
        // Most rounds close while loaders are at work.
        if round % 20 == 0 {
            host.settle();
            assert!(macf::unstable::raw_gpu(&gpu).live_objects() > 0);
        }
        host.player.detach();
        assert_eq!(Arc::strong_count(&window), 1, "the window is held after a detach");
        drop(host);
        if round % 20 == 0 && round >= WARM_UP {
            usages.push(Usage::of(&gpu));
        }
    }

    // The least of several looks, since an allocator gives memory back when it likes.
    let (early, late) = (&usages[..5], &usages[usages.len() - 5..]);
    println!("{}\nfirst {:?}\nlast  {:?}", gpu.description(), early[0], late[4]);
    let growth = |measure: fn(&Usage) -> i64| {
        let least = |usages: &[Usage]| usages.iter().map(measure).min().unwrap();
        least(late) - least(early)
    };
    assert_eq!(growth(|usage| usage.gpu_objects as i64), 0, "{usages:#?}");
    assert_eq!(growth(|usage| usage.open_files as i64), 0, "{usages:#?}");
    assert_eq!(growth(|usage| usage.threads as i64), 0, "{usages:#?}");
    // One page of this comic, left behind in each round, would be 30 MiB.
    assert!(growth(|usage| usage.resident_kib as i64) < 4 << 10, "{usages:#?}");
}

/// From memory and from a download in turn.
fn open(comic: &[u8], round: u32) -> Host {
    let options = options(SoundOutput::Silent);
    if round.is_multiple_of(2) {
        return Host::new(Player::from_bytes(comic.to_vec(), options).unwrap());
    }
    let feed = Feed::new(&Download::temporary().unwrap(), Arc::new(comic.to_vec()), "1", Order::Ranges, 64 << 10);
    Host::streaming(feed, options)
}
