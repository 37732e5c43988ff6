//! The life of the device, with the test in the place of the clock and of the device's callback.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::*;
use crate::Sound;
use crate::output::Tap;

type Devices = Rc<RefCell<Vec<Tap>>>;

/// One second at a steady half of full scale.
fn hum() -> Sound {
    let header =
        b"RIFF\x24\x77\x01\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x80\xbb\0\0\0\x77\x01\0\x02\0\x10\0data\0\x77\x01\0";
    Sound::open([&header[..], &[0, 0x40].repeat(48_000)].concat()).unwrap()
}

fn feeder(devices: &Devices, works: bool) -> Feeder<impl FnMut() -> Result<Output, String> + use<>> {
    let devices = devices.clone();
    let open = move || match works {
        true => Output::new(RATE, |tap| {
            devices.borrow_mut().push(tap);
            Ok(Box::new(()))
        }),
        false => Err("unplugged".to_owned()),
    };
    Feeder::new(open, Arc::default())
}

fn tick(feeder: &mut Feeder<impl FnMut() -> Result<Output, String>>, start: Instant, seconds: f64) {
    let now = start + Duration::from_secs_f64(seconds);
    feeder.tend_device(now);
    feeder.feed(now);
}

fn start(rounds: Option<u32>) -> Message {
    Message::Order(Order::Start { voice: 1, sound: hum(), offset: 0.0, rounds, gain: 1.0 })
}

fn last_heard(devices: &Devices) -> Frame {
    let mut frames = [[9.0; 2]; 480];
    devices.borrow_mut().last_mut().unwrap().fill(frames.len(), |index, frame| frames[index] = frame);
    frames[479]
}

#[test]
fn the_device_opens_late_and_closes_after_silence() {
    let devices = Devices::default();
    let (mut feeder, began) = (feeder(&devices, true), Instant::now());
    tick(&mut feeder, began, 0.0);
    assert!(devices.borrow().is_empty());

    feeder.take(start(None));
    tick(&mut feeder, began, 0.1);
    assert_eq!(last_heard(&devices), [0.5; 2]);

    feeder.take(Message::Speed(0.0));
    tick(&mut feeder, began, 3.0);
    assert!(feeder.output.is_some());
    tick(&mut feeder, began, 3.2);
    assert!(feeder.output.is_none());
}

#[test]
fn a_lost_device_is_opened_again() {
    let devices = Devices::default();
    let (mut feeder, began) = (feeder(&devices, true), Instant::now());
    feeder.take(start(None));
    tick(&mut feeder, began, 0.0);
    devices.borrow()[0].loss().report();
    tick(&mut feeder, began, 1.1);
    assert_eq!(devices.borrow().len(), 2);
    assert_eq!(last_heard(&devices), [0.5; 2]);
}

#[test]
fn a_device_that_stops_reading_is_opened_again() {
    let devices = Devices::default();
    let (mut feeder, began) = (feeder(&devices, true), Instant::now());
    feeder.take(start(None));
    for second in 0..10 {
        tick(&mut feeder, began, second.into());
        last_heard(&devices);
    }
    [10.0, 12.9].into_iter().for_each(|second| tick(&mut feeder, began, second));
    assert_eq!(devices.borrow().len(), 1);
    tick(&mut feeder, began, 13.1);
    assert_eq!(devices.borrow().len(), 2);
}

#[test]
fn with_no_device_time_goes_on_and_the_cause_is_given_once() {
    let (mut feeder, began) = (feeder(&Devices::default(), false), Instant::now());
    feeder.take(start(Some(1)));
    tick(&mut feeder, began, 0.9);
    assert!(feeder.mixer.is_playing());
    tick(&mut feeder, began, 1.1);
    assert!(!feeder.mixer.is_playing());

    let mut speaker = Speaker::default();
    speaker.verdict = feeder.verdict.clone();
    assert_eq!(speaker.take_complaint().as_deref(), Some("unplugged"));
    assert_eq!(speaker.take_complaint(), None);
}

#[test]
fn a_host_that_sleeps_once_nothing_is_opening_has_had_the_complaint() {
    let mut speaker = Speaker::default();
    let complaint_before_sleep = |speaker: &mut Speaker| {
        let mut complaint = None;
        while speaker.is_opening() {
            complaint = complaint.or(speaker.take_complaint());
            std::thread::yield_now();
        }
        complaint
    };
    // The thread acts on its first messages before there is anything to hear.
    speaker.start(|| Err("unplugged".to_owned()));
    assert_eq!(complaint_before_sleep(&mut speaker), None);
    speaker.send(start(None));
    assert_eq!(complaint_before_sleep(&mut speaker).as_deref(), Some("unplugged"));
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
    let mut feeder = feeder(&devices, true);
    feeder.take(start(None));
    tick(&mut feeder, Instant::now(), 0.0);
    let before = HEAP_CALLS.get();
    assert!(before > 0, "the count works");
    let heard = [(); 4].map(|()| last_heard(&devices)[0]);
    assert_eq!(HEAP_CALLS.get(), before);
    assert_eq!(heard, [0.5, 0.5, 0.5, 0.0], "30 ms are ready, and then there is silence");
}
