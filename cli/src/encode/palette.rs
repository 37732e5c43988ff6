//! The colours of one GIF frame, by splitting the set of its colours where it varies most.
//!
//! The `gif` crate's own quantiser learns from a sample. It can lose a small area's colour altogether,
//! and doesn't keep an entry apart for transparency.

use std::collections::HashMap;

type Colour = [u8; 3];

/// One entry is left for transparency.
const MAX_COLOURS: usize = 255;

/// At most 255 colours, and the entry for each of a frame's own. Up to that many are kept exactly.
pub struct Palette {
    pub colours: Vec<Colour>,
    pub entries: HashMap<Colour, u8>,
}

/// Colours that share an entry, each with its weight.
struct Cluster {
    members: Vec<(Colour, f64)>,
    mean: [f64; 3],
    /// The weighted sum of squared distances from the mean, in each channel.
    error: [f64; 3],
}

impl Cluster {
    fn new(members: Vec<(Colour, f64)>) -> Self {
        let sum =
            |term: &dyn Fn(Colour) -> f64| members.iter().map(|(colour, weight)| term(*colour) * weight).sum::<f64>();
        let weight = sum(&|_| 1.0);
        let mean = [0, 1, 2].map(|channel| sum(&|colour| colour[channel].into()) / weight);
        let error = [0, 1, 2].map(|channel| sum(&|colour| (f64::from(colour[channel]) - mean[channel]).powi(2)));
        Self { members, mean, error }
    }

    fn split(self) -> [Self; 2] {
        let channel = (0..3).max_by(|a, b| self.error[*a].total_cmp(&self.error[*b])).unwrap_or(0);
        let is_low = |(colour, _): &(Colour, f64)| f64::from(colour[channel]) < self.mean[channel];
        let (low, high) = self.members.iter().copied().partition(is_low);
        [low, high].map(Self::new)
    }
}

impl Palette {
    pub fn of(mut pixels: Vec<Colour>) -> Self {
        pixels.sort_unstable_by_key(|&[red, green, blue]| u32::from_be_bytes([0, red, green, blue]));
        // By the root of the count, so that a wide sky doesn't take the entries that small details need.
        let members: Vec<_> = pixels.chunk_by(|a, b| a == b).map(|run| (run[0], (run.len() as f64).sqrt())).collect();
        let mut clusters = Vec::from_iter((!members.is_empty()).then(|| Cluster::new(members)));
        while clusters.len() < MAX_COLOURS {
            let error = |index: &usize| clusters[*index].error.iter().sum::<f64>();
            let mixed = (0..clusters.len()).filter(|index| clusters[*index].members.len() > 1);
            let Some(worst) = mixed.max_by(|a, b| error(a).total_cmp(&error(b))) else { break };
            let halves = clusters.swap_remove(worst).split();
            clusters.extend(halves);
        }
        let entries = clusters
            .iter()
            .zip(0..=u8::MAX)
            .flat_map(|(cluster, entry)| cluster.members.iter().map(move |(colour, _)| (*colour, entry)));
        Self {
            entries: entries.collect(),
            colours: clusters.iter().map(|cluster| cluster.mean.map(|mean| mean.round() as u8)).collect(),
        }
    }
}
