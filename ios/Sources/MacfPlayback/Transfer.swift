import Foundation
import MacfCore

#if canImport(FoundationNetworking)
    import FoundationNetworking
#endif

/// Carries out the core's steps for one download, on a thread of its own, until the core is done with it.
struct Transfer: Sendable {
    let session: URLSession
    let url: URL
    let headers: [String: String]
    let requestFrame: @Sendable () -> Void

    private static let permanentErrors: Set<URLError.Code> = [
        .badURL, .unsupportedURL, .httpTooManyRedirects, .appTransportSecurityRequiresSecureConnection, .cancelled,
        .serverCertificateUntrusted, .serverCertificateHasBadDate, .serverCertificateHasUnknownRoot,
        .serverCertificateNotYetValid, .clientCertificateRejected, .clientCertificateRequired,
    ]

    func start(_ fetch: NativeFetch) {
        let thread: Thread = Thread { run(fetch) }
        thread.name = "macf-fetch"
        thread.start()
    }

    private func run(_ fetch: NativeFetch) {
        var request: BlockingRequest?
        var step: NativeFetchStep
        repeat {
            step = fetch.nextStep()
            withAutoreleasePool {
                switch step {
                case .request(let coreHeaders):
                    request = send(coreHeaders, for: fetch)
                case .read:
                    read(request, for: fetch)
                case .close, .done:
                    request?.cancel()
                    request = nil
                }
                requestFrame()
            }
        } while step != .done
    }

    private func send(_ coreHeaders: [String: String], for fetch: NativeFetch) -> BlockingRequest {
        // Names that differ only in letter case are one header, and the core's value counts.
        let coreNames: Set<String> = Set(coreHeaders.keys.map { $0.lowercased() })
        let appHeaders: [String: String] = headers.filter { !coreNames.contains($0.key.lowercased()) }
        let request: BlockingRequest = BlockingRequest(
            session: session, url: url, headers: appHeaders.merging(coreHeaders) { _, core in core })
        do {
            let response: HTTPURLResponse = try request.waitForResponse()
            let fields: [(String, String)] = response.allHeaderFields.map { ("\($0.key.base)", "\($0.value)") }
            // URLSession decompresses the body itself.
            _ = fetch.receiveHead(status: Int32(response.statusCode), headers: Dictionary(fields) { first, _ in first })
        } catch {
            report(error, as: .unreachable, to: fetch)
        }
        return request
    }

    private func read(_ request: BlockingRequest?, for fetch: NativeFetch) {
        do {
            guard let bytes = try request?.read() else { return fetch.endBody() }
            fetch.receiveBytes(bytes: bytes)
        } catch {
            report(error, as: .transient, to: fetch)
        }
    }

    /// `kind` is what it counts as unless it is known to be permanent.
    private func report(_ error: any Error, as kind: NativeFetchErrorKind, to fetch: NativeFetch) {
        if let refusal = error as? BlockingRequest.Refusal {
            return fetch.fail(kind: .permanent, reason: "the request failed: \(refusal.reason)")
        }
        let isPermanent: Bool = (error as? URLError).map { Self.permanentErrors.contains($0.code) } ?? false
        fetch.fail(kind: isPermanent ? .permanent : kind, reason: "the request failed: \(error.localizedDescription)")
    }

    /// A thread of our own has nothing that drains Foundation's temporary objects.
    private func withAutoreleasePool(_ work: () -> Void) {
        #if canImport(ObjectiveC)
            autoreleasepool(invoking: work)
        #else
            work()
        #endif
    }
}
