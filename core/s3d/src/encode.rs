use crate::blocks::{self, Mode, Predictor, normals};
use crate::grid::Grid;
use crate::header::{Header, MAX_COMPONENTS};
use crate::{Attribute, Error, Mesh, Precision, fans};

const FLOAT_MODES: &[Mode] = &[Mode::Parallelogram, Mode::Differential, Mode::None];
const INTEGER_MODES: &[Mode] = &[Mode::Differential, Mode::None];

/// Writes a stream in the binary form, each attribute with the prediction that makes it smallest.
///
/// The stream keeps every vertex, and every triangle with its winding, but has its own order for both. That order
/// depends only on the triangles and the number of vertices. A precision is 1 to 24 bits.
pub fn encode(mesh: &Mesh, precision: Precision) -> Result<Vec<u8>, Error> {
    let header = describe(mesh, precision)?;
    let mut body = Vec::new();
    let (triangles, sources) = fans::write(&mut body, &mesh.triangles, header.vertices);
    let predictor = &Predictor::new(&triangles, header.vertices);
    let mut put = |modes: &[Mode], numbers: &[i32], rival: Option<Vec<u8>>| {
        let blocks = modes.iter().filter_map(|&mode| blocks::write(mode, predictor, &[], numbers));
        body.extend(blocks.chain(rival).min_by_key(Vec::len).expect("any numbers can go without prediction"));
    };

    let positions = header.positions.quantise(&reordered(mesh.positions.as_flattened(), &sources));
    if header.vertices > 0 {
        put(FLOAT_MODES, &positions, None);
    }
    if let Some(grid) = &header.normals {
        let values = reordered(mesh.normals.as_flattened(), &sources);
        let by_surface = normals::split(&values, grid.bits, &triangles, &positions)
            .and_then(|(faces, differences)| blocks::write(Mode::Surface, predictor, &faces, &differences));
        put(FLOAT_MODES, &grid.quantise(&values), by_surface);
    }
    for (attribute, (_, grid)) in mesh.floats.iter().zip(&header.floats) {
        put(FLOAT_MODES, &grid.quantise(&reordered(&attribute.values, &sources)), None);
    }
    for attribute in &mesh.integers {
        put(INTEGER_MODES, &reordered(&attribute.values, &sources), None);
    }
    header.write(&body)
}

/// Checks a mesh, and makes its header.
fn describe(mesh: &Mesh, precision: Precision) -> Result<Header, Error> {
    let (vertices, triangles) = (mesh.positions.len(), mesh.triangles.len());
    if let Some((at, index)) =
        mesh.triangles.as_flattened().iter().enumerate().find(|entry| *entry.1 as usize >= vertices)
    {
        return Err(Error::invalid(format!("triangle {} names vertex {index}, and there are {vertices}", at / 3)));
    }
    if ![0, vertices].contains(&mesh.normals.len()) {
        return Err(Error::invalid(format!("there are {} normals for {vertices} vertices", mesh.normals.len())));
    }
    let grid =
        |values: &[[f32; 3]], bits, name| Grid::around(values.as_flattened(), 3, bits).map_err(|error| error.at(name));
    let float = |(index, attribute): (usize, &Attribute<f32>)| {
        let grid =
            dimension(attribute, vertices).and_then(|count| Grid::around(&attribute.values, count, precision.floats));
        Ok((attribute.kind, grid.map_err(|error| error.at(format_args!("float attribute {index}")))?))
    };
    let integer = |(index, attribute): (usize, &Attribute<i32>)| {
        let count =
            dimension(attribute, vertices).map_err(|error| error.at(format_args!("integer attribute {index}")))?;
        Ok((attribute.kind, count))
    };
    let header = Header {
        is_clockwise: mesh.is_clockwise,
        is_two_sided: mesh.is_two_sided,
        vertices,
        triangles,
        positions: grid(&mesh.positions, precision.positions, "the positions")?,
        normals: (!mesh.normals.is_empty())
            .then(|| grid(&mesh.normals, precision.normals, "the normals"))
            .transpose()?,
        floats: mesh.floats.iter().enumerate().map(float).collect::<Result<_, Error>>()?,
        integers: mesh.integers.iter().enumerate().map(integer).collect::<Result<_, Error>>()?,
    };
    header.check_limits().map(|()| header)
}

/// It is 0 for an empty attribute.
fn dimension<T>(attribute: &Attribute<T>, vertices: usize) -> Result<usize, Error> {
    let (count, dimension) = (attribute.values.len(), attribute.dimension);
    if count == 0 {
        return Ok(0);
    }
    if Error::check(dimension, MAX_COMPONENTS, "components")?.saturating_mul(vertices) != count {
        return Err(Error::invalid(format!("it has {count} numbers, not {dimension} for each of {vertices} vertices")));
    }
    Ok(dimension)
}

/// The numbers of the vertices in the stream's order.
fn reordered<T: Copy>(values: &[T], sources: &[u32]) -> Vec<T> {
    let dimension = values.len().checked_div(sources.len()).unwrap_or(0);
    sources.iter().flat_map(|&source| &values[source as usize * dimension..][..dimension]).copied().collect()
}
