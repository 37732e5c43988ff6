import MacfCore

#if canImport(os)
    import os
#endif

/// What all players of the process log.
@MainActor
public enum MacfLog {
    /// The lowest level that is logged. The GPU's and the decoders' lines follow it from the next load on.
    public static var level: MacfLogLevel = .warning

    /// Where lines go: by default to the system's log, with the subsystem `macf`.
    public static var sink: @MainActor (MacfLogLevel, String) -> Void = { level, text in
        #if canImport(os)
            let type: OSLogType = level == .error ? .error : level == .warning ? .default : .info
            Logger(subsystem: "macf", category: "player").log(level: type, "\(text, privacy: .public)")
        #else
            print("macf \(level): \(text)")
        #endif
    }

    package static func write(_ level: MacfLogLevel, _ text: String) {
        let logged: ArraySlice<MacfLogLevel> = MacfLogLevel.allCases.prefix { $0 != Self.level }
        if level == Self.level || logged.contains(level) { sink(level, text) }
    }
}
