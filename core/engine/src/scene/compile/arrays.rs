//! The flat arrays of a scene, while they are being filled.

use std::ops::Range;

use crate::scene::node::Node;
use crate::scene::simd_batch::{SpriteBatch, find_batches};
use crate::scene::slot::Slot;
use crate::scene::track::{Channel, Keys};

#[derive(Default)]
pub(super) struct Arrays {
    pub nodes: Vec<Node>,
    pub channels: Vec<Channel>,
    pub keys: Keys,
    pub batches: Vec<SpriteBatch>,
}

impl Arrays {
    /// Numbers the children of one clip, sorts them by depth, and returns where they lie in `nodes`.
    pub fn add_siblings(&mut self, mut siblings: Vec<Node>) -> Range<u32> {
        let mut offset = 1;
        for (order, node) in (0..).zip(&mut siblings) {
            node.order = order;
            node.offset = offset;
            offset += node.subtree_size;
        }
        let depth = |node: &Node| node.values[Slot::ZOrder as usize] + 0.0;
        siblings.sort_by(|a, b| depth(a).total_cmp(&depth(b)));
        find_batches(&mut siblings, &self.channels, &self.keys, &mut self.batches);
        let first = self.nodes.len() as u32;
        self.nodes.append(&mut siblings);
        first..self.nodes.len() as u32
    }

    pub fn slice(&self, range: &Range<u32>) -> &[Node] {
        &self.nodes[range.start as usize..range.end as usize]
    }
}
