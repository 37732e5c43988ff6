use std::sync::Barrier;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{iter, thread};

use super::*;
use crate::{FileStore, MemoryStore, RangeSubscription};

/// Runs a test on each form of store.
fn with_each_store(test: impl Fn(Download)) {
    test(Download::new(MemoryStore::default(), CacheIndex::default()));
    test(Download::temporary().unwrap());
    let folder = tempfile::tempdir().unwrap();
    test(Download::cached(&folder.path().join("comic")).unwrap());
}

fn read(download: &Download, range: Range<u64>) -> Vec<u8> {
    download.source().read(range).unwrap()
}

#[test]
fn both_stores_act_like_a_sparse_file() {
    let folder = tempfile::tempdir().unwrap();
    let stores: [Box<dyn ByteStore>; 2] =
        [Box::new(MemoryStore::default()), Box::new(FileStore::temporary(folder.path()).unwrap())];
    for mut store in stores {
        let mut expected = vec![0; 400_000];
        for range in [330_000..400_000, 1..65_536, 65_530..131_073] {
            let bytes: Vec<u8> = range.clone().map(|offset| (offset % 251 + range.len()) as u8).collect();
            store.write_at(range.start as u64, &bytes).unwrap();
            expected[range].copy_from_slice(&bytes);
        }
        for range in [0..400_000, 65_535..65_537, 200_000..200_001, 400_000..400_000] {
            let mut buffer = vec![9; range.len()];
            store.read_at(range.start as u64, &mut buffer).unwrap();
            assert!(buffer == expected[range]);
        }
        assert!(store.read_at(399_999, &mut [0; 2]).is_err());
        assert!(store.write_at(u64::MAX, &[1, 2]).is_err());
        store.clear().unwrap();
        assert!(store.read_at(0, &mut [0]).is_err());
    }
}

#[test]
fn bytes_come_in_any_order_and_are_never_overwritten() {
    with_each_store(|download| {
        let response = download.begin(Some(10), Some("1")).unwrap();
        response.write(6, b"6789 and more").unwrap();
        response.write(0, b"01").unwrap();
        assert_eq!((download.received(), download.source().missing(0..10)), (6, Some(2..10)));
        response.write(0, b"..2345....").unwrap();
        assert!(download.is_complete());
        assert_eq!(read(&download, 0..10), b"0123456789");
    });
}

#[test]
fn a_changed_file_drops_the_bytes_and_ends_older_responses() {
    with_each_store(|download| {
        let old = download.begin(Some(4), Some("1")).unwrap();
        old.write(0, b"old").unwrap();
        assert_eq!(download.generation(), 0);
        let new = download.begin(Some(4), Some("2")).unwrap();
        assert!(!old.write(3, b"!").unwrap());
        assert_eq!((download.generation(), download.received()), (1, 0));
        assert!(new.write(0, b"new.").unwrap());
        assert_eq!(read(&download, 0..4), b"new.");
    });
}

#[test]
fn discarded_bytes_are_wanted_again_and_only_a_stated_size_stays() {
    for stated in [Some(4), None] {
        with_each_store(|download| {
            let subscription = RangeSubscription::new(&download);
            subscription.request(iter::once(0..4), false);
            let response = download.begin(stated, None).unwrap();
            response.write(0, b"ab??").unwrap();
            response.finish(4).unwrap();
            assert_eq!(download.wanted(), []);
            download.discard(&(2..4));
            assert_eq!((download.wanted().pop(), download.size()), (Some(2..4), stated));
            download.begin(stated, None).unwrap().write(0, b"..cd").unwrap();
            assert_eq!(read(&download, 0..4), b"abcd");
        });
    }
}

#[test]
fn a_change_that_races_with_writes_and_reads_never_mixes_two_files_unnoticed() {
    const SIZE: u64 = 4096;
    with_each_store(|download| {
        // Every byte of a file is the number of its generation.
        let begin = |generation: u8| download.begin(Some(SIZE), Some(&generation.to_string())).unwrap();
        let fill = |response: &Response, generation: u8| {
            for offset in (0..SIZE).step_by(64) {
                response.write(offset, &[generation; 64]).unwrap();
            }
        };
        let check = || {
            let generation = download.generation();
            let bytes = download.source().read(0..download.source().available(0));
            if download.generation() == generation {
                assert!(bytes.unwrap().iter().all(|byte| u64::from(*byte) == generation));
            }
        };
        for generation in (0..100).step_by(2) {
            let (old, start) = (begin(generation), Barrier::new(3));
            thread::scope(|scope| {
                scope.spawn(|| {
                    start.wait();
                    fill(&old, generation);
                });
                scope.spawn(|| {
                    start.wait();
                    for _ in 0..64 {
                        check();
                    }
                });
                start.wait();
                fill(&begin(generation + 1), generation + 1);
            });
            assert!(read(&download, 0..SIZE) == [generation + 1; SIZE as usize]);
        }
    });
}

/// A store that runs a hook at the start of each call, with the call's name. An error of the hook's is the call's.
struct HookedStore<F> {
    bytes: MemoryStore,
    hook: F,
}

impl<F: FnMut(&'static str) -> io::Result<()> + Send> ByteStore for HookedStore<F> {
    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        (self.hook)("read")?;
        self.bytes.read_at(offset, buffer)
    }

    fn write_at(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        (self.hook)("write")?;
        self.bytes.write_at(offset, bytes)
    }

    fn clear(&mut self) -> io::Result<()> {
        (self.hook)("clear")?;
        self.bytes.clear()
    }

    fn save_index(&mut self, _: &CacheIndex) -> io::Result<()> {
        (self.hook)("save")
    }
}

fn hooked(hook: impl FnMut(&'static str) -> io::Result<()> + Send + 'static) -> Download {
    Download::new(HookedStore { bytes: MemoryStore::default(), hook }, CacheIndex::default())
}

/// Makes each call that a frame may make, and returns the generation and the bytes that the index claims.
fn frame(download: &Download) -> (u64, u64) {
    let subscription = RangeSubscription::new(download);
    subscription.request(iter::once(0..4), true);
    subscription.defer_rest();
    let source = download.source();
    assert_eq!(download.wanted().first().cloned(), source.missing(0..4));
    let _ = (download.revision(), download.closed(), download.size(), download.is_complete(), source.size());
    let _ = download.may_have_caused(&macf_format::Error::Damaged(String::new()));
    (download.generation(), download.received())
}

#[test]
fn a_frame_never_waits_for_the_store_and_never_sees_bytes_before_it_has_them() {
    let (blocked, calls) = std::sync::mpsc::channel::<&str>();
    let (unblock, unblocked) = std::sync::mpsc::channel::<()>();
    let download = hooked(move |call| {
        blocked.send(call).unwrap();
        // The limit only turns a deadlock into a failure.
        unblocked.recv_timeout(Duration::from_secs(30)).expect("a frame waits for the store");
        Ok(())
    });
    let reader = download.without_lease();
    let host = thread::spawn(move || {
        let response = download.begin(None, Some("1")).unwrap();
        response.write(0, b"abcd").unwrap();
        response.finish(4).unwrap();
        read(&download, 0..4);
        download.discard(&(3..4));
        download.begin(Some(4), Some("2")).unwrap().write(0, b"wxyz").unwrap();
        download.close("done");
    });
    let expected: [(&str, (u64, u64)); 12] = [
        ("save", (0, 0)),
        ("clear", (0, 0)),
        ("write", (0, 0)),
        ("save", (0, 4)),
        ("read", (0, 4)),
        ("save", (0, 3)),
        // The file changes.
        ("save", (0, 3)),
        ("clear", (1, 0)),
        ("write", (1, 0)),
        ("save", (1, 4)),
        // It is closed, and dropped.
        ("save", (1, 4)),
        ("save", (1, 4)),
    ];
    for step in expected {
        let call = calls.recv().unwrap();
        assert_eq!((call, frame(&reader)), step);
        unblock.send(()).expect("a frame has waited for the store");
    }
    host.join().unwrap();
}

#[test]
fn a_store_that_fails_leaves_the_index_true() {
    let is_failing = Arc::new(AtomicBool::new(false));
    let switch = is_failing.clone();
    let download =
        hooked(move |_| if is_failing.load(Ordering::SeqCst) { Err(io::Error::other("disk full")) } else { Ok(()) });
    let response = download.begin(Some(4), Some("1")).unwrap();
    response.write(0, b"ab").unwrap();
    switch.store(true, Ordering::SeqCst);
    assert_eq!(response.write(2, b"cd").unwrap_err().to_string(), "the cache can't be written: disk full");
    assert!(download.begin(Some(4), Some("2")).is_err());
    assert_eq!((download.generation(), download.received()), (0, 2));
    switch.store(false, Ordering::SeqCst);
    download.begin(Some(4), Some("2")).unwrap();
    assert_eq!((download.generation(), download.received()), (1, 0));
}

#[test]
fn a_cache_that_was_in_use_is_taken_over_if_its_owner_ends_before_the_first_response() {
    let triggers: [fn(&Download); 2] =
        [|download| drop(download.begin(Some(4), Some("1")).unwrap()), |download| download.close("offline")];
    for trigger in triggers {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("comic");
        let first = Download::cached(&path).unwrap();
        first.begin(Some(4), Some("1")).unwrap().write(0, b"abc").unwrap();
        let second = Download::cached(&path).unwrap();
        assert_eq!(second.received(), 0);
        drop(first);
        trigger(&second);
        assert_eq!((second.generation(), read(&second, 0..3)), (0, b"abc".to_vec()));
        second.begin(Some(4), Some("1")).unwrap().write(3, b"d").unwrap();
        drop(second);
        assert!(Download::cached(&path).unwrap().is_complete());
    }
}

#[test]
fn a_download_that_has_begun_in_a_temporary_file_stays_there() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("comic");
    let first = Download::cached(&path).unwrap();
    first.begin(Some(3), Some("1")).unwrap().write(0, b"old").unwrap();
    let second = Download::cached(&path).unwrap();
    second.begin(Some(3), Some("2")).unwrap().write(0, b"new").unwrap();
    drop(first);
    second.close("done");
    assert_eq!(read(&second, 0..3), b"new");
    assert_eq!(read(&Download::cached(&path).unwrap(), 0..3), b"old");
}
