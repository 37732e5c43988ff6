//! GPUs, surfaces, snapshots, and where the stage lies.

use std::time::Duration;

use macf::rwh::{DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, WindowHandle};
use macf::{Backend, Bounds, ErrorKind, EventKind, Fit, Gpu, Image, Player, Update, Wake, Window};

use super::super::{gpu, seconds, wait_until};
use super::{BLUE, GREEN, RED, TRANSPARENT, at_movie, snapshot};

/// Calls `frame` until it has drawn and has nothing left to load. Returns the events and the last wake.
fn draw(player: &mut Player, now: Duration) -> (Vec<EventKind>, Wake) {
    let (mut kinds, mut has_drawn, mut last_wake) = (Vec::new(), false, Wake::Now);
    wait_until("a frame", || {
        let Update { events, wake, drew, .. } = player.frame(now);
        kinds.extend(events.into_iter().map(|event| event.kind));
        has_drawn |= drew;
        last_wake = wake;
        has_drawn && !matches!(wake, Wake::At(due) if due < now + seconds(0.25))
    });
    (kinds, last_wake)
}

#[test]
fn each_backend_draws_or_is_refused() {
    for (backend, name) in [(Backend::Vulkan, "vulkan"), (Backend::Gl, "gl")] {
        let gpu = Gpu::shared(backend).unwrap();
        let description: String = gpu.description();
        assert!(description.starts_with(name), "{description}");
        assert_eq!(at_movie("green").snapshot(&gpu, 1, 2).unwrap().pixels, [GREEN, GREEN].concat());
    }
    // No system has both.
    let refusal = Gpu::shared(Backend::Metal).and(Gpu::shared(Backend::Dx12)).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Gpu);
}

/// A window that has gone. The tests of `macf play` draw to a real one.
#[derive(Clone, Debug)]
struct ClosedWindow;

impl HasWindowHandle for ClosedWindow {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        Err(HandleError::Unavailable)
    }
}

impl HasDisplayHandle for ClosedWindow {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        Ok(DisplayHandle::android())
    }
}

#[test]
fn a_window_without_a_handle_is_refused() {
    let window: Box<dyn Window> = Box::new(ClosedWindow);
    assert!(window.display_handle().is_ok() && window.window_handle().is_err());
    let gpu = Gpu::for_display::<ClosedWindow>(Backend::Vulkan, ClosedWindow).unwrap();
    let mut player = at_movie("halves");
    assert_eq!(player.attach(&gpu, window, 40_u32, 20_u32).unwrap_err().kind(), ErrorKind::Gpu);
    assert_eq!(player.snapshot(&gpu, 40, 20).unwrap().pixels[..4], RED);
}

#[test]
fn a_snapshot_is_premultiplied() {
    let mut player = at_movie("glass");
    let image: Image = player.snapshot(&gpu(), 40, 20).unwrap();
    assert_eq!((image.width, image.height, image.pixels.len()), (40_u32, 20_u32, 40 * 20 * 4));
    assert!(matches!(image.pixels[..4], [127 | 128, 0, 0, 127 | 128]));
    let straight: Vec<u8> = image.into_straight();
    assert!(matches!(straight[..4], [255, 0, 0, 127 | 128]));
    assert_eq!(player.snapshot(&gpu(), 0, 20).unwrap_err().kind(), ErrorKind::Argument);
}

#[test]
fn frames_are_drawn_only_when_something_changes() {
    let mut player = at_movie("green");
    player.attach_offscreen(&gpu(), 20_u32, 40_u32);
    let (kinds, wake) = draw(&mut player, seconds(0.0));
    assert!(kinds.contains(&EventKind::FirstFrame));
    assert_eq!(wake, Wake::At(seconds(3600.0)));
    assert!(!player.frame(seconds(1.0)).drew);

    player.resize(10_u32, 10_u32);
    player.pause();
    assert_eq!(draw(&mut player, seconds(1.0)).1, Wake::OnInput);

    player.detach();
    player.go_to_movie("halves").unwrap();
    player.advance(seconds(1.0)).unwrap();
    assert!(!player.frame(seconds(1.0)).drew);
}

#[test]
fn a_moving_picture_wakes_at_the_frame_rate_limit() {
    let mut player = at_movie("slide");
    player.attach_offscreen(&gpu(), 40, 20);
    assert_eq!(draw(&mut player, seconds(0.0)).1, Wake::Now);
    player.set_frame_rate_limit(Some(2_u32));
    assert_eq!(draw(&mut player, seconds(100.0)).1, Wake::At(seconds(100.5)));
    player.set_frame_rate_limit(None);
    assert_eq!(draw(&mut player, seconds(200.0)).1, Wake::Now);
}

#[test]
fn memory_is_counted_and_trimmed() {
    let mut player = at_movie("halves");
    player.attach_offscreen(&gpu(), 40, 20);
    draw(&mut player, seconds(0.0));
    assert!(player.stats().draw_calls >= 1 && player.stats().memory >= 20 * 20 * 4);
    player.detach();
    player.trim_memory();
    assert_eq!(player.stats().memory, 0);
    assert_eq!(snapshot(&mut player, 40, 20).pixel(10, 10), RED);
}

/// Where the square, which is the left half of the stage, lies on the surface.
fn square(player: &Player) -> [f32; 4] {
    let Bounds { x, y, width, height } = player.descriptions()[0].bounds;
    [x, y, width, height]
}

#[test]
fn each_fit_places_the_stage() {
    let mut player = at_movie("halves");
    player.attach_offscreen(&gpu(), 80, 80);
    assert_eq!(square(&player), [0.0, 20.0, 40.0, 40.0]);
    player.set_alignment(0.0, 0.0);
    // The size of the square on a surface of 160 x 40, and on one of 80 x 80.
    let placements = [
        (Fit::Contain, [40.0, 40.0], [40.0, 40.0]),
        (Fit::Cover, [80.0, 40.0], [80.0, 80.0]),
        (Fit::Fill, [80.0, 40.0], [40.0, 80.0]),
        (Fit::Width, [80.0, 40.0], [40.0, 40.0]),
        (Fit::Height, [40.0, 40.0], [80.0, 80.0]),
        (Fit::None, [20.0, 20.0], [20.0, 20.0]),
    ];
    for (fit, on_wide, on_square) in placements {
        player.set_fit(fit);
        player.resize(160, 40);
        assert_eq!(square(&player)[2..], on_wide, "{fit:?}");
        player.resize(80, 80);
        assert_eq!(square(&player)[2..], on_square, "{fit:?}");
    }
    player.set_alignment(1.0_f32, 0.0_f32);
    let frame = snapshot(&mut player, 80, 80);
    assert_eq!([frame.pixel(50, 10), frame.pixel(70, 10), frame.pixel(50, 30)], [RED, BLUE, TRANSPARENT]);
}

#[test]
fn the_host_zooms_and_pans() {
    let mut player = at_movie("halves");
    player.attach_offscreen(&gpu(), 40, 20);
    assert!(!player.pan_by(-10.0_f32, 0.0_f32));
    player.set_zoom(2.0_f32, 0.0_f32, 0.0_f32);
    assert_eq!((player.zoom(), square(&player)), (2.0_f32, [0.0, 0.0, 40.0, 20.0]));
    assert!(player.pan_by(-10.0, 0.0));
    assert_eq!(square(&player), [0.0, 0.0, 30.0, 20.0]);
}
