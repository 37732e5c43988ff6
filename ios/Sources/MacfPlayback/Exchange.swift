import Foundation

#if canImport(FoundationNetworking)
    import FoundationNetworking
#endif

/// One request, read piece by piece from a thread that may wait. Its condition guards what the delegate shares.
final class Exchange: NSObject, URLSessionDataDelegate, @unchecked Sendable {
    private var task: URLSessionDataTask?
    private let ownHeaders: [String: String]
    private let appHeaders: [String: String]
    private let condition: NSCondition = NSCondition()
    private var response: URLResponse?
    private var unread: Backlog = Backlog()
    private var outcome: Result<Void, any Error>?

    /// `appHeaders` go to the first host only, and `ownHeaders` to any.
    init(session: URLSession, url: URL, appHeaders: [String: String], ownHeaders: [String: String]) {
        var request: URLRequest = URLRequest(url: url, cachePolicy: .reloadIgnoringLocalCacheData, timeoutInterval: 10)
        for (name, value) in Array(appHeaders) + Array(ownHeaders) { request.setValue(value, forHTTPHeaderField: name) }
        self.appHeaders = appHeaders
        self.ownHeaders = ownHeaders
        super.init()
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
    func answer() throws -> HTTPURLResponse {
        try guarded {
            while response == nil && outcome == nil { condition.wait() }
            if let response = response as? HTTPURLResponse { return response }
            try outcome?.get()
            throw URLError(.unsupportedURL)
        }
    }

    /// Waits for more of the body, which is already decompressed. Gives `nil` at its end.
    func read() throws -> Data? {
        try guarded {
            while unread.isEmpty && outcome == nil { condition.wait() }
            if unread.isEmpty { try outcome?.get() }
            return try unread.take()
        }
    }

    func cancel() {
        if guarded({ outcome == nil }) { task?.cancel() }
        task = nil
    }

    private func guarded<Value>(_ work: () throws -> Value) rethrows -> Value {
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
        guarded { self.response = response }
        completionHandler(.allow)
    }

    func urlSession(_ session: URLSession, dataTask: URLSessionDataTask, didReceive data: Data) {
        guarded {
            guard outcome == nil else { return }
            do {
                try unread.add(data)
            } catch {
                outcome = .failure(error)
                dataTask.cancel()
            }
        }
    }

    func urlSession(_ session: URLSession, task: URLSessionTask, didCompleteWithError error: (any Error)?) {
        guarded { outcome = outcome ?? error.map(Result.failure) ?? .success(()) }
    }

    func urlSession(
        _ session: URLSession, task: URLSessionTask, willPerformHTTPRedirection response: HTTPURLResponse,
        newRequest: URLRequest, completionHandler: @escaping @Sendable (URLRequest?) -> Void
    ) {
        let (first, next): (URL?, URL?) = (task.originalRequest?.url, newRequest.url)
        let scheme: String? = next?.scheme?.lowercased()
        guard scheme == "https" || (scheme == "http" && response.url?.scheme?.lowercased() == "http") else {
            return completionHandler(nil)
        }
        let isSameServer: Bool = first?.host?.lowercased() == next?.host?.lowercased() && first?.port == next?.port
        var request: URLRequest = newRequest
        for (name, value) in appHeaders { request.setValue(isSameServer ? value : nil, forHTTPHeaderField: name) }
        for (name, value) in ownHeaders { request.setValue(value, forHTTPHeaderField: name) }
        completionHandler(request)
    }

    // The core has a cache of its own.
    func urlSession(
        _ session: URLSession, dataTask: URLSessionDataTask, willCacheResponse proposedResponse: CachedURLResponse,
        completionHandler: @escaping @Sendable (CachedURLResponse?) -> Void
    ) {
        completionHandler(nil)
    }
}
