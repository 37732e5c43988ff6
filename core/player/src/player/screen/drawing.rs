//! Drawing the current instant, to the surface or to a snapshot.

use std::time::Instant;

use macf_draw::{Rect, Vec2};
use macf_engine::{NEVER, Ticks, View};
use macf_format::check;
use macf_render::{Frame, Presented};

use super::{Layout, MAX_FAULTS, Screen, Target, vector};
use crate::load::Task;
use crate::{Error, ErrorKind, EventKind, FrameStats, Gpu, Image, Player};

impl Player {
    /// Draws the current instant, and waits for every picture in it. The fit, alignment and zoom apply.
    pub fn snapshot(&mut self, gpu: &Gpu, width: u32, height: u32) -> Result<Image, Error> {
        if width == 0 || height == 0 {
            return Err(Error::new(ErrorKind::Argument, "a snapshot needs a width and a height above 0"));
        }
        check::frame_size([width, height], &self.options.limits).map_err(Error::of_format)?;
        self.use_gpu(gpu);
        self.screen.faults = 0;
        loop {
            let mut layout = None;
            self.wait_for(|player| {
                layout = player.run(&mut 0).then(|| player.compose([width, height], true)).flatten();
                player.screen.faults >= MAX_FAULTS || (layout.is_some() && player.urgent.is_empty())
            })?;
            let fault = match (layout, &mut self.session) {
                (Some((layout, _)), Some(session)) if self.screen.faults < MAX_FAULTS => {
                    let frame = Frame {
                        commands: session.engine.commands(),
                        stage: layout.stage,
                        background: layout.background,
                    };
                    match Screen::renderer(&mut self.screen.renderer, Some(gpu))
                        .and_then(|r| self.screen.views.draw(r).and_then(|()| r.snapshot(&frame, layout.size)))
                    {
                        Ok(bitmap) => {
                            self.screen.faults = 0;
                            self.make_room(self.options.memory_budget, false);
                            return Ok(Image { width, height, pixels: bitmap.pixels });
                        }
                        Err(fault) => fault,
                    }
                }
                _ => {
                    return Err(Error::new(ErrorKind::Gpu, "the GPU keeps failing to take the pictures of this frame"));
                }
            };
            if !self.recover(&fault) {
                return Err(Error::of_gpu(fault));
            }
        }
    }

    /// Like [`snapshot`](Self::snapshot), but returns `None` where that would wait for the network.
    pub fn try_snapshot(&mut self, gpu: &Gpu, width: u32, height: u32) -> Result<Option<Image>, Error> {
        self.waits_for_bytes = false;
        let snapshot = self.snapshot(gpu, width, height);
        self.waits_for_bytes = true;
        match snapshot {
            Err(error) if error.kind() == ErrorKind::Network && self.dead_end().is_none() => Ok(None),
            other => other.map(Some),
        }
    }

    /// Lists the current instant for a target of that size, and notes the pictures that it lacks as
    /// urgent. Gives how long it stays the same, unless a picture is missing altogether.
    fn compose(&mut self, size: [u32; 2], is_exact: bool) -> Option<(Layout, Ticks)> {
        let session = self.session.as_mut()?;
        let movie = session.engine.playhead().movie;
        let scene = session.engine.scene(movie)?.clone();
        if self.screen.expects.replace(movie) != Some(movie) {
            session.store.expect(&scene);
        }
        let surface = vector(size);
        let transform = self.view.transform(scene.stage(), surface);
        // Whole pixels give the stage a crisp edge.
        let stage = Rect { min: transform.translation.round(), max: transform.transform_point2(scene.stage()).round() };
        let window = stage.intersection(Rect::new(Vec2::ZERO, surface));
        let steady_for = session.engine.draw(transform, window);

        let mut fitted: View = self.view;
        fitted.reset();
        session.store.scale = fitted.transform(scene.stage(), surface).transform_vector2(Vec2::ONE);
        session.store.max_pixels = (surface.element_product() * 1.5).max(4e6);
        session.lacks.clear();
        session.store.survey(session.engine.commands(), window, is_exact, &mut session.lacks);
        for task in session.lacks.iter().map(|lack| Task::Pictures(session.store.asset_of(lack.request.id))) {
            if !self.urgent.contains(&task) {
                self.urgent.push(task);
            }
        }
        let (commands, sightings) = session.engine.commands_and_sightings();
        let steady_for = steady_for.min(self.screen.views.aim(commands, sightings, window, &mut session.store));
        self.screen.shown.take_if(|_| self.screen.views.have_changed());
        let layout = Layout { size, stage, background: scene.background() };
        (!session.lacks.iter().any(|lack| lack.is_missing)).then_some((layout, steady_for))
    }

    /// Brings the surface up to date. Gives how long it stays so and whether it was drawn, or `None`
    /// if a picture is missing.
    pub(in crate::player) fn show(&mut self, began: Instant) -> Option<(Ticks, bool)> {
        let Some(size) = self.screen.size() else { return Some((NEVER, false)) };
        let (layout, steady_for) = self.compose(size.as_uvec2().to_array(), false)?;
        let (screen, commands) = (&mut self.screen, self.session.as_mut()?.engine.commands());
        if screen.shown == Some(layout) && screen.shown_commands == commands {
            return Some((steady_for, false));
        }
        let frame = Frame { commands, stage: layout.stage, background: layout.background };
        let drawn = Screen::renderer(&mut screen.renderer, screen.gpu.as_ref()).and_then(|renderer| {
            screen.views.draw(renderer)?;
            let presented = match &mut screen.target {
                Some((Target::Window(window), _)) => renderer.present(&frame, window, layout.size)?,
                _ => renderer.draw_offscreen(&frame, layout.size).map(|()| Presented::Shown)?,
            };
            Ok((presented, renderer.stats()))
        });
        let (presented, stats) = drawn.inspect_err(|fault| _ = self.recover(fault)).ok()?;
        self.screen.was_skipped = presented == Presented::Skipped;
        if presented == Presented::Shown {
            let screen = &mut self.screen;
            (screen.shown, screen.faults) = (Some(layout), 0);
            self.session.as_mut()?.engine.commands().clone_into(&mut screen.shown_commands);
            let update = stats.planned_at.map_or_else(Default::default, |planned| planned - began);
            screen.stats = FrameStats { draw_calls: stats.draw_calls, update, memory: 0 };
            if !std::mem::replace(&mut screen.has_shown_any, true) {
                self.report(EventKind::FirstFrame);
            }
        }
        Some((steady_for, presented == Presented::Shown))
    }
}
