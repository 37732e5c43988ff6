//! Routing what the reader does: touches go to the timeline first and then to the viewport, and readings to the sequencer.

mod sensor_router;
mod touch_router;

pub(crate) use sensor_router::SensorRouter;
pub use touch_router::TouchUse;
pub(crate) use touch_router::{TouchRouter, TouchTargets};
