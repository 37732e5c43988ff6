use super::lists::{List, Values};
use super::{Front, NONE, SHAPES};
use crate::Error;
use crate::fields::{Reader, unfold};

const HAS_VERTEX_ORDER: u8 = 1;
const HAS_TRIANGLE_ORDER: u8 = 2;

/// Rebuilds exactly that many triangles on that many vertices.
pub fn read(reader: &mut Reader<'_>, vertices: usize, triangles: usize) -> Result<Vec<[u32; 3]>, Error> {
    let (options, _largest_valence) = (reader.u8()?, reader.u32()?);
    if options & HAS_VERTEX_ORDER != 0 {
        return Err(reader.fault("it asks for a vertex order, which Open3DGC doesn't define"));
    }
    let mut counts = List::Fans.read(reader)?;
    let mut fans = Fans {
        sizes: List::Sizes.read(reader)?,
        shapes: List::Shapes.read(reader)?,
        flags: List::Flags.read(reader)?,
        references: List::References.read(reader)?,
        front: Front::default(),
        vertices,
        triangles,
    };
    for centre in 0..vertices as u32 {
        counts
            .take()
            .and_then(|count| fans.around(centre, count))
            .map_err(|error| error.at(format_args!("vertex {centre}")))?;
    }
    let made = fans.front.triangles;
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
    front: Front,
    vertices: usize,
    triangles: usize,
}

impl Fans<'_> {
    fn around(&mut self, centre: u32, count: u32) -> Result<(), Error> {
        if centre as usize == self.front.vertices() {
            self.front.add_vertex();
        }
        let done = if count > 0 { self.front.turn_to(centre) } else { 0 };
        (0..count).try_for_each(|_| self.fan(centre, done))
    }

    fn fan(&mut self, centre: u32, done: usize) -> Result<(), Error> {
        let (size, shape) = (self.sizes.take()? as usize, self.shapes.take()?);
        let shape = SHAPES
            .get(shape as usize)
            .ok_or_else(|| Error::invalid(format_args!("fan shape {shape} is not defined")))?;
        let last = size.checked_sub(done).ok_or_else(|| Error::invalid("a fan has no triangle"))?.saturating_add(1);
        if last > self.triangles - self.front.triangles.len() {
            return Err(Error::invalid(format!("it makes more than the {} triangles of the header", self.triangles)));
        }
        let mut before = NONE;
        for index in 0..=last {
            let vertex = match (shape.first, shape.last) {
                (Some(entry), _) if index == 0 => self.known(entry)?,
                (_, Some(entry)) if index == last => self.known(entry)?,
                _ if shape.is_coded && self.flags.take()? == 1 => self.referred(centre)?,
                _ => self.fresh()?,
            };
            if index > 0 {
                self.front.add_triangle([centre, before, vertex]);
            }
            before = vertex;
        }
        Ok(())
    }

    fn known(&self, entry: usize) -> Result<u32, Error> {
        self.front.known.get(entry).copied().ok_or_else(|| Error::invalid("a fan names a neighbour that isn't there"))
    }

    fn referred(&mut self, centre: u32) -> Result<u32, Error> {
        let reference = self.references.take()?;
        if reference.cast_signed() < 0 {
            return self.known(!reference as usize);
        }
        match centre + reference {
            vertex if (vertex as usize) < self.front.vertices() => Ok(vertex),
            vertex => Err(Error::invalid(format!("a fan names vertex {vertex} before it is made"))),
        }
    }

    fn fresh(&mut self) -> Result<u32, Error> {
        if self.front.vertices() == self.vertices {
            return Err(Error::invalid(format!("it makes more than the {} vertices of the header", self.vertices)));
        }
        let vertex = self.front.add_vertex();
        self.front.known.push(vertex);
        Ok(vertex)
    }
}

fn reorder(made: &[[u32; 3]], mut order: Values<'_>) -> Result<Vec<[u32; 3]>, Error> {
    let (mut triangles, mut slot) = (vec![[NONE; 3]; made.len()], 0_u32);
    for triangle in made {
        slot = slot.wrapping_add_signed(unfold(order.take()?));
        let Some(place) = triangles.get_mut(slot as usize).filter(|place| place[0] == NONE) else {
            return Err(Error::invalid(format!("the triangle order names place {slot}, which is not a free one")));
        };
        (*place, slot) = (*triangle, slot + 1);
    }
    Ok(triangles)
}
