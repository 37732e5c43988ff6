//! Surfaces, and the GPU behind them.

mod drawing;

use macf_draw::{Command, PictureId, Rect, Vec2};
use macf_render::{Renderer, WindowTarget};

use super::{Gpu, Player, Views};
use crate::load::Decoded;
use crate::{Error, EventKind, FrameStats, Window};

/// How often in a row the GPU may fail before that is reported and the tries end.
const MAX_FAULTS: u32 = 4;
const MIN_BUDGET: usize = 16 << 20;

enum Target {
    Window(WindowTarget),
    Offscreen,
}

/// Where a frame lies on its target.
#[derive(Clone, Copy, PartialEq)]
struct Layout {
    size: [u32; 2],
    stage: Rect,
    background: Option<[u8; 3]>,
}

#[derive(Default)]
pub(super) struct Screen {
    target: Option<(Target, [u32; 2])>,
    gpu: Option<Gpu>,
    /// It stays when the surface goes, so that the pictures needn't be decoded again.
    renderer: Option<Renderer>,
    views: Views,
    /// What the target shows. A frame that would show the same is not drawn.
    shown: Option<Layout>,
    shown_commands: Vec<Command>,
    has_shown_any: bool,
    was_skipped: bool,
    faults: u32,
    uploads: u64,
    /// The movie whose picture sizes the store has been given.
    expects: Option<usize>,
    pub stats: FrameStats,
}

fn vector(size: [u32; 2]) -> Vec2 {
    Vec2::from(size.map(|side| side as f32))
}

impl Screen {
    /// The size of the surface, if there is one that can be drawn to.
    pub fn size(&self) -> Option<Vec2> {
        self.target
            .as_ref()
            .map(|(_, size)| vector(*size))
            .filter(|size| size.min_element() > 0.0 && self.faults < MAX_FAULTS)
    }

    pub fn must_retry(&self) -> bool {
        self.size().is_some() && (self.was_skipped || self.faults > 0)
    }

    pub fn forget_pictures(&mut self) {
        (self.renderer, self.views, self.shown, self.expects) = Default::default();
    }

    pub fn forget_scene(&mut self) {
        self.expects = None;
    }

    pub fn remove_picture(&mut self, id: PictureId) {
        self.renderer.iter_mut().for_each(|renderer| renderer.remove(id));
    }

    pub fn flush(&self) {
        self.renderer.iter().for_each(Renderer::flush);
    }

    pub fn trim(&mut self) {
        self.renderer.iter_mut().for_each(Renderer::trim);
    }

    fn renderer<'r>(
        renderer: &'r mut Option<Renderer>,
        gpu: Option<&Gpu>,
    ) -> Result<&'r mut Renderer, macf_render::Error> {
        match (renderer.take(), gpu) {
            (Some(existing), _) => Ok(renderer.insert(existing)),
            (None, Some(gpu)) => Ok(renderer.insert(Renderer::new(&gpu.0)?)),
            (None, None) => Err(macf_render::Error::NoGpu("none was given".into())),
        }
    }
}

impl Player {
    /// Draws to a window from now on, in place of any other surface. Its size is in pixels.
    pub fn attach(&mut self, gpu: &Gpu, window: impl Window, width: u32, height: u32) -> Result<(), Error> {
        self.attach_window(gpu, || WindowTarget::new(&gpu.0, window), [width, height])
    }

    /// Like [`attach`](Self::attach), for a layer. Unlike a view, a layer can be attached on any thread.
    #[cfg(target_vendor = "apple")]
    pub fn attach_metal_layer(
        &mut self,
        gpu: &Gpu,
        layer: crate::MetalLayer,
        width: u32,
        height: u32,
    ) -> Result<(), Error> {
        self.attach_window(gpu, || WindowTarget::of_layer(&gpu.0, layer), [width, height])
    }

    fn attach_window(
        &mut self,
        gpu: &Gpu,
        window: impl FnOnce() -> Result<WindowTarget, macf_render::Error>,
        size: [u32; 2],
    ) -> Result<(), Error> {
        self.detach();
        self.attach_target(gpu, Target::Window(window().map_err(Error::of_gpu)?), size);
        Ok(())
    }

    /// Draws to a texture of its own from now on. A frame then ends only when the GPU is done with it.
    pub fn attach_offscreen(&mut self, gpu: &Gpu, width: u32, height: u32) {
        self.attach_target(gpu, Target::Offscreen, [width, height]);
    }

    fn attach_target(&mut self, gpu: &Gpu, target: Target, size: [u32; 2]) {
        self.use_gpu(gpu);
        let screen = &mut self.screen;
        (screen.target, screen.shown, screen.has_shown_any, screen.faults) = (Some((target, size)), None, false, 0);
        self.session.iter_mut().for_each(|session| session.is_plan_stale = true);
    }

    /// Tells the surface's size, which may be 0. The next frame is drawn even if the size is the same,
    /// so this also serves a window that has to be painted again.
    pub fn resize(&mut self, width: u32, height: u32) {
        self.screen.target.iter_mut().for_each(|(_, size)| *size = [width, height]);
        self.screen.shown = None;
    }

    /// Lets go of the surface. When this returns, the window may be destroyed.
    pub fn detach(&mut self) {
        self.screen.target = None;
    }

    fn use_gpu(&mut self, gpu: &Gpu) {
        if !self.screen.gpu.replace(gpu.clone()).is_some_and(|before| before.0.is(&gpu.0)) {
            self.lose_pictures();
        }
    }

    fn lose_pictures(&mut self) {
        self.screen.forget_pictures();
        if let Some(session) = &mut self.session {
            session.store.lose_pictures();
            session.is_plan_stale = true;
        }
    }

    /// Starts the GPU side afresh after a fault. Gives `false` once that has failed too often.
    fn recover(&mut self, fault: &macf_render::Error) -> bool {
        self.screen.faults += 1;
        if *fault == macf_render::Error::OutOfMemory {
            let budget = &mut self.options.memory_budget;
            *budget = (*budget / 2).max(MIN_BUDGET.min(*budget));
        }
        if !matches!(fault, macf_render::Error::Surface(_)) {
            self.lose_pictures();
        }
        if self.screen.faults == MAX_FAULTS {
            self.report(EventKind::Error(Error::of_gpu(fault.clone())));
        }
        self.screen.faults < MAX_FAULTS
    }

    pub(crate) fn uploads(&self) -> u64 {
        self.screen.uploads
    }

    /// Puts decoded pictures on the GPU, and gives their bytes.
    pub(super) fn upload(&mut self, pictures: &[Decoded]) -> usize {
        for picture in pictures {
            let Screen { renderer, gpu, .. } = &mut self.screen;
            match Screen::renderer(renderer, gpu.as_ref())
                .and_then(|renderer| renderer.store(picture.id, &picture.levels))
            {
                Ok(()) => self.session.iter_mut().for_each(|session| session.add_picture(picture)),
                Err(fault) => return usize::from(self.recover(&fault)),
            }
            self.screen.uploads += 1;
            let is_shown =
                |command: &Command| matches!(command, Command::Sprite(sprite) if sprite.picture == picture.id);
            self.screen.shown.take_if(|_| self.screen.shown_commands.iter().any(is_shown));
        }
        pictures.iter().flat_map(|picture| &picture.levels).map(|level| level.pixels.len()).sum()
    }
}
