import Foundation

/// Where a comic comes from.
public struct MacfSource: Hashable, Sendable {
    enum Kind: Hashable, Sendable {
        case file(URL)
        case missing(name: String)
        case data(Data)
        case remote(URL, headers: [String: String], cacheKey: String)
    }

    let kind: Kind

    /// A resource of a bundle. The name may leave out `.macf`.
    public static func asset(_ name: String, in bundle: Bundle = .main) -> MacfSource {
        let url: URL? =
            bundle.url(forResource: name, withExtension: "macf")
            ?? bundle.url(forResource: name, withExtension: nil)
        return MacfSource(kind: url.map(Kind.file) ?? .missing(name: name))
    }

    /// A file. One from a document picker needs no more than its URL.
    public static func file(_ url: URL) -> MacfSource {
        MacfSource(kind: .file(url))
    }

    /// A comic in memory.
    public static func data(_ data: Data) -> MacfSource {
        MacfSource(kind: .data(data))
    }

    /// A comic that plays while it downloads, or else a file URL.
    ///
    /// `headers` are sent with each request. `cacheKey` names the comic in the cache: give one if the URL changes, as a
    /// signed one does.
    public static func url(_ url: URL, headers: [String: String] = [:], cacheKey: String? = nil) -> MacfSource {
        if url.isFileURL { return file(url) }
        return MacfSource(kind: .remote(url, headers: headers, cacheKey: cacheKey ?? url.absoluteString))
    }
}
