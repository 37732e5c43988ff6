import Foundation
import MacfCore

#if canImport(FoundationNetworking)
    import FoundationNetworking
#endif

/// Makes the requests that the core asks for, on a thread of its own, until it asks for no more.
struct Transfer: Sendable {
    let session: URLSession
    let url: URL
    let headers: [String: String]
    /// Asks for a frame.
    let onNews: @Sendable () -> Void

    private static let lasting: Set<URLError.Code> = [
        .badURL, .unsupportedURL, .httpTooManyRedirects, .appTransportSecurityRequiresSecureConnection, .cancelled,
        .serverCertificateUntrusted, .serverCertificateHasBadDate, .serverCertificateHasUnknownRoot,
        .serverCertificateNotYetValid, .clientCertificateRejected, .clientCertificateRequired,
    ]

    func start(_ fetch: NativeFetch) {
        let thread: Thread = Thread {
            while let own = fetch.nextRequest() {
                pooled { make(Exchange(session: session, url: url, appHeaders: headers, ownHeaders: own), for: fetch) }
                onNews()
            }
        }
        thread.name = "macf-fetch"
        thread.start()
    }

    private func make(_ exchange: Exchange, for fetch: NativeFetch) {
        defer { exchange.cancel() }
        var fault: NativeFetchFault = .unreachable
        do {
            let response: HTTPURLResponse = try exchange.answer()
            let fields: [(String, String)] = response.allHeaderFields.map { ("\($0.key.base)", "\($0.value)") }
            let headers: [String: String] = Dictionary(fields) { first, _ in first }
            guard fetch.answer(status: Int32(response.statusCode), headers: headers) != nil else { return }
            fault = .broken
            onNews()
            while fetch.wantsMore() {
                guard let bytes = try exchange.read() else { return fetch.finish() }
                let isLast: Bool = pooled { fetch.write(bytes: bytes) }
                onNews()
                // Reading on to the end lets the connection be used again.
                if isLast { _ = try? exchange.read() }
            }
        } catch {
            let isLasting: Bool = (error as? URLError).map { Self.lasting.contains($0.code) } ?? false
            fetch.fail(fault: isLasting ? .lasting : fault, reason: "the request failed: \(error.localizedDescription)")
        }
    }

    /// A thread of our own has nothing that drains Foundation's temporary objects.
    private func pooled<Value>(_ work: () -> Value) -> Value {
        #if canImport(ObjectiveC)
            autoreleasepool(invoking: work)
        #else
            work()
        #endif
    }
}
