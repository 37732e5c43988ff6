use std::fmt::Display;

use crate::blocks::{Block, Mode, Predictor, normals};
use crate::fields::Reader;
use crate::header::{self, Header};
use crate::{Attribute, Error, Mesh, fans};

/// Reads a stream in either form.
///
/// Every index of the mesh names a vertex, every float is finite, and an attribute has numbers for every vertex or for
/// none. An empty attribute has no kind and the dimension 0.
pub fn decode(bytes: &[u8]) -> Result<Mesh, Error> {
    let stream = &mut header::open(bytes)?;
    let header = Header::read(stream).map_err(|error| error.at("the header"))?;
    let triangles = part(stream, "the connectivity", |stream| fans::read(stream, header.vertices, header.triangles))?;
    let predictor = &Predictor::new(&triangles, header.vertices);
    let mut mesh = Mesh { is_clockwise: header.is_clockwise, is_two_sided: header.is_two_sided, ..Mesh::default() };

    let mut steps = Vec::new();
    if header.vertices > 0 {
        mesh.positions = part(stream, "the positions", |stream| {
            steps = numbers(Block::open(stream, false)?, predictor, 3)?;
            header.positions.dequantise(&steps).map(triples)
        })?;
    }
    if let Some(grid) = &header.normals {
        mesh.normals = part(stream, "the normals", |stream| match Block::open(stream, false)? {
            block if block.mode == Mode::Surface => {
                normals::join(block.read(predictor, 2)?, grid.bits, &triangles, &steps)
            }
            block => grid.dequantise(&numbers(block, predictor, 3)?).map(triples),
        })?;
    }
    for (index, (kind, grid)) in header.floats.iter().enumerate() {
        let dimension = grid.bounds.len();
        let values = part(stream, format_args!("float attribute {index}"), |stream| {
            grid.dequantise(&numbers(Block::open(stream, false)?, predictor, dimension)?)
        })?;
        mesh.floats.push(Attribute { kind: *kind, dimension, values });
    }
    for (index, &(kind, dimension)) in header.integers.iter().enumerate() {
        let values = part(stream, format_args!("integer attribute {index}"), |stream| {
            numbers(Block::open(stream, true)?, predictor, dimension)
        })?;
        mesh.integers.push(Attribute { kind, dimension, values });
    }
    Ok(Mesh { triangles, ..mesh })
}

/// Reads a part of the stream, and names it in an error.
fn part<'a, T>(
    stream: &mut Reader<'a>,
    name: impl Display,
    read: impl FnOnce(&mut Reader<'a>) -> Result<T, Error>,
) -> Result<T, Error> {
    let start = stream.at;
    read(stream).map_err(|error| error.at(format_args!("{name} at byte {start}")))
}

fn numbers(block: Block<'_>, predictor: &Predictor<'_>, dimension: usize) -> Result<Vec<i32>, Error> {
    match block.mode {
        _ if dimension == 0 => Ok(Vec::new()),
        Mode::Surface => Err(Error::invalid("prediction mode 6 is for the normals alone")),
        _ => block.read(predictor, dimension).map(|(_, numbers)| numbers),
    }
}

fn triples(values: Vec<f32>) -> Vec<[f32; 3]> {
    values.as_chunks().0.to_vec()
}
