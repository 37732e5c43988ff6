//! An HTTP server on the loopback interface, which misbehaves as it is told to.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread::JoinHandle;
use std::time::Duration;

/// What a client asked for.
#[derive(Clone, Debug)]
pub struct Request {
    /// How many came before it.
    pub number: usize,
    /// Such as `/comic.macf`.
    pub path: String,
    /// Its `Range` header.
    pub range: Option<Range<usize>>,
}

/// How the end of a body is marked.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Framing {
    /// By `Content-Length`.
    #[default]
    Length,
    /// By the chunked encoding.
    Chunked,
    /// By closing the connection.
    Close,
}

/// A response, and how it is sent.
#[derive(Clone, Debug, Default)]
pub struct Reply {
    /// With 0, nothing at all is sent.
    pub status: u16,
    /// Beyond those of the framing.
    pub headers: Vec<(&'static str, String)>,
    /// The whole body.
    pub body: Vec<u8>,
    /// How its end is marked.
    pub framing: Framing,
    /// Only this many bytes of it are sent.
    pub cut_after: Option<usize>,
    /// Whether a reply that is cut, or not sent, leaves the connection open and silent.
    pub stalls: bool,
    /// The pause before each kilobyte.
    pub pause: Duration,
}

impl Reply {
    /// A response without a body.
    pub fn status(status: u16) -> Self {
        Self { status, ..Self::default() }
    }

    /// What a good server answers for a range of a file, or for all of it. The ETag follows the content.
    pub fn file(file: &[u8], range: Option<Range<usize>>) -> Self {
        let size = file.len();
        let reply = match range.map(|range| range.start..range.end.min(size)) {
            None => Self { body: file.to_vec(), ..Self::status(200) },
            Some(range) if range.is_empty() => Self::status(416).with("Content-Range", format!("bytes */{size}")),
            Some(range) => Self { body: file[range.clone()].to_vec(), ..Self::status(206) }
                .with("Content-Range", format!("bytes {}-{}/{size}", range.start, range.end - 1)),
        };
        let mut hasher = std::hash::DefaultHasher::new();
        std::hash::Hash::hash(file, &mut hasher);
        reply.with("ETag", format!("\"{:x}\"", std::hash::Hasher::finish(&hasher)))
    }

    /// Adds a header.
    pub fn with(mut self, name: &'static str, value: impl ToString) -> Self {
        self.headers.push((name, value.to_string()));
        self
    }

    /// Compresses the body.
    pub fn gzipped(self) -> Self {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        let body = encoder.write_all(&self.body).and_then(|()| encoder.finish()).expect("memory can be written to");
        Self { body, ..self }.with("Content-Encoding", "gzip")
    }
}

struct Shared {
    respond: Box<dyn Fn(&Request) -> Reply + Send + Sync>,
    requests: AtomicUsize,
    bytes_sent: AtomicUsize,
    is_stopped: AtomicBool,
}

/// It listens until it is dropped.
pub struct Server {
    address: SocketAddr,
    shared: Arc<Shared>,
    listener: Option<JoinHandle<()>>,
}

impl Server {
    /// Listens on a free port of 127.0.0.1.
    pub fn start(respond: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Self {
        let socket = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).expect("a loopback port is free");
        let address = socket.local_addr().expect("it has an address");
        let (requests, bytes_sent, is_stopped) = Default::default();
        let shared = Arc::new(Shared { respond: Box::new(respond), requests, bytes_sent, is_stopped });
        let for_listener = shared.clone();
        let listener = std::thread::spawn(move || {
            for stream in socket.incoming().flatten().take_while(|_| !for_listener.is_stopped.load(Ordering::SeqCst)) {
                let shared = for_listener.clone();
                std::thread::spawn(move || shared.serve(&stream));
            }
        });
        Self { address, shared, listener: Some(listener) }
    }

    /// The URL of `/comic.macf`.
    pub fn url(&self) -> String {
        format!("http://{}/comic.macf", self.address)
    }

    /// How many requests there have been.
    pub fn requests(&self) -> usize {
        self.shared.requests.load(Ordering::SeqCst)
    }

    /// How many bytes of bodies have been sent.
    pub fn bytes_sent(&self) -> usize {
        self.shared.bytes_sent.load(Ordering::SeqCst)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.shared.is_stopped.store(true, Ordering::SeqCst);
        // One more connection wakes the listener.
        if TcpStream::connect(self.address).is_ok() {
            let _ = self.listener.take().map(JoinHandle::join);
        }
    }
}

impl Shared {
    fn serve(&self, stream: &TcpStream) -> io::Result<()> {
        stream.set_nodelay(true)?;
        let mut reader = BufReader::new(stream);
        loop {
            let lines: Vec<String> =
                (&mut reader).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
            let Some(path) = lines.first().and_then(|line| line.split(' ').nth(1)) else { return Ok(()) };
            let range = lines.iter().find_map(|line| {
                let line = line.to_ascii_lowercase();
                let (first, last) = line.strip_prefix("range: bytes=")?.split_once('-')?;
                Some(first.parse().ok()?..last.parse::<usize>().map_or(usize::MAX, |last| last + 1))
            });
            let number = self.requests.fetch_add(1, Ordering::SeqCst);
            let reply = (self.respond)(&Request { number, path: path.to_owned(), range });
            if !self.send(&reply, stream)? {
                return if reply.stalls { io::copy(&mut reader, &mut io::sink()).map(drop) } else { Ok(()) };
            }
        }
    }

    /// Returns whether the connection can be used again.
    fn send(&self, reply: &Reply, mut out: &TcpStream) -> io::Result<bool> {
        if reply.status == 0 {
            return Ok(false);
        }
        let headers: String = reply.headers.iter().map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        let framing = match reply.framing {
            Framing::Length => format!("Content-Length: {}", reply.body.len()),
            Framing::Chunked => "Transfer-Encoding: chunked".to_owned(),
            Framing::Close => "Connection: close".to_owned(),
        };
        out.write_all(format!("HTTP/1.1 {} Reply\r\n{headers}{framing}\r\n\r\n", reply.status).as_bytes())?;
        let length = reply.body.len().min(reply.cut_after.unwrap_or(usize::MAX));
        for chunk in reply.body[..length].chunks(if reply.pause.is_zero() { 16 << 10 } else { 1000 }) {
            std::thread::sleep(reply.pause);
            self.bytes_sent.fetch_add(chunk.len(), Ordering::SeqCst);
            match reply.framing {
                Framing::Chunked => {
                    out.write_all(&[format!("{:x}\r\n", chunk.len()).as_bytes(), chunk, b"\r\n"].concat())?
                }
                Framing::Length | Framing::Close => out.write_all(chunk)?,
            }
        }
        let is_whole = length == reply.body.len();
        if is_whole && reply.framing == Framing::Chunked {
            out.write_all(b"0\r\n\r\n")?;
        }
        Ok(is_whole && reply.framing != Framing::Close)
    }
}
