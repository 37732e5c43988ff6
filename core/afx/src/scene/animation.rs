//! `SBVCAnimationV2` (clause 4.7.1.7): which streams play, and how they blend.

use std::collections::BTreeMap;
use std::sync::Arc;

use macf_draw::scene3d::{Field, Setting};

use super::text::Node;
use super::timer::Timer;
use crate::bones::Stream;
use crate::skeleton::Skeleton;
use crate::{Error, Loader, Placement};

const MAX_URLS: usize = 1000;
/// Changes that fade in at one time. An earlier one is taken as complete.
const MAX_FADES: usize = 4;

/// Morph weights, by `morphID` and target.
pub(super) type Weights = BTreeMap<(u16, u16), f32>;

pub(super) struct Animation {
    pub name: Option<String>,
    /// The ids of its `virtualCharacters`.
    pub skinned_models: Vec<usize>,
    pub timer: Timer,
    /// One for each URL.
    streams: Vec<Option<Arc<Stream>>>,
    active: Vec<usize>,
    transition: f64,
}

/// An animation at one time.
pub(super) struct AnimationState<'a> {
    pub timer: Timer,
    /// Each fades in over those before it.
    blends: Vec<Blend<'a>>,
}

struct Blend<'a> {
    streams: Vec<&'a Stream>,
    time: f64,
    fraction: f32,
}

impl Animation {
    pub fn read(node: &Node, loader: &mut Loader<'_>) -> Result<Self, Error> {
        let urls = node.urls();
        Error::check(urls.len(), MAX_URLS, "URLs").map_err(|error| node.locate(error))?;
        let outside =
            |index: i32| node.error(format!("`activeUrlIndex` has {index}, and there are {} URLs", urls.len()));
        let index =
            |index: i32| usize::try_from(index).ok().filter(|at| *at < urls.len()).ok_or_else(|| outside(index));
        let active = node.integers("activeUrlIndex")?.into_iter().map(index).collect::<Result<Vec<_>, _>>()?;
        let results: Vec<_> = urls.iter().map(|url| loader.stream(url)).collect();
        // Without `activeUrlIndex` the URLs are alternatives, and one is enough.
        let has_none = results.iter().all(Result::is_err);
        for (index, error) in results.iter().enumerate().filter_map(|(index, it)| Some((index, it.as_ref().err()?))) {
            if has_none || error.is_limit() || active.contains(&index) {
                return Err(node.locate(error.clone()));
            }
            loader.warn(error);
        }
        let mut animation = Self {
            name: node.name.clone(),
            skinned_models: node.nodes("virtualCharacters")?.map(|skinned_model| skinned_model.id).collect(),
            timer: Timer::read(node, 0.0)?,
            streams: results.into_iter().map(Result::ok).collect(),
            active,
            transition: node.number("transitionTime", 0.0)?,
        };
        animation.timer = Timer::read(node, animation.duration(&animation.active))?;
        Ok(animation)
    }

    /// The channels that it may work out for one skinned model.
    pub fn work(&self) -> usize {
        self.streams.iter().flatten().map(|stream| stream.channels.len()).sum()
    }

    /// Later ones win, so of one that is listed twice only the last counts.
    fn chosen(&self, indices: &[usize]) -> Vec<&Stream> {
        if indices.is_empty() {
            return self.streams.iter().flatten().take(1).map(|stream| &**stream).collect();
        }
        let mut left: Vec<_> = self.streams.iter().map(Option::as_deref).collect();
        let mut chosen = Vec::new();
        for &index in indices.iter().rev() {
            if let Some(&Some(stream)) = left.get(index) {
                chosen.push(stream);
                left[index] = None;
            }
        }
        chosen.reverse();
        chosen
    }

    fn duration(&self, indices: &[usize]) -> f64 {
        self.chosen(indices).iter().map(|stream| stream.seconds).fold(0.0, f64::max)
    }

    pub fn at(&self, time: f64, settings: &[&Setting]) -> AnimationState<'_> {
        let timer = self.timer.at(time, settings, |indices| self.duration(indices));
        let mut choices: Vec<(&[usize], f32)> = vec![(&self.active, 1.0)];
        for setting in settings.iter().take_while(|setting| setting.time <= time) {
            if let Field::ActiveUrlIndex(indices) = &setting.field {
                let fraction =
                    if self.transition > 0.0 { ((time - setting.time) / self.transition).min(1.0) } else { 1.0 };
                if fraction >= 1.0 {
                    choices.clear();
                }
                choices.push((indices, fraction as f32));
            }
        }
        choices.drain(..choices.len().saturating_sub(MAX_FADES));
        choices[0].1 = 1.0;
        let blend = |(indices, fraction): (&[usize], f32)| {
            Some(Blend { streams: self.chosen(indices), time: timer.frame(self.duration(indices))?, fraction })
        };
        AnimationState { blends: choices.into_iter().filter_map(blend).collect(), timer }
    }
}

impl AnimationState<'_> {
    pub fn moves(&self) -> bool {
        self.timer.rate() != 0.0 || self.blends.len() > 1
    }

    pub fn pose(&self, skeleton: &Skeleton, pose: &mut [Placement]) {
        let before = pose.to_vec();
        for blend in &self.blends {
            let mut own = before.clone();
            for stream in &blend.streams {
                stream.apply(blend.time, skeleton, &mut own);
            }
            for (bone, own) in pose.iter_mut().zip(own) {
                *bone = if blend.fraction < 1.0 { bone.interpolate(&own, blend.fraction) } else { own };
            }
        }
    }

    /// Sets those of the weights that its streams drive.
    pub fn apply_weights(&self, weights: &mut Weights) {
        let before = weights.clone();
        for blend in &self.blends {
            let driven = blend.streams.iter().flat_map(|stream| stream.weights(blend.time));
            let driven: Weights = driven.map(|weight| ((weight.morph, weight.target), weight.value)).collect();
            for (key, weight) in weights.iter_mut() {
                *weight += (driven.get(key).unwrap_or(&before[key]) - *weight) * blend.fraction;
            }
        }
    }
}
