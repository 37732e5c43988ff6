//! What is kept while the layers of one file are read.

use std::collections::{HashMap, HashSet};

use macf_format::Limits;
use serde_json::Value;

use crate::bundle::Bundle;
use crate::draft::Draft;

/// An asset's id, and its size.
pub(super) type Content = (String, [f64; 2]);

pub(super) struct Reader<'r> {
    pub name: &'r str,
    pub bundle: &'r mut Bundle,
    pub draft: &'r mut Draft,
    pub limits: Limits,
    pub assets: HashMap<&'r str, &'r Value>,
    pub stage: [f64; 2],
    /// Of the movie, in seconds.
    pub length: f64,
    /// The precomps that are being read, from the outside in.
    pub open: Vec<&'r str>,
    pub images: HashMap<String, Content>,
    pub colours: HashMap<[u8; 3], String>,
    pub warned: HashSet<String>,
    pub spent: usize,
}

impl Reader<'_> {
    /// Says it once, however often a precomp is used.
    pub fn warn(&mut self, warning: String) {
        let is_new = self.warned.insert(warning.clone());
        if is_new {
            self.draft.warn(warning);
        }
    }
}
