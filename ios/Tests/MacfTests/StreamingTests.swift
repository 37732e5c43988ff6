import Foundation
import MacfPlayback
import XCTest

#if canImport(FoundationNetworking)
    import FoundationNetworking
#endif

final class StreamingTests: XCTestCase, @unchecked Sendable {
    private func lantern() throws -> Data { try Data(contentsOf: comic("lantern")) }

    @MainActor private func reader(of source: MacfSource, setUp: (inout MacfOptions) -> Void = { _ in }) -> Reader {
        let reader = Reader()
        setUp(&reader.player.options)
        reader.show()
        reader.player.load(source)
        return reader
    }

    @MainActor func testTheFirstPageShowsBeforeTheRestIsFetchedAndEqualsTheFile() async throws {
        let (file, local) = (try lantern(), MacfPlayer())
        let server = Server(file)
        let reader = reader(of: .url(server.url, headers: ["X-Token": "a"])) { $0.fetchesEverything = false }
        try await reader.until { reader.firstFrames == 1 }
        XCTAssertLessThan(Int(reader.received), file.count)
        XCTAssertEqual(server.requests[0]["range"], "bytes=0-32767")
        XCTAssertTrue(server.requests.allSatisfy { $0["x-token"] == "a" && $0["accept-encoding"] == "identity" })

        let streamed = MacfPlayer()
        streamed.options = reader.player.options
        streamed.load(.url(server.url))
        local.load(.data(file))
        var images: [Data] = []
        for player in [streamed, local] {
            player.goToMovie("home")
            player.seek(2)
            images.append(try await player.snapshot(width: 96, height: 54).pixels)
        }
        XCTAssertEqual(images[0], images[1])
        XCTAssertGreaterThan(Set(images[0]).count, 50)
    }

    @MainActor func testItGetsThroughErrorsAndWithoutRanges() async throws {
        let file = try lantern()
        let servers = [Server(file), Server(file)]
        servers[0].respond(.status(503), .cut(20_000), .ranges)
        servers[1].respond(.plainStream)
        for server in servers {
            let reader = reader(of: .url(server.url))
            try await reader.until { reader.firstFrames == 1 && reader.received == file.count }
            XCTAssertEqual(reader.errors, [])
        }
        XCTAssertEqual(servers[1].requests.count, 1)
    }

    @MainActor func testAPlainStreamThatIsAheadOfTheReaderGoesOnWhenMoreIsWanted() async throws {
        // White space after the opening brace puts megabytes before the header.
        let rest = try Data(contentsOf: comic("pages")).dropFirst()
        let file = Data("{".utf8) + Data(repeating: 32, count: 6 << 20) + rest
        let server = Server(file)
        server.respond(.plainStream)
        let reader = reader(of: .url(server.url))
        try await Task.sleep(nanoseconds: 300_000_000)
        try await reader.until { reader.firstFrames == 1 && reader.received == file.count }
        XCTAssertEqual(reader.errors, [])
        XCTAssertEqual(server.requests.count, 1)
    }

    @MainActor func testARefusalIsANetworkErrorAndRetryGoesOn() async throws {
        let server = Server(try lantern())
        server.respond(.status(404))
        let reader = reader(of: .url(server.url))
        try await reader.until { !reader.errors.isEmpty }
        XCTAssertEqual(reader.errors.map(\.kind), [.network])
        XCTAssertEqual(reader.errors[0].message, "the server answered 404 Not Found")
        server.respond(.ranges)
        reader.player.retry()
        try await reader.until { reader.firstFrames == 1 }
    }

    @MainActor func testACachedComicPlaysWhileTheServerFails() async throws {
        let file = try lantern()
        let server = Server(file)
        let reader = reader(of: .url(server.url, cacheKey: "lantern")) { $0.cacheBytes = 1 << 20 }
        try await reader.until { reader.firstFrames == 1 && reader.received == file.count }
        server.respond(.status(500))
        reader.player.load(.url(server.url.appendingPathComponent("signed"), cacheKey: "lantern"))
        reader.player.goToMovie("home")
        try await reader.until { reader.firstFrames == 2 && reader.player.status?.movie == "home" }
        XCTAssertEqual(reader.errors, [])
    }

    @MainActor func testTheAppsSessionIsUsedAndItsHeadersStayWithTheFirstServer() async throws {
        let (first, second) = (Server(Data([0])), Server(try lantern()))
        first.respond(.redirect(second.url))
        let configuration = URLSessionConfiguration.ephemeral
        configuration.httpAdditionalHeaders = ["X-Session": "mine"]
        let source = MacfSource.url(first.url, headers: ["X-Token": "a"])
        let reader = reader(of: source) { $0.urlSession = URLSession(configuration: configuration) }
        try await reader.until { reader.firstFrames == 1 }
        XCTAssertTrue(first.requests.allSatisfy { $0["x-token"] == "a" && $0["x-session"] == "mine" })
        XCTAssertTrue(second.requests.allSatisfy { $0["x-token"] == nil && $0["range"] != nil })
    }

    @MainActor func testTheEleventhRedirectIsRefused() async throws {
        let server = Server(Data([0]))
        server.respond(.redirect(server.url))
        let reader = reader(of: .url(server.url))
        try await reader.until { !reader.errors.isEmpty }
        XCTAssertEqual(reader.errors.map(\.message), ["the request failed: the server redirects more than 10 times"])
        XCTAssertEqual(server.requests.count, 11)
    }

    @MainActor func testARedirectToAFileIsRefused() async throws {
        let server = Server(Data([0]))
        server.respond(.redirect(comic("pages")))
        let reader = reader(of: .url(server.url))
        try await reader.until { !reader.errors.isEmpty }
        XCTAssertTrue(reader.errors[0].message.hasSuffix("is not http or https"), reader.errors[0].message)
        XCTAssertEqual(server.requests.count, 1)
    }
}
