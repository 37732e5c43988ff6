//! Tells a page's art from the paper around it.

use macf_draw::Bitmap;

/// How far a channel of the paper may be from its usual value, as in a scan or a JPEG.
const TOLERANCE: u8 = 28;

/// A rectangle of whole pixels. Each pair is x and y, and `end` is exclusive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Area {
    pub start: [usize; 2],
    pub end: [usize; 2],
}

impl Area {
    pub fn side(self, axis: usize) -> usize {
        self.end[axis] - self.start[axis]
    }

    pub fn pixels(self) -> usize {
        self.side(0) * self.side(1)
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            start: [0, 1].map(|axis| self.start[axis].min(other.start[axis])),
            end: [0, 1].map(|axis| self.end[axis].max(other.end[axis])),
        }
    }

    pub fn distance(self, other: Self) -> usize {
        let gap =
            |axis: usize| self.start[axis].max(other.start[axis]).saturating_sub(self.end[axis].min(other.end[axis]));
        gap(0).max(gap(1))
    }
}

/// Which pixels are art: all that the paper can't reach from the page's edge. So the white inside a frame is art too.
pub(super) struct Art {
    pub whole: Area,
    is_art: Vec<bool>,
}

impl Art {
    /// One guess for each colour that the paper may have: that of the margin, white, and black.
    pub fn guesses(page: &Bitmap) -> impl Iterator<Item = Self> {
        let (width, height) = (page.width as usize, page.height as usize);
        let whole = Area { start: [0, 0], end: [width, height] };
        // What is transparent lies on white.
        let colour = move |index: usize| {
            let pixel = &page.pixels[index * 4..][..4];
            [0, 1, 2].map(|channel| pixel[channel].saturating_add(255 - pixel[3]))
        };
        let rows = (0..height).flat_map(|y| [y * width, y * width + width - 1]);
        let edge: Vec<usize> = (0..width).flat_map(|x| [x, (height - 1) * width + x]).chain(rows).collect();
        let margin = [0, 1, 2].map(|channel| {
            let mut values: Vec<u8> = edge.iter().map(|index| colour(*index)[channel]).collect();
            *values.select_nth_unstable(edge.len() / 2).1
        });
        let is_like = |a: [u8; 3], b: [u8; 3]| (0..3).all(|channel| a[channel].abs_diff(b[channel]) <= TOLERANCE);
        let others = [[255; 3], [0; 3]].into_iter().filter(move |other| !is_like(*other, margin));
        [margin].into_iter().chain(others).map(move |paper| {
            let mut is_unreached = vec![true; width * height];
            flood(whole, &mut is_unreached, edge.clone(), |index| is_like(colour(index), paper), |_| {});
            Self { whole, is_art: is_unreached }
        })
    }

    /// For each column (axis 0) or row (axis 1) of an area, the fraction of it that is art.
    pub fn profile(&self, area: Area, axis: usize) -> Vec<f32> {
        let mut counts = vec![0u32; area.side(axis)];
        for y in 0..area.side(1) {
            for (x, is_art) in self.row(area, y).iter().enumerate() {
                counts[[x, y][axis]] += u32::from(*is_art);
            }
        }
        counts.into_iter().map(|count| count as f32 / area.side(1 - axis) as f32).collect()
    }

    pub fn count(&self, area: Area) -> usize {
        (0..area.side(1)).map(|y| self.row(area, y).iter().filter(|is_art| **is_art).count()).sum()
    }

    /// The connected regions of art in an area, each with its bounds and how many pixels it has.
    pub fn islands(&self, area: Area) -> Vec<(Area, usize)> {
        let mut is_left: Vec<bool> = (0..area.side(1)).flat_map(|y| self.row(area, y)).copied().collect();
        let at = |index: usize| {
            let start = [area.start[0] + index % area.side(0), area.start[1] + index / area.side(0)];
            Area { start, end: start.map(|side| side + 1) }
        };
        let mut islands = Vec::new();
        for seed in 0..is_left.len() {
            if is_left[seed] {
                let (mut bounds, mut count) = (at(seed), 0);
                let grow = |index: usize| {
                    bounds = bounds.union(at(index));
                    count += 1;
                };
                flood(area, &mut is_left, vec![seed], |_| true, grow);
                islands.push((bounds, count));
            }
        }
        islands
    }

    fn row(&self, area: Area, y: usize) -> &[bool] {
        &self.is_art[(area.start[1] + y) * self.whole.side(0)..][area.start[0]..area.end[0]]
    }
}

/// Clears and visits each pixel that is left, lets the flood in, and can be reached from a seed.
fn flood(
    area: Area,
    is_left: &mut [bool],
    mut seeds: Vec<usize>,
    lets_in: impl Fn(usize) -> bool,
    mut visit: impl FnMut(usize),
) {
    let width = area.side(0);
    while let Some(index) = seeds.pop() {
        if is_left[index] && lets_in(index) {
            is_left[index] = false;
            visit(index);
            let beside = [(index % width > 0).then(|| index - 1), (index % width + 1 < width).then_some(index + 1)];
            let around = beside.into_iter().chain([index.checked_sub(width), Some(index + width)]).flatten();
            seeds.extend(around.filter(|next| is_left.get(*next) == Some(&true)));
        }
    }
}
