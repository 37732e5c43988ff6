use super::lists::List;
use super::{Frontier, NONE, SHAPES, Shape};
use crate::adjacency::Adjacency;
use crate::fields::put;

/// The list of references is stored less its smallest value, so one far entry of `known` would lengthen them all.
const MAX_KNOWN_ENTRIES: usize = 8;

/// Writes connectivity. It returns the triangles as a reader will have them, and the source of each of their vertices.
pub fn write(out: &mut Vec<u8>, source: &[[u32; 3]], vertices: usize) -> (Vec<[u32; 3]>, Vec<u32>) {
    let adjacency = Adjacency::new(source, vertices);
    let mut writer = Writer { numbers: vec![NONE; vertices], ..Writer::default() };
    let mut chains = Chains { edges: Vec::new(), unused: vec![0; vertices], surplus: vec![0; vertices] };
    let (mut is_written, mut counts, mut seed) = (vec![false; source.len()], Vec::new(), 0);
    for centre in 0..vertices {
        if centre == writer.sources.len() {
            while writer.numbers[seed] != NONE {
                seed += 1;
            }
            writer.number(seed as u32);
        }
        let vertex = writer.sources[centre];
        for &triangle in adjacency.at(vertex) {
            if !is_written[triangle as usize] {
                is_written[triangle as usize] = true;
                let [a, b, c] = source[triangle as usize];
                chains.edges.push(if a == vertex {
                    [b, c]
                } else if b == vertex {
                    [c, a]
                } else {
                    [a, b]
                });
            }
        }
        let (done, rims) = (writer.frontier.move_to(centre as u32), chains.take_rims(&writer.numbers));
        counts.push(rims.len() as i32);
        for rim in &rims {
            writer.fan(centre as u32, done, rim);
        }
    }
    out.push(0);
    put(out, (0..vertices as u32).map(|vertex| adjacency.at(vertex).len() as u32).max().unwrap_or(0));
    List::Fans.write(out, &counts);
    List::Sizes.write(out, &writer.sizes);
    List::Shapes.write(out, &writer.shapes);
    List::Flags.write(out, &writer.flags);
    List::References.write(out, &writer.references);
    (writer.frontier.triangles, writer.sources)
}

/// Joins the edges that face one centre into rims.
struct Chains {
    edges: Vec<[u32; 2]>,
    /// For each vertex, the first edge from it that no rim has taken.
    unused: Vec<usize>,
    /// For each vertex, how many more of those edges leave it than reach it.
    surplus: Vec<i32>,
}

impl Chains {
    fn take_rims(&mut self, numbers: &[u32]) -> Vec<Vec<u32>> {
        self.edges.sort_by_key(|&[from, _]| (numbers[from as usize], from));
        for (index, &[from, to]) in self.edges.iter().enumerate().rev() {
            self.unused[from as usize] = index;
            self.surplus[from as usize] += 1;
            self.surplus[to as usize] -= 1;
        }
        let mut rims = Vec::new();
        // Open rims come first, each from its true start, and then only rings are left.
        for takes_rings in [false, true] {
            for index in 0..self.edges.len() {
                let start = self.edges[index][0];
                if takes_rings || self.surplus[start as usize] > 0 {
                    let rim = Vec::from_iter(std::iter::successors(Some(start), |&from| self.follow(from)));
                    if rim.len() > 1 {
                        rims.push(rim);
                    }
                }
            }
        }
        self.edges.clear();
        rims
    }

    fn follow(&mut self, from: u32) -> Option<u32> {
        let &[_, to] = self.edges.get(self.unused[from as usize]).filter(|edge| edge[0] == from)?;
        self.unused[from as usize] += 1;
        self.surplus[from as usize] -= 1;
        self.surplus[to as usize] += 1;
        Some(to)
    }
}

#[derive(Default)]
struct Writer {
    frontier: Frontier,
    /// The number in the stream of each source vertex, and the reverse.
    numbers: Vec<u32>,
    sources: Vec<u32>,
    sizes: Vec<i32>,
    shapes: Vec<i32>,
    flags: Vec<i32>,
    references: Vec<i32>,
}

impl Writer {
    fn number(&mut self, source: u32) -> u32 {
        self.sources.push(source);
        self.numbers[source as usize] = self.frontier.add_vertex();
        self.numbers[source as usize]
    }

    fn fan(&mut self, centre: u32, done: usize, rim: &[u32]) {
        // A new vertex has none.
        let references: Vec<Option<i32>> = rim.iter().map(|&source| self.refer(centre, source)).collect();
        let fitting =
            SHAPES.iter().enumerate().find_map(|(code, shape)| Some((code, shape, middle(shape, &references)?)));
        let (code, shape, middle) = fitting.expect("the last shape fits any rim");
        self.sizes.push((rim.len() - 2 + done) as i32);
        self.shapes.push(code as i32);
        if shape.is_coded {
            self.flags.extend(middle.iter().map(|reference| i32::from(reference.is_some())));
            self.references.extend(middle.iter().flatten());
        }
        for pair in rim.windows(2) {
            self.frontier.add_triangle([centre, self.numbers[pair[0] as usize], self.numbers[pair[1] as usize]]);
        }
    }

    fn refer(&mut self, centre: u32, source: u32) -> Option<i32> {
        let vertex = self.numbers[source as usize];
        if vertex == NONE {
            let vertex = self.number(source);
            self.frontier.known.push(vertex);
            return None;
        }
        let entry = self.frontier.known.iter().take(MAX_KNOWN_ENTRIES).position(|known| *known == vertex);
        Some(entry.map_or((vertex - centre) as i32, |entry| !(entry as i32)))
    }
}

/// The part of a rim that a shape leaves open, if the shape fits.
fn middle<'a>(shape: &Shape, mut rim: &'a [Option<i32>]) -> Option<&'a [Option<i32>]> {
    if let Some(entry) = shape.first {
        rim = rim.strip_prefix(&[Some(!(entry as i32))])?;
    }
    if let Some(entry) = shape.last {
        rim = rim.strip_suffix(&[Some(!(entry as i32))])?;
    }
    (shape.is_coded || rim.iter().all(Option::is_none)).then_some(rim)
}
