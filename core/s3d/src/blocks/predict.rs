//! The two best predictions for each vertex. They depend on the triangles alone, so all attributes share them.

use std::cell::OnceCell;

use super::Mode;
use crate::adjacency::Adjacency;
use crate::{Error, MAX_VERTICES};

/// The triangles that a search for parallelograms may look at. It is quadratic where both ends of many edges have a
/// huge valence, and a regular mesh of the largest size takes a quarter of this.
const MAX_SEARCH_STEPS: usize = 50_000_000;
const INDEX_BITS: u32 = 20;
const INDEX: u64 = (1 << INDEX_BITS) - 1;
const _: () = assert!(MAX_VERTICES as u64 <= INDEX);

/// The prediction `a + b - c`, packed so that a better one is smaller.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate(u64);

impl Candidate {
    pub const NONE: Self = Self(u64::MAX);
    const NEIGHBOUR: u64 = 1 << 63;

    fn neighbour(vertex: u32) -> Self {
        Self(Self::NEIGHBOUR | u64::from(vertex))
    }

    fn parallelogram(a: u32, b: u32, c: u32) -> Self {
        Self((INDEX - u64::from(c)) << (2 * INDEX_BITS) | u64::from(a.max(b)) << INDEX_BITS | u64::from(a.min(b)))
    }

    /// The vertices `a`, `b` and `c`. A neighbour is all three.
    #[inline]
    pub fn vertices(self) -> [usize; 3] {
        let fields = [self.0, self.0 >> INDEX_BITS, !self.0 >> (2 * INDEX_BITS)].map(|field| (field & INDEX) as usize);
        if self.0 < Self::NEIGHBOUR { fields } else { [fields[0]; 3] }
    }

    #[inline]
    fn offer_to(self, [best, second]: &mut [Self; 2]) {
        if self != *best {
            *second = self.max(*best).min(*second);
            *best = self.min(*best);
        }
    }
}

pub struct Predictor<'a> {
    pub triangles: &'a [[u32; 3]],
    pub vertices: usize,
    neighbours: OnceCell<Vec<[Candidate; 2]>>,
    parallelograms: OnceCell<Result<Vec<[Candidate; 2]>, Error>>,
}

impl<'a> Predictor<'a> {
    pub fn new(triangles: &'a [[u32; 3]], vertices: usize) -> Self {
        Self { triangles, vertices, neighbours: OnceCell::new(), parallelograms: OnceCell::new() }
    }

    /// A pair for each vertex, or none at all without prediction.
    pub fn candidates(&self, mode: Mode) -> Result<&[[Candidate; 2]], Error> {
        match mode {
            Mode::None => Ok(&[]),
            Mode::Differential | Mode::Surface => Ok(self.neighbours()),
            Mode::Parallelogram => self.parallelograms.get_or_init(|| self.search()).as_deref().map_err(Error::clone),
        }
    }

    fn neighbours(&self) -> &[[Candidate; 2]] {
        self.neighbours.get_or_init(|| {
            let mut pairs = vec![[Candidate::NONE; 2]; self.vertices];
            for [low, middle, high] in self.triangles.iter().map(sorted) {
                for (earlier, later) in [(low, middle), (low, high), (middle, high)] {
                    if earlier < later {
                        Candidate::neighbour(earlier).offer_to(&mut pairs[later as usize]);
                    }
                }
            }
            pairs
        })
    }

    fn search(&self) -> Result<Vec<[Candidate; 2]>, Error> {
        let adjacency = Adjacency::new(self.triangles, self.vertices);
        let (mut pairs, mut steps) = (self.neighbours().to_vec(), 0);
        for [a, b, vertex] in self.triangles.iter().map(sorted).filter(|[_, b, vertex]| b < vertex) {
            let (at_a, at_b) = (adjacency.at(a), adjacency.at(b));
            let (around, other_end) = if at_a.len() <= at_b.len() { (at_a, b) } else { (at_b, a) };
            steps += around.len();
            if steps > MAX_SEARCH_STEPS {
                let cause =
                    "so many triangles share their vertices that the search for parallelograms is over the limit";
                return Err(Error::limit(format!("{cause} of {MAX_SEARCH_STEPS} steps")));
            }
            for corners in around.iter().map(|&triangle| self.triangles[triangle as usize]) {
                // Where `a` is `b`, two corners may qualify, and Open3DGC takes the later.
                if corners.contains(&other_end)
                    && let Some(c) = corners.into_iter().rfind(|&c| c < vertex && c != a && c != b)
                {
                    Candidate::parallelogram(a, b, c).offer_to(&mut pairs[vertex as usize]);
                }
            }
        }
        Ok(pairs)
    }
}

#[inline]
fn sorted(&[a, b, c]: &[u32; 3]) -> [u32; 3] {
    let (low, high) = (a.min(b).min(c), a.max(b).max(c));
    [low, a ^ b ^ c ^ low ^ high, high]
}
