//! One picture of an atlas, and its parts as subtextures.

use macf_format::SubTexture;

const MAX_SIDE: f64 = 1e6;

/// One picture and the parts in it.
pub struct Sheet {
    /// The picture's path.
    pub picture: String,
    /// The picture's size.
    pub pixels: [f64; 2],
    /// How many of its pixels make one of the stage.
    pub scale: f64,
    /// Each lies inside the picture.
    pub parts: Vec<Part>,
}

/// One sprite, measured in the pixels of its picture.
pub struct Part {
    /// What objects call it.
    pub name: String,
    /// Its upright size before trimming.
    pub size: [f64; 2],
    /// The point of that box which it is placed by, if the atlas gives one.
    pub pivot: Option<[f64; 2]>,
    /// How long it shows as a frame, if the atlas says.
    pub seconds: Option<f64>,
    /// Where its pixels lie in the picture, and their upright size.
    pub(super) corner: [f64; 2],
    pub(super) trimmed: [f64; 2],
    pub(super) rotated: bool,
    /// Where its pixels lie in its box.
    pub(super) offset: [f64; 2],
}

/// Goes between a part's upright size and the size that it is stored in.
pub(super) fn swap_if_rotated([width, height]: [f64; 2], rotated: bool) -> [f64; 2] {
    if rotated { [height, width] } else { [width, height] }
}

impl Part {
    fn far_corner(&self) -> [f64; 2] {
        let stored = swap_if_rotated(self.trimmed, self.rotated);
        [self.corner[0] + stored[0], self.corner[1] + stored[1]]
    }

    fn check(&self, [width, height]: [f64; 2]) -> Result<(), String> {
        let (name, [right, bottom]) = (&self.name, self.far_corner());
        let lengths = [self.corner, self.trimmed, self.size].concat();
        let shifts = [self.offset, self.pivot.unwrap_or_default()].concat();
        if name.is_empty() {
            Err("a part has no name".to_owned())
        } else if !lengths.iter().chain(&shifts).all(|number| number.abs() <= MAX_SIDE) {
            Err(format!("the part {name:?} has a number beyond {MAX_SIDE} pixels"))
        } else if lengths.iter().any(|length| *length < 0.0) {
            Err(format!("the part {name:?} has a negative position or size"))
        } else if self.seconds.is_some_and(|seconds| !(0.001..=3600.0).contains(&seconds)) {
            Err(format!("the part {name:?} has a duration that is not from 1 ms to an hour"))
        } else if right > width || bottom > height {
            Err(format!("the part {name:?} reaches to {right}, {bottom}, outside its picture of {width} x {height}"))
        } else {
            Ok(())
        }
    }

    /// A subtexture's offset has no sign. So where pixels stick out of the box it grows, and the pivot stays with them.
    fn enclose(&mut self) {
        let pivot = self.pivot.unwrap_or(self.size.map(|side| side / 2.0));
        for axis in 0..2 {
            let before = (-self.offset[axis]).max(0.0);
            let side = self.size[axis].max(self.offset[axis] + self.trimmed[axis]) + before;
            if side > self.size[axis] {
                self.size[axis] = side;
                self.offset[axis] += before;
                self.pivot.get_or_insert(pivot)[axis] += before;
            }
        }
    }
}

impl Sheet {
    pub(super) fn new(picture: String, pixels: [f64; 2], scale: f64, mut parts: Vec<Part>) -> Result<Self, String> {
        if !(0.001..=1000.0).contains(&scale) {
            return Err(format!("its scale is {scale}, which is not from 0.001 to 1000"));
        }
        for part in &mut parts {
            part.check(pixels)?;
            part.enclose();
        }
        Ok(Self { picture, pixels, scale, parts })
    }

    /// The picture's size on the stage.
    pub fn size(&self) -> [f64; 2] {
        self.pixels.map(|side| side / self.scale)
    }

    /// Its parts, for a texture that is measured in this size.
    pub fn sub_textures(&self, size: [f64; 2]) -> Vec<SubTexture> {
        // Sums of these steps are exact, so a part at the edge never seems to cross it.
        const STEPS: f64 = 65536.0;
        let measure = |lengths: [f64; 2]| {
            [0, 1].map(|axis| (lengths[axis] * size[axis] / self.pixels[axis] * STEPS).floor() / STEPS)
        };
        let sub_texture = |part: &Part| {
            let upright =
                |lengths: [f64; 2]| swap_if_rotated(measure(swap_if_rotated(lengths, part.rotated)), part.rotated);
            let ([x, y], [right, bottom]) = (measure(part.corner), measure(part.far_corner()));
            let [width, height] = swap_if_rotated([right.min(size[0]) - x, bottom.min(size[1]) - y], part.rotated);
            let if_trimmed = |length: f64| (part.size != part.trimmed).then_some(length);
            let [frame_x, frame_y] = upright(part.offset).map(|offset| if_trimmed(0.0 - offset));
            let [frame_width, frame_height] = upright(part.size).map(if_trimmed);
            let (name, rotated, extra) = (part.name.clone(), part.rotated, Vec::new());
            SubTexture { name, x, y, width, height, frame_x, frame_y, frame_width, frame_height, rotated, extra }
        };
        self.parts.iter().map(sub_texture).collect()
    }
}
