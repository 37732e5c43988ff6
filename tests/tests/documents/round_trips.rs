//! What must hold for any document.

use std::io;
use std::sync::{Arc, Mutex};

use macf_format::{Archive, Attribute, Clip, Document, Layout, Limits, Movie, ReadError, Source, write};
use macf_tests::{archive, pack_folder, seeded};
use proptest::prelude::*;

use crate::support::{contents, problems};
use crate::{forms, generate, tables};

fn layout() -> impl Strategy<Value = Layout> {
    proptest::sample::select(vec![Layout::Stream, Layout::Standard])
}

fn written((document, data): &(Document, Vec<Vec<u8>>), layout: Layout) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(document, &mut data.clone(), layout, &mut bytes).unwrap();
    bytes
}

/// A file that arrives in chunks, and whose size is known only with the last. It refuses to read what hasn't arrived.
struct PartialFile {
    bytes: Vec<u8>,
    arrived: Mutex<Vec<bool>>,
}

impl Source for PartialFile {
    fn size(&self) -> Option<u64> {
        self.arrived.lock().unwrap().last().unwrap().then_some(self.bytes.len() as u64)
    }

    fn available(&self, offset: u64) -> u64 {
        self.arrived.lock().unwrap().iter().skip(offset as usize).take_while(|is_here| **is_here).count() as u64
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        assert!(self.available(offset) >= buffer.len() as u64);
        self.bytes.read_at(offset, buffer)
    }
}

/// The result of a read, or `None` if it needs more bytes.
fn ready<T>(read: Result<T, ReadError>) -> Option<T> {
    match read {
        Ok(part) => Some(part),
        Err(ReadError::NeedBytes(_)) => None,
        Err(error) => panic!("{error:?}"),
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn write_then_read_is_the_identity(comic in generate::document(), layout in layout()) {
        let bytes = written(&comic, layout);
        tables::assert_correct_addresses(&bytes);
        prop_assert!(!problems(bytes.clone()).iter().any(|problem| problem.is_error() || problem.message.contains("stale")));
        prop_assert_eq!(contents(bytes), comic);
    }

    #[test]
    fn any_split_into_chunks_reads_the_same(
        comic in generate::document(),
        layout in layout(),
        cuts in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..40),
        in_order in any::<bool>(),
        as_utf16 in any::<bool>(),
    ) {
        let mut bytes = written(&comic, layout);
        if as_utf16 {
            bytes = forms::utf16(&String::from_utf8(bytes).unwrap(), u16::to_be_bytes);
        }
        let mut starts: Vec<(usize, u8)> = cuts.iter().map(|(at, rank)| (at.index(bytes.len()), *rank)).chain([(0, 9)]).collect();
        starts.sort();
        let ends = starts.iter().skip(1).map(|(start, _)| *start).chain([bytes.len()]);
        let mut chunks: Vec<_> = starts.iter().zip(ends).map(|((start, rank), end)| (*rank, *start..end)).collect();
        chunks.sort_by_key(|(rank, _)| if in_order { 0 } else { *rank });

        let source = Arc::new(PartialFile { arrived: Mutex::new(vec![false; bytes.len()]), bytes });
        let (reader, (document, data)) = (Archive::new(source.clone(), Limits::default()), &comic);
        let mut parts_read = 0;
        for (_, chunk) in chunks {
            source.arrived.lock().unwrap()[chunk].fill(true);
            parts_read = 0;
            if let Some(manifest) = ready(reader.manifest()) {
                assert_eq!((&manifest.assets, &manifest.movies), (&document.assets, &document.movie_index));
                parts_read += 1;
            }
            for movie in &document.movies {
                if let Some(read) = ready(reader.movie(&movie.id)) {
                    assert_eq!(read.0, *movie);
                    parts_read += 1;
                }
            }
            for (id, bytes) in data.iter().enumerate() {
                if let Some(read) = ready(reader.resource(&id.to_string())) {
                    assert_eq!(read.bytes, *bytes);
                    parts_read += 1;
                }
            }
        }
        prop_assert_eq!(parts_read, 1 + document.movies.len() + data.len());
        prop_assert_eq!(&reader.read_all().unwrap().document, document);
    }

    #[test]
    fn unpack_then_pack_loses_nothing(comic in generate::document(), layout in layout()) {
        let (bytes, folder) = (written(&comic, layout), tempfile::tempdir().unwrap());
        macf_project::unpack(&archive(bytes.clone()), &folder.path().join("a/b"), false, &mut |_, _| {}).unwrap();
        prop_assert_eq!(folder.path().read_dir().unwrap().count() + folder.path().join("a").read_dir().unwrap().count(), 2);
        let packed = pack_folder(&folder.path().join("a/b"), layout);
        prop_assert_eq!(contents(packed.clone()), comic);
        prop_assert!(packed == bytes);
    }

    #[test]
    fn segments_join_to_the_tracks_that_were_cut(x in generate::track(Attribute::X), event in generate::track(Attribute::Event), length in 0.0..30.0) {
        let mut whole = Movie { clips: vec![Clip { id: "clip".into(), ..Clip::default() }], ..Movie::default() };
        whole.clips[0].attributes.tracks.list = vec![x, event];
        let mut cut = whole.clone();
        cut.cut_stream(length, 5.0);
        prop_assert!(cut.clips[0].attributes.tracks.list.is_empty() && cut.segments_stand_alone());
        cut.join_stream();
        prop_assert_eq!(cut, whole);
    }
}
