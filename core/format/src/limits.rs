use crate::Error;

/// How much a comic may ask for. Past one of these comes a quick refusal that names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in one resource, once decoded from Base64.
    pub resource_bytes: u64,
    /// Pixels in one picture.
    pub picture_pixels: u64,
    /// How deep clips may be placed inside clips.
    pub clip_depth: u64,
    /// Objects in one movie, with clips expanded.
    pub objects: u64,
    /// Points in one mask or path.
    pub points: u64,
    /// Actions set off in one step.
    pub actions: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            resource_bytes: 256 << 20,
            picture_pixels: 128_000_000,
            clip_depth: 64,
            objects: 1_000_000,
            points: 100_000,
            actions: 1_000,
        }
    }
}

/// Names one of the [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the field of `Limits` with the same name")]
pub enum Limit {
    ResourceBytes,
    PicturePixels,
    ClipDepth,
    Objects,
    Points,
    Actions,
}

impl Limits {
    /// The value of a limit. A host may lower the defaults, but can't raise them.
    pub fn get(&self, limit: Limit) -> u64 {
        let pick = |limits: &Self| match limit {
            Limit::ResourceBytes => limits.resource_bytes,
            Limit::PicturePixels => limits.picture_pixels,
            Limit::ClipDepth => limits.clip_depth,
            Limit::Objects => limits.objects,
            Limit::Points => limits.points,
            Limit::Actions => limits.actions,
        };
        pick(self).min(pick(&Self::default()))
    }

    /// Refuses an amount that is past the limit. `what` says who asks for it.
    pub fn check(&self, limit: Limit, amount: u64, what: impl FnOnce() -> String) -> Result<(), Error> {
        let max = self.get(limit);
        if amount <= max {
            return Ok(());
        }
        let named = match limit {
            Limit::ResourceBytes if max.is_multiple_of(1 << 20) => format!("{} MiB for one resource", max >> 20),
            Limit::ResourceBytes => format!("{max} bytes for one resource"),
            Limit::PicturePixels => format!("{} megapixels for one picture", max as f64 / 1e6),
            Limit::ClipDepth => format!("{max} levels of clips inside clips"),
            Limit::Objects => format!("{max} objects in a movie"),
            Limit::Points => format!("{max} points in a mask or path"),
            Limit::Actions => format!("{max} actions in one step"),
        };
        Err(Error::Limit(format!("{} is over the limit of {named}", what())))
    }
}
