package dev.macf

import android.util.Log
import dev.macf.core.LogLevel

/** What all players of the process log. */
public object MacfLog {
    /** Takes one line, on any thread. */
    public fun interface Sink {
        /** Takes [text], which may quote a comic. */
        public fun write(level: LogLevel, text: String)
    }

    /** The lowest level that is logged. The GPU's and the decoders' lines follow it from the next load on. */
    @JvmStatic
    @Volatile
    public var level: LogLevel = LogLevel.WARNING

    /** Where lines go: by default to Logcat, with the tag `macf`. */
    @JvmStatic
    @Volatile
    public var sink: Sink = Sink { level, text -> Log.println(Log.ERROR - level.ordinal, "macf", text) }

    internal fun write(level: LogLevel, text: String) {
        if (level <= this.level) sink.write(level, text)
    }
}
