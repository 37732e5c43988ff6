//! The life of the device, with the test in the place of the clock and of the device's callback.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::*;
use crate::Sound;
use crate::device::ring::RingConsumer;

type Devices = Rc<RefCell<Vec<RingConsumer>>>;

/// One second at a steady half of full scale.
pub(in crate::device) fn hum() -> Sound {
    let header =
        b"RIFF\x24\x77\x01\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x80\xbb\0\0\0\x77\x01\0\x02\0\x10\0data\0\x77\x01\0";
    Sound::open([&header[..], &[0, 0x40].repeat(48_000)].concat()).unwrap()
}

fn mixer_thread(devices: &Devices, works: bool) -> MixerThread<impl FnMut() -> Result<RingProducer, String> + use<>> {
    let devices = devices.clone();
    let open = move || {
        if !works {
            return Err("unplugged".to_owned());
        }
        RingProducer::new(RATE, |consumer| {
            devices.borrow_mut().push(consumer);
            Ok(Box::new(()))
        })
    };
    MixerThread::new(open, Arc::default())
}

fn tick(mixer_thread: &mut MixerThread<impl FnMut() -> Result<RingProducer, String>>, start: Instant, seconds: f64) {
    let now = start + Duration::from_secs_f64(seconds);
    mixer_thread.maintain_device(now);
    mixer_thread.feed(now);
}

fn start(loops: Option<u32>) -> Message {
    Message::Command(MixerCommand::Start { voice: 1, sound: hum(), offset: 0.0, loops, gain: 1.0 })
}

fn last_heard(devices: &Devices) -> Frame {
    let mut frames = [[9.0; 2]; 480];
    devices.borrow_mut().last_mut().unwrap().fill(frames.len(), |index, frame| frames[index] = frame);
    frames[479]
}

#[test]
fn the_device_opens_late_and_closes_after_silence() {
    let devices = Devices::default();
    let (mut mixer_thread, began) = (mixer_thread(&devices, true), Instant::now());
    tick(&mut mixer_thread, began, 0.0);
    assert!(devices.borrow().is_empty());

    mixer_thread.receive(start(None));
    tick(&mut mixer_thread, began, 0.1);
    assert_eq!(last_heard(&devices), [0.5; 2]);

    mixer_thread.receive(Message::Speed(0.0));
    tick(&mut mixer_thread, began, 3.0);
    assert!(mixer_thread.output.is_some());
    tick(&mut mixer_thread, began, 3.2);
    assert!(mixer_thread.output.is_none());
}

#[test]
fn a_lost_device_is_opened_again() {
    let devices = Devices::default();
    let (mut mixer_thread, began) = (mixer_thread(&devices, true), Instant::now());
    mixer_thread.receive(start(None));
    tick(&mut mixer_thread, began, 0.0);
    devices.borrow()[0].loss().report();
    tick(&mut mixer_thread, began, 1.1);
    assert_eq!(devices.borrow().len(), 2);
    assert_eq!(last_heard(&devices), [0.5; 2]);
}

#[test]
fn a_device_that_stops_reading_is_opened_again() {
    let devices = Devices::default();
    let (mut mixer_thread, began) = (mixer_thread(&devices, true), Instant::now());
    mixer_thread.receive(start(None));
    for second in 0..10 {
        tick(&mut mixer_thread, began, second.into());
        last_heard(&devices);
    }
    tick(&mut mixer_thread, began, 10.0);
    tick(&mut mixer_thread, began, 12.9);
    assert_eq!(devices.borrow().len(), 1);
    tick(&mut mixer_thread, began, 13.1);
    assert_eq!(devices.borrow().len(), 2);
}

#[test]
fn with_no_device_time_goes_on_and_the_cause_is_kept() {
    let (mut mixer_thread, began) = (mixer_thread(&Devices::default(), false), Instant::now());
    mixer_thread.receive(start(Some(1)));
    tick(&mut mixer_thread, began, 0.9);
    assert!(mixer_thread.mixer.is_playing());
    tick(&mut mixer_thread, began, 1.1);
    assert!(!mixer_thread.mixer.is_playing());
    assert_eq!(mixer_thread.status.error.get().unwrap(), "unplugged");
}

thread_local! {
    static HEAP_CALLS: Cell<u64> = const { Cell::new(0) };
}

struct Counting;

#[expect(unsafe_code, reason = "an allocator can't be written without it")]
// SAFETY: every call is passed on unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HEAP_CALLS.set(HEAP_CALLS.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HEAP_CALLS.set(HEAP_CALLS.get() + 1);
        // SAFETY: the pointer came from `alloc` above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn the_callback_leaves_the_heap_alone_whether_it_is_fed_or_starved() {
    let devices = Devices::default();
    let mut mixer_thread = mixer_thread(&devices, true);
    mixer_thread.receive(start(None));
    tick(&mut mixer_thread, Instant::now(), 0.0);
    let before = HEAP_CALLS.get();
    assert!(before > 0, "the count works");
    let heard = [(); 4].map(|()| last_heard(&devices)[0]);
    assert_eq!(HEAP_CALLS.get(), before);
    assert_eq!(heard, [0.5, 0.5, 0.5, 0.0], "30 ms are ready, and then there is silence");
}
