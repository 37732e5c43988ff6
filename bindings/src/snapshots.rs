//! Pictures that have been asked for, and wait for their bytes.

use macf::{Backend, Gpu, Player};

use crate::{ErrorKind, Event, Failure};

#[derive(Default)]
pub(crate) struct Snapshots(Vec<(i64, [i32; 2])>);

impl Snapshots {
    pub fn ask(&mut self, ticket: i64, size: [i32; 2]) {
        self.0.push((ticket, size));
    }

    pub fn are_awaited(&self) -> bool {
        !self.0.is_empty()
    }

    /// Draws those whose bytes are here. It waits for decoders, but never for the network.
    pub fn take(&mut self, player: &mut Player, backend: Backend, events: &mut Vec<Event>) {
        self.0.retain(|&(ticket, [width, height])| {
            let [columns, rows] = [width, height].map(|side| side.max(0) as u32);
            let image = Gpu::shared(backend).and_then(|gpu| player.try_snapshot(&gpu, columns, rows));
            let event = image.transpose().map(|image| match image {
                Ok(image) => Event::Snapshot { ticket, width, height, pixels: image.pixels },
                Err(error) => Event::SnapshotFailed { ticket, failure: error.into() },
            });
            let waits = event.is_none();
            events.extend(event);
            waits
        });
    }

    pub fn refuse(&mut self, events: &mut Vec<Event>) {
        let failure = Failure::new(ErrorKind::Argument, "no comic is loaded");
        events.extend(self.0.drain(..).map(|(ticket, _)| Event::SnapshotFailed { ticket, failure: failure.clone() }));
    }
}
