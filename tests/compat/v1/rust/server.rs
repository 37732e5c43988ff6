//! A loopback server for one file, which notes the ranges that it sends.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::ops::Range;
use std::sync::{Arc, Mutex};

/// The one that the stored download has.
pub const ETAG: &str = "\"tour\"";

pub struct Server {
    pub url: String,
    sent: Arc<Mutex<Vec<Range<u64>>>>,
}

impl Server {
    pub fn of(file: Vec<u8>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self { url: format!("http://{}/tour.macf", listener.local_addr().unwrap()), sent: Arc::default() };
        let sent = server.sent.clone();
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let Some(range) = requested_range(&stream, file.len() as u64) else { continue };
                sent.lock().unwrap().push(range.clone());
                let body = &file[range.start as usize..range.end as usize];
                let head = format!(
                    "HTTP/1.1 206 Partial Content\r\nETag: {ETAG}\r\nContent-Range: bytes {}-{}/{}\r\n\
                     Content-Length: {}\r\nConnection: close\r\n\r\n",
                    range.start,
                    range.end - 1,
                    file.len(),
                    body.len(),
                );
                // A client may hang up once it has what it wanted.
                let _ = stream.write_all(&[head.as_bytes(), body].concat());
            }
        });
        server
    }

    pub fn sent(&self) -> Vec<Range<u64>> {
        self.sent.lock().unwrap().clone()
    }
}

/// Returns `None` if the client hung up.
fn requested_range(stream: &TcpStream, size: u64) -> Option<Range<u64>> {
    let mut range = 0..size;
    for line in BufReader::new(stream).lines() {
        let line = line.ok()?.to_ascii_lowercase();
        if line.is_empty() {
            return Some(range);
        }
        if let Some((first, last)) = line.strip_prefix("range: bytes=").and_then(|range| range.split_once('-')) {
            range = first.parse().unwrap()..last.parse().map_or(size, |last: u64| size.min(last.saturating_add(1)));
        }
    }
    None
}
