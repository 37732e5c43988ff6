import Foundation
import MacfPlayback
import XCTest

#if canImport(FoundationNetworking)
    import FoundationNetworking
#endif

final class StreamingTests: XCTestCase, @unchecked Sendable {
    private func lantern() throws -> Data { try Data(contentsOf: comic("lantern")) }

    @MainActor private func fixture(of source: MacfSource, setUp: (inout MacfOptions) -> Void = { _ in })
        -> PlayerFixture
    {
        let fixture = PlayerFixture()
        setUp(&fixture.player.options)
        fixture.show()
        fixture.player.load(source)
        return fixture
    }

    @MainActor func testTheFirstPageShowsBeforeTheRestIsFetchedAndEqualsTheFile() async throws {
        let (file, local) = (try lantern(), MacfPlayer())
        let server = Server(file)
        let fixture = fixture(of: .url(server.url, headers: ["X-Token": "a"])) { $0.fetchesEverything = false }
        try await fixture.until { fixture.firstFrames == 1 }
        XCTAssertLessThan(Int(fixture.received), file.count)
        XCTAssertEqual(server.requests[0]["range"], "bytes=0-32767")
        XCTAssertTrue(server.requests.allSatisfy { $0["x-token"] == "a" && $0["accept-encoding"] == "identity" })

        let streamed = MacfPlayer()
        streamed.options = fixture.player.options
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
            let fixture = fixture(of: .url(server.url))
            try await fixture.until { fixture.firstFrames == 1 && fixture.received == file.count }
            XCTAssertEqual(fixture.errors, [])
        }
        XCTAssertEqual(servers[1].requests.count, 1)
    }

    @MainActor func testAPlainStreamThatIsAheadOfTheReaderGoesOnWhenMoreIsWanted() async throws {
        // White space after the opening brace puts megabytes before the header.
        let rest = try Data(contentsOf: comic("pages")).dropFirst()
        let file = Data("{".utf8) + Data(repeating: 32, count: 6 << 20) + rest
        let server = Server(file)
        server.respond(.plainStream)
        let fixture = fixture(of: .url(server.url))
        try await Task.sleep(nanoseconds: 300_000_000)
        try await fixture.until { fixture.firstFrames == 1 && fixture.received == file.count }
        XCTAssertEqual(fixture.errors, [])
        XCTAssertEqual(server.requests.count, 1)
    }

    @MainActor func testARefusalIsANetworkErrorAndRetryGoesOn() async throws {
        let server = Server(try lantern())
        server.respond(.status(404))
        let fixture = fixture(of: .url(server.url))
        try await fixture.until { !fixture.errors.isEmpty }
        XCTAssertEqual(fixture.errors.map(\.kind), [.network])
        XCTAssertEqual(fixture.errors[0].message, "the server answered 404 Not Found")
        server.respond(.ranges)
        fixture.player.retry()
        try await fixture.until { fixture.firstFrames == 1 }
    }

    @MainActor func testACachedComicPlaysWhileTheServerFails() async throws {
        let file = try lantern()
        let server = Server(file)
        let fixture = fixture(of: .url(server.url, cacheKey: "lantern")) { $0.cacheBytes = 1 << 20 }
        try await fixture.until { fixture.firstFrames == 1 && fixture.received == file.count }
        server.respond(.status(500))
        fixture.player.load(.url(server.url.appendingPathComponent("signed"), cacheKey: "lantern"))
        fixture.player.goToMovie("home")
        try await fixture.until { fixture.firstFrames == 2 && fixture.player.status?.movie == "home" }
        XCTAssertEqual(fixture.errors, [])
    }

    @MainActor func testTheAppsSessionIsUsedAndItsHeadersStayWithTheFirstServer() async throws {
        let (first, second) = (Server(Data([0])), Server(try lantern()))
        first.respond(.redirect(second.url))
        let configuration = URLSessionConfiguration.ephemeral
        configuration.httpAdditionalHeaders = ["X-Session": "mine"]
        let source = MacfSource.url(first.url, headers: ["X-Token": "a"])
        let fixture = fixture(of: source) { $0.urlSession = URLSession(configuration: configuration) }
        try await fixture.until { fixture.firstFrames == 1 }
        XCTAssertTrue(first.requests.allSatisfy { $0["x-token"] == "a" && $0["x-session"] == "mine" })
        XCTAssertTrue(second.requests.allSatisfy { $0["x-token"] == nil && $0["range"] != nil })
    }

    @MainActor func testTheEleventhRedirectIsRefused() async throws {
        let server = Server(Data([0]))
        server.respond(.redirect(server.url))
        let fixture = fixture(of: .url(server.url))
        try await fixture.until { !fixture.errors.isEmpty }
        XCTAssertEqual(fixture.errors.map(\.message), ["the request failed: the server redirects more than 10 times"])
        XCTAssertEqual(server.requests.count, 11)
    }

    @MainActor func testARedirectToAFileIsRefused() async throws {
        let server = Server(Data([0]))
        server.respond(.redirect(comic("pages")))
        let fixture = fixture(of: .url(server.url))
        try await fixture.until { !fixture.errors.isEmpty }
        XCTAssertTrue(fixture.errors[0].message.hasSuffix("is not http or https"), fixture.errors[0].message)
        XCTAssertEqual(server.requests.count, 1)
    }
}
