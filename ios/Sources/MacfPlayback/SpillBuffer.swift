import Foundation

/// Bytes that have come and are not read yet. Past a megabyte they wait in a file.
///
/// Suspending their task would be cheaper, but one that is resumed may start over and repeat its bytes.
struct SpillBuffer {
    private static let maxInMemory: Int = 1 << 20

    /// These come before any in the file.
    private var memory: Data = Data()
    private var file: FileHandle?
    private var unread: Range<UInt64> = 0..<0

    var isEmpty: Bool { memory.isEmpty && unread.isEmpty }

    mutating func append(_ bytes: Data) throws {
        if unread.isEmpty && memory.count < Self.maxInMemory { return memory.append(bytes) }
        let file: FileHandle = try self.file ?? Self.unlinkedFile()
        self.file = file
        if unread.isEmpty { unread = 0..<0 }
        try file.seek(toOffset: unread.upperBound)
        try file.write(contentsOf: bytes)
        unread = unread.lowerBound..<unread.upperBound + UInt64(bytes.count)
    }

    /// The oldest bytes, or `nil` if there are none.
    mutating func removeFirst() throws -> Data? {
        if !memory.isEmpty {
            defer { memory = Data() }
            return memory
        }
        guard let file, !unread.isEmpty else { return nil }
        let count: UInt64 = min(unread.upperBound - unread.lowerBound, UInt64(Self.maxInMemory))
        try file.seek(toOffset: unread.lowerBound)
        guard let bytes = try file.read(upToCount: Int(count)), !bytes.isEmpty else {
            throw CocoaError(.fileReadUnknown)
        }
        unread = unread.lowerBound + UInt64(bytes.count)..<unread.upperBound
        return bytes
    }

    /// It is gone with its handle, however the app ends.
    private static func unlinkedFile() throws -> FileHandle {
        let url: URL = FileManager.default.temporaryDirectory.appendingPathComponent("macf-\(UUID().uuidString)")
        try Data().write(to: url)
        defer { try? FileManager.default.removeItem(at: url) }
        return try FileHandle(forUpdating: url)
    }
}
