use macf_draw::{Rect, Vec2};

/// A part of a picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cut {
    /// Where it lies, in the picture's own pixels.
    pub area: Rect,
    /// Whether the picture holds it rotated 90 degrees clockwise.
    pub rotated: bool,
}

impl Cut {
    /// Its size once upright.
    pub fn size(&self) -> Vec2 {
        if self.rotated { Vec2::new(self.area.size().y, self.area.size().x) } else { self.area.size() }
    }
}
