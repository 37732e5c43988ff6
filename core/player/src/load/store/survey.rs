//! Which pictures a frame lacks, or has at the wrong size.

use macf_draw::{Command, PictureId, Rect, Sprite, Vec2};

use super::{Held, Store};
use crate::load::pictures::{Request, capped, detail_area, stepped, whole_pixels};

/// What a frame lacks. `is_missing` tells a picture that isn't there from one that could be sharper.
pub(crate) struct Lack {
    pub request: Request,
    pub is_missing: bool,
}

impl Store {
    /// Notes what a frame shows in `window`, and lists what it lacks. A vector that is zoomed far in
    /// is replaced in `commands` by its detail. With `is_exact`, only the one right size of a vector
    /// will do, so that a picture doesn't depend on the frames before it.
    pub fn survey(&mut self, commands: &mut [Command], window: Rect, is_exact: bool, lacks: &mut Vec<Lack>) {
        self.frame += 1;
        self.shown.clear();
        for sprite in sprites(commands) {
            let entry = &mut self.entries[sprite.picture.0 as usize];
            if std::mem::replace(&mut entry.seen, self.frame) != self.frame {
                entry.shown_squared = Vec2::ZERO;
                self.shown.push(sprite.picture);
            }
            let squared = Vec2::new(sprite.transform.x_axis.length_squared(), sprite.transform.y_axis.length_squared());
            entry.shown_squared = entry.shown_squared.max(squared);
        }
        for index in 0..self.shown.len() {
            let (id, entry) = (self.shown[index], self.entries[self.shown[index].0 as usize]);
            let (shown, expected) = (entry.shown_squared.map(f32::sqrt), entry.expected * self.scale);
            let step = stepped(expected, shown);
            let request = self.request(id, shown.max(expected), if is_exact { step } else { step.max(expected) });
            let wanted = whole_pixels(request.vector_size);
            let is_good = |held: Held| match held.is_vector {
                false => held.is_full_size || held.size.cmpge(shown * 0.999).all(),
                true if is_exact => held.size == wanted,
                true => held.size.cmpge(shown.min(wanted) * 0.99).all() && held.size.cmplt(wanted * 2.0).all(),
            };
            if !entry.held.is_some_and(is_good) && !self.has_failed[self.asset_of(id)] {
                lacks.push(Lack { request, is_missing: entry.held.is_none() });
            }
            if entry.held.is_some_and(|held| held.is_vector) && wanted.cmplt(shown * 0.99).any() {
                self.use_detail(id, step, commands, window, is_exact, lacks);
            }
        }
    }

    fn request(&self, id: PictureId, raster_size: Vec2, vector_size: Vec2) -> Request {
        let part = self.library.pictures()[id.0 as usize].part;
        Request { id, part, area: Rect::UNIT, raster_size, vector_size: capped(vector_size, self.max_pixels) }
    }

    fn use_detail(
        &mut self,
        id: PictureId,
        size: Vec2,
        commands: &mut [Command],
        window: Rect,
        is_exact: bool,
        lacks: &mut Vec<Lack>,
    ) {
        let detail = PictureId(id.0 + self.library.pictures().len() as u32);
        let visible = |sprite: &Sprite| window.transformed(&sprite.transform.inverse()).intersection(Rect::UNIT);
        let all_visible =
            sprites(commands).filter(|s| s.picture == id).fold(Rect::EMPTY, |all, s| all.union(visible(s)));
        let area = detail_area(size, all_visible);
        if area.is_empty() {
            return;
        }
        let vector_size = capped(area.size() * size, self.max_pixels * 2.0);
        let request = Request { id: detail, area, vector_size, ..self.request(id, size, size) };
        let entry = &mut self.entries[detail.0 as usize];
        entry.seen = self.frame;
        let usable = entry.held.filter(|held| held.area.encloses(all_visible));
        let is_good = |held: Held| match is_exact {
            true => held.area == area && held.size == whole_pixels(vector_size),
            false => (held.size / held.area.size()).cmpge(vector_size / area.size() * 0.99).all(),
        };
        if !usable.is_some_and(is_good) && !self.has_failed[self.asset_of(id)] {
            lacks.push(Lack { request, is_missing: false });
        }
        if let Some(held) = usable {
            for sprite in sprites(commands).filter(|sprite| sprite.picture == id) {
                (sprite.picture, sprite.transform) = (detail, sprite.transform * held.area.quad());
            }
        }
    }

    /// What to ask for, if a picture that will take up that many stage pixels isn't ready for that.
    pub fn lack_ahead(&self, id: PictureId, stage_size: Vec2) -> Option<Request> {
        let (entry, size) = (self.entries[id.0 as usize], stage_size * self.scale);
        let request = self.request(id, size, size);
        let is_ready = |held: Held| {
            held.is_full_size || held.size.cmpge(if held.is_vector { request.vector_size } else { size } * 0.99).all()
        };
        // What is on screen is sized by the frame, and two opinions would have it drawn for ever.
        let is_settled = entry.held.is_some_and(|held| is_ready(held) || entry.seen == self.frame);
        (!is_settled && !self.has_failed[self.asset_of(id)]).then_some(request)
    }
}

fn sprites(commands: &mut [Command]) -> impl Iterator<Item = &mut Sprite> {
    commands.iter_mut().filter_map(|command| match command {
        Command::Sprite(sprite) => Some(sprite),
        _ => None,
    })
}
