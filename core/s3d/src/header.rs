//! The header, which says what the body holds.

use crate::fields::{Reader, put};
use crate::grid::Grid;
use crate::{Error, Kind, MAX_TRIANGLES, MAX_VERTICES};

const START: [u8; 4] = [0xF1, 1, 0, 0];
const START_7_BIT: [u8; 5] = [0x71, 3, 0, 0, 0];
const TFAN: u8 = 2;
const CREASE_ANGLE: f32 = 30.0;
const PER_VERTEX: u8 = 1;
const FLOAT_KINDS: &[Kind] =
    &[Kind::Unknown, Kind::Position, Kind::Normal, Kind::Colour, Kind::TextureCoordinate, Kind::Weight];
const INTEGER_KINDS: &[Kind] = &[Kind::Unknown, Kind::Index, Kind::Joint, Kind::SubMesh];

const MAX_ATTRIBUTES: usize = 256;
pub const MAX_COMPONENTS: usize = 31;
/// Of all vertices together. It is 128 MB once decoded.
const MAX_NUMBERS: usize = 32_000_000;

#[derive(Default)]
pub struct Header {
    pub is_clockwise: bool,
    pub is_two_sided: bool,
    pub vertices: usize,
    pub triangles: usize,
    pub positions: Grid,
    pub normals: Option<Grid>,
    /// An empty attribute has no bounds.
    pub floats: Vec<(Kind, Grid)>,
    /// With their dimensions. An empty one has 0.
    pub integers: Vec<(Kind, usize)>,
}

/// Tells the form of a stream, and returns what follows its start code and size.
pub fn open(bytes: &[u8]) -> Result<Reader<'_>, Error> {
    if !bytes.starts_with(&START) && !bytes.starts_with(&START_7_BIT) {
        return Err(Error::invalid(
            "byte 0 is not the start code of an Open3DGC mesh stream. A mesh must be in that syntax: \
             the ISO SC3DMC bitstream is another one, which macf can't read",
        ));
    }
    let mut reader = Reader::new(bytes, bytes.starts_with(&START_7_BIT));
    reader.u32().and_then(|_| reader.sized_from(0)).map_err(|error| error.at("the stream"))
}

impl Header {
    pub fn check_limits(&self) -> Result<(), Error> {
        Error::check(self.vertices, MAX_VERTICES, "vertices")?;
        Error::check(self.triangles, MAX_TRIANGLES, "triangles")?;
        Error::check(self.floats.len(), MAX_ATTRIBUTES, "float attributes")?;
        Error::check(self.integers.len(), MAX_ATTRIBUTES, "integer attributes")?;
        let grids = self.floats.iter().map(|(_, grid)| grid).chain(&self.normals).chain([&self.positions]);
        let each: usize = grids.map(|grid| grid.bounds.len()).chain(self.integers.iter().map(|entry| entry.1)).sum();
        Error::check(each.saturating_mul(self.vertices), MAX_NUMBERS, "numbers in a mesh").map(drop)
    }

    pub fn read(reader: &mut Reader<'_>) -> Result<Self, Error> {
        let method = reader.u8()?;
        if method != TFAN {
            return Err(reader.error(format_args!("the method is {method}, and only {TFAN} (TFAN) is defined")));
        }
        let (_crease_angle, flags, vertices) = (reader.u32()?, reader.u8()?, reader.u32()? as usize);
        let mut header =
            Self { is_clockwise: flags & 1 == 0, is_two_sided: flags & 2 == 0, vertices, ..Self::default() };
        header.check_limits()?;
        let has_normals = header.is_present(reader)?;
        let floats = Error::check(reader.u32()? as usize, MAX_ATTRIBUTES, "float attributes")?;
        let integers = Error::check(reader.u32()? as usize, MAX_ATTRIBUTES, "integer attributes")?;
        if vertices > 0 {
            header.triangles = reader.u32()? as usize;
            (header.positions, []) = Grid::read(reader, 3)?;
        }
        if has_normals {
            reader.u32()?;
            let (grid, [binding]) = Grid::read(reader, 3)?;
            kind(reader, binding, 0, FLOAT_KINDS)?;
            header.normals = Some(grid);
        }
        for _ in 0..floats {
            header.floats.push(match header.dimension(reader)? {
                0 => Default::default(),
                dimension => {
                    let (grid, [binding, code]) = Grid::read(reader, dimension)?;
                    (kind(reader, binding, code, FLOAT_KINDS)?, grid)
                }
            });
        }
        for _ in 0..integers {
            header.integers.push(match header.dimension(reader)? {
                0 => Default::default(),
                dimension => {
                    let (binding, code) = (reader.u8()?, reader.u8()?);
                    (kind(reader, binding, code, INTEGER_KINDS)?, dimension)
                }
            });
        }
        header.check_limits().map(|()| header)
    }

    /// Reads a count of elements.
    fn is_present(&self, reader: &mut Reader<'_>) -> Result<bool, Error> {
        match reader.u32()? as usize {
            0 => Ok(false),
            count if count == self.vertices => Ok(true),
            count => {
                Err(reader.error(format_args!("an attribute has {count} elements for {} vertices", self.vertices)))
            }
        }
    }

    /// Reads the start of an attribute. For an empty one it returns 0.
    fn dimension(&self, reader: &mut Reader<'_>) -> Result<usize, Error> {
        if !self.is_present(reader)? {
            return Ok(0);
        }
        reader.u32()?;
        match usize::from(reader.u8()?) {
            dimension @ 1..=MAX_COMPONENTS => Ok(dimension),
            other => Err(reader.error(format_args!("a dimension is {other}, and must be 1 to {MAX_COMPONENTS}"))),
        }
    }

    /// The whole stream, in the binary form.
    pub fn write(&self, body: &[u8]) -> Result<Vec<u8>, Error> {
        let mut out = [&START[..], &[0; 4], &[TFAN], &CREASE_ANGLE.to_le_bytes()].concat();
        // Triangles are convex, and there is nothing else.
        out.push(0b1100 | u8::from(!self.is_two_sided) << 1 | u8::from(!self.is_clockwise));
        let normals = self.normals.as_ref().map_or(0, |_| self.vertices);
        for count in [self.vertices, normals, self.floats.len(), self.integers.len()] {
            put(&mut out, count as u32);
        }
        if self.vertices > 0 {
            put(&mut out, self.triangles as u32);
            self.positions.write(&mut out, &[]);
        }
        if let Some(grid) = &self.normals {
            put(&mut out, 0);
            grid.write(&mut out, &[PER_VERTEX]);
        }
        for (kind, grid) in &self.floats {
            self.put_dimension(&mut out, grid.bounds.len());
            if !grid.bounds.is_empty() {
                grid.write(&mut out, &[PER_VERTEX, code(*kind, FLOAT_KINDS, "a float")?]);
            }
        }
        for (kind, dimension) in &self.integers {
            self.put_dimension(&mut out, *dimension);
            if *dimension > 0 {
                out.extend([PER_VERTEX, code(*kind, INTEGER_KINDS, "an integer")?]);
            }
        }
        out.extend_from_slice(body);
        let size = out.len() as u32;
        out[4..8].copy_from_slice(&size.to_le_bytes());
        Ok(out)
    }

    /// Writes the start of an attribute. An empty one has nothing more.
    fn put_dimension(&self, out: &mut Vec<u8>, dimension: usize) {
        put(out, if dimension > 0 { self.vertices as u32 } else { 0 });
        if dimension > 0 {
            out.extend([0, 0, 0, 0, dimension as u8]);
        }
    }
}

fn kind(reader: &Reader<'_>, binding: u8, code: u8, kinds: &[Kind]) -> Result<Kind, Error> {
    if binding != PER_VERTEX {
        return Err(reader.error("an attribute is not per vertex"));
    }
    kinds
        .get(usize::from(code))
        .copied()
        .ok_or_else(|| reader.error(format_args!("attribute kind {code} is not defined")))
}

fn code(kind: Kind, kinds: &[Kind], sort: &str) -> Result<u8, Error> {
    let code = kinds.iter().position(|listed| *listed == kind).map(|code| code as u8);
    code.ok_or_else(|| Error::invalid(format!("{sort} attribute can't be of the kind {kind:?}")))
}
