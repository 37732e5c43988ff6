//! Downloads on disk: resuming, playing offline, and files that have been tampered with.

use std::path::Path;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::{fs, io};

use macf::{Download, Player, SoundOutput};
use macf_source::{ByteStore, CacheIndex, MemoryStore};
use macf_tests::host::{DEADLINE, Feed, Host, Order};
use macf_tests::options;

use crate::{COMIC, PAGE, any_gpu, assert_no_problem, read_through, source, stream_into};

fn fill(path: &Path, bytes: u64) {
    Feed::new(&Download::cached(path).unwrap(), source(&COMIC), "1", Order::Ranges, 1).send(0..bytes);
}

fn play_offline(download: &Download) {
    download.close("offline");
    let mut host = Host::new(Player::stream(download, options(SoundOutput::Silent)));
    host.player.attach_offscreen(&any_gpu(), PAGE[0], PAGE[1]);
    read_through(&mut host, &COMIC, 1.9);
    assert_no_problem(&host);
}

#[test]
fn a_download_that_is_dropped_resumes_and_then_plays_offline() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new folder/comic");
    let mut host = stream_into(&Download::cached(&path).unwrap(), &COMIC, Order::Ranges);
    host.show();
    host.play(2.0);
    let received = host.feed().download.received();
    drop(host);

    let download = Download::cached(&path).unwrap();
    assert_eq!((download.received(), download.size()), (received, Some(COMIC.len() as u64)));
    let mut host = stream_into(&download, &COMIC, Order::Ranges);
    host.show();
    assert_eq!(host.feed().bytes_sent(), 0);
    read_through(&mut host, &COMIC, 1.9);
    host.settle();
    while host.feed().step() {}
    assert!(host.feed().bytes_sent() < COMIC.len() as u64 - received + 1000);
    drop((host, download));

    assert!(fs::read(&path).unwrap() == *COMIC);
    play_offline(&Download::cached(&path).unwrap());
}

#[test]
fn a_cache_opens_again_at_once_though_a_decoder_is_still_at_work() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("comic");
    let comic = macf_tests::book::Book::new(1, [2000, 3000]).pack(macf_format::Layout::Stream, &[]);
    Feed::new(&Download::cached(&path).unwrap(), source(&comic), "1", Order::Ranges, 1).send(0..comic.len() as u64);
    for _ in 0..3 {
        let download = Download::cached(&path).unwrap();
        assert!(download.is_complete());
        let mut player = Player::stream(&download, options(SoundOutput::Off));
        player.advance(std::time::Duration::ZERO).unwrap();
        player.attach_offscreen(&any_gpu(), 64, 64);
        player.frame(std::time::Duration::ZERO);
        assert!(macf::unstable::is_loading(&player));
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
}

/// A disk on which the write of the comic's last byte hangs until it is told to go on.
struct HangingDisk {
    bytes: MemoryStore,
    is_hanging: Sender<()>,
    may_go_on: Receiver<()>,
}

impl ByteStore for HangingDisk {
    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.bytes.read_at(offset, buffer)
    }

    fn write_at(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        if offset as usize + bytes.len() == COMIC.len() {
            self.is_hanging.send(()).unwrap();
            self.may_go_on.recv_timeout(DEADLINE).expect("a frame waits for the disk");
        }
        self.bytes.write_at(offset, bytes)
    }

    fn clear(&mut self) -> io::Result<()> {
        self.bytes.clear()
    }
}

#[test]
fn frames_go_on_while_the_disk_hangs() {
    let ((is_hanging, hangs), (go_on, may_go_on)) = (channel(), channel());
    let disk = HangingDisk { bytes: MemoryStore::default(), is_hanging, may_go_on };
    let download = Download::from(macf_source::Download::new(disk, CacheIndex::default()));
    let mut host = stream_into(&download, &COMIC, Order::Ranges);
    host.show();
    let response = download.begin(None, Some("1")).unwrap();
    let network = std::thread::spawn(move || response.write(COMIC.len() as u64 - 1, &COMIC[COMIC.len() - 1..]));
    hangs.recv().unwrap();
    host.frame();
    // This page's bytes are missing, so the frames also start jobs and request ranges.
    host.player.go_to_movie("page-5").unwrap();
    for _ in 0..3 {
        host.frame();
    }
    go_on.send(()).unwrap();
    assert!(network.join().unwrap().unwrap());
}

#[test]
fn a_download_in_memory_plays_like_the_file() {
    let download = Download::from(macf_source::Download::new(MemoryStore::default(), CacheIndex::default()));
    let mut host = stream_into(&download, &COMIC, Order::Ranges);
    read_through(&mut host, &COMIC, 1.9);
    assert_no_problem(&host);
}

#[test]
fn a_kill_costs_at_most_256_kib() {
    let folder = tempfile::tempdir().unwrap();
    let download = Download::cached(folder.path().join("live")).unwrap();
    let response = download.begin(Some(5_000_000), Some("1")).unwrap();
    for offset in (0..1_000_000).step_by(10_000) {
        response.write(offset, &[7; 10_000]).unwrap();
    }
    // A copy of the files is what a kill would leave.
    for (from, to) in [("live", "killed"), ("live.ledger", "killed.ledger")] {
        fs::copy(folder.path().join(from), folder.path().join(to)).unwrap();
    }
    let received = Download::cached(folder.path().join("killed")).unwrap().received();
    assert!((1_000_000 - (256 << 10)..=1_000_000).contains(&received), "{received}");
}

/// Apps have caches in this form. Whatever else changes, this test stays as it is.
#[test]
fn an_index_of_version_1_opens() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("comic");
    fs::write(&path, b"0123\0\0\0\089").unwrap();
    let ledger = r#"{"version":1,"size":12,"validator":"\"abc\"","ranges":[[0,4],[8,10]]}"#;
    fs::write(folder.path().join("comic.ledger"), ledger).unwrap();
    let download = Download::cached(&path).unwrap();
    let response = download.begin(Some(12), Some("\"abc\"")).unwrap();
    assert_eq!((download.received(), download.size()), (6, Some(12)));
    response.write(0, b"....4567..ab").unwrap();
    assert!(download.is_complete());
    assert_eq!(fs::read(&path).unwrap(), b"0123456789ab");
}

#[test]
fn a_cache_whose_files_disagree_starts_afresh() {
    let corruptions: [fn(&Path, &Path) -> std::io::Result<()>; 5] = [
        |data, _| fs::remove_file(data),
        |data, _| fs::write(data, &COMIC[..1000]),
        |_, ledger| fs::remove_file(ledger),
        |_, ledger| fs::write(ledger, "{\"version\":1,\"si"),
        |_, ledger| fs::write(ledger, r#"{"version":2,"size":9,"validator":"1","ranges":[[0,9]]}"#),
    ];
    for corrupt in corruptions {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("comic");
        fill(&path, 50_000);
        corrupt(&path, &folder.path().join("comic.ledger")).unwrap();
        let download = Download::cached(&path).unwrap();
        assert_eq!((download.received(), download.size()), (0, None));
        read_through(&mut stream_into(&download, &COMIC, Order::Ranges), &COMIC, 5.0);
    }
}

#[test]
fn a_cache_that_a_power_cut_has_filled_with_zeros_is_fetched_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("comic");
    fill(&path, 50_000);
    fs::write(&path, [0; 50_000]).unwrap();
    let mut host = stream_into(&Download::cached(&path).unwrap(), &COMIC, Order::Ranges);
    read_through(&mut host, &COMIC, 5.0);
    assert_no_problem(&host);
}

#[test]
fn bytes_of_an_earlier_run_stay_only_under_the_same_validator_and_size() {
    let size = COMIC.len() as u64;
    for (size, validator, kept) in [
        (Some(size), Some("1"), 500),
        (None, Some("1"), 500),
        (Some(size), Some("2"), 0),
        (Some(9999), Some("1"), 0),
        (Some(size), None, 0),
    ] {
        let folder = tempfile::tempdir().unwrap();
        fill(&folder.path().join("comic"), 500);
        let download = Download::cached(folder.path().join("comic")).unwrap();
        download.begin(size, validator).unwrap();
        assert_eq!(download.received(), kept, "{size:?} {validator:?}");
    }
}

#[test]
fn a_second_download_at_one_path_leaves_the_first_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("comic");
    fill(&path, COMIC.len() as u64);
    let (first, second) = (Download::cached(&path).unwrap(), Download::cached(&path).unwrap());
    second.begin(Some(3), Some("2")).unwrap().write(0, b"abc").unwrap();
    assert!(second.is_complete());
    play_offline(&first);
}
