//! Builds the [`Controls`]: it names the tracks, identifies the accessibility nodes, and picks the sensor fallbacks.

use std::collections::HashMap;

use macf::{Bounds, Gesture, Player};

use crate::protocol::controls::{
    AccessibilityNode, AccessibilityRole, Controls, SensorFallback, TrackName, TrackTrigger,
};
use crate::protocol::values::{ArmedTrack, Description, TrackId};

/// What makes a node the same one from frame to frame.
#[derive(PartialEq, Eq, Hash)]
enum NodeKey {
    /// A text, and how many equal texts come before it.
    Text(String, u32),
    Track(TrackId),
}

/// Remembers the ids of the last nodes.
#[derive(Default)]
pub(crate) struct ControlsBuilder {
    ids: HashMap<NodeKey, i32>,
    last_id: i32,
}

impl ControlsBuilder {
    /// Walks the whole movie, so it is too slow for every frame.
    pub fn build(&mut self, player: &Player, surface_size: [u32; 2]) -> Controls {
        let descriptions: Vec<Description> =
            player.descriptions().into_iter().map(|it| Description { text: it.text, bounds: it.bounds }).collect();
        let armed_tracks: Vec<ArmedTrack> = player.choices().into_iter().map(ArmedTrack::from).collect();
        Controls {
            accessibility_nodes: self.accessibility_nodes(&descriptions, &armed_tracks, surface_size),
            sensor_fallbacks: sensor_fallbacks(&armed_tracks),
            descriptions,
            armed_tracks,
        }
    }

    fn accessibility_nodes(
        &mut self,
        descriptions: &[Description],
        tracks: &[ArmedTrack],
        [width, height]: [u32; 2],
    ) -> Vec<AccessibilityNode> {
        let whole_surface = Bounds { x: 0.0, y: 0.0, width: width as f32, height: height as f32 };
        let previous_ids = std::mem::take(&mut self.ids);
        let mut nodes = Vec::new();
        let mut add = |key: NodeKey, bounds: Bounds, role: AccessibilityRole| {
            let id = match previous_ids.get(&key) {
                Some(id) => *id,
                None => self.new_id(),
            };
            self.ids.insert(key, id);
            let has_area = bounds.width > 0.0 && bounds.height > 0.0;
            nodes.push(AccessibilityNode { id, bounds: if has_area { bounds } else { whole_surface }, role });
        };

        let mut occurrences: HashMap<&str, u32> = HashMap::new();
        for Description { text, bounds } in descriptions {
            let occurrence = occurrences.entry(text).or_default();
            add(NodeKey::Text(text.clone(), *occurrence), *bounds, AccessibilityRole::Text { text: text.clone() });
            *occurrence += 1;
        }
        for (track, name) in tracks.iter().zip(names(tracks)) {
            add(NodeKey::Track(track.id), track.bounds, AccessibilityRole::Button { track: track.id, name });
        }
        nodes
    }

    fn new_id(&mut self) -> i32 {
        self.last_id = self.last_id.checked_add(1).unwrap_or(1);
        self.last_id
    }
}

/// Tracks of one name share their sensor, so the numbers hold whichever sensors are missing.
fn sensor_fallbacks(tracks: &[ArmedTrack]) -> Vec<SensorFallback> {
    let tracks: Vec<ArmedTrack> = tracks.iter().filter(|track| track.moves_story).cloned().collect();
    let named = names(&tracks).into_iter().zip(tracks);
    named.filter_map(|(name, track)| Some(SensorFallback { sensor: track.sensor?, track, name })).collect()
}

/// A name for each track, numbered where several would read alike.
fn names(tracks: &[ArmedTrack]) -> Vec<TrackName> {
    let unnumbered = |track: &ArmedTrack| TrackName { trigger: trigger(track), text: track.text.clone(), number: None };
    let mut names: Vec<TrackName> = tracks.iter().map(unnumbered).collect();
    let mut indices_by_name: HashMap<TrackName, Vec<usize>> = HashMap::new();
    for (index, name) in names.iter().enumerate() {
        indices_by_name.entry(name.clone()).or_default().push(index);
    }
    for indices in indices_by_name.into_values().filter(|indices| indices.len() > 1) {
        for (number, index) in (1..).zip(indices) {
            names[index].number = Some(number);
        }
    }
    names
}

fn trigger(track: &ArmedTrack) -> TrackTrigger {
    match track.sensor {
        Some(sensor) => TrackTrigger::BySensor { sensor },
        None => TrackTrigger::ByGesture { gesture: track.gestures.last().copied().unwrap_or(Gesture::Tap) },
    }
}
