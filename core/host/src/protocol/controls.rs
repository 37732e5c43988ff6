//! What a shell lays over the picture: nodes for a screen reader, and buttons that replace a sensor.

use macf::{Bounds, Gesture, Sensor};

use super::values::{ArmedTrack, Description, TrackId};

protocol_types! {
    for_each_controls_type;

    /// What the reader can read and do.
    #[derive(Clone, Debug, Default, PartialEq)]
    pub struct Controls {
        /// The texts of what is on stage, in the order of the file.
        pub descriptions: Vec<Description>,
        /// What the comic waits for.
        pub armed_tracks: Vec<ArmedTrack>,
        /// A node for each description, and then one for each armed track.
        pub accessibility_nodes: Vec<AccessibilityNode>,
        /// The tracks without which the story can't continue if their sensor is missing.
        pub sensor_fallbacks: Vec<SensorFallback>,
    }

    /// One element for a screen reader.
    #[derive(Clone, Debug, PartialEq)]
    pub struct AccessibilityNode {
        /// It is above 0 and stays the same while the element is on stage, so the focus follows one that moves.
        pub id: i32,
        /// Where it is. An element that has no place of its own, such as a sound, covers the whole surface.
        pub bounds: Bounds,
        /// What it says and does.
        pub role: AccessibilityRole,
    }

    /// What an [`AccessibilityNode`] says and does.
    #[derive(Clone, Debug, PartialEq)]
    #[expect(missing_docs, reason = "each variant documents its fields")]
    pub enum AccessibilityRole {
        /// A description.
        Text { text: String },
        /// A button that fires an armed track.
        Button { track: TrackId, name: TrackName },
    }

    /// An armed track to offer on a button while its sensor is missing.
    #[derive(Clone, Debug, PartialEq)]
    pub struct SensorFallback {
        /// The sensor that the track waits for.
        pub sensor: Sensor,
        /// The track.
        pub track: ArmedTrack,
        /// Its name in a menu of fallbacks.
        pub name: TrackName,
    }

    /// The parts of a button's name, such as "Tap: A red door (2)". The shell translates and joins them.
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub struct TrackName {
        /// What the reader would otherwise do.
        pub trigger: TrackTrigger,
        /// The description of the track's object.
        pub text: Option<String>,
        /// Its number from 1 among tracks of the same name, if there are several.
        pub number: Option<i32>,
    }

    /// The input that a track is named after.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[expect(missing_docs, reason = "each variant documents its fields")]
    pub enum TrackTrigger {
        /// A gesture.
        ByGesture { gesture: Gesture },
        /// A sensor.
        BySensor { sensor: Sensor },
    }
}
