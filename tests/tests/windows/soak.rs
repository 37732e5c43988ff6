//! A thousand rounds of open, attach, resize, detach and close leak nothing.

use std::sync::Arc;

use macf::{Backend, Download, Gpu, Player, SoundOutput};
use macf_format::Layout;
use macf_tests::book::Book;
use macf_tests::host::{Feed, Host, Order, process_status};
use macf_tests::options;
use winit::event_loop::EventLoop;
use winit::window::Window;

use crate::display::with_own_window;

const ROUNDS: u32 = 1000;
/// Caches of the driver and the allocator fill during these.
const WARM_UP: u32 = 100;

#[test]
fn vulkan() {
    with_own_window([64, 96], |event_loop, window| soak(Backend::Vulkan, event_loop, window));
}

#[test]
fn gl() {
    with_own_window([64, 96], |event_loop, window| soak(Backend::Gl, event_loop, window));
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

fn soak(backend: Backend, event_loop: &EventLoop<()>, window: &Arc<Window>) {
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
        assert_eq!(Arc::strong_count(window), 1, "the window is held after a detach");
        drop(host);
        if round % 20 == 0 && round >= WARM_UP {
            usages.push(Usage::of(&gpu));
        }
    }

    // The least of several samples, since an allocator returns memory when it likes.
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
