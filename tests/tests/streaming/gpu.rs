//! Surfaces that change and go, and a GPU that fails.

use macf::unstable::{gpu_with_max_texture_side, raw_gpu, uploads};
use macf::{Backend, ErrorKind, EventKind, Gpu, Wake};
use macf_tests::host::Host;
use macf_tests::{BACKENDS, gpu, player};

use crate::{COMIC, PAGE, assert_no_problem, count, problem_events};

/// Devices are shared by their limit, so a test that harms one asks for a limit of its own.
fn own_gpu(backend: Backend, test: u32) -> Gpu {
    gpu_with_max_texture_side(backend, 4000 + test).unwrap()
}

fn showing(gpu: &Gpu) -> Host {
    let mut host = Host::new(player(&COMIC));
    host.player.attach_offscreen(gpu, PAGE[0], PAGE[1]);
    assert!(host.show().drew);
    host
}

fn survives(test: u32, harm: fn(&Gpu)) {
    for backend in BACKENDS {
        let gpu = own_gpu(backend, test);
        let mut hosts = [showing(&gpu), showing(&gpu)];
        let snapshot = |host: &mut Host| host.player.snapshot(&gpu, PAGE[0], PAGE[1]).unwrap();
        let expected = snapshot(&mut hosts[0]);
        // More often than it may fail in a row, and in a frame, an upload and a snapshot.
        for round in 0..9 {
            if round % 3 == 1 {
                hosts[0].player.trim_memory();
                hosts[0].player.seek(0.0);
                hosts[0].frame();
            }
            harm(&gpu);
            for host in &mut hosts {
                if round % 3 != 2 {
                    host.player.resize(PAGE[0], PAGE[1]);
                    assert!(host.show().drew);
                }
                assert!(snapshot(host) == expected, "{backend:?}, round {round}");
                assert_no_problem(host);
            }
        }
    }
}

#[test]
fn device_loss_is_survived_by_every_player() {
    survives(1, |gpu| raw_gpu(gpu).simulate_loss());
}

#[test]
fn out_of_memory_is_survived() {
    survives(2, |gpu| raw_gpu(gpu).simulate_out_of_memory());
}

#[test]
fn a_gpu_that_keeps_failing_is_reported_and_left_alone_until_the_next_attach() {
    let gpu = own_gpu(Backend::Vulkan, 3);
    let mut host = showing(&gpu);
    host.player.pause();
    host.player.resize(PAGE[0], PAGE[1]);
    let began = std::time::Instant::now();
    while {
        raw_gpu(&gpu).simulate_out_of_memory();
        host.frame().wake != Wake::OnInput
    } {
        assert!(began.elapsed() < macf_tests::host::DEADLINE);
        std::thread::yield_now();
    }
    assert!(matches!(problem_events(&host)[..], [EventKind::Error(error)] if error.kind() == ErrorKind::Gpu));
    host.player.attach_offscreen(&gpu, PAGE[0], PAGE[1]);
    assert!(host.show().drew);
}

#[test]
fn a_resize_on_every_frame_and_to_nothing() {
    for backend in BACKENDS {
        let gpu = gpu(backend);
        let mut host = showing(&gpu);
        host.player.pause();
        let expected = host.player.snapshot(&gpu, PAGE[0], PAGE[1]).unwrap();
        for step in 0..120 {
            let (width, height) = (step * 7 % 60 * 5, step * 11 % 40 * 9);
            host.player.resize(width, height);
            assert_eq!(host.frame().drew, width * height > 0, "{width} x {height}");
        }
        host.player.resize(0, 0);
        assert_eq!(host.settle().wake, Wake::OnInput);
        assert!(host.player.snapshot(&gpu, PAGE[0], PAGE[1]).unwrap() == expected);
        assert_no_problem(&host);
    }
}

#[test]
fn a_surface_that_grows_from_nothing_has_the_next_page_decoded_ahead() {
    let mut host = Host::new(player(&COMIC));
    host.player.attach_offscreen(&gpu(Backend::Vulkan), 0, 0);
    host.settle();
    assert_eq!(uploads(&host.player), 0);
    host.player.resize(PAGE[0], PAGE[1]);
    host.settle();
    assert_eq!(uploads(&host.player), 4);
}

#[test]
fn the_player_outlives_its_surface() {
    let mut host = showing(&gpu(BACKENDS[0]));
    host.play(0.5);
    host.player.pause();
    host.settle();
    let (position, before) = (host.player.position(), uploads(&host.player));
    host.player.detach();
    let update = host.frame();
    assert_eq!((update.drew, update.wake), (false, Wake::OnInput));

    host.player.attach_offscreen(&gpu(BACKENDS[0]), PAGE[0], PAGE[1]);
    assert!(host.frame().drew && uploads(&host.player) == before, "the pictures are still there");
    host.player.attach_offscreen(&gpu(BACKENDS[1]), PAGE[0], PAGE[1]);
    assert!(host.show().drew);
    assert_eq!(count(&host, |kind| *kind == EventKind::FirstFrame), 3);
    assert_eq!(host.player.position(), position);
}
