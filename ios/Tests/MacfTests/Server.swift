import Foundation

/// An HTTP server on the loopback address, for one file. Each connection gets one response.
final class Server: @unchecked Sendable {
    enum Behaviour {
        case ranges
        case plainStream
        case status(Int)
        case redirect(URL)
        /// It promises the range, and hangs up after that many bytes.
        case cut(Int)
    }

    let url: URL
    private let file: Data
    private let lock = NSLock()
    private var behaviours: [Behaviour] = [.ranges]
    private var received: [[String: String]] = []

    /// The headers of each request, by their names in lower case.
    var requests: [[String: String]] { lock.withLock { received } }

    init(_ file: Data) {
        #if os(Linux)
            let listener = socket(AF_INET, Int32(SOCK_STREAM.rawValue), 0)
        #else
            let listener = socket(AF_INET, SOCK_STREAM, 0)
        #endif
        signal(SIGPIPE, SIG_IGN)
        var address = sockaddr_in()
        (address.sin_family, address.sin_addr.s_addr) = (sa_family_t(AF_INET), inet_addr("127.0.0.1"))
        var size = socklen_t(MemoryLayout<sockaddr_in>.size)
        withUnsafeMutablePointer(to: &address) {
            $0.withMemoryRebound(to: sockaddr.self, capacity: 1) {
                precondition(bind(listener, $0, size) == 0 && listen(listener, 8) == 0)
                precondition(getsockname(listener, $0, &size) == 0)
            }
        }
        self.file = file
        url = URL(string: "http://127.0.0.1:\(UInt16(bigEndian: address.sin_port))/comic.macf")!
        Thread.detachNewThread { [self] in
            while case let connection = accept(listener, nil, nil), connection >= 0 {
                Thread.detachNewThread { self.serve(FileHandle(fileDescriptor: connection, closeOnDealloc: true)) }
            }
        }
    }

    /// One behaviour for each of the next requests. The last one stays.
    func respond(_ behaviours: Behaviour...) {
        lock.withLock { self.behaviours = behaviours }
    }

    private func serve(_ connection: FileHandle) {
        var request = ""
        while !request.hasSuffix("\r\n\r\n") {
            let piece = connection.availableData
            if piece.isEmpty { return }
            request += String(decoding: piece, as: UTF8.self)
        }
        let fields = request.components(separatedBy: "\r\n").map { $0.components(separatedBy: ": ") }
        let headers = Dictionary(fields.filter { $0.count == 2 }.map { ($0[0].lowercased(), $0[1]) }) { $1 }
        let behaviour = lock.withLock {
            received.append(headers)
            return behaviours.count > 1 ? behaviours.removeFirst() : behaviours[0]
        }
        let ends = headers["range"]?.dropFirst(6).split(separator: "-").compactMap { Int($0) } ?? [0, .max]
        let range = min(ends[0], file.count - 1)...min(ends[1], file.count - 1)
        let partial =
            "206 Partial Content\r\nContent-Range: bytes \(range.lowerBound)-\(range.upperBound)/\(file.count)"
        let (head, body, sent): (String, Data, Int) =
            switch behaviour {
            case .ranges: (partial, file[range], .max)
            case .cut(let count): (partial, file[range], count)
            case .plainStream: ("200 OK", file, .max)
            case .status(let code): ("\(code) No", Data(), 0)
            case .redirect(let url): ("302 Found\r\nLocation: \(url)", Data(), 0)
            }
        let top = "HTTP/1.1 \(head)\r\nETag: \"1\"\r\nContent-Length: \(body.count)\r\nConnection: close\r\n\r\n"
        try? connection.write(contentsOf: Data(top.utf8) + body.prefix(sent))
    }
}
