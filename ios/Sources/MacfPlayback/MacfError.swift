import Foundation
@_exported import MacfCore

/// Why something couldn't be done.
public struct MacfError: LocalizedError, Hashable, Sendable {
    /// What kind of error it is.
    public let kind: MacfErrorKind
    /// The place and the cause.
    public let message: String

    /// The ``message``.
    public var errorDescription: String? { message }

    init(_ kind: MacfErrorKind, _ message: String) {
        self.kind = kind
        self.message = message
    }

    init(_ failure: NativeFailure) {
        self.init(failure.kind, failure.reason)
    }
}
