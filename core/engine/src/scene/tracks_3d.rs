//! The tracks that control a 3D asset.

use std::collections::BTreeMap;
use std::sync::Arc;

use macf_draw::scene3d::Setting;
use macf_format::{Attributes, Control};

use super::slot::Slot;
use super::track::{Channel, Keys, finite};

/// The 3D tracks of one asset or object.
#[derive(Clone, Debug, Default)]
pub(super) struct Tracks3d {
    pub controls: BTreeMap<Control, Source>,
    pub settings: Option<Arc<[Setting]>>,
}

#[derive(Clone, Debug)]
pub(super) enum Source {
    Stated(f32),
    Track(Channel),
}

impl Tracks3d {
    pub fn compile(attributes: &Attributes, of_asset: bool, keys: &mut Keys) -> Self {
        let (read, _) = macf_format::Tracks3d::read(attributes, "");
        let stated = read.stated.iter().map(|(control, value)| (*control, Source::Stated(finite(*value))));
        let tracks = read.tracks.iter().map(|(control, track)| {
            let keys = keys.add(track, *control != Control::Animation);
            // For reduced motion, the slot says that this is a move.
            (*control, Source::Track(Channel { slot: Slot::Rotation, of_asset, keys }))
        });
        let settings = (!read.settings.is_empty()).then(|| read.settings.into());
        Self { controls: stated.chain(tracks).collect(), settings }
    }

    /// In order of precedence: the object's track, the asset's track, the object's value, the asset's value.
    pub fn inherit(&mut self, asset: &Self) {
        for (control, source) in &asset.controls {
            let own = self.controls.entry(*control).or_insert_with(|| source.clone());
            if let (Source::Stated(_), Source::Track(_)) = (&*own, source) {
                *own = source.clone();
            }
        }
        self.settings = self.settings.take().or_else(|| asset.settings.clone());
    }
}
