use super::lists::{List, Values};
use super::{Frontier, NONE, SHAPES};
use crate::Error;
use crate::fields::{Reader, unzigzag};

const HAS_VERTEX_ORDER: u8 = 1;
const HAS_TRIANGLE_ORDER: u8 = 2;

/// Rebuilds exactly that many triangles on that many vertices.
pub fn read(reader: &mut Reader<'_>, vertices: usize, triangles: usize) -> Result<Vec<[u32; 3]>, Error> {
    let (options, _largest_valence) = (reader.u8()?, reader.u32()?);
    if options & HAS_VERTEX_ORDER != 0 {
        return Err(reader.error("it asks for a vertex order, which Open3DGC doesn't define"));
    }
    let mut counts = List::Fans.read(reader)?;
    let mut fans = Fans {
        sizes: List::Sizes.read(reader)?,
        shapes: List::Shapes.read(reader)?,
        flags: List::Flags.read(reader)?,
        references: List::References.read(reader)?,
        frontier: Frontier::default(),
        vertices,
        triangles,
    };
    for centre in 0..vertices as u32 {
        counts
            .take()
            .and_then(|count| fans.around(centre, count))
            .map_err(|error| error.at(format_args!("vertex {centre}")))?;
    }
    let made = fans.frontier.triangles;
    if made.len() != triangles {
        return Err(Error::invalid(format!("it makes {} triangles, and the header has {triangles}", made.len())));
    }
    if options & HAS_TRIANGLE_ORDER == 0 { Ok(made) } else { reorder(&made, List::Order.read(reader)?) }
}

struct Fans<'a> {
    sizes: Values<'a>,
    shapes: Values<'a>,
    flags: Values<'a>,
    references: Values<'a>,
    frontier: Frontier,
    vertices: usize,
    triangles: usize,
}

impl Fans<'_> {
    fn around(&mut self, centre: u32, count: u32) -> Result<(), Error> {
        if centre as usize == self.frontier.vertices() {
            self.frontier.add_vertex();
        }
        let done = if count > 0 { self.frontier.move_to(centre) } else { 0 };
        for _ in 0..count {
            self.fan(centre, done)?;
        }
        Ok(())
    }

    fn fan(&mut self, centre: u32, done: usize) -> Result<(), Error> {
        let (size, shape) = (self.sizes.take()? as usize, self.shapes.take()?);
        let shape = SHAPES
            .get(shape as usize)
            .ok_or_else(|| Error::invalid(format_args!("fan shape {shape} is not defined")))?;
        let last = size.checked_sub(done).ok_or_else(|| Error::invalid("a fan has no triangle"))?.saturating_add(1);
        if last > self.triangles - self.frontier.triangles.len() {
            return Err(Error::invalid(format!("it makes more than the {} triangles of the header", self.triangles)));
        }
        let mut before = NONE;
        for index in 0..=last {
            let vertex = match (shape.first, shape.last) {
                (Some(entry), _) if index == 0 => self.known(entry)?,
                (_, Some(entry)) if index == last => self.known(entry)?,
                _ => {
                    let is_referred = if shape.is_coded { self.flags.take()? == 1 } else { false };
                    if is_referred { self.referred(centre)? } else { self.fresh()? }
                }
            };
            if index > 0 {
                self.frontier.add_triangle([centre, before, vertex]);
            }
            before = vertex;
        }
        Ok(())
    }

    fn known(&self, entry: usize) -> Result<u32, Error> {
        self.frontier
            .known
            .get(entry)
            .copied()
            .ok_or_else(|| Error::invalid("a fan names a neighbour that isn't there"))
    }

    fn referred(&mut self, centre: u32) -> Result<u32, Error> {
        let reference = self.references.take()?;
        if reference.cast_signed() < 0 {
            return self.known(!reference as usize);
        }
        match centre + reference {
            vertex if (vertex as usize) < self.frontier.vertices() => Ok(vertex),
            vertex => Err(Error::invalid(format!("a fan names vertex {vertex} before it is made"))),
        }
    }

    fn fresh(&mut self) -> Result<u32, Error> {
        if self.frontier.vertices() == self.vertices {
            return Err(Error::invalid(format!("it makes more than the {} vertices of the header", self.vertices)));
        }
        let vertex = self.frontier.add_vertex();
        self.frontier.known.push(vertex);
        Ok(vertex)
    }
}

fn reorder(made: &[[u32; 3]], mut order: Values<'_>) -> Result<Vec<[u32; 3]>, Error> {
    let (mut triangles, mut slot) = (vec![[NONE; 3]; made.len()], 0_u32);
    for triangle in made {
        slot = slot.wrapping_add_signed(unzigzag(order.take()?));
        let Some(place) = triangles.get_mut(slot as usize).filter(|place| place[0] == NONE) else {
            return Err(Error::invalid(format!("the triangle order names place {slot}, which is not a free one")));
        };
        *place = *triangle;
        slot += 1;
    }
    Ok(triangles)
}
