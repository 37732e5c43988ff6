import Dispatch
import Foundation
import MacfCore

/// The core, and the queue that is alone in calling it. Dropping this frees the comic and ends its download.
final class RenderQueue: Sendable {
    private let core: NativePlayer = NativePlayer()
    private let queue: DispatchQueue = DispatchQueue(
        label: "macf.render", qos: .userInteractive, autoreleaseFrequency: .workItem)

    deinit {
        queue.async { [core] in core.shutDown() }
    }

    func run(_ call: @escaping @Sendable (NativePlayer) -> Void) {
        queue.async { [core] in call(core) }
    }

    /// Returns once all that was asked for is done.
    func drain() {
        queue.sync {}
    }

    /// Replaces the comic, and returns what fetches it. It throws only the errors that are known at once.
    func load(_ source: MacfSource, options: MacfOptions, requestFrame: @escaping @Sendable () -> Void)
        throws(MacfError)
        -> Transfer?
    {
        let loadOptions: NativeLoadOptions = options.loadOptions
        switch source.kind {
        case .missing(let name):
            throw MacfError(.io, "the bundle has no resource \(name)")
        case .data(let data):
            run { _ = $0.load(source: .bytes(bytes: data), options: loadOptions) }
        case .file(let url):
            run { core in
                // The core opens the file in this call, and an open file needs no access any more.
                #if canImport(Darwin)
                    let isScoped: Bool = url.startAccessingSecurityScopedResource()
                    defer { if isScoped { url.stopAccessingSecurityScopedResource() } }
                #endif
                _ = core.load(source: .file(path: url.path), options: loadOptions)
            }
        case .remote(let url, let headers, let key):
            guard ["http", "https"].contains(url.scheme?.lowercased()) else {
                throw MacfError(.argument, "the URL is not http, https or a file")
            }
            let transfer: Transfer = Transfer(
                session: options.urlSession, url: url, headers: headers, requestFrame: requestFrame)
            run { $0.load(source: options.download(key: key), options: loadOptions).map(transfer.start) }
            return transfer
        }
        return nil
    }
}
