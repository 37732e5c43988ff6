import Foundation
import Macf
import XCTest

#if canImport(FoundationNetworking)
    import FoundationNetworking
#endif

/// Answers each request of a session from memory.
private final class FakeServer: URLProtocol {
    struct State {
        var file: Data = Data()
        var etag: String = ""
        var isForbidden: Bool = false
        var sent: [Range<Int>] = []
        var tokens: Set<String?> = []
    }

    private static let lock: NSLock = NSLock()
    nonisolated(unsafe) private static var guarded: State = State()

    static func withState<Result>(_ body: (inout State) -> Result) -> Result { lock.withLock { body(&guarded) } }

    override class func canInit(with request: URLRequest) -> Bool { true }
    override class func canonicalRequest(for request: URLRequest) -> URLRequest { request }
    override func stopLoading() {}

    override func startLoading() {
        let asked: [Int] = (request.value(forHTTPHeaderField: "Range") ?? "").split { !$0.isNumber }.compactMap { Int($0) }
        let (status, headers, body): (Int, [String: String], Data) = Self.withState { state in
            if state.isForbidden { return (403, [:], Data()) }
            let range: Range<Int> = asked[0]..<min(asked.dropFirst().first ?? .max, state.file.count - 1) + 1
            state.sent.append(range)
            state.tokens.insert(request.value(forHTTPHeaderField: "Token"))
            let span: String = "bytes \(range.lowerBound)-\(range.upperBound - 1)/\(state.file.count)"
            return (206, ["ETag": state.etag, "Content-Range": span], state.file.subdata(in: range))
        }
        let response: HTTPURLResponse = HTTPURLResponse(
            url: request.url!, statusCode: status, httpVersion: "HTTP/1.1", headerFields: headers)!
        client?.urlProtocol(self, didReceive: response, cacheStoragePolicy: .notAllowed)
        client?.urlProtocol(self, didLoad: body)
        client?.urlProtocolDidFinishLoading(self)
    }
}

final class DownloadTests: XCTestCase, @unchecked Sendable {
    private let url: URL = URL(string: "http://127.0.0.1/only-the-fake-server-sees-this.macf")!

    /// An app whose cache has the stored download, and whose server has that comic.
    @MainActor
    private func app(serving name: String, etag: String) throws -> App {
        let data: Data = try Data(contentsOf: file("stored/comics/\(name).macf"))
        FakeServer.withState { $0 = FakeServer.State(file: data, etag: etag) }
        let configuration: URLSessionConfiguration = .ephemeral
        configuration.protocolClasses = [FakeServer.self]
        let app: App = App()
        app.player.options.urlSession = URLSession(configuration: configuration)
        try FileManager.default.copyItem(at: file("stored/cache"), to: app.folder)
        return app
    }

    @MainActor
    func testTheStoredDownloadFetchesOnlyItsGaps() async throws {
        struct Ledger: Decodable {
            let size: Int
            let ranges: [[Int]]
        }
        let app: App = try app(serving: "tour-stream", etag: "\"tour\"")
        let files: [URL] = try FileManager.default.contentsOfDirectory(at: app.folder, includingPropertiesForKeys: nil)
        let ledgerFile: URL = try XCTUnwrap(files.first { $0.pathExtension == "ledger" })
        let ledger: Ledger = try JSONDecoder().decode(Ledger.self, from: Data(contentsOf: ledgerFile))

        app.player.load(.url(url, headers: ["Token": "abc"], cacheKey: try text("stored/cache-key.txt")))
        try await app.waitForLine("progress \(ledger.size) of \(ledger.size)")
        try await app.go(to: "last")
        let image: MacfImage = try await app.player.snapshot(width: 160, height: 90)
        XCTAssertEqual(image.pixel(95, 48), [0xe6, 0x39, 0x46, 255])

        let state: FakeServer.State = FakeServer.withState { $0 }
        // One byte is asked for, to learn whether the file has changed.
        let fetched: [Range<Int>] = state.sent.filter { $0.count > 1 }
        XCTAssertFalse(fetched.isEmpty)
        for held in ledger.ranges { XCTAssertEqual(fetched.filter { $0.overlaps(held[0]..<held[1]) }, []) }
        XCTAssertTrue(state.tokens == ["abc"] && app.errors.isEmpty && !app.lines.contains("changed"))
    }

    @MainActor
    func testAFileThatHasChangedReplacesTheStoredDownload() async throws {
        let app: App = try app(serving: "api", etag: "\"newer\"")
        app.player.load(.url(url, cacheKey: try text("stored/cache-key.txt")))
        try await app.waitForLine("changed")
        try await app.waitForLine("opened Api")
        try await app.assertShowsHalves()
    }

    @MainActor
    func testADownloadThatGaveUpStartsAgainAtRetry() async throws {
        let app: App = try app(serving: "api", etag: "\"api\"")
        FakeServer.withState { $0.isForbidden = true }
        app.player.options.cacheBytes = 0
        app.player.options.fetchesEverything = false
        app.player.load(.url(url))
        let error: MacfError = try await app.takeError()
        XCTAssertEqual(error.kind, .network)

        FakeServer.withState { $0.isForbidden = false }
        app.player.retry()
        try await app.waitForLine("buffering false")
        try await app.assertShowsHalves()
    }
}
