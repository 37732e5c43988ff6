//! How clips lie inside clips, worked out without expanding them.

use std::collections::HashMap;

use super::Catalogue;
use crate::{Asset, Error, Limit, Movie, Problem};

/// What placing one asset brings with it.
#[derive(Clone, Copy, Default)]
struct Bulk {
    objects: u64,
    depth: u64,
    /// The index in `cycles` of one that it leads to.
    cycle: Option<usize>,
}

impl Bulk {
    fn add(&mut self, child: Self) {
        self.objects = self.objects.saturating_add(child.objects).saturating_add(1);
        self.depth = self.depth.max(child.depth);
        self.cycle = self.cycle.or(child.cycle);
    }
}

pub(super) struct Nesting {
    bulks: Vec<Bulk>,
    pub cycles: Vec<Problem>,
}

impl Nesting {
    /// A depth-first walk with its own stack, since a chain of clips can be as long as the file.
    pub fn of(assets: &[Asset], by_id: &HashMap<&str, usize>) -> Self {
        let mut nesting = Self { bulks: vec![Bulk::default(); assets.len()], cycles: Vec::new() };
        let (mut entered, mut finished) = (vec![false; assets.len()], vec![false; assets.len()]);
        for root in 0..assets.len() {
            let mut stack = if entered[root] { Vec::new() } else { vec![(root, 0)] };
            while let Some((asset, place)) = stack.pop() {
                entered[asset] = true;
                let Some(object) = assets[asset].children.get(place) else {
                    nesting.bulks[asset].depth += u64::from(place > 0);
                    finished[asset] = true;
                    continue;
                };
                match by_id.get(object.asset_id.as_str()).copied() {
                    Some(child) if !entered[child] => {
                        stack.extend([(asset, place), (child, 0)]);
                        continue;
                    }
                    Some(child) if !finished[child] => {
                        nesting.bulks[asset].cycle = Some(nesting.cycles.len());
                        nesting.cycles.push(cycle(assets, asset, place));
                    }
                    child => {
                        let bulk = child.map(|child| nesting.bulks[child]).unwrap_or_default();
                        nesting.bulks[asset].add(bulk);
                    }
                }
                stack.push((asset, place + 1));
            }
        }
        nesting
    }
}

fn cycle(assets: &[Asset], asset: usize, place: usize) -> Problem {
    let (outer, inner) = (&assets[asset].id, &assets[asset].children[place].asset_id);
    let message = match outer == inner {
        true => format!("a cycle: the clip {outer:?} contains itself"),
        false => format!("a cycle: the clip {outer:?} contains {inner:?}, which contains {outer:?}"),
    };
    Problem::error(format!("$.assets[{asset}].children[{place}].assetId"), "11", message, "remove this child")
}

impl Catalogue<'_> {
    /// Refuses a movie whose clips can't be expanded: they form a cycle, or pass a limit.
    pub fn check_expansion(&self, movie: &Movie) -> Result<(), Error> {
        let mut bulk = Bulk::default();
        for object in movie.clips.iter().flat_map(|clip| &clip.objects) {
            bulk.add(self.asset(&object.asset_id).map(|(index, _)| self.nesting.bulks[index]).unwrap_or_default());
        }
        if let Some(cycle) = bulk.cycle {
            return Err(Error::Invalid(self.nesting.cycles[cycle].to_string()));
        }
        let id = &movie.id;
        self.limits.check(Limit::ClipDepth, bulk.depth, || format!("the movie {id:?}, with {} levels,", bulk.depth))?;
        self.limits.check(Limit::Objects, bulk.objects, || format!("the movie {id:?}, once its clips are expanded,"))
    }
}
