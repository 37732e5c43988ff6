//! The names of an archive's entries. Those in older encodings have the bytes that Python's codecs return.

use std::io::{Cursor, Write};

use macf_format::Layout;
use macf_tests::{archive, png};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// Imports a ZIP with a page for each name, and returns the paths of the comic's resources.
fn imported_paths(names: &[Vec<u8>]) -> Vec<String> {
    // The writer takes only UTF-8, so each name replaces a placeholder of its length afterwards.
    let placeholder = |index: usize| format!("{}.png", "QRSTUV"[index..=index].repeat(names[index].len()));
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..names.len() {
        writer.start_file(placeholder(index), SimpleFileOptions::default()).unwrap();
        writer.write_all(&png(4, 4, |_, _| [255; 4])).unwrap();
    }
    let mut zip = writer.finish().unwrap().into_inner();
    for (index, name) in names.iter().enumerate() {
        let placeholder = placeholder(index).into_bytes();
        while let Some(at) = zip.windows(placeholder.len()).position(|window| window == placeholder) {
            zip[at..at + name.len()].copy_from_slice(name);
        }
    }
    let source = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&source, zip).unwrap();
    let imported = macf_import::import(source.path(), &Default::default(), &mut |_, _| {}).unwrap();
    let mut comic = Vec::new();
    imported.write(Layout::Stream, &mut comic, &mut |_, _| {}).unwrap();
    archive(comic).read_all().unwrap().document.files.into_iter().map(|file| file.path).collect()
}

#[track_caller]
fn assert_names_are_read(names: &[(&[u8], &str)]) {
    let raw: Vec<Vec<u8>> = names.iter().map(|(raw, _)| raw.to_vec()).collect();
    let expected: Vec<String> = names.iter().map(|(_, name)| format!("{name}.png")).collect();
    assert_eq!(imported_paths(&raw), expected);
}

#[test]
fn the_encoding_is_detected_over_all_names_together() {
    // cp949
    assert_names_are_read(&[
        (b"1 \xbf\xa9\xb8\xa7\xb9\xe6\xc7\xd0 \xc0\xcc\xbe\xdf\xb1\xe2", "1 여름방학 이야기"),
        (b"2 \xb9\xd9\xb4\xd9\xb7\xce \xb0\xa1\xb4\xc2 \xb1\xe6", "2 바다로 가는 길"),
        (b"3 \xb8\xb6\xc1\xf6\xb8\xb7 \xba\xd2\xb2\xc9\xb3\xee\xc0\xcc", "3 마지막 불꽃놀이"),
    ]);
    // big5
    assert_names_are_read(&[
        (b"1 \xaeL\xa4\xd1\xaa\xba\xacG\xa8\xc6\xb6}\xa9l\xa4F", "1 夏天的故事開始了"),
        (b"2 \xabe\xa9\xb9\xae\xfc\xc3\xe4\xaa\xba\xb9D\xb8\xf4", "2 前往海邊的道路"),
        (b"3 \xb3\xcc\xab\xe1\xa4@\xb3\xf5\xb7\xcf\xa4\xf5\xa4j\xb7|\xbbP\xa7i\xa7O", "3 最後一場煙火大會與告別"),
    ]);
    // cp866
    assert_names_are_read(&[(b"1 \x8b\xa5\xe2\xad\xa8\xa5 \xaa\xa0\xad\xa8\xaa\xe3\xab\xeb", "1 Летние каникулы"), (b"2 \x84\xae\xe0\xae\xa3\xa0 \xaa \xac\xae\xe0\xee", "2 Дорога к морю"), (b"3 \x8f\xae\xe1\xab\xa5\xa4\xad\xa8\xa9 \xe4\xa5\xa9\xa5\xe0\xa2\xa5\xe0\xaa, \xaf\xe0\xae\xe9\xa0\xad\xa8\xa5 \xa8 \xa2\xe1\xe2\xe0\xa5\xe7\xa0", "3 Последний фейерверк, прощание и встреча")]);
    // gbk
    assert_names_are_read(&[
        (b"1 \xcf\xc4\xcc\xec\xb5\xc4\xb9\xca\xca\xc2\xbf\xaa\xca\xbc\xc1\xcb", "1 夏天的故事开始了"),
        (b"2 \xc7\xb0\xcd\xf9\xba\xa3\xb1\xdf\xb5\xc4\xb5\xc0\xc2\xb7", "2 前往海边的道路"),
        (b"3 \xd7\xee\xba\xf3\xd2\xbb\xb3\xa1\xd1\xcc\xbb\xf0\xb4\xf3\xbb\xe1", "3 最后一场烟火大会"),
    ]);
    // cp932
    assert_names_are_read(&[
        (b"1 \x89\xc4\x8bx\x82\xdd\x82\xcc\x95\xa8\x8c\xea\x82\xaa\x8en\x82\xdc\x82\xe9", "1 夏休みの物語が始まる"),
        (b"2 \x8aC\x82\xd6\x91\xb1\x82\xad\x92\xb7\x82\xa2\x93\xb9", "2 海へ続く長い道"),
        (b"3 \x8d\xc5\x8c\xe3\x82\xcc\x89\xd4\x89\xce\x91\xe5\x89\xef", "3 最後の花火大会"),
    ]);
}

/// A detector without a hint misreads each of these.
#[test]
fn a_short_name_is_taken_for_gbk_shift_jis_or_western() {
    // gbk
    assert_names_are_read(&[(b"\xb7\xd2\xc0\xbc", "芬兰")]);
    // gbk
    assert_names_are_read(&[(
        b"\xbd\xab\xb2\xce\xca\xfd\xb4\xab\xb5\xdd\xb8\xf8\xba\xcf\xb2\xa2\xb2\xdf\xc2\xd4",
        "将参数传递给合并策略",
    )]);
    // cp932
    assert_names_are_read(&[(b"\x83\x82\x83\x93", "モン")]);
    // cp932
    assert_names_are_read(&[(
        b"\x96\xb3\x8c\xf8\x82\xc8\x93\xfc\x97\xcd\x94\xcd\x88\xcd\x82\xc5\x82\xb7",
        "無効な入力範囲です",
    )]);
    // cp1252
    assert_names_are_read(&[(b"Amap\xe1", "Amapá"), (b"Salum\xe1", "Salumá")]);
    // cp1252
    assert_names_are_read(&[(b"patax\xf3 H\xe3", "pataxó Hã")]);
}

#[test]
fn an_entry_is_a_path_and_no_url() {
    assert_names_are_read(&[(b"#1", "#1"), (b"a%20b/%2E%2E/caf%C3%A9", "a%20b/%2E%2E/caf%C3%A9")]);
    // Only its name in the comic changes, so that it can be unpacked on Windows.
    assert_names_are_read(&[(b"Vol:1/Part 2: 1", "Vol_1/Part 2_ 1")]);
}
