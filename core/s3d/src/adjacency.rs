/// The triangles at each vertex, once for each corner that they have there.
pub struct Adjacency {
    starts: Vec<u32>,
    triangles: Vec<u32>,
}

impl Adjacency {
    pub fn new(triangles: &[[u32; 3]], vertices: usize) -> Self {
        let corners = triangles.as_flattened();
        let mut starts = vec![0; vertices + 1];
        for &vertex in corners {
            starts[vertex as usize] += 1;
        }
        let mut sum = 0;
        for end in &mut starts {
            sum += *end;
            *end = sum;
        }
        // Filling each run from its end leaves `starts` at the starts.
        let mut listed = vec![0; corners.len()];
        for (index, triangle) in triangles.iter().enumerate().rev() {
            for &vertex in triangle {
                starts[vertex as usize] -= 1;
                listed[starts[vertex as usize] as usize] = index as u32;
            }
        }
        Self { starts, triangles: listed }
    }

    #[inline]
    pub fn at(&self, vertex: u32) -> &[u32] {
        &self.triangles[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }
}
