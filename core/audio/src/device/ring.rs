//! An open sound device, and the ring buffer between it and the mixer.

use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rtrb::{Consumer, Producer, RingBuffer};

use crate::Frame;

/// A sound server may take 2 s to ask for its first samples.
const MAX_STALL: Duration = Duration::from_secs(3);

/// The mixer's end. Dropping it closes the device.
pub(super) struct RingProducer {
    _stream: Box<dyn Any>,
    ring: Producer<Frame>,
    status: Arc<Status>,
    last_read: Option<Instant>,
    pub rate: u32,
}

/// The device's end.
pub(super) struct RingConsumer {
    ring: Consumer<Frame>,
    status: Arc<Status>,
}

/// Lets the device's error callback say that the stream is dead.
pub(super) struct LossFlag(Arc<Status>);

#[derive(Default)]
struct Status {
    is_lost: AtomicBool,
    was_read: AtomicBool,
    /// The most frames that the device has asked for at once.
    max_request: AtomicUsize,
}

impl RingProducer {
    /// `start` begins a stream that reads the ring, and returns what keeps it alive.
    pub fn new(rate: u32, start: impl FnOnce(RingConsumer) -> Result<Box<dyn Any>, String>) -> Result<Self, String> {
        let ((ring, consumer), status) = (RingBuffer::new(rate as usize / 2), Arc::<Status>::default());
        Ok(Self {
            _stream: start(RingConsumer { ring: consumer, status: status.clone() })?,
            ring,
            status,
            last_read: None,
            rate,
        })
    }

    /// A stream that has stopped without an error, as iOS leaves one after some interruptions, is lost too.
    pub fn is_lost(&mut self, now: Instant) -> bool {
        let was_read = self.status.was_read.swap(false, Ordering::Relaxed);
        let last_read = if was_read { now } else { self.last_read.unwrap_or(now) };
        self.last_read = Some(last_read);
        self.status.is_lost.load(Ordering::Relaxed) || now - last_read > MAX_STALL
    }

    /// How many frames to add now. The ring holds two requests of the device and 30 ms more, which
    /// covers a late wake-up and is still soon enough for the sound of a tap.
    pub fn wanted(&self) -> usize {
        let target = self.status.max_request.load(Ordering::Relaxed) * 2 + self.rate as usize * 30 / 1000;
        target.saturating_sub(self.ring.buffer().capacity() - self.ring.slots()).min(self.ring.slots())
    }

    pub fn push(&mut self, frames: &[Frame]) {
        let _ = self.ring.push_partial_slice(frames);
    }
}

impl RingConsumer {
    /// Hands over `count` frames, with silence for any that are late. It is wait-free.
    pub fn fill(&mut self, count: usize, mut put: impl FnMut(usize, Frame)) {
        self.status.was_read.store(true, Ordering::Relaxed);
        self.status.max_request.fetch_max(count, Ordering::Relaxed);
        // Half a buffer of sound and then a gap would click twice. A whole gap only delays.
        let is_ready = self.ring.slots() >= count.min(self.ring.buffer().capacity());
        for index in 0..count {
            let frame = if is_ready { self.ring.pop().unwrap_or_default() } else { Frame::default() };
            put(index, frame);
        }
    }

    pub fn loss(&self) -> LossFlag {
        LossFlag(self.status.clone())
    }
}

impl LossFlag {
    pub fn report(&self) {
        self.0.is_lost.store(true, Ordering::Relaxed);
    }
}
