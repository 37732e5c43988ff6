import Foundation
import MacfCore

#if canImport(FoundationNetworking)
    import FoundationNetworking
#endif

/// One request, read piece by piece from a thread that may wait. Its condition guards what the delegate shares.
final class BlockingRequest: NSObject, URLSessionDataDelegate, @unchecked Sendable {
    /// The core doesn't allow the URL, or a redirect.
    struct Refusal: Error {
        let reason: String
    }

    private var task: URLSessionDataTask?
    private let headerNames: [String]
    private let redirects: NativeRedirects
    private let condition: NSCondition = NSCondition()
    private var response: URLResponse?
    private var unread: SpillBuffer = SpillBuffer()
    private var outcome: Result<Void, any Error>?

    init(session: URLSession, url: URL, headers: [String: String]) {
        headerNames = Array(headers.keys)
        redirects = NativeRedirects(url: url.absoluteString, headers: headers)
        super.init()
        let first: URLRequest = URLRequest(url: url, cachePolicy: .reloadIgnoringLocalCacheData)
        guard let request = apply(redirects.current(), to: first) else { return }
        #if canImport(FoundationNetworking)
            // This Foundation ignores a task's own delegate.
            let copy: URLSession = URLSession(configuration: session.configuration, delegate: self, delegateQueue: nil)
            defer { copy.finishTasksAndInvalidate() }
            task = copy.dataTask(with: request)
        #else
            task = session.dataTask(with: request)
            task?.delegate = self
        #endif
        task?.resume()
    }

    /// Waits for the status and the headers.
    func waitForResponse() throws -> HTTPURLResponse {
        try withLock {
            while response == nil && outcome == nil { condition.wait() }
            if let response = response as? HTTPURLResponse { return response }
            try outcome?.get()
            throw URLError(.unsupportedURL)
        }
    }

    /// Waits for more of the body, which is already decompressed. Returns `nil` at its end.
    func read() throws -> Data? {
        try withLock {
            while unread.isEmpty && outcome == nil { condition.wait() }
            if unread.isEmpty { try outcome?.get() }
            return try unread.removeFirst()
        }
    }

    func cancel() {
        if withLock({ outcome == nil }) { task?.cancel() }
        task = nil
    }

    /// The request with the core's headers and timeout, or `nil` if it isn't to be made.
    private func apply(_ step: NativeRedirectStep, to original: URLRequest) -> URLRequest? {
        switch step {
        case .request(_, let headers, let timeoutMilliseconds):
            var request: URLRequest = original
            request.timeoutInterval = TimeInterval(timeoutMilliseconds) / 1000
            for name in headerNames { request.setValue(nil, forHTTPHeaderField: name) }
            for (name, value) in headers { request.setValue(value, forHTTPHeaderField: name) }
            return request
        case .arrived:
            return nil
        case .refused(let reason):
            withLock { outcome = .failure(Refusal(reason: reason)) }
            return nil
        }
    }

    private func withLock<Value>(_ work: () throws -> Value) rethrows -> Value {
        condition.lock()
        defer {
            condition.broadcast()
            condition.unlock()
        }
        return try work()
    }

    func urlSession(
        _ session: URLSession, dataTask: URLSessionDataTask, didReceive response: URLResponse,
        completionHandler: @escaping @Sendable (URLSession.ResponseDisposition) -> Void
    ) {
        let isWanted: Bool = withLock {
            // A refused redirect comes here as a response.
            guard outcome == nil else { return false }
            self.response = response
            return true
        }
        completionHandler(isWanted ? .allow : .cancel)
    }

    func urlSession(_ session: URLSession, dataTask: URLSessionDataTask, didReceive data: Data) {
        withLock {
            guard outcome == nil else { return }
            do {
                try unread.append(data)
            } catch {
                outcome = .failure(error)
                dataTask.cancel()
            }
        }
    }

    func urlSession(_ session: URLSession, task: URLSessionTask, didCompleteWithError error: (any Error)?) {
        withLock { outcome = outcome ?? error.map(Result.failure) ?? .success(()) }
    }

    func urlSession(
        _ session: URLSession, task: URLSessionTask, willPerformHTTPRedirection response: HTTPURLResponse,
        newRequest: URLRequest, completionHandler: @escaping @Sendable (URLRequest?) -> Void
    ) {
        // The core judges the URL that Foundation has resolved, since that is the one that is requested.
        guard let target = newRequest.url?.absoluteString else { return completionHandler(nil) }
        let step: NativeRedirectStep = redirects.follow(
            status: Int32(response.statusCode), headers: ["Location": target])
        completionHandler(apply(step, to: newRequest))
    }

    // The core has a cache of its own.
    func urlSession(
        _ session: URLSession, dataTask: URLSessionDataTask, willCacheResponse proposedResponse: CachedURLResponse,
        completionHandler: @escaping @Sendable (CachedURLResponse?) -> Void
    ) {
        completionHandler(nil)
    }
}
