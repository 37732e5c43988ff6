//! A value for each pixel.

use std::ops::{Add, Index, IndexMut, Mul};

use glam::{IVec2, UVec2};

/// In rows from the top. It is never empty.
#[derive(Clone)]
pub(super) struct Plane<T> {
    pub size: UVec2,
    pub cells: Vec<T>,
}

pub(super) fn positions(size: UVec2) -> impl DoubleEndedIterator<Item = UVec2> {
    (0..size.y).flat_map(move |y| (0..size.x).map(move |x| UVec2::new(x, y)))
}

/// The values that these fractions of some numbers lie below.
pub(super) fn quantiles<const N: usize>(numbers: impl Iterator<Item = f32>, fractions: [f32; N]) -> [f32; N] {
    let mut numbers: Vec<f32> = numbers.collect();
    fractions.map(|fraction| match numbers.len().checked_sub(1) {
        Some(last) => *numbers.select_nth_unstable_by(((last as f32 * fraction) as usize).min(last), f32::total_cmp).1,
        None => 0.0,
    })
}

impl<T: Copy> Plane<T> {
    pub fn new(size: UVec2, cell: impl FnMut(UVec2) -> T) -> Self {
        Self { size, cells: positions(size).map(cell).collect() }
    }

    /// The cell that is nearest to a position, which may be outside.
    pub fn near(&self, position: IVec2) -> T {
        self[position.clamp(IVec2::ZERO, self.size.as_ivec2() - 1).as_uvec2()]
    }

    /// The positions that share a side with this one.
    pub fn neighbours(&self, position: UVec2) -> impl Iterator<Item = UVec2> + use<T> {
        let (size, steps) = (self.size, [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y]);
        steps.into_iter().map(move |step| position.wrapping_add_signed(step)).filter(move |next| next.cmplt(size).all())
    }
}

impl Plane<f32> {
    /// The largest value within so many cells of each, across and down.
    pub fn dilated(&self, radius: i32) -> Self {
        let along = |plane: &Self, axis: IVec2| {
            let around =
                |position: UVec2| (-radius..=radius).map(move |step| plane.near(position.as_ivec2() + axis * step));
            Self::new(plane.size, |position| around(position).fold(f32::MIN, f32::max))
        };
        along(&along(self, IVec2::X), IVec2::Y)
    }
}

impl<T: Copy + Default + Add<Output = T> + Mul<f32, Output = T>> Plane<(T, f32)> {
    /// Of values with weights. Those without weight are made up smoothly, from ever coarser means of the others.
    pub fn filled(&self) -> Plane<T> {
        if self.size == UVec2::ONE || self.cells.iter().all(|(_, weight)| *weight > 0.0) {
            return Plane::new(self.size, |position| self[position].0);
        }
        let mean = |position: UVec2| {
            let four = positions(UVec2::splat(2)).map(|offset| self.near((position * 2 + offset).as_ivec2()));
            let (sum, total) =
                four.fold((T::default(), 0.0), |(sum, total), (value, weight)| (sum + value * weight, total + weight));
            (if total > 0.0 { sum * total.recip() } else { sum }, total / 4.0)
        };
        let coarse = Self::new((self.size + 1) / 2, mean).filled();
        Plane::new(self.size, |position| match self[position] {
            (value, weight) if weight > 0.0 => value,
            _ => {
                let (own, side) = ((position / 2).as_ivec2(), (position % 2).as_ivec2() * 2 - 1);
                let row = |from: IVec2| coarse.near(from) * 0.75 + coarse.near(from + side.with_y(0)) * 0.25;
                row(own) * 0.75 + row(own + side.with_x(0)) * 0.25
            }
        })
    }
}

impl<T> Index<UVec2> for Plane<T> {
    type Output = T;

    fn index(&self, position: UVec2) -> &T {
        &self.cells[(position.y * self.size.x + position.x) as usize]
    }
}

impl<T> IndexMut<UVec2> for Plane<T> {
    fn index_mut(&mut self, position: UVec2) -> &mut T {
        &mut self.cells[(position.y * self.size.x + position.x) as usize]
    }
}
