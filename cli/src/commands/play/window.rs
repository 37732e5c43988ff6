//! The window, its frames and its pointer.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use macf::{Event, EventKind, Gpu, Player, SoundOutput, Touch, TouchPhase, Wake};
use winit::application::ApplicationHandler;
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::{ElementState, MouseButton, MouseScrollDelta, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::keyboard::{Key, NamedKey};
use winit::window::{Fullscreen, Window, WindowId};

use super::controls::KeyboardControls;
use super::watch::Watch;
use crate::args::Play;
use crate::input::OpenedInput;
use crate::playback::stage_pixels;
use crate::terminal::{self, plain};

const MOUSE: u64 = u64::MAX;

/// A player with sound, as the flags want it.
pub fn open_player(args: &Play, comic: &OpenedInput) -> Result<Player> {
    let mut player = comic.player(SoundOutput::Device).with_context(|| args.input.name())?;
    args.picture.apply(&mut player);
    Ok(player)
}

pub struct App<'a> {
    args: &'a Play,
    player: Player,
    controls: KeyboardControls,
    watch: Option<Watch>,
    screen: Option<(Arc<Window>, Gpu)>,
    began: Instant,
    wake: Option<Instant>,
    cursor: PhysicalPosition<f64>,
    title: String,
    error: Option<anyhow::Error>,
}

impl<'a> App<'a> {
    pub fn new(args: &'a Play, player: Player) -> Self {
        Self {
            args,
            player,
            controls: KeyboardControls::new(args),
            watch: args.input.url().is_none().then(|| Watch::new(&args.input.file)),
            screen: None,
            began: Instant::now(),
            wake: None,
            cursor: PhysicalPosition::default(),
            title: String::new(),
            error: None,
        }
    }

    pub fn into_result(self) -> Result<()> {
        self.error.map_or(Ok(()), Err)
    }

    fn now(&self) -> Duration {
        self.began.elapsed()
    }

    /// The stage's own size, but neither tiny nor larger than the monitor.
    fn natural_size(&self, event_loop: &ActiveEventLoop) -> [u32; 2] {
        let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
        let (room, density) = monitor.map_or((PhysicalSize::new(1920, 1080), 1.0), |m| (m.size(), m.scale_factor()));
        let [width, height] = stage_pixels(&self.player).map(f64::from);
        let max_scale = (f64::from(room.width) / width).min(f64::from(room.height) / height) * 0.9;
        [width, height].map(|side| ((side * density.min(max_scale)).round() as u32).max(64))
    }

    fn open_window(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        let [width, height] = self.args.size.unwrap_or_else(|| self.natural_size(event_loop));
        let attributes =
            Window::default_attributes().with_title("macf").with_inner_size(PhysicalSize::new(width, height));
        let window = Arc::new(event_loop.create_window(attributes)?);
        let gpu = Gpu::for_display(self.args.picture.backend.into(), window.clone())?;
        self.screen = Some((window, gpu));
        self.attach()
    }

    fn attach(&mut self) -> Result<()> {
        let Some((window, gpu)) = &self.screen else { return Ok(()) };
        let size = window.inner_size();
        self.player.attach(gpu, window.clone(), size.width, size.height)?;
        self.player.set_density(window.scale_factor() as f32);
        // Only for a display with no vertical sync, which would otherwise take frames without end.
        let refresh = window.current_monitor().and_then(|monitor| monitor.refresh_rate_millihertz());
        self.player.set_frame_rate_limit(Some((refresh.unwrap_or(0) / 500).max(120)));
        self.controls.apply(&mut self.player);
        window.request_redraw();
        Ok(())
    }

    fn request_redraw(&self) {
        if let Some((window, _)) = &self.screen {
            window.request_redraw();
        }
    }

    fn reload_if_changed(&mut self) {
        let Some(watch) = &mut self.watch else { return };
        let has_changed = watch.poll();
        if !has_changed {
            return;
        }
        let reloaded = self.reload();
        if let Err(error) = reloaded {
            terminal::say("error", format_args!("{error:#}"));
        }
    }

    /// Opens the changed file at the same place. If it is broken, the old one plays on.
    fn reload(&mut self) -> Result<()> {
        let mut player = open_player(self.args, &self.args.input.open()?)?;
        if let Some(mut position) = self.player.position() {
            if self.player.status().is_some_and(|status| status.has_ended) {
                position = macf::Position::new(position.movie(), position.time());
            }
            // If its movie is gone, the comic starts from its beginning.
            let _ = player.restore(&position);
        }
        self.player = player;
        terminal::say("reloaded", self.args.input.name());
        self.attach()
    }

    fn frame(&mut self, event_loop: &ActiveEventLoop) {
        let update = self.player.frame(self.now());
        for event in &update.events {
            self.handle_event(event, event_loop);
        }
        self.wake = match update.wake {
            Wake::Now => Some(Instant::now()),
            Wake::At(time) => self.began.checked_add(time),
            Wake::OnInput => None,
        };
        let movie = self.player.status().map(|status| status.movie).unwrap_or_default();
        let name = self.args.input.file.file_name().unwrap_or_default().to_string_lossy();
        let title = plain(format_args!("{name}: {movie}{} - macf", self.controls.summary()));
        if let Some((window, _)) = self.screen.as_ref().filter(|_| title != self.title) {
            window.set_title(&title);
            self.title = title;
        }
    }

    fn handle_event(&mut self, event: &Event, event_loop: &ActiveEventLoop) {
        let reported = terminal::report_event(event);
        match (&event.kind, reported) {
            (EventKind::Link { url, .. }, _) => terminal::say("link", url),
            (EventKind::Vibrate { count: 0, seconds }, _) => terminal::say("vibrate", format_args!("{seconds} s")),
            (EventKind::Vibrate { count, .. }, _) => terminal::say("vibrate", format_args!("{count} x")),
            (EventKind::Changed, _) => terminal::say("reloaded", "the file changed on the server"),
            (EventKind::Ended, _) if self.args.exit_at_end => event_loop.exit(),
            (_, Err(error)) if matches!(error.kind(), macf::ErrorKind::Invalid | macf::ErrorKind::Limit) => {
                terminal::say("error", error)
            }
            (_, Err(error)) => {
                self.error = Some(anyhow::Error::from(error).context(self.args.input.name()));
                event_loop.exit();
            }
            (_, Ok(())) => {}
        }
    }

    fn touch(&mut self, pointer: u64, phase: TouchPhase, at: PhysicalPosition<f64>) {
        self.player.touch(self.now(), Touch { pointer, phase, x: at.x as f32, y: at.y as f32 });
    }

    fn key(&mut self, key: &Key, window: &Window, event_loop: &ActiveEventLoop) {
        match key.as_ref() {
            Key::Named(NamedKey::Escape) | Key::Character("q" | "Q") => event_loop.exit(),
            Key::Character("f" | "F") => {
                window.set_fullscreen(window.fullscreen().xor(Some(Fullscreen::Borderless(None))))
            }
            _ => self.controls.press(key, &mut self.player, self.began.elapsed()),
        }
    }
}

impl ApplicationHandler for App<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.screen.is_some() {
            return;
        }
        let opened = self.open_window(event_loop);
        if let Err(error) = opened {
            self.error = Some(error);
            event_loop.exit();
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        self.request_redraw();
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(window) = self.screen.as_ref().map(|(window, _)| window.clone()) else { return };
        match event {
            WindowEvent::RedrawRequested => {
                // A redraw that we didn't plan may be for a window that was covered.
                if self.wake.is_none_or(|wake| wake > Instant::now()) {
                    self.player.resize(window.inner_size().width, window.inner_size().height);
                }
                return self.frame(event_loop);
            }
            WindowEvent::CloseRequested | WindowEvent::Destroyed => return event_loop.exit(),
            WindowEvent::Resized(size) => self.player.resize(size.width, size.height),
            WindowEvent::ScaleFactorChanged { scale_factor, .. } => self.player.set_density(scale_factor as f32),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if event.state.is_pressed() => {
                self.key(&event.logical_key, &window, event_loop);
            }
            WindowEvent::CursorMoved { position, .. } => {
                self.cursor = position;
                self.touch(MOUSE, TouchPhase::Move, position);
            }
            WindowEvent::MouseInput { state, button: MouseButton::Left, .. } => {
                self.touch(
                    MOUSE,
                    if state == ElementState::Pressed { TouchPhase::Down } else { TouchPhase::Up },
                    self.cursor,
                );
            }
            WindowEvent::MouseWheel { delta, .. } => {
                let notches = match delta {
                    MouseScrollDelta::LineDelta(_, lines) => lines,
                    MouseScrollDelta::PixelDelta(pixels) => pixels.y as f32 / 40.0,
                };
                self.player.set_zoom(
                    self.player.zoom() * 1.2_f32.powf(notches),
                    self.cursor.x as f32,
                    self.cursor.y as f32,
                );
            }
            WindowEvent::Touch(touch) => {
                let phase = match touch.phase {
                    winit::event::TouchPhase::Started => TouchPhase::Down,
                    winit::event::TouchPhase::Moved => TouchPhase::Move,
                    winit::event::TouchPhase::Ended => TouchPhase::Up,
                    winit::event::TouchPhase::Cancelled => TouchPhase::Cancel,
                };
                self.touch(touch.id, phase, touch.location);
            }
            _ => return,
        }
        self.wake = Some(Instant::now());
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.reload_if_changed();
        let is_due = self.wake.is_some_and(|wake| wake <= Instant::now());
        if is_due {
            self.request_redraw();
        }
        let next =
            [self.wake.filter(|_| !is_due), self.watch.as_ref().map(|watch| watch.due)].into_iter().flatten().min();
        event_loop.set_control_flow(next.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// The surface and the device must go while the connection to the display is still there.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.player.detach();
        self.player.trim_memory();
    }
}
