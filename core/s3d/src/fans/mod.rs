//! Connectivity by TFAN: vertex after vertex, its remaining triangles as fans.

mod lists;
mod read;
mod write;

pub use read::read;
pub use write::write;

/// How the rim of a fan is coded.
struct Shape {
    /// The entry of [`Frontier::known`] that the rim starts with.
    first: Option<usize>,
    /// Whether the other vertices have flags. Otherwise they are all new.
    is_coded: bool,
    last: Option<usize>,
}

const SHAPES: [Shape; 10] = {
    const fn shape(first: Option<usize>, is_coded: bool, last: Option<usize>) -> Shape {
        Shape { first, is_coded, last }
    }
    [
        shape(Some(0), false, Some(1)),
        shape(Some(0), true, Some(1)),
        shape(None, false, Some(0)),
        shape(None, false, Some(1)),
        shape(Some(0), false, None),
        shape(Some(1), false, None),
        shape(None, false, None),
        shape(Some(1), false, Some(0)),
        shape(Some(1), true, Some(0)),
        shape(None, true, None),
    ]
};

const NONE: u32 = u32::MAX;

/// The mesh so far, which the reader and the writer both keep.
#[derive(Default)]
struct Frontier {
    triangles: Vec<[u32; 3]>,
    /// For each vertex so far, the latest rim corner on it. Triangle `t` has the rim corners `2t` and `2t + 1`.
    latest: Vec<u32>,
    /// For each rim corner, the one before it on the same vertex.
    earlier: Vec<u32>,
    /// The later vertices that the centre is joined to.
    known: Vec<u32>,
    neighbours: Vec<u32>,
}

impl Frontier {
    fn vertices(&self) -> usize {
        self.latest.len()
    }

    fn add_vertex(&mut self) -> u32 {
        self.latest.push(NONE);
        self.latest.len() as u32 - 1
    }

    #[inline]
    fn add_triangle(&mut self, triangle: [u32; 3]) {
        self.triangles.push(triangle);
        for vertex in [triangle[1], triangle[2]] {
            let corner = self.earlier.len() as u32;
            let latest = &mut self.latest[vertex as usize];
            self.earlier.push(*latest);
            *latest = corner;
        }
    }

    /// Fills `known` for the next centre, and returns how many triangles it has already. As in Open3DGC, a triangle
    /// that has it twice counts twice.
    fn move_to(&mut self, centre: u32) -> usize {
        self.neighbours.clear();
        let (mut corner, mut done) = (self.latest[centre as usize], 0);
        while corner != NONE {
            let opposite = self.triangles[corner as usize / 2][2 - corner as usize % 2];
            if opposite > centre {
                self.neighbours.push(opposite);
            }
            corner = self.earlier[corner as usize];
            done += 1;
        }
        self.neighbours.sort_unstable();
        let runs = self.neighbours.chunk_by(u32::eq);
        self.known.clear();
        self.known.extend(runs.clone().map(|run| run[0]));
        if self.known.len() > 2 {
            self.known.clear();
            self.known.extend(runs.clone().filter(|run| run.len() == 1).map(|run| run[0]));
            self.known.extend(runs.filter(|run| run.len() > 1).map(|run| run[0]));
        }
        done
    }
}
